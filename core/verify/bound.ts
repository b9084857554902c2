import type { Instance } from '../model/instance.ts';
import type { Incidence } from './incidence.ts';
import { WIDE_EPSILON, WideSums } from './wide-sums.ts';

export interface Proof {
  /** No cover weighs less. */
  readonly lowerBound: number;
  /** Whether every set that may be chosen has a whole weight. */
  readonly wholeWeights: boolean;
}

const FREE = 0;
const REQUIRED = 1;
const FORBIDDEN = 2;

/** With whole weights a bound rounds up, unless it is past a whole number by no more than a stray digit. */
function roundUp(bound: number): number {
  return Math.max(Math.floor(bound), Math.ceil(bound - Math.max(1e-7, 1e-10 * bound)));
}

/**
 * What y ≥ 0 proves: Σ y(e) + Σ min(0, w(S) − y(S)). A forbidden set has no term, and a required one has
 * w(S) − y(S) whatever its sign.
 */
export function proveBound(instance: Instance, incidence: Incidence, y: Float64Array): Proof {
  const { setCount, elementCount, weight } = instance;
  const role = new Uint8Array(setCount).fill(FREE);
  for (const set of instance.required ?? []) role[set] = REQUIRED;
  for (const set of instance.forbidden ?? []) role[set] = FORBIDDEN;

  const total = new WideSums(1);
  for (let element = 0; element < elementCount; element++) total.add(0, y[element]);
  const dualSum = total.value(0);
  const overload = incidence.overElements(y);
  let wholeWeights = true;
  for (let set = 0; set < setCount; set++) {
    if (role[set] === FORBIDDEN) continue;
    wholeWeights &&= Number.isInteger(weight[set]);
    overload.add(set, -weight[set]);
    // A load that overflowed is NaN, and must spoil the total.
    if (role[set] === REQUIRED || !(overload.value(set) <= 0)) total.subtractSum(0, overload, set);
  }
  // Huge values of y cancel each other; what the cancellation may have lost proves nothing.
  const lost = WIDE_EPSILON * dualSum * (setCount + 1) * 4 * (elementCount + 1);
  const bound = total.value(0) - lost;
  if (!(bound > 0)) return { lowerBound: 0, wholeWeights };
  return { lowerBound: wholeWeights ? roundUp(bound) : bound, wholeWeights };
}
