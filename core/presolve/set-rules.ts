import { positionsOf } from '../base/arrays.ts';
import { Marks } from '../base/marks.ts';
import { Statistics } from '../base/statistics.ts';
import { forEach, repeat, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { subsystem } from '../model/subsystem.ts';
import { PRESOLVE } from '../tuning.ts';
import { DynamicRows } from './dynamic-rows.ts';
import { type Kernel, PostsolveStack } from './postsolve.ts';

/** Forced sets, dominated sets and elements, and folding, for any system. */
class SetRules {
  readonly sets: DynamicRows;
  readonly elements: DynamicRows;
  readonly postsolve: PostsolveStack;
  private readonly weight: Float64Array;
  private readonly marks: Marks;
  private readonly candidates: Int32Array;
  private readonly rules: Record<'dominated' | 'dominating' | 'fold' | 'choice', (row: number) => boolean>;
  private allowance = PRESOLVE.setAllowance;

  constructor(
    system: SetSystem,
    statistics: Statistics,
    private readonly guess?: Uint8Array,
  ) {
    const { setCount, elementCount, weight, setStart, setElements, elementStart, elementSets } = system;
    this.weight = weight;
    this.sets = new DynamicRows({ start: setStart, items: setElements });
    this.elements = new DynamicRows({ start: elementStart, items: elementSets });
    this.sets.opposite = this.elements;
    this.elements.opposite = this.sets;
    this.postsolve = new PostsolveStack(setCount);
    this.marks = new Marks(Math.max(setCount, elementCount));
    this.candidates = new Int32Array(Math.max(setCount, elementCount));
    this.rules = {
      dominated: statistics.rule('dominated sets', this, (set) => this.isDominated(set)),
      dominating: statistics.rule('dominated elements', this, (element) => this.deleteImplied(element)),
      fold: statistics.rule('folds', this, (set) => this.fold(set)),
      choice: statistics.rule('choices', this, (element) => this.settleChoice(element)),
    };
  }

  get work(): number {
    return this.sets.work + this.elements.work;
  }

  *apply(): Work {
    const { sets, elements } = this;
    yield* forEach(elements.count, (element) => {
      if (elements.alive[element] === 0) return 0;
      elements.wake(element);
      const before = this.work;
      if (elements.size[element] === 1) this.take(elements.list(element)[0]);
      return this.work - before;
    });
    for (let set = 0; set < sets.count; set++) sets.wake(set);
    while (sets.waitingCount + elements.waitingCount > 0) {
      yield* this.drain(sets, (set) => this.reduceSet(set));
      yield* this.drain(elements, (element) => this.reduceElement(element));
    }
  }

  private drain(rows: DynamicRows, reduce: (row: number) => void): Work {
    return repeat(
      () => rows.waitingCount > 0,
      () => {
        const before = this.work;
        const row = rows.takeWaiting();
        if (rows.alive[row] === 1) reduce(row);
        return 4 + this.work - before;
      },
    );
  }

  private reduceSet(set: number): void {
    const { sets, weight } = this;
    if (sets.size[set] === 0) this.drop(set);
    else if (weight[set] === 0) this.take(set);
    else if (this.rules.dominated(set)) this.drop(set);
    else if (sets.size[set] === 2) this.rules.fold(set);
  }

  private isDominated(set: number): boolean {
    const { weight, candidates, guess } = this;
    const count = this.findSupersets(this.sets, set);
    for (let i = 0; i < count; i++) {
      if (weight[candidates[i]] > weight[set]) continue;
      if (guess) guess[candidates[i]] |= guess[set];
      return true;
    }
    return false;
  }

  private reduceElement(element: number): void {
    const { elements } = this;
    if (elements.size[element] === 1) {
      this.take(elements.list(element)[0]);
      return;
    }
    this.rules.dominating(element);
    this.rules.choice(element);
  }

  /** Whatever covers an element covers those that lie in all its sets. */
  private deleteImplied(element: number): boolean {
    const count = this.findSupersets(this.elements, element);
    for (let i = 0; i < count; i++) this.delete(this.elements, this.candidates[i]);
    return count > 0;
  }

  /**
   * An element's sets weigh the same, and each has just one more element, shared with a single partner. If no cover
   * lacks two of the partners, exactly one of the sets is needed whichever it lacks, so they can all go.
   */
  private settleChoice(element: number): boolean {
    const { sets, elements, weight } = this;
    if (this.work > this.allowance || sets.size[elements.items[elements.tidy(element) - 1]] !== 2) return false;
    const options = elements.list(element);
    if (options.some((set) => sets.size[set] !== 2 || weight[set] !== weight[options[0]])) return false;
    const pairs = options.map((set) => sets.otherOf(set, element));
    if (pairs.some((pair) => elements.size[pair] !== 2)) return false;
    const partners = pairs.map((pair, i) => elements.otherOf(pair, options[i]));
    if (partners.some((partner) => options.includes(partner)) || !this.arePairedOff(partners)) return false;
    this.postsolve.choice(options, partners);
    for (const set of options) this.take(set);
    return true;
  }

  /** Whether every two of the sets are distinct, and the only sets of some element. */
  private arePairedOff(group: readonly number[]): boolean {
    const { sets, elements, marks } = this;
    return group.every((set, index) => {
      marks.clear();
      for (const element of sets.list(set)) if (elements.size[element] === 2) marks.add(elements.otherOf(element, set));
      return group.every((other, i) => i === index || marks.has(other));
    });
  }

  /** Puts the other rows that hold all of a row's items in `candidates`, and counts them. */
  private findSupersets(rows: DynamicRows, row: number): number {
    if (this.work > this.allowance) return 0;
    const { candidates } = this;
    const { opposite: columns, items, size } = rows;
    const from = rows.start[row];
    const to = rows.tidy(row);
    let rarest = items[from];
    for (let i = from + 1; i < to; i++) if (columns.size[items[i]] < columns.size[rarest]) rarest = items[i];
    let count = 0;
    for (let i = columns.start[rarest], end = columns.tidy(rarest); i < end; i++) {
      const other = columns.items[i];
      if (other !== row && size[other] >= size[row]) candidates[count++] = other;
    }
    rows.work += size[row] + columns.size[rarest];
    for (let i = from; i < to && count > 0; i++)
      if (items[i] !== rarest) count = this.keepHolders(rows, items[i], count);
    return count;
  }

  /** Narrows the candidates to those that hold `item`. */
  private keepHolders(rows: DynamicRows, item: number, count: number): number {
    const { candidates, marks } = this;
    const columns = rows.opposite;
    const byMarks = columns.size[item] < count * rows.size[candidates[0]];
    if (byMarks) {
      marks.clear();
      for (let i = columns.start[item], to = columns.tidy(item); i < to; i++) marks.add(columns.items[i]);
      rows.work += columns.size[item] + count;
    }
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const other = candidates[i];
      if (byMarks ? marks.has(other) : rows.holds(other, item)) candidates[kept++] = other;
    }
    return kept;
  }

  /**
   * A set has two elements, and shares one with a single partner of its own weight. Some optimum holds either the set
   * alone, or the partner and one of the second element's other sets. So those can stand in for the partner everywhere.
   */
  private fold(set: number): boolean {
    const { sets, elements, weight } = this;
    const [first, second] = sets.list(set);
    const [pair, wide] = elements.size[first] <= elements.size[second] ? [first, second] : [second, first];
    if (elements.size[pair] !== 2 || elements.size[wide] < 2) return false;
    let partner = elements.otherOf(pair, set);
    if ((elements.size[wide] - 2) * (sets.size[partner] - 1) > PRESOLVE.foldGrowth) return false;
    const others = elements.list(wide).filter((other) => other !== set);
    if (others.length === 1 && sets.size[others[0]] < sets.size[partner]) [partner, others[0]] = [others[0], partner];
    if (weight[partner] !== weight[set] || others.includes(partner)) return false;
    if (others.every((other) => weight[other] > weight[set])) return false;
    this.postsolve.fold(set, partner, others);
    this.delete(elements, pair);
    this.delete(elements, wide);
    for (const element of sets.list(partner)) {
      for (const other of others) if (!sets.holds(other, element)) sets.link(other, element);
    }
    sets.delete(partner);
    sets.delete(set);
    return true;
  }

  private take(set: number): void {
    for (const element of this.sets.list(set)) this.delete(this.elements, element);
    this.sets.delete(set);
  }

  private drop(set: number): void {
    this.postsolve.drop(set);
    this.delete(this.sets, set);
  }

  private delete(rows: DynamicRows, row: number): void {
    this.allowance += PRESOLVE.allowancePerPair * rows.size[row];
    rows.delete(row);
  }
}

/** Reduces a system with whole weights, in which every element has a set. */
export function* reduceSets(system: SetSystem, statistics = new Statistics(), guess?: Uint8Array): Work<Kernel> {
  const rules = new SetRules(system, statistics, guess);
  yield system.setElements.length;
  yield* rules.apply();
  const { sets, elements, postsolve } = rules;
  const left = { ...system, setStart: sets.start, setEnd: sets.ends(), setElements: sets.items };
  const kernel = yield* subsystem(left, positionsOf(sets.alive), positionsOf(elements.alive));
  return { ...kernel, lift: (cover) => postsolve.lift(kernel.sets, cover) };
}
