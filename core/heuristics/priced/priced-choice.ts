import type { SetSystem } from '../../model/set-system.ts';

/** Easing moves each price this part of the way toward this part of its y. */
const EASED = 0.1;
const FLOOR = 0.8;

/**
 * A choice of sets in which an element may stay uncovered, at a price that starts as its y. It starts empty.
 * Each change returns its work.
 */
export class PricedChoice {
  /** [m] */
  readonly chosen: Uint8Array;
  weight = 0;
  /** [n] */
  readonly price: Float64Array;
  /** [m] a set's weight less the prices of all its elements */
  readonly cost: Float64Array;
  /** [m] for a chosen set, the prices of the elements that it alone covers, less its weight */
  readonly surplus: Float64Array;
  /** [2n] for each element, how many chosen sets hold it, then the XOR of their numbers: the set itself, if one */
  readonly holders: Int32Array;
  /** [n] the first `uncoveredCount` are in use */
  readonly uncovered: Int32Array;
  uncoveredCount: number;
  /** The sum of y over the uncovered elements: about what covering them would weigh. */
  owed: number;
  /** [n] where an uncovered element stands in `uncovered` */
  private readonly place: Int32Array;

  constructor(
    private readonly system: SetSystem,
    private readonly dual: Float64Array,
    private readonly reducedCost: Float64Array,
  ) {
    const { setCount, elementCount } = system;
    this.chosen = new Uint8Array(setCount);
    this.price = dual.slice();
    this.cost = reducedCost.slice();
    this.surplus = new Float64Array(setCount);
    this.holders = new Int32Array(2 * elementCount);
    this.uncovered = new Int32Array(elementCount).map((_, element) => element);
    this.place = this.uncovered.slice();
    this.uncoveredCount = elementCount;
    this.owed = dual.reduce((sum, y) => sum + y, 0);
  }

  add(set: number): number {
    const { holders, price, surplus, uncovered, place } = this;
    const { setStart, setElements, weight } = this.system;
    surplus[set] = -weight[set];
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const element = setElements[i];
      const count = holders[2 * element]++;
      if (count === 1) surplus[holders[2 * element + 1]] -= price[element];
      holders[2 * element + 1] ^= set;
      if (count > 0) continue;
      surplus[set] += price[element];
      this.owed -= this.dual[element];
      const last = uncovered[--this.uncoveredCount];
      uncovered[place[element]] = last;
      place[last] = place[element];
    }
    this.chosen[set] = 1;
    this.weight += weight[set];
    return 4 * (setStart[set + 1] - setStart[set]);
  }

  remove(set: number): number {
    const { holders, price, surplus } = this;
    const { setStart, setElements, weight } = this.system;
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const element = setElements[i];
      const count = --holders[2 * element];
      holders[2 * element + 1] ^= set;
      if (count === 1) surplus[holders[2 * element + 1]] += price[element];
      if (count > 0) continue;
      this.owed += this.dual[element];
      this.place[element] = this.uncoveredCount;
      this.uncovered[this.uncoveredCount++] = element;
    }
    this.chosen[set] = 0;
    this.weight -= weight[set];
    return 4 * (setStart[set + 1] - setStart[set]);
  }

  /** The element must be uncovered. */
  raise(element: number, amount: number): number {
    const { cost } = this;
    const { elementStart, elementSets } = this.system;
    this.price[element] += amount;
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) cost[elementSets[i]] -= amount;
    return (elementStart[element + 1] - elementStart[element]) >> 1;
  }

  /** Lowers every price. Costs are linear in the prices, so they follow without a pass over the pairs. */
  ease(): number {
    const { price, dual, cost, reducedCost, surplus, holders } = this;
    const { setCount, elementCount, weight } = this.system;
    for (let set = 0; set < setCount; set++) {
      cost[set] += EASED * (FLOOR * reducedCost[set] + (1 - FLOOR) * weight[set] - cost[set]);
      surplus[set] = -weight[set];
    }
    for (let element = 0; element < elementCount; element++) {
      price[element] += EASED * (FLOOR * dual[element] - price[element]);
      if (holders[2 * element] === 1) surplus[holders[2 * element + 1]] += price[element];
    }
    return setCount + elementCount;
  }
}
