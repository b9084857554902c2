import type { Instance } from '../model/instance.ts';
import type { Incidence } from './incidence.ts';
import { WIDE_EPSILON, WideSums } from './wide-sums.ts';

export interface ProvenBound {
  /** No cover weighs less. */
  readonly lowerBound: number;
  /** The same for a cover's weight without the required sets. */
  readonly freeBound: number;
}

export const FREE = 0;
export const REQUIRED = 1;
export const FORBIDDEN = 2;

/** [m] FREE, REQUIRED or FORBIDDEN. */
export function rolesOf({ setCount, required, forbidden }: Instance): Uint8Array {
  const role = new Uint8Array(setCount).fill(FREE);
  for (const set of required ?? []) role[set] = REQUIRED;
  for (const set of forbidden ?? []) role[set] = FORBIDDEN;
  return role;
}

/** With whole weights a bound rounds up, unless it is past a whole number by no more than a stray digit. */
function roundUp(bound: number): number {
  return bound - Math.floor(bound) > 1e-7 ? Math.ceil(bound) : Math.floor(bound);
}

/**
 * What y ≥ 0 proves: Σ y(e) + Σ min(0, w(S) − y(S)). A forbidden set has no term, and a required one has
 * w(S) − y(S) whatever its sign.
 */
export function proveBound(
  instance: Instance,
  incidence: Incidence,
  y: Float64Array,
  wholeWeights: boolean,
): ProvenBound {
  const { setCount, elementCount, weight } = instance;
  const role = rolesOf(instance);
  const total = new WideSums(1);
  for (let element = 0; element < elementCount; element++) total.add(0, y[element]);
  const dualSum = total.value(0);
  const overload = incidence.overElements(y);
  for (let set = 0; set < setCount; set++) {
    if (role[set] === FORBIDDEN) continue;
    if (role[set] === FREE) overload.add(set, -weight[set]);
    // A load that overflowed is NaN, and must spoil the total.
    if (!(overload.value(set) <= 0)) total.subtractSum(0, overload, set);
  }
  // Huge values of y cancel each other; what the cancellation may have lost proves nothing.
  total.add(0, -WIDE_EPSILON * dualSum * (incidence.additions + 4 * (setCount + elementCount)));
  const free = total.value(0) > 0 ? total : new WideSums(1);
  const rounded = (): number => (wholeWeights ? roundUp(free.value(0)) : free.value(0));
  const freeBound = rounded();
  for (const set of instance.required ?? []) free.add(0, weight[set]);
  return { lowerBound: rounded(), freeBound };
}
