// Elements whose demand not even all the sets together meet. That needs no solver to see, or to prove.
import { Decimal } from '../base/decimal.ts';
import { MAX_NAMED_ELEMENTS, NoCoverError } from '../base/errors.ts';
import { listed, option, phrase } from '../base/phrase.ts';
import { nameOf } from '../model/names.ts';
import { isLimited, needsOf, type RuledInstance, totalValueOf, valueAt } from '../rules/ruled.ts';
import { suppliesOf } from '../rules/times.ts';

/** How much each such element lacks. */
function shortfallsOf(instance: RuledInstance): Map<number, Decimal> {
  const supplies = instance.rules.ceiling ? [] : suppliesOf(instance);
  const needs = needsOf(instance);
  const all = supplies.map((supply, element) => [element, needs[element].minus(supply)] as const);
  return new Map(all.filter(([, shortfall]) => shortfall.sign > 0));
}

export function refuseOutOfReach(instance: RuledInstance): void {
  const short = isLimited(instance) ? [] : [...shortfallsOf(instance).keys()];
  if (short.length === 0) return;
  const names = short.slice(0, MAX_NAMED_ELEMENTS).map((element) => nameOf(instance.elementNames, element));
  const finding = `all the sets that may be chosen do not meet the demand of ${listed(names, short.length, MAX_NAMED_ELEMENTS)}`;
  throw new NoCoverError(
    names,
    short.length,
    phrase`no cover exists: ${finding}. ${option('capDemands')} gives each what there is`,
  );
}

/**
 * Where such elements leave no choice at all, multipliers for the first rows that prove a weight above `budget`. Any
 * bound is true of a problem with no answer.
 */
export function refutationOf(instance: RuledInstance, budget: number): Float64Array | undefined {
  const { elementCount, share } = instance;
  const shortfalls = shortfallsOf(instance);
  const multipliers = new Float64Array(elementCount + 1);
  const enoughFor = (lacking: Decimal): number => (2 * (budget + 1)) / lacking.toNumber();
  if (share === undefined) {
    const [[element, shortfall] = []] = shortfalls;
    return shortfall && multipliers.subarray(0, elementCount).with(element as number, enoughFor(shortfall));
  }
  const lost = Decimal.sum([...shortfalls.keys()].map((element) => valueAt(instance, element)));
  const lacking = totalValueOf(instance).times(Decimal.of(share).minus(1)).plus(lost);
  if (lacking.sign <= 0) return undefined;
  const needs = needsOf(instance);
  multipliers[elementCount] = enoughFor(lacking);
  for (const element of shortfalls.keys())
    multipliers[element] = (multipliers[elementCount] * valueAt(instance, element)) / needs[element].toNumber();
  return multipliers;
}
