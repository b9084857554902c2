import { lowerBound, sharedInts } from '../base/arrays.ts';
import { groupPairs, type Rows } from '../base/rows.ts';
import { type SetSystem, systemFromSets } from '../model/set-system.ts';
import { type Refuse, type Structure, structureOf, twoSncLayers } from './family.ts';
import { pointsUnderCeilings } from './levelled-line.ts';
import { checkIntervals, type Line, rankLine } from './line.ts';

export interface PriorityLine extends Line {
  readonly pointPriority: Float64Array;
  readonly intervalPriority: Float64Array;
}

/**
 * Among neighbours of no higher level, a point's intervals act as in plain interval cover. So its layer need only
 * be above those of its higher neighbours, which takes at most one layer for each priority.
 */
function highestFirst({ setCount, elementCount, elementStart, elementSets }: SetSystem, byLevel: Rows): Int32Array {
  const layer = sharedInts(elementCount);
  const deepest = new Int32Array(setCount);
  for (let level = byLevel.start.length - 2; level >= 0; level--) {
    if (byLevel.start[level] === byLevel.start[level + 1]) continue;
    const points = byLevel.items.subarray(byLevel.start[level], byLevel.start[level + 1]);
    for (const point of points) {
      let above = 0;
      for (let i = elementStart[point]; i < elementStart[point + 1]; i++) {
        above = Math.max(above, deepest[elementSets[i]]);
      }
      layer[point] = above + 1;
    }
    for (const point of points) {
      for (let i = elementStart[point]; i < elementStart[point + 1]; i++) {
        deepest[elementSets[i]] = Math.max(deepest[elementSets[i]], layer[point]);
      }
    }
  }
  return layer;
}

/** An interval covers those of its points whose priority is at most its own. */
export function priorityIntervalCover(weight: Float64Array, line: PriorityLine, refuseInterval: Refuse): Structure {
  checkIntervals(line, refuseInterval);
  const ranks = rankLine(line);
  // Priorities that no interval tells apart share a level.
  const steps = line.intervalPriority.slice().sort();
  const level = ranks.pointAt.map((point) => lowerBound(steps, line.pointPriority[point]));
  const ceiling = Int32Array.from(line.intervalPriority, (priority) => lowerBound(steps, priority));
  const levelCount = steps.length + 1;
  const system = systemFromSets(weight, pointsUnderCeilings({ ...ranks, level, ceiling, levelCount }), line.at.length);
  return structureOf(system, twoSncLayers(highestFirst(system, groupPairs(level, ranks.pointAt, levelCount))));
}
