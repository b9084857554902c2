// What an instance asks for, where that is not simply the lightest cover. docs/models.md describes the models.
import { gather } from '../base/arrays.ts';
import { badOption } from '../base/errors.ts';
import { joined, option, type Phrase, phrase } from '../base/phrase.ts';
import { type Rules, ruleNames, withRules } from './rules.ts';
import { MAX_COUNT } from './set-system.ts';

export interface Goal {
  /** [n] how many chosen sets must hold each element: whole, from 0. Absent means 1 for all. */
  readonly demand?: Int32Array;
  /** [n] what covering each element is worth: from 0 to MAX_WEIGHT. Absent means 1 for all. */
  readonly value?: Float64Array;
  /** The share of the total value to cover, from 0 to 1. It stands for the decimal that it prints as. */
  readonly share?: number;
  /** The most that the chosen sets, the required ones included, may weigh: from 0 to MAX_WEIGHT. */
  readonly budget?: number;
  readonly rules?: Rules;
}

export type Model = 'plain' | 'demand' | 'partial' | 'budget';

const MODEL_WORDS = {
  demand: phrase`demands (${option('demand')})`,
  partial: phrase`a share to cover (${option('cover')})`,
  budget: phrase`a budget (${option('budget')})`,
} as const;

/**
 * Which model a goal states. Values alone change nothing. Two models at once are refused, except that under rules
 * demands may stand beside a limit. Where the radius is minimised, the budget is no model of its own.
 */
export function modelOf({ demand, share, budget, rules }: Goal): Model {
  const stated: Exclude<Model, 'plain'>[] = [];
  if (share !== undefined) stated.push('partial');
  if (budget !== undefined && rules?.minimize !== 'radius') stated.push('budget');
  const hasDemands = (rules?.need ?? rules?.target) !== undefined || demand?.some((count) => count !== 1);
  if (hasDemands && !(rules && stated.length > 0)) stated.unshift('demand');
  if (stated.length < 2) return stated[0] ?? 'plain';
  const found = joined(
    stated.map((model) => MODEL_WORDS[model]),
    ' and ',
  );
  throw badOption(phrase`found ${found}, expected one of them: they cannot be combined`);
}

/** Guards whatever knows no rules. `subject` begins the message: "the binary format". */
export function refuseRules({ rules }: Goal, subject: Phrase): void {
  if (rules)
    throw badOption(phrase`${subject} is for problems without rules, and this one has: ${ruleNames(rules).join(', ')}`);
}

/** Guards whatever knows plain covers alone. `subject` begins the message: "the dimacs format". */
export function refuseOtherModels(goal: Goal, subject: Phrase): void {
  refuseRules(goal, subject);
  const model = modelOf(goal);
  if (model === 'plain') return;
  throw badOption(phrase`${subject} is for plain covers, and this problem has ${MODEL_WORDS[model]}`);
}

/** [n] the demands as they are stated, whole or not. */
export const demandsOf = ({ demand, rules }: Goal): Int32Array | Float64Array | undefined => rules?.need ?? demand;

export const isWholeDemand = (demand: number): boolean =>
  Number.isInteger(demand) && demand >= 0 && demand <= MAX_COUNT;

/** The goal with these demands, in place of any others and of a target. */
export function withDemands<Stated extends Goal>(goal: Stated, demands: Float64Array): Stated {
  const areWhole = demands.every(isWholeDemand);
  const stated = { ...goal, demand: areWhole ? new Int32Array(demands) : undefined };
  return withRules(stated, { need: areWhole ? undefined : demands, target: undefined });
}

/** The goal over the `kept` elements alone, in their order. */
export function goalOver({ demand, value }: Goal, kept: Int32Array): Pick<Goal, 'demand' | 'value'> {
  return { demand: demand && kept.map((element) => demand[element]), value: value && gather(value, kept) };
}

/** The share that `0.95`, `"0.95"` or `"95%"` states; undefined for anything else, a bare 95 included. */
export function parseShare(stated: unknown): number | undefined {
  if (typeof stated === 'number') return stated >= 0 && stated <= 1 ? stated : undefined;
  const match = typeof stated === 'string' ? /^\s*(\d+\.?\d*|\.\d+)\s*(%?)\s*$/.exec(stated) : null;
  // Dividing would round twice: 99.9 / 100 is not 0.999.
  return match ? parseShare(Number(match[2] ? `${match[1]}e-2` : match[1])) : undefined;
}
