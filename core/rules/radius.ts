// `--minimize radius`: the least reach at which a choice within the budget keeps all the other rules.
import { gather } from '../base/arrays.ts';
import { Decimal } from '../base/decimal.ts';
import { hasCapacities, type Selection } from '../model/rules.ts';
import { systemFromElements } from '../model/set-system.ts';
import { amountAt, needsOf, type RuledInstance, valueAt, wantedValue } from './ruled.ts';

/** The instance with only the pairs that `isKept` by their distance. A target stays a share of all the amounts. */
function withPairs(instance: RuledInstance, isKept: (distance: number) => boolean): RuledInstance {
  const { elementCount, elementStart, elementSets, weight } = instance.system;
  const { rules } = instance;
  const distance = instance.distance as Float64Array;
  const start = new Int32Array(elementCount + 1);
  const kept: number[] = [];
  for (let element = 0; element < elementCount; element++) {
    for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++)
      if (isKept(distance[pair])) kept.push(pair);
    start[element + 1] = kept.length;
  }
  const system = systemFromElements(weight, { start, items: new Int32Array(kept).map((pair) => elementSets[pair]) });
  const need =
    rules.target === undefined ? rules.need : Float64Array.from(needsOf(instance), (own) => own.floatBelow());
  return {
    ...instance,
    system,
    pairCount: kept.length,
    distance: gather(distance, kept),
    rules: { ...rules, amount: rules.amount && gather(rules.amount, kept), need, target: undefined },
  };
}

export function withinRadius(instance: RuledInstance, radius: number): RuledInstance {
  const { map } = instance;
  return {
    ...withPairs(instance, (distance) => distance <= radius),
    map: map?.within === undefined ? map : { ...map, within: radius },
  };
}

/** The question whose answer says whether a reach is enough: what does the lightest choice weigh? */
export const asLightest = (instance: RuledInstance): RuledInstance => ({
  ...instance,
  budget: undefined,
  rules: { ...instance.rules, minimize: undefined, alternatives: undefined },
});

/**
 * If no choice for this instance is within the budget, no radius is less than `radius`. It drops `exact`, the one rule
 * that a shorter reach can make easier to keep.
 */
export function belowRadius(instance: RuledInstance, radius: number): RuledInstance {
  const below = asLightest(withPairs(instance, (distance) => distance < radius));
  return { ...below, rules: { ...below.rules, exact: undefined } };
}

/** The reach from which a choice covers an element: infinite if it never does. */
function reachFor(instance: RuledInstance, { times, assignment }: Selection, element: number): number {
  const { elementStart, elementSets } = instance.system;
  const distance = instance.distance as Float64Array;
  const pairs: number[] = [];
  for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++)
    if (times[elementSets[pair]] > 0) pairs.push(pair);
  let lacking = needsOf(instance)[element];
  let isServed = !hasCapacities(instance.rules);
  if (lacking.sign <= 0) return 0;
  for (const pair of pairs.sort((one, other) => distance[one] - distance[other])) {
    lacking = lacking.minus(Decimal.of(amountAt(instance, pair)).times(times[elementSets[pair]]));
    isServed ||= assignment?.[element] === elementSets[pair];
    if (lacking.sign <= 0 && isServed) return distance[pair];
  }
  return Number.POSITIVE_INFINITY;
}

/** The least reach at which a choice covers everything, or the share. An assignment is never beyond it. */
export function radiusOf(instance: RuledInstance, selection: Selection): number {
  const { elementCount, share } = instance;
  const reaches = Array.from({ length: elementCount }, (_, element) => reachFor(instance, selection, element));
  const greatest = (some: number[]): number => some.reduce((most, reach) => Math.max(most, reach), 0);
  if (share === undefined) return greatest(reaches);
  if (selection.assignment) return greatest(reaches.filter(Number.isFinite));
  let lacking = wantedValue(instance, share);
  let radius = 0;
  for (const element of [...reaches.keys()].sort((one, other) => reaches[one] - reaches[other] || 0)) {
    if (lacking.sign <= 0) break;
    lacking = lacking.minus(valueAt(instance, element));
    radius = reaches[element];
  }
  return radius;
}
