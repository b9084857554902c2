import type { LineShape } from '../model/shape.ts';
import { countUp, type Refuse, type Structure } from './family.ts';
import { checkIntervals, countIncidences, type Line, rankLine } from './line.ts';
import type { PathSystem } from './one-pass.ts';

/** Of the intervals through a point, the two that reach furthest hold all its neighbours: τ = 2 with one layer. */
export function intervalCover(line: Line, refuseInterval: Refuse): Structure {
  checkIntervals(line, refuseInterval);
  const shape: LineShape = { kind: 'interval-cover', ...line };
  return { shape, elementCount: line.at.length, pairCount: countIncidences(rankLine(shape)), knownLayers: { tau: 2 } };
}

/** The points, left to right, as the edges of a tree that never branches. */
export function intervalCoverPaths(shape: LineShape): PathSystem {
  const { pointAt, from, to } = rankLine(shape);
  return { element: pointAt, parent: countUp(pointAt.length + 1).subarray(1), bottom: from, top: to };
}
