import { lowerBound, sharedInts } from '../base/arrays.ts';
import { groupPairs } from '../base/rows.ts';
import type { LineShape } from '../model/shape.ts';
import { countUp, type Refuse, type Structure, twoSncLayers } from './family.ts';
import { checkIntervals, countIncidences, type Line, type RankedLine, rankLine } from './line.ts';
import type { PathSystem } from './one-pass.ts';

/** The intervals by their right ends, and then by their left ends. */
function byRightEnd({ pointAt, from, to }: RankedLine): Int32Array {
  const byLeft = groupPairs(from, countUp(from.length), pointAt.length + 1).items;
  const rightEnds = byLeft.map((interval) => to[interval]);
  return groupPairs(rightEnds, byLeft, pointAt.length + 1).items;
}

/**
 * An interval's two outermost points hit every neighbour but those strictly inside it. So its layer is one above
 * theirs: the length of the longest nested chain that it closes.
 */
function nestingDepths(ranks: RankedLine): Int32Array {
  const { from, to } = ranks;
  const layer = sharedInts(from.length).fill(1);
  /** For each layer, its rightmost left end so far, negated so that the list ascends. */
  const innermost = new Int32Array(from.length);
  let layerCount = 0;
  for (const interval of byRightEnd(ranks)) {
    if (from[interval] === to[interval]) continue;
    const inside = lowerBound(innermost, -from[interval] | 0, 0, layerCount);
    innermost[inside] = -from[interval];
    layer[interval] = inside + 1;
    if (inside === layerCount) layerCount++;
  }
  return layer;
}

export function intervalHitting(line: Line, refuseInterval: Refuse): Structure {
  checkIntervals(line, refuseInterval);
  const shape: LineShape = { kind: 'interval-hitting', ...line };
  const ranks = rankLine(shape);
  const knownLayers = twoSncLayers(nestingDepths(ranks));
  return { shape, elementCount: line.start.length, pairCount: countIncidences(ranks), knownLayers };
}

/** The intervals that hold no point but forbidden ones. */
export function unhittableIntervals(shape: LineShape, forbidden: Uint8Array): Int32Array {
  const { pointAt, from, to } = rankLine(shape);
  const allowedBelow = new Int32Array(pointAt.length + 1);
  for (let rank = 0; rank < pointAt.length; rank++) {
    allowedBelow[rank + 1] = allowedBelow[rank] + 1 - forbidden[pointAt[rank]];
  }
  return countUp(from.length).filter((interval) => allowedBelow[from[interval]] === allowedBelow[to[interval]]);
}

/** The intervals that contain no other, left to right. Whatever hits them hits the rest. */
function innermostIntervals({ pointAt, from, to }: RankedLine): Int32Array {
  const shortest = new Int32Array(pointAt.length + 1).fill(-1);
  for (let interval = 0; interval < from.length; interval++) {
    const rival = shortest[to[interval]];
    if (rival < 0 || from[interval] > from[rival]) shortest[to[interval]] = interval;
  }
  let kept = 0;
  for (let rank = 0; rank < shortest.length; rank++) {
    const interval = shortest[rank];
    if (interval >= 0 && (kept === 0 || from[interval] > from[shortest[kept - 1]])) shortest[kept++] = interval;
  }
  return shortest.subarray(0, kept);
}

/** Each point hits a run of the innermost intervals, so these are the edges of a tree that never branches. */
export function intervalHittingPaths(shape: LineShape): PathSystem {
  const ranks = rankLine(shape);
  const { pointAt, from, to } = ranks;
  const element = innermostIntervals(ranks);
  const bottom = new Int32Array(pointAt.length);
  const top = new Int32Array(pointAt.length);
  let ended = 0;
  let begun = 0;
  for (let rank = 0; rank < pointAt.length; rank++) {
    while (ended < element.length && to[element[ended]] <= rank) ended++;
    while (begun < element.length && from[element[begun]] <= rank) begun++;
    bottom[pointAt[rank]] = ended;
    top[pointAt[rank]] = begun;
  }
  return { element, parent: countUp(element.length + 1).subarray(1), bottom, top };
}
