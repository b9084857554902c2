// What an instance asks, in exact numbers. docs/models.md states how a budget and a share are read.
import { type Incidence, incidenceOf } from './incidence.ts';
import { type Model, modelOf, type Stated } from './stated.ts';
import { divideUp, Units } from './units.ts';

export const FREE = 0;
export const REQUIRED = 1;
/** Forbidden, or too heavy for the budget. */
export const BARRED = 2;

/** A limit that is not whole may be missed by one part in this many, for what reading decimals as floats can move. */
const ALLOWED_PARTS = 1n << 51n;
const LEAST_INEXACT = 1n << 53n;

/** All its numbers are counts of its {@link Units}. */
export class Question {
  readonly model: Model;
  readonly units: Units;
  readonly incidence: Incidence;
  /** [m] FREE, REQUIRED or BARRED */
  readonly role: Uint8Array;
  readonly requiredWeight: bigint;
  /** Under a budget or a share: the value of all elements. */
  readonly totalValue: bigint = 0n;
  /** What the required sets leave of the budget, or the value that a share may leave uncovered; else 0. */
  readonly limit: bigint = 0n;

  /** `others` are further numbers that the units must divide. */
  constructor(
    readonly stated: Stated,
    others: readonly ArrayLike<number>[],
  ) {
    const { setCount, weight, value = [], required = [], forbidden = [], share, budget } = stated;
    this.model = modelOf(stated);
    this.units = new Units([weight, this.isLimited ? value : [], [budget ?? 0], ...others]);
    this.incidence = incidenceOf(stated);
    this.role = new Uint8Array(setCount);
    for (const set of required) this.role[set] = REQUIRED;
    for (const set of forbidden) this.role[set] = BARRED;
    this.requiredWeight = this.weightWhere((set) => this.role[set] === REQUIRED);
    if (!this.isLimited) return;
    this.totalValue = this.valueWhere(() => true);
    this.limit =
      budget === undefined ? this.totalValue - this.target(share ?? 1) : this.budget(budget) - this.requiredWeight;
    for (let set = 0; budget !== undefined && set < setCount; set++) {
      if (this.role[set] === FREE && this.units.count(weight[set]) > this.limit) this.role[set] = BARRED;
    }
  }

  get isLimited(): boolean {
    return this.model === 'budget' || this.model === 'partial';
  }

  valueAt(element: number): bigint {
    return this.units.count(this.stated.value?.[element] ?? 1);
  }

  weightWhere(counts: (set: number) => boolean): bigint {
    const { setCount, weight } = this.stated;
    let sum = 0n;
    for (let set = 0; set < setCount; set++) if (counts(set)) sum += this.units.count(weight[set]);
    return sum;
  }

  valueWhere(counts: (element: number) => boolean): bigint {
    let sum = 0n;
    for (let element = 0; element < this.stated.elementCount; element++)
      if (counts(element)) sum += this.valueAt(element);
    return sum;
  }

  /** [n] how many sets of this role hold each element. */
  holdersOf(role: number): Float64Array {
    return this.incidence.overSets(new Float64Array(this.role.length).map((_, set) => Number(this.role[set] === role)));
  }

  /**
   * A proof's bound as a product. It speaks of the open elements: under a budget, those out of reach are lost besides.
   */
  provenByProof(least: number): bigint {
    return (this.units.count(least) + (this.model === 'budget' ? this.valueOutOfReach() : 0n)) * this.units.one;
  }

  /** The value that no free or required set covers. */
  valueOutOfReach(): bigint {
    const [held, offered] = [REQUIRED, FREE].map((role) => this.holdersOf(role));
    return this.valueWhere((element) => held[element] + offered[element] === 0);
  }

  /** T, the least value that meets the share, which stands for the decimal that it prints as. */
  private target(share: number): bigint {
    const { one } = this.units;
    const [, ones, decimals = '', exponent = '0'] = /^(\d+)\.?(\d+)?(?:e-(\d+))?$/.exec(String(share)) as string[];
    const part = BigInt(ones + decimals);
    const whole = 10n ** BigInt(decimals.length + Number(exponent));
    const wanted = part * this.totalValue;
    const isWhole = (this.stated.value?.every(Number.isInteger) ?? true) && this.totalValue < LEAST_INEXACT * one;
    if (isWhole) return divideUp(wanted, whole * one) * one;
    return divideUp(wanted * (ALLOWED_PARTS * whole - (whole - part)), ALLOWED_PARTS * whole * whole);
  }

  /** B, the most weight that keeps to the budget. */
  private budget(budget: number): bigint {
    const { one } = this.units;
    const stated = this.units.count(budget);
    const isWhole = this.stated.weight.every(Number.isInteger) && stated < LEAST_INEXACT * one;
    return isWhole ? stated - (stated % one) : stated + stated / ALLOWED_PARTS;
  }
}
