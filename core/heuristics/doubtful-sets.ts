// What the searches for demands and for a limit take from the linear relaxation.
import { kthLeast, positionsOf } from '../base/arrays.ts';
import type { Relaxation } from '../bound/relaxation.ts';
import type { Incumbent } from '../model/incumbent.ts';

/** [m] the sets of which the relaxation's x holds more than half. */
export function roundedChoice({ system }: Incumbent, { estimate: { primal } }: Relaxation): Uint8Array {
  return new Uint8Array(system.setCount).map((_, set) => Number(primal[set] > 0.5));
}

/** The `count` sets that the relaxation would charge least for changing in the incumbent. */
export function doubtfulSets({ system, chosen }: Incumbent, { reducedCost }: Relaxation, count: number): Int32Array {
  const { setCount, setStart } = system;
  const charge = new Float64Array(setCount);
  for (let set = 0; set < setCount; set++) {
    const cost = chosen[set] === 1 ? -reducedCost[set] : reducedCost[set];
    charge[set] = setStart[set] < setStart[set + 1] ? cost || 0 : Number.POSITIVE_INFINITY;
  }
  const most = Math.min(Number.MAX_VALUE, kthLeast(charge.slice(), setCount, Math.min(setCount, Math.ceil(count))));
  return positionsOf(new Uint8Array(setCount).map((_, set) => Number(charge[set] <= most)));
}
