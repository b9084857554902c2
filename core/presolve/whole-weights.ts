import { forEach, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';

/** A system whose weights are whole multiples of `unit`, so that sums and differences of them never round. */
export interface WholeSystem {
  readonly system: SetSystem;
  readonly unit: number;
  /** Replaces, in place, any set of a cover whose weight was understated. */
  restore(cover: Uint8Array): Uint8Array;
}

const LARGEST_TOTAL = 2 ** 51;
const WHOLE_WITHIN = 1e-14;

/** [n] the lightest set of each element. */
export function* lightestSets({ elementCount, elementStart, elementSets, weight }: SetSystem): Work<Int32Array> {
  const lightest = new Int32Array(elementCount);
  yield* forEach(elementCount, (element) => {
    const from = elementStart[element];
    const to = elementStart[element + 1];
    let best = elementSets[from];
    for (let i = from + 1; i < to; i++) if (weight[elementSets[i]] < weight[best]) best = elementSets[i];
    lightest[element] = best;
    return to - from;
  });
  return lightest;
}

function areMultiples(weight: Float64Array, unit: number): boolean {
  let total = 0;
  for (let set = 0; set < weight.length; set++) {
    const multiple = weight[set] / unit;
    if (Math.abs(multiple - Math.round(multiple)) > WHOLE_WITHIN * multiple) return false;
    total += multiple;
  }
  return total <= LARGEST_TOTAL;
}

/** Lowers each weight to twice what its elements cost singly, plus a margin. No good cover holds such a set. */
function* cappedWeights(system: SetSystem, lightest: Int32Array, margin: number): Work<Float64Array> {
  const { setCount, setStart, setElements, weight } = system;
  const capped = new Float64Array(setCount);
  yield* forEach(setCount, (set) => {
    let singly = 0;
    for (let i = setStart[set]; i < setStart[set + 1]; i++) singly += weight[lightest[setElements[i]]];
    capped[set] = Math.min(weight[set], 2 * singly + margin);
    return setStart[set + 1] - setStart[set];
  });
  return capped;
}

function inUnits(system: SetSystem, unit: number): SetSystem {
  const { weight } = system;
  const whole = new Float64Array(weight.length);
  for (let set = 0; set < whole.length; set++) {
    if (weight[set] > 0) whole[set] = Math.min(LARGEST_TOTAL, Math.max(1, Math.round(weight[set] / unit)));
  }
  return { ...system, weight: whole };
}

function withoutCapped(system: SetSystem, capped: Float64Array, lightest: Int32Array, cover: Uint8Array): Uint8Array {
  const { setCount, setStart, setElements, weight } = system;
  for (let set = 0; set < setCount; set++) {
    if (cover[set] === 0 || capped[set] === weight[set]) continue;
    cover[set] = 0;
    for (let i = setStart[set]; i < setStart[set + 1]; i++) cover[lightest[setElements[i]]] = 1;
  }
  return cover;
}

export const leastPositive = (weight: Float64Array): number =>
  weight.reduce((low, value) => (value > 0 && value < low ? value : low), Number.MAX_VALUE);

/** A unit of which all the weights are multiples, or `finest` if there is none that is coarser. */
export function commonUnit(weight: Float64Array, finest: number): number {
  const unit = [leastPositive(weight), 1].find((tried) => areMultiples(weight, tried));
  return Math.max(unit ?? 0, finest, Number.MIN_VALUE);
}

const unchanged = (cover: Uint8Array): Uint8Array => cover;

/** Restates the weights as whole numbers: exactly where they have a common unit, else to 51 bits of their total. */
export function* withWholeWeights(system: SetSystem): Work<WholeSystem> {
  const { weight } = system;
  yield 2 * weight.length;
  if (areMultiples(weight, 1)) return { system: inUnits(system, 1), unit: 1, restore: unchanged };
  const least = leastPositive(weight);
  if (areMultiples(weight, least)) return { system: inUnits(system, least), unit: least, restore: unchanged };
  const lightest = yield* lightestSets(system);
  const capped = yield* cappedWeights(system, lightest, 0);
  const unit = capped.reduce((sum, value) => sum + value / LARGEST_TOTAL, Number.MIN_VALUE);
  // Capping again after the rounding keeps a useless set worse than its rivals, however little they weigh.
  const whole = yield* cappedWeights(inUnits(system, unit), lightest, 1);
  const restore = (cover: Uint8Array): Uint8Array => withoutCapped(system, capped, lightest, cover);
  return { system: { ...system, weight: whole }, unit, restore };
}

export function weightOf(weight: Float64Array, chosen: Uint8Array): number {
  let total = 0;
  for (let set = 0; set < chosen.length; set++) total += chosen[set] * weight[set];
  return total;
}
