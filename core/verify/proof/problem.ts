// The problem that a proof is about: an instance without its required and forbidden sets, and with whole weights.
import { createHash } from 'node:crypto';
import type { Instance } from '../../model/instance.ts';
import { FREE, REQUIRED, rolesOf } from '../bound.ts';
import { ProofError } from './reader.ts';
import type { Row } from './rows.ts';

/** A heavier set counts as this heavy, which keeps every number exact and only weakens the claim. */
const MOST_COST = 2 ** 52;

export interface Problem {
  /** The elements that the required sets do not satisfy. Each is a row, in this order. */
  readonly elements: readonly number[];
  row(index: number): Row;
  readonly digest: Buffer;
}

export function problemOf(instance: Instance): Problem {
  if (!instance.system) throw new ProofError('this kind of instance needs only a certificate');
  const { elementCount, elementStart, elementSets, weight } = instance.system;
  const role = rolesOf(instance);
  const elements: number[] = [];
  const start = new Int32Array(elementCount + 1);
  const least = new Int32Array(elementCount);
  const sets = new Int32Array(elementSets.length);
  for (let element = 0; element < elementCount; element++) {
    let demand = instance.demand?.[element] ?? 1;
    let end = start[elements.length];
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) {
      if (role[elementSets[i]] === REQUIRED) demand--;
      if (role[elementSets[i]] === FREE) sets[end++] = elementSets[i];
    }
    if (demand <= 0) continue;
    least[elements.length] = demand;
    start[elements.push(element)] = end;
  }
  const count = elements.length;
  const hash = createHash('sha256')
    .update(weight)
    .update(start.subarray(0, count + 1));
  const digest = hash.update(sets.subarray(0, start[count])).update(least.subarray(0, count)).digest();
  const row = (index: number): Row => {
    const indexes: number[] = [];
    for (let i = start[index]; i < start[index + 1]; i++) indexes.push(sets[i]);
    return { indexes, numbers: indexes.map(() => 1), least: least[index] };
  };
  return { elements, row, digest };
}

/** A weight in units of 1 / scale: rounded down, unless it is the float nearest to the next unit, as 0.3 is. */
export function costOf(weight: number, scale: number): number {
  const nearest = Math.round(weight * scale);
  return nearest / scale > weight ? nearest - 1 : nearest;
}

/** The row "the free sets cost at least this much". */
export function objectiveOf(instance: Instance, scale: number, least: number): Row {
  // With these scales, a whole weight's cost and a whole bound's weight are exact.
  let doubled = scale;
  while (doubled > 0 && doubled < 1) doubled *= 2;
  if (!(Number.isInteger(scale) ? scale > 0 : doubled === 1)) {
    throw new ProofError(`its scale is ${scale}, expected a positive whole number or a power of two`);
  }
  const indexes: number[] = [];
  rolesOf(instance).forEach((role, set) => {
    if (role === FREE) indexes.push(set);
  });
  return { indexes, numbers: indexes.map((set) => Math.min(MOST_COST, costOf(instance.weight[set], scale))), least };
}
