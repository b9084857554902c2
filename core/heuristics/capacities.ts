// Assigns elements to chosen sets within their capacities, and opens and closes sets until that fits. It minds no other
// rule, so what it returns is only a candidate.
import { capacityOf, hasCapacities, mostOf, type Selection } from '../model/rules.ts';
import { isLimited, needsOf, type RuledInstance, valueAt } from '../rules/ruled.ts';
import { RULED } from '../tuning.ts';

/** The loads of the chosen sets, which may be too high for a while. */
class Loading {
  readonly assignment: Int32Array;
  work = 0;
  private readonly load: Float64Array;
  private readonly overloaded = new Set<number>();
  /** The sets whose load has changed since their elements were last looked at. */
  private readonly changed = new Set<number>();
  /** Each element that has moved since the last closing began, with the set that it came from. */
  private moves: [element: number, from: number][] = [];

  constructor(
    private readonly instance: RuledInstance,
    readonly times: Float64Array,
  ) {
    this.assignment = new Int32Array(instance.elementCount).fill(-1);
    this.load = new Float64Array(instance.setCount);
  }

  /** The nearest chosen set that has room for the element, or without distances the one with the most; else -1. */
  roomFor(element: number): number {
    const { system, distance, rules } = this.instance;
    const { elementStart, elementSets } = system;
    const roomIn = (set: number): number => (this.times[set] > 0 ? this.capacity(set) - this.load[set] : -1);
    const rank = (pair: number): number => (rules.minimize && distance ? distance[pair] : -roomIn(elementSets[pair]));
    let best = -1;
    for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++) {
      if (roomIn(elementSets[pair]) >= valueAt(this.instance, element) && (best < 0 || rank(pair) < rank(best)))
        best = pair;
    }
    return best < 0 ? -1 : elementSets[best];
  }

  move(element: number, to: number): void {
    const from = this.assignment[element];
    this.moves.push([element, from]);
    this.assignment[element] = to;
    this.addLoad(from, -valueAt(this.instance, element));
    this.addLoad(to, valueAt(this.instance, element));
  }

  /** Moves the element to the chosen set where it adds least strain, if that is less than it causes now. */
  shift(element: number): void {
    const from = this.assignment[element];
    const value = valueAt(this.instance, element);
    let best = from;
    let least =
      from >= 0 && this.times[from] > 0 ? -this.strainChange(from, -value) * (1 - 1e-9) : Number.POSITIVE_INFINITY;
    for (const set of this.setsOf(element)) {
      if (set === from || this.times[set] === 0 || this.strainChange(set, value) >= least) continue;
      [best, least] = [set, this.strainChange(set, value)];
    }
    if (best !== from) this.move(element, best);
  }

  /** Evens out the loads, which makes room far from where it was. Returns whether all are then within capacity. */
  balance(): boolean {
    const mostWork = this.work + RULED.balanceWork;
    for (const set of this.overloaded) this.changed.add(set);
    for (const set of this.changed) {
      if (this.overloaded.size === 0 || this.work > mostWork) break;
      this.changed.delete(set);
      for (const element of this.elementsOf(set)) if (this.assignment[element] >= 0) this.shift(element);
      if (this.overloaded.has(set)) this.swapFrom(set);
    }
    this.changed.clear();
    return this.overloaded.size === 0;
  }

  /**
   * Opens, for each overloaded set, the set that could take most of its load for its weight. Returns whether any
   * opened.
   */
  relieve(): boolean {
    const { instance, times, assignment } = this;
    const forbidden = new Set(instance.forbidden);
    let hasOpened = false;
    for (const set of [...this.overloaded]) {
      if (!this.overloaded.has(set)) continue;
      const relief = new Map<number, number>();
      for (const element of this.elementsOf(set).filter((own) => assignment[own] === set)) {
        for (const other of this.setsOf(element)) {
          if (times[other] + 1 > mostOf(instance.rules, other) || forbidden.has(other)) continue;
          relief.set(other, (relief.get(other) ?? 0) + valueAt(instance, element));
        }
      }
      const worth = (other: number): number =>
        Math.min(relief.get(other) as number, capacityOf(instance.rules, other)) / instance.weight[other] || 0;
      const [best] = [...relief.keys()].sort((one, other) => worth(other) - worth(one) || 0);
      if (best === undefined) continue;
      this.setTimes(best, times[best] + 1);
      for (const element of this.elementsOf(best)) if (assignment[element] >= 0) this.shift(element);
      hasOpened = true;
    }
    return hasOpened;
  }

  /** Chooses a set once less, if the others can take its load. `isSpare` says whether an element can do without it. */
  tryClosing(set: number, isSpare: (element: number) => boolean): void {
    const elements = this.elementsOf(set);
    if (!elements.every(isSpare)) return;
    this.moves = [];
    this.setTimes(set, this.times[set] - 1);
    for (const element of elements) if (this.assignment[element] === set) this.shift(element);
    if (this.balance()) return;
    this.setTimes(set, this.times[set] + 1);
    for (const [element, from] of this.moves.toReversed()) this.move(element, from);
  }

  setsOf(element: number): Int32Array {
    const { elementStart, elementSets } = this.instance.system;
    this.work += elementStart[element + 1] - elementStart[element];
    return elementSets.subarray(elementStart[element], elementStart[element + 1]);
  }

  private elementsOf(set: number): Int32Array {
    const { setStart, setElements } = this.instance.system;
    return setElements.subarray(setStart[set], setStart[set + 1]);
  }

  private capacity(set: number): number {
    return this.times[set] > 0 ? this.times[set] * capacityOf(this.instance.rules, set) : 0;
  }

  /** A set's strain is its load squared over its capacity, so the least total has all sets equally full. */
  private strainChange(set: number, added: number): number {
    return (added * (2 * this.load[set] + added)) / (this.capacity(set) || Number.EPSILON);
  }

  private setTimes(set: number, count: number): void {
    this.times[set] = count;
    this.addLoad(set, 0);
  }

  private addLoad(set: number, added: number): void {
    if (set < 0) return;
    this.load[set] += added;
    this.changed.add(set);
    if (this.load[set] > this.capacity(set) + 1e-12 * Math.abs(added)) this.overloaded.add(set);
    else this.overloaded.delete(set);
  }

  /** Exchanges one of the set's elements for a smaller one of another set, where that lowers the strain most. */
  private swapFrom(set: number): void {
    const { instance, assignment } = this;
    const held = this.elementsOf(set);
    let best: [own: number, other: number] | undefined;
    let least = 0;
    for (const own of held.filter((element) => assignment[element] === set)) {
      const targets = new Set(this.setsOf(own));
      this.work += held.length;
      for (const other of held) {
        const less = valueAt(instance, own) - valueAt(instance, other);
        if (less <= 0 || assignment[other] === set || !targets.has(assignment[other])) continue;
        const change = this.strainChange(set, -less) * (1 - 1e-9) + this.strainChange(assignment[other], less);
        if (change < least) [best, least] = [[own, other], change];
      }
    }
    if (!best) return;
    this.move(best[0], assignment[best[1]]);
    this.move(best[1], set);
  }
}

/** The most valuable elements go first. One that finds no room stays out if it may, and else overloads a set. */
function loadingOf(instance: RuledInstance, times: Float64Array): Loading {
  const loading = new Loading(instance, times.slice());
  const needs = needsOf(instance);
  const served = [...needs.keys()].filter((element) => needs[element].sign > 0);
  const mayStayOut = isLimited(instance);
  for (const element of served.sort((one, other) => valueAt(instance, other) - valueAt(instance, one))) {
    const set = loading.roomFor(element);
    if (set >= 0) loading.move(element, set);
    else if (!mayStayOut) loading.shift(element);
  }
  return loading;
}

/** Some sets as a selection, with an assignment where the rules need one. */
export function withAssignment(instance: RuledInstance, times: Float64Array): Selection {
  if (!hasCapacities(instance.rules)) return { times };
  const loading = loadingOf(instance, times);
  loading.balance();
  return { times, assignment: loading.assignment };
}

/**
 * The same, with more sets where these lack room, and then without those that can be spared, the least promising first.
 * `promise` is [m].
 */
export function fitToCapacities(instance: RuledInstance, given: Float64Array, promise = given): Selection {
  if (!hasCapacities(instance.rules) || isLimited(instance)) return withAssignment(instance, given);
  const loading = loadingOf(instance, given);
  const { times, assignment } = loading;
  while (!loading.balance()) if (loading.work > RULED.capacityWork || !loading.relieve()) return { times, assignment };
  const needs = needsOf(instance);
  const isSpare = (element: number): boolean =>
    needs[element].compare(loading.setsOf(element).reduce((count, set) => count + times[set], -1)) <= 0;
  const required = new Set(instance.required);
  const open = [...times.keys()].filter((set) => times[set] > Number(required.has(set)));
  for (const set of open.sort(
    (one, other) => promise[one] - promise[other] || instance.weight[other] - instance.weight[one],
  )) {
    if (loading.work <= RULED.capacityWork && !instance.rules.amount) loading.tryClosing(set, isSpare);
  }
  return { times, assignment };
}
