import { forEach, repeat, type Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { PEELING } from '../../tuning.ts';
import { Nesting } from './nesting.ts';

/**
 * Removes, one by one, elements whose sets form a chain on what remains. Each element sorts its sets into a chain by
 * insertion, and sleeps whenever the next is not nested with its neighbours there, so nothing is tested twice.
 */
class Peeling {
  readonly order: Int32Array;
  peeled = 0;
  readonly nesting: Nesting;
  /** [m] how many elements remain in each set */
  private readonly size: Int32Array;
  /** [pairs] each element's sets, of which the first `chainLength` are a chain, the smallest first */
  private readonly chains: Int32Array;
  /** [n] */
  private readonly chainLength: Int32Array;

  /** Only the elements below `limit` count. Each must be admitted before any is visited. */
  constructor(
    private readonly system: SetSystem,
    limit: number,
  ) {
    this.order = new Int32Array(limit);
    this.nesting = new Nesting(system, limit);
    this.size = new Int32Array(system.setCount);
    this.chains = system.elementSets.slice(0, system.elementStart[limit]);
    this.chainLength = new Int32Array(limit);
  }

  /** Returns the work done, as does `advance`. */
  admit(element: number): number {
    this.nesting.awake.push(element);
    return this.resizeSets(element, 1);
  }

  /** Takes the last element to wake one step further. */
  advance(): number {
    const { nesting, chainLength } = this;
    const { elementStart } = this.system;
    const before = nesting.work;
    const element = nesting.awake.data[--nesting.awake.length];
    if (chainLength[element] < elementStart[element + 1] - elementStart[element]) {
      if (this.extendChain(element)) nesting.awake.push(element);
    } else {
      this.order[this.peeled++] = element;
      nesting.work += this.resizeSets(element, -1);
      nesting.remove(element);
    }
    return nesting.work - before;
  }

  private resizeSets(element: number, change: number): number {
    const { elementStart, elementSets } = this.system;
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) this.size[elementSets[i]] += change;
    return elementStart[element + 1] - elementStart[element];
  }

  private extendChain(element: number): boolean {
    const { chains, size } = this;
    const from = this.system.elementStart[element];
    const end = from + this.chainLength[element];
    const set = chains[end];
    let place = from;
    for (let high = end; place < high; ) {
      const middle = (place + high) >>> 1;
      if (size[chains[middle]] <= size[set]) place = middle + 1;
      else high = middle;
    }
    if (place > from && !this.liesWithin(chains[place - 1], set, element)) return false;
    if (place < end && !this.liesWithin(set, chains[place], element)) return false;
    if (place < end) chains.copyWithin(place + 1, place, end);
    chains[place] = set;
    this.chainLength[element]++;
    this.nesting.work += 2 + ((end - place) >> 6);
    return true;
  }

  private liesWithin(smaller: number, larger: number, element: number): boolean {
    return this.size[smaller] === 1 || this.nesting.isNestedElseWait(smaller, larger, element);
  }
}

function* peel(system: SetSystem, limit: number): Work<Int32Array | undefined> {
  const peeling = new Peeling(system, limit);
  const { nesting } = peeling;
  const budget = PEELING.freeWork + PEELING.passes * system.elementStart[limit];
  yield* forEach(limit, (element) => peeling.admit(element));
  yield* repeat(
    () => nesting.awake.length > 0 && nesting.work < budget,
    () => peeling.advance(),
  );
  return peeling.peeled === limit ? peeling.order : undefined;
}

/**
 * An order in which every element is 1-SNC among those that follow it, if there is one. Any part of such a system has
 * one too, so trials on its first few elements turn most other systems away at little cost.
 */
export function* eliminationOrder(system: SetSystem): Work<Int32Array | undefined> {
  const { elementCount } = system;
  let divisor = 1;
  while (divisor * PEELING.trialGrowth * PEELING.trialGrowth < elementCount) divisor *= PEELING.trialGrowth;
  for (; divisor > 1; divisor /= PEELING.trialGrowth) {
    if (!(yield* peel(system, Math.ceil(elementCount / divisor)))) return undefined;
  }
  return yield* peel(system, elementCount);
}
