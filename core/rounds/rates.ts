// Under a budget or a share, no offer and no price passes a *rate* times its element's value. The planner holds the rates,
// and after each round moves them toward the one at which the sets just reach the limit.
import { roundExpansion } from '../base/exact-sum.ts';
import { minus } from '../base/expansions.ts';
import type { ValueSums } from '../model/frame.ts';
import type { Limit } from '../model/problem.ts';
import { LIMITS } from '../tuning.ts';
import { unitFor } from './numbers.ts';
import type { RoundParams } from './round.ts';

/** Both are in scaled weight for each unit of value. The beliefs and the prices reach the limit at slightly different ones. */
export interface Rates {
  readonly offerRate: number;
  readonly priceRate: number;
}

/** What the sets weigh under a budget, or what the elements lose under a share, in whole units and by either account. */
export type Usage = Readonly<Record<'byBeliefs' | 'byPrices', number>>;

/** Within these, a rate times any value in units is a 32-bit float. */
const [LEAST_RATE, MOST_RATE] = [2 ** -100, 2 ** 60];
/** A budget is about this many units. A sum of them past 2^53 may be inexact, but then only its being too high matters. */
const BUDGET_UNITS = 2 ** 40;

const within = (rate: number): number => Math.min(MOST_RATE, Math.max(LEAST_RATE, rate));

export function firstRates(rate: number): Rates {
  return { offerRate: within(rate), priceRate: within(rate) };
}

/** The unit in which the sets add up their weight, under a budget. */
export const budgetUnit = ({ most }: Limit): number => unitFor(roundExpansion(most), BUDGET_UNITS);

/** About the logarithm of `one / other`, but never beyond `most` either way. */
function logRatio(one: number, other: number, most: number): number {
  return Math.max(-most, Math.min(most, (2 * (one - other)) / (one + other || 1)));
}

/** About e to a small power, in operations that every engine rounds alike. */
const growth = (power: number): number => (2 + power) / (2 - power);

interface Steering {
  readonly limit: Limit;
  readonly values: ValueSums;
  readonly valueScale: number;
  /** How far the schedule has come, from 0 to 1. */
  readonly progress: number;
}

/** By how much the rate should rise, in powers of e, for the usage to meet the limit. */
function shortfall({ limit, values, valueScale }: Steering, usage: number, most: number): number {
  const allowed = roundExpansion(limit.most);
  if (limit.model === 'budget') return logRatio(allowed / budgetUnit(limit), usage, most);
  // The smaller of the lost and the covered value responds more.
  const wanted = roundExpansion(minus(values.open, limit.most));
  if (allowed <= wanted) return logRatio(usage, allowed * valueScale, most);
  return logRatio(wanted * valueScale, Math.max(0, (wanted + allowed) * valueScale - usage), most);
}

export function nextRates(rates: Rates, usage: Usage, { temperature }: RoundParams, steering: Steering): Rates {
  const priceRate = within(
    rates.priceRate *
      growth(LIMITS.priceGain * temperature * shortfall(steering, usage.byPrices, LIMITS.mostShortfall)),
  );
  // The beliefs say little until their offers have settled.
  if (steering.progress < LIMITS.offersSteerFrom) return { ...rates, priceRate };
  const power = LIMITS.offerGain * shortfall(steering, usage.byBeliefs, LIMITS.mostOfferShortfall);
  return { offerRate: within(rates.offerRate * growth(power)), priceRate };
}
