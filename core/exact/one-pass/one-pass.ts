import { forEach, type Work } from '../../base/work.ts';
import { withoutRemovable } from '../../model/prune.ts';
import type { SetSystem, Solution } from '../../model/set-system.ts';
import { eliminationOrder } from './peeling.ts';

/**
 * The optimum of a 1-SNC system, with a y that sums to its weight; nothing for any other system. In elimination order
 * each uncovered element's y rises until a set is tight; then the sets that are not needed leave, the last first.
 */
export function* solveInOnePass(system: SetSystem): Work<Solution | undefined> {
  const order = yield* eliminationOrder(system);
  if (!order) return undefined;
  const { elementCount, elementStart, elementSets, setStart, setElements } = system;
  const residual = system.weight.slice();
  const dual = new Float64Array(elementCount);
  const covered = new Uint8Array(elementCount);
  const picked: number[] = [];
  yield* forEach(elementCount, (index) => {
    const element = order[index];
    if (covered[element] === 1) return 0;
    const from = elementStart[element];
    const to = elementStart[element + 1];
    let tight = elementSets[from];
    for (let i = from + 1; i < to; i++) if (residual[elementSets[i]] < residual[tight]) tight = elementSets[i];
    dual[element] = residual[tight];
    for (let i = from; i < to; i++) residual[elementSets[i]] -= dual[element];
    for (let i = setStart[tight]; i < setStart[tight + 1]; i++) covered[setElements[i]] = 1;
    picked.push(tight);
    return to - from + setStart[tight + 1] - setStart[tight];
  });
  return { chosen: yield* withoutRemovable(system, picked), dual };
}
