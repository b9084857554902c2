import { sharedInts } from '../base/arrays.ts';
import { systemFromElements } from '../model/set-system.ts';
import { type Structure, structureOf } from './family.ts';

/** Edge e joins `ends[2e]` and `ends[2e + 1]`. It lies in two sets at most, so τ = 2 with one layer. */
export function vertexCover(weight: Float64Array, ends: Int32Array): Structure {
  const start = sharedInts(ends.length / 2 + 1);
  for (let edge = 0; edge < start.length; edge++) start[edge] = 2 * edge;
  return structureOf(systemFromElements(weight, { start, items: ends }), { tau: 2 });
}
