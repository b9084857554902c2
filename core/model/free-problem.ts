// From an instance to the problem that the algorithms see, and from their solution back, all in one process.
import { positionsOf, sharedFloats, sharedInts } from '../base/arrays.ts';
import { MAX_NAMED_ELEMENTS } from '../base/errors.ts';
import { floatBelow, productAbove } from '../base/expansions.ts';
import { selectRows } from '../base/rows.ts';
import { finish } from '../base/work.ts';
import { mergeSummaries } from '../engine/summary.ts';
import { budgetLeft, type Frame, frameOf, PLAIN_FRAME, type Question, refuseOutOfReach } from './frame.ts';
import { modelOf } from './goal.ts';
import type { Instance, KnownLayers } from './instance.ts';
import { nameOf } from './names.ts';
import { type CoverProblem, countHolders, factorsOf } from './problem.ts';
import { type SetSystem, type Solution, systemFromSets } from './set-system.ts';
import {
  barDominatedSets,
  barHeavySets,
  type Elements,
  elementsUnder,
  FATE,
  type Reduction,
  SET,
  siftElements,
  surveySets,
} from './sift.ts';

/**
 * An instance less all that its question settles: required and forbidden sets, and elements that need no decision. It
 * may be reduced too.
 */
export interface FreeProblem {
  /** The same sets, of which those that are not free are empty, over the open elements. */
  readonly system: CoverProblem;
  readonly frame: Frame;
  readonly knownLayers?: KnownLayers;
  /** The {@link FATE} of each of the instance's elements; absent where the instance is its own free problem. */
  readonly fate?: Uint8Array;
}

export const questionOf = (instance: Instance): Question => ({
  model: modelOf(instance),
  share: instance.share,
  budget: instance.budget,
});

/** [m] with the values of {@link SET}. */
export function rolesOf({ setCount, required, forbidden }: Instance): Uint8Array {
  const role = new Uint8Array(setCount);
  for (const set of required ?? []) role[set] = SET.required;
  for (const set of forbidden ?? []) role[set] = SET.barred;
  return role;
}

/** An edge that has only a number is better known by its ends. */
function elementName({ problem, elementNames, setNames }: Instance, system: SetSystem, element: number): string {
  if (problem !== 'vertex-cover' || elementNames.kind !== 'counted') return nameOf(elementNames, element);
  const ends = system.elementSets.subarray(system.elementStart[element], system.elementStart[element + 1]);
  return `edge ${nameOf(elementNames, element)} (${Array.from(ends, (set) => nameOf(setNames, set)).join(' – ')})`;
}

function hasEmptyRow({ elementCount, elementStart }: SetSystem): boolean {
  for (let element = 0; element < elementCount; element++) {
    if (elementStart[element] === elementStart[element + 1]) return true;
  }
  return false;
}

function elementsOf(instance: Instance, whole: SetSystem, role: Uint8Array): Elements {
  const { elementCount, elementStart } = whole;
  const held = countHolders(whole, positionsOf(role, SET.required));
  const offered = countHolders(whole, positionsOf(role, SET.barred));
  for (let element = 0; element < elementCount; element++) {
    offered[element] = elementStart[element + 1] - elementStart[element] - offered[element] - held[element];
  }
  return elementsUnder(instance, { held, offered });
}

function restrict(whole: SetSystem, role: Uint8Array, open: Int32Array): SetSystem {
  if (open.length === whole.elementCount && role.every((own) => own === SET.free)) return whole;
  const { weight, setStart, setElements, elementCount } = whole;
  const label = new Int32Array(elementCount);
  for (let i = 0; i < open.length; i++) label[open[i]] = i + 1;
  const free = positionsOf(role, SET.free);
  const rows = finish(selectRows({ start: setStart, items: setElements }, free, label, sharedInts));
  const start = sharedInts(role.length + 1);
  for (let set = 0, row = 0; set < role.length; set++)
    start[set + 1] = rows.start[role[set] === SET.free ? ++row : row];
  return systemFromSets(weight, { start, items: rows.items }, open.length);
}

/** What the free problem asks of the `open` elements. */
export function goalOfOpen(
  { held, demand, value }: Omit<Elements, 'offered'>,
  open: Int32Array,
  { model, limit }: Frame,
): Pick<CoverProblem, 'demand' | 'value'> {
  if (model === 'demand' && demand) {
    const left = sharedInts(open.length);
    for (let i = 0; i < open.length; i++) left[i] = demand[open[i]] - held[open[i]];
    return { demand: left };
  }
  if (!limit || !value) return {};
  const kept = sharedFloats(open.length);
  for (let i = 0; i < open.length; i++) kept[i] = value[open[i]];
  return { value: kept };
}

/** `whole` is the instance's pairs, spelled out. Throws a `NoCoverError` if no choice answers the question. */
export function freeProblem(instance: Instance, whole: SetSystem, reduction?: Reduction): FreeProblem {
  const { knownLayers, required, forbidden, budget } = instance;
  const asked = questionOf(instance);
  if (asked.model === 'plain' && !reduction && !required?.length && !forbidden?.length && !hasEmptyRow(whole)) {
    return { system: whole, frame: PLAIN_FRAME, knownLayers };
  }
  const role = rolesOf(instance);
  const sets = mergeSummaries([surveySets(whole.weight, role)]);
  if (budget !== undefined) barHeavySets(whole.weight, role, floatBelow(budgetLeft(budget, sets)));
  const elements = { ...elementsOf(instance, whole, role), isImplied: reduction?.isImplied };
  const { fate, summary } = siftElements(elements);
  const survey = mergeSummaries([sets, summary]);
  const frame = frameOf(asked, survey);
  refuseOutOfReach(frame, survey.sum.outOfReach, () =>
    Array.from(positionsOf(fate, FATE.outOfReach).subarray(0, MAX_NAMED_ELEMENTS), (element) =>
      elementName(instance, whole, element),
    ),
  );
  const open = positionsOf(fate, FATE.open);
  if (reduction) barDominatedSets(reduction.isDominated, role);
  const layer = knownLayers?.layer;
  return {
    system: { ...restrict(whole, role, open), ...goalOfOpen(elements, open, frame), limit: frame.limit },
    frame,
    // The SNC property is hereditary, so a family's layers hold for any part of it.
    knownLayers: layer ? { ...knownLayers, layer: open.map((element) => layer[element]) } : knownLayers,
    fate,
  };
}

/**
 * The λ of a result. A share that came down to a plain cover has none yet, and gets one so high that no element is worth
 * leaving out: its y then proves as much as it does of the plain cover.
 */
export function resultMultiplier({ limit, values }: Frame, multiplier: number, highestPrice: () => number): number {
  return limit || !values ? multiplier : Math.max(1, Math.ceil((2 * highestPrice()) / values.least));
}

export const highestOf = (dual: Float64Array): number => dual.reduce((most, y) => Math.max(most, y), 0);

/**
 * The y of a range of the instance's elements, given that of the open ones among them. An element that is out of reach
 * gets a y that cancels its value in the formula, and any other that is not open gets 0.
 */
export function liftDual(
  { fate, value }: { readonly fate: Uint8Array; readonly value?: Float64Array },
  { limit }: Frame,
  { dual: open, multiplier }: Pick<Solution, 'dual' | 'multiplier'>,
): Float64Array {
  const perValue = factorsOf(limit, multiplier).loss;
  const dual = sharedFloats(fate.length);
  for (let element = 0, next = 0; element < fate.length; element++) {
    if (fate[element] === FATE.open) dual[element] = open[next++];
    if (fate[element] === FATE.outOfReach) dual[element] = productAbove(perValue, value?.[element] ?? 1);
  }
  return dual;
}

/** A solution of the free problem as one of the instance, which the required sets join. */
export function liftSolution(instance: Instance, { frame, fate }: FreeProblem, solution: Solution): Solution {
  if (!fate) return solution;
  const chosen = solution.chosen.slice();
  for (const set of instance.required ?? []) chosen[set] = 1;
  const multiplier = resultMultiplier(frame, solution.multiplier ?? 0, () => highestOf(solution.dual));
  return { chosen, multiplier, dual: liftDual({ fate, value: instance.value }, frame, { ...solution, multiplier }) };
}

/** A solution of the instance as one of the free problem, without the sets that are not free or hold nothing open. */
export function lowerSolution({ system: { setStart }, fate }: FreeProblem, solution: Solution): Solution {
  return {
    chosen: solution.chosen.map((bit, set) => (setStart[set] < setStart[set + 1] ? bit : 0)),
    dual: fate ? solution.dual.filter((_, element) => fate[element] === FATE.open) : solution.dual,
    multiplier: solution.multiplier,
  };
}
