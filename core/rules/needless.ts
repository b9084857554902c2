// A set is needless if the choice keeps the rules without it, and is no worse.
import { Decimal } from '../base/decimal.ts';
import { modelOf } from '../model/goal.ts';
import { brokenRules } from './compile.ts';
import { Evaluation } from './evaluation.ts';
import { amountAt, isLimited, type RuledInstance, valueAt, wantedValue } from './ruled.ts';

/** The sets that the demands alone do not show to be needed, heaviest first. */
function suspectsOf(choice: Evaluation): number[] {
  const { instance, selection, sums, needs, isCovered } = choice;
  const { elementCount, elementStart, elementSets, weight } = instance.system;
  const { times, assignment } = selection;
  const mayLoseSome = isLimited(instance);
  const spareValue =
    modelOf(instance) === 'partial'
      ? choice.value.minus(wantedValue(instance, instance.share as number))
      : Decimal.ZERO;
  const lostWithout = new Map<number, Decimal>();
  for (let element = 0; element < elementCount; element++) {
    if (!isCovered[element]) continue;
    const spare = sums[element].minus(needs[element]);
    for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++) {
      const set = elementSets[pair];
      if (times[set] === 0) continue;
      const isLost = spare.compare(amountAt(instance, pair)) < 0 || (assignment?.[element] === set && times[set] === 1);
      if (isLost)
        lostWithout.set(set, (lostWithout.get(set) ?? Decimal.ZERO).plus(mayLoseSome ? valueAt(instance, element) : 1));
    }
  }
  return [...times.keys()]
    .filter((set) => times[set] > 0 && spareValue.compare(lostWithout.get(set) ?? 0) >= 0)
    .sort((one, other) => weight[other] - weight[one]);
}

/** The choice with one needless set less, if it has any. With capacities, no element moves to another set. */
export function withoutNeedlessSet(instance: RuledInstance, choice: Evaluation): Evaluation | undefined {
  const { times, assignment } = choice.selection;
  const required = new Set(instance.required);
  for (const set of suspectsOf(choice)) {
    if (times[set] === 1 && required.has(set)) continue;
    const lighter = new Evaluation(instance, {
      times: times.with(set, times[set] - 1),
      assignment: times[set] > 1 ? assignment : assignment?.map((own) => (own === set ? -1 : own)),
    });
    if (lighter.compare(choice) <= 0 && brokenRules(lighter).length === 0) return lighter;
  }
  return undefined;
}

export function withoutNeedlessSets(instance: RuledInstance, choice: Evaluation): Evaluation {
  let kept = choice;
  for (let lighter: Evaluation | undefined = choice; lighter; lighter = withoutNeedlessSet(instance, kept))
    kept = lighter;
  return kept;
}
