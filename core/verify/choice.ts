// The exact sums of a choice of sets: whether it answers the question, and how it stands to a bound.
import { type Amount, type Precision, precisionOf, type Truth } from './claims.ts';
import { checkDemands } from './cover.ts';
import { type Question, REQUIRED } from './question.ts';
import { divideUp } from './units.ts';

/** What a choice for a share or a budget covers. */
export interface Coverage {
  readonly elements: number;
  readonly value: number;
  readonly totalValue: number;
  /** No choice within the budget covers more. */
  readonly upperBound?: number;
}

export class Choice {
  readonly weightPrecision: Precision;
  readonly valuePrecision: Precision;
  /** [n] how many chosen sets hold each element */
  private readonly holders: Float64Array;
  /** These three are counts. The last is of the value that the required sets cover. */
  private readonly exactWeight: bigint;
  private readonly value: bigint = 0n;
  private readonly requiredValue: bigint = 0n;

  /** `chosen` is [m]. */
  constructor(
    private readonly question: Question,
    chosen: Float64Array,
  ) {
    const { weight, value = [], forbidden } = question.stated;
    const isForbidden = new Set(forbidden);
    this.weightPrecision = precisionOf(weight, (set) => !isForbidden.has(set));
    this.valuePrecision = precisionOf(value);
    this.holders = question.incidence.overSets(chosen);
    this.exactWeight = question.weightWhere((set) => chosen[set] === 1);
    if (!question.isLimited) return;
    const held = question.holdersOf(REQUIRED);
    this.value = question.valueWhere((element) => this.holders[element] > 0);
    this.requiredValue = question.valueWhere((element) => held[element] > 0);
  }

  get weight(): number {
    return this.question.units.toFloat(this.exactWeight);
  }

  /** Only for a share or a budget. */
  get coverage(): Coverage | undefined {
    const { units, totalValue, isLimited } = this.question;
    if (!isLimited) return undefined;
    const elements = this.holders.reduce((count, sets) => count + Math.sign(sets), 0);
    return { elements, value: units.toFloat(this.value), totalValue: units.toFloat(totalValue) };
  }

  /** All that keeps it from answering the question. */
  problems(): string[] {
    const { model, units, stated, limit, totalValue, requiredWeight, isLimited } = this.question;
    if (!isLimited) return checkDemands(stated, this.holders);
    const excess = (model === 'budget' ? this.exactWeight - requiredWeight : totalValue - this.value) - limit;
    if (excess <= 0n) return [];
    return model === 'budget'
      ? [`the choice weighs ${units.toFloat(excess)} more than the budget of ${stated.budget}`]
      : [`the choice covers ${units.toFloat(this.value)}, which is ${units.toFloat(excess)} less than the share`];
  }

  /** How it stands to a bound on the objective, which is a product. With whole numbers, that rounds up. */
  against(leastObjective: bigint): Truth {
    const { model, units, totalValue, requiredWeight } = this.question;
    const { one } = units;
    const isBudget = model === 'budget';
    const precision = isBudget ? this.valuePrecision : this.weightPrecision;
    const least = precision.areWhole ? divideUp(leastObjective, one * one) * one * one : leastObjective;
    const [reached, bound, given] = isBudget
      ? [this.value * one, totalValue * one - least, this.requiredValue * one]
      : [this.exactWeight * one, requiredWeight * one + least, requiredWeight * one];
    const amountOf = (product: bigint): Amount => ({
      whole: units.productToFloat(product),
      free: units.productToFloat(product - given),
    });
    return { isBudget, precision, reached: amountOf(reached), bound: amountOf(bound) };
  }
}
