// What a choice adds up to, exactly. The rules' checks read it, and so does a result's summary.
import { lowerBound } from '../base/arrays.ts';
import { Decimal } from '../base/decimal.ts';
import { modelOf } from '../model/goal.ts';
import { hasCapacities, type Selection } from '../model/rules.ts';
import { radiusOf, withinRadius } from './radius.ts';
import { needsOf, type RuledInstance, sumsOf, valueAt } from './ruled.ts';

export class Evaluation {
  /** Where the radius is minimised, this has only the pairs within the choice's radius. */
  readonly instance: RuledInstance;
  readonly radius?: number;
  /** [n] what each element gets, and what it needs */
  readonly sums: readonly Decimal[];
  readonly needs: readonly Decimal[];
  /** [n] 1 where the demand is met and, with capacities, the element is assigned too */
  readonly isCovered: Uint8Array;
  /** [n] the pair by which each covered element is served, or -1. Without capacities it is that of the nearest set. */
  readonly servingPair: Int32Array;
  readonly weight: Decimal = Decimal.ZERO;
  /** Of the covered elements. */
  readonly value: Decimal = Decimal.ZERO;
  /** Where it is minimised: the sum of value × distance. */
  readonly distance?: Decimal;

  constructor(
    whole: RuledInstance,
    readonly selection: Selection,
  ) {
    const { elementCount, weight, rules } = whole;
    this.radius = rules.minimize === 'radius' ? radiusOf(whole, selection) : undefined;
    this.instance = this.radius === undefined ? whole : withinRadius(whole, this.radius);
    this.sums = sumsOf(this.instance, selection.times);
    this.needs = needsOf(whole);
    this.isCovered = new Uint8Array(elementCount);
    this.servingPair = new Int32Array(elementCount).fill(-1);
    for (const [set, count] of selection.times.entries()) {
      if (count > 0) this.weight = this.weight.plus(Decimal.of(weight[set]).times(count));
    }
    for (let element = 0; element < elementCount; element++) {
      if (!this.isMet(element)) continue;
      if (this.needsService(element)) this.servingPair[element] = this.pairThatServes(element);
      if (hasCapacities(rules) && this.needsService(element) && this.servingPair[element] < 0) continue;
      this.isCovered[element] = 1;
      this.value = this.value.plus(valueAt(whole, element));
    }
    this.distance = rules.minimize === 'distance' ? this.totalDistance() : undefined;
  }

  /** The question's own objective: the weight, or under a budget the value. */
  get reached(): Decimal {
    return modelOf(this.instance) === 'budget' ? this.value : this.weight;
  }

  isMet(element: number): boolean {
    return this.sums[element].compare(this.needs[element]) >= 0;
  }

  /** An element with a demand of 0 is assigned to no set. */
  needsService(element: number): boolean {
    return this.needs[element].sign > 0;
  }

  /** Negative where this choice is the better. Under a budget the weight plays no part. */
  compare(other: Evaluation): number {
    if (this.radius !== undefined) return Math.sign(this.radius - (other.radius as number));
    const sign = modelOf(this.instance) === 'budget' ? -1 : 1;
    return sign * this.reached.compare(other.reached) || (this.distance?.compare(other.distance as Decimal) ?? 0);
  }

  private pairThatServes(element: number): number {
    const { system, distance, rules } = this.instance;
    const { times, assignment } = this.selection;
    const [from, to] = [system.elementStart[element], system.elementStart[element + 1]];
    if (hasCapacities(rules)) {
      const set = assignment?.[element] ?? -1;
      const pair = lowerBound(system.elementSets, set, from, to);
      return pair < to && system.elementSets[pair] === set && times[set] > 0 ? pair : -1;
    }
    let nearest = -1;
    for (let pair = from; pair < to; pair++) {
      if (times[system.elementSets[pair]] === 0) continue;
      if (nearest < 0 || (distance && distance[pair] < distance[nearest])) nearest = pair;
    }
    return nearest;
  }

  private totalDistance(): Decimal {
    const distance = this.instance.distance as Float64Array;
    let total = Decimal.ZERO;
    for (const [element, pair] of this.servingPair.entries()) {
      if (pair >= 0) total = total.plus(Decimal.of(distance[pair]).times(valueAt(this.instance, element)));
    }
    return total;
  }
}
