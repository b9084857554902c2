// The sums of docs/models.md, taken with no rounding at all.
import type { Instance } from '../model/instance.ts';
import { FORBIDDEN, REQUIRED, rolesOf } from './bound.ts';
import { forEachPair } from './incidence.ts';
import { positive, roundDown, roundUp, Units } from './models-numbers.ts';

const TWO_TO_51 = 1n << 51n;
const TWO_TO_53 = 1n << 53n;

export class ModelSums {
  readonly units: Units;
  private readonly role: Uint8Array;
  private readonly y: bigint[];
  private readonly multiplier: bigint;

  constructor(
    private readonly instance: Instance,
    y: Float64Array,
    multiplier: number,
  ) {
    this.units = new Units([instance.weight, instance.value ?? [], y, [multiplier, instance.budget ?? 0]]);
    this.role = rolesOf(instance);
    this.y = Array.from(y, (price) => this.units.of(price));
    this.multiplier = this.units.of(multiplier);
  }

  /** [n] how many of the sets that `counts` hold each element. */
  holders(counts: (set: number) => boolean): Int32Array {
    const holders = new Int32Array(this.instance.elementCount);
    const isCounted = this.role.map((_, set) => Number(counts(set)));
    forEachPair(this.instance, (set, element) => {
      holders[element] += isCounted[set];
    });
    return holders;
  }

  readonly isRequired = (set: number): boolean => this.role[set] === REQUIRED;

  weight(counts: (set: number) => boolean): bigint {
    return this.instance.weight.reduce((sum, weight, set) => (counts(set) ? sum + this.units.of(weight) : sum), 0n);
  }

  value(counts: (element: number) => boolean): bigint {
    return this.overElements((element) => (counts(element) ? this.valueAt(element) : 0n));
  }

  /** T */
  target(): bigint {
    const { share = 1, value } = this.instance;
    const [, ones, decimals = '', exponent = '0'] = /^(\d+)\.?(\d+)?(?:e-(\d+))?$/.exec(String(share)) as string[];
    const part = BigInt(ones + decimals);
    const whole = 10n ** BigInt(decimals.length + Number(exponent));
    const total = this.value(() => true);
    const wanted = part * total;
    const isWhole = (!value || value.every(Number.isInteger)) && total < TWO_TO_53 * this.units.one;
    if (isWhole) return roundUp(wanted, this.units.one, whole);
    return roundUp(wanted * (TWO_TO_51 * whole - (whole - part)), this.units.grain, TWO_TO_51 * whole * whole);
  }

  /** B */
  budget(): bigint {
    const stated = this.units.of(this.instance.budget ?? 0);
    const isWhole = this.instance.weight.every(Number.isInteger) && stated < TWO_TO_53 * this.units.one;
    if (isWhole) return roundDown(stated, this.units.one);
    return roundDown(stated * (TWO_TO_51 + 1n), this.units.grain, TWO_TO_51);
  }

  /** The least that the sets besides the required ones weigh, where each demand is met. */
  demandBound(demand: Int32Array): bigint {
    return this.overElements((element) => BigInt(demand[element]) * this.y[element]) - this.excess(this.units.one);
  }

  /** The same, where the share is covered. */
  shareBound(): bigint {
    const { units, multiplier, y } = this;
    const unpaid = this.overElements((e) => positive(units.times(multiplier, this.valueAt(e)) - y[e]));
    return units.times(multiplier, this.target()) - unpaid - this.excess(units.one);
  }

  /** The most value that a choice within the budget covers. */
  budgetBound(): bigint {
    const room = this.budget() - this.weight(this.isRequired);
    const unpaid = this.overElements((element) => positive(this.valueAt(element) - this.y[element]));
    return this.units.times(this.multiplier, room) + unpaid + this.excess(this.multiplier, room);
  }

  private valueAt(element: number): bigint {
    return this.instance.value ? this.units.of(this.instance.value[element]) : this.units.one;
  }

  private overElements(term: (element: number) => bigint): bigint {
    let sum = 0n;
    for (let element = 0; element < this.y.length; element++) sum += term(element);
    return sum;
  }

  /** Σ (y(S) − price × w(S))⁺ over the free sets that fit the `room`, and all of y(S) for a required one. */
  private excess(price: bigint, room?: bigint): bigint {
    const { setCount, weight } = this.instance;
    const load = new Array<bigint>(setCount).fill(0n);
    forEachPair(this.instance, (set, element) => {
      load[set] += this.y[element];
    });
    let sum = 0n;
    for (let set = 0; set < setCount; set++) {
      const cost = this.isRequired(set) ? 0n : this.units.of(weight[set]);
      if (this.role[set] === FORBIDDEN || (room !== undefined && cost > room)) continue;
      sum += positive(load[set] - this.units.times(price, cost));
    }
    return sum;
  }
}
