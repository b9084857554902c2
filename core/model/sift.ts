// Sorts the sets and the elements into those that are left to decide, and those that the question settles. Each function
// works on any range of them and returns a summary, so that shards can share the work. `frame.ts` reads the summaries.
import { ExactSum } from '../base/exact-sum.ts';
import { PrecisionMeter } from '../certificate/precision.ts';
import type { Summary } from '../engine/summary.ts';
import type { Goal } from './goal.ts';

/** What a set may be. One that is too heavy for the budget, or dominated, is barred, as a forbidden one is. */
export const SET = { free: 0, required: 1, barred: 2 } as const;

/** What becomes of an element. Only the open ones are in the free problem. */
export const FATE = {
  /** The required sets meet its demand, or any cover of the open elements does. */
  met: 0,
  open: 1,
  /** Its value is 0. */
  worthless: 2,
  /** Too few free sets hold it. */
  outOfReach: 3,
} as const;

/** What the cheap reductions have found in a plain cover. Leaving it all out keeps the optimum. */
export interface Reduction {
  /** [m] 1 for a set that another can always replace */
  isDominated: Uint8Array;
  /** [n] 1 for an element that is covered whenever the others are */
  isImplied: Uint8Array;
}

/** `role` is [m], with the values of {@link SET}. */
export function surveySets(weight: Float64Array, role: Uint8Array): Summary {
  const requiredWeight = new ExactSum();
  let requiredSets = 0;
  let lightestWeight = Number.MAX_VALUE;
  let wholeWeights = 1;
  for (let set = 0; set < weight.length; set++) {
    lightestWeight = Math.min(lightestWeight, weight[set]);
    if (!Number.isInteger(weight[set])) wholeWeights = 0;
    if (role[set] !== SET.required) continue;
    requiredWeight.add(weight[set]);
    requiredSets++;
  }
  return {
    sum: { requiredSets },
    min: { wholeWeights, lightestWeight },
    exact: { requiredWeight: requiredWeight.parts() },
  };
}

export function barHeavySets(weight: Float64Array, role: Uint8Array, mostWeight: number): void {
  for (let set = 0; set < weight.length; set++) {
    if (role[set] === SET.free && weight[set] > mostWeight) role[set] = SET.barred;
  }
}

export function barDominatedSets(isDominated: Uint8Array, role: Uint8Array): void {
  for (let set = 0; set < role.length; set++) if (isDominated[set] === 1) role[set] = SET.barred;
}

/** All arrays are [n]. */
export interface Elements {
  /** How many required sets hold each, and how many free ones. */
  readonly held: Int32Array;
  readonly offered: Int32Array;
  readonly demand?: Int32Array;
  /** Only under a budget or a share. */
  readonly value?: Float64Array;
  /** Only where the problem is reduced. */
  readonly isImplied?: Uint8Array;
}

/** Under a share or a budget values count, and are 1 unless they are given. Under neither, demands do. */
export function elementsUnder(
  { demand, value, share, budget }: Goal,
  counts: Pick<Elements, 'held' | 'offered'>,
): Elements {
  if (share === undefined && budget === undefined) return { ...counts, demand };
  return { ...counts, value: value ?? new Float64Array(counts.held.length).fill(1) };
}

function fateOf({ held, offered, demand, value, isImplied }: Elements, element: number): number {
  const needed = (demand ? demand[element] : 1) - held[element];
  if (needed <= 0) return FATE.met;
  if (value?.[element] === 0) return FATE.worthless;
  if (offered[element] < needed) return FATE.outOfReach;
  return isImplied?.[element] === 1 ? FATE.met : FATE.open;
}

function surveyValues(value: Float64Array, fate: Uint8Array): Summary {
  const byFate = Object.keys(FATE).map(() => new ExactSum());
  const precision = new PrecisionMeter();
  let leastValue = Number.MAX_VALUE;
  for (let element = 0; element < value.length; element++) {
    byFate[fate[element]].add(value[element]);
    precision.add(value[element]);
    if (fate[element] === FATE.open) leastValue = Math.min(leastValue, value[element]);
  }
  return {
    min: { leastValue, wholeValues: Number(precision.areWhole), valueResolution: precision.resolution },
    exact: {
      metValue: byFate[FATE.met].parts(),
      openValue: byFate[FATE.open].parts(),
      lostValue: byFate[FATE.outOfReach].parts(),
    },
  };
}

/** Each element's {@link FATE}. */
export function siftElements(elements: Elements): { fate: Uint8Array; summary: Summary } {
  const { held, demand, value, isImplied } = elements;
  const fate = new Uint8Array(held.length);
  const counts = new Int32Array(Object.keys(FATE).length);
  let mostDemand = 1;
  for (let element = 0; element < fate.length; element++) {
    fate[element] = fateOf(elements, element);
    counts[fate[element]]++;
    if (demand) mostDemand = Math.max(mostDemand, demand[element] - held[element]);
  }
  const sum = Object.fromEntries(Object.entries(FATE).map(([name, own]) => [name, counts[own]]));
  return {
    fate,
    summary: {
      ...(value && surveyValues(value, fate)),
      sum,
      max: { mostDemand, isReduced: Number(isImplied !== undefined) },
    },
  };
}
