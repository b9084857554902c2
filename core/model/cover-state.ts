import type { LooseRows } from '../base/rows.ts';
import { forEach, type Work } from '../base/work.ts';
import { Checkpoint } from './checkpoint.ts';
import type { SetSystem } from './set-system.ts';

export interface CoverStateOptions {
  /** Whether `score` is kept for the sets that are not chosen. Where an element has many sets, that is most of the work. */
  readonly scoresAll?: boolean;
  /** [n] what `uncoveredValue` sums */
  readonly value?: Float64Array;
}

/**
 * A changing choice of sets, for local search. Each element carries a penalty for staying uncovered, and the state
 * knows what adding or removing any one set would gain or lose in penalties. Each change returns its work.
 */
export class CoverState {
  /** [m] */
  readonly chosen: Uint8Array;
  /** [m] the penalties that only this set covers if it is chosen; those it would newly cover if it is not */
  readonly score: Float64Array;
  /** [n] whole numbers keep the scores exact */
  readonly penalty: Float64Array;
  /** [2n] for each element, how many chosen sets hold it, then the XOR of their numbers: the set itself, if one */
  readonly holders: Int32Array;
  /** [n] the first `uncoveredCount` are in use */
  readonly uncovered: Int32Array;
  uncoveredCount = 0;
  uncoveredValue = 0;
  weight = 0;
  /** [n] the other chosen sets whose scores the last `add` lowered, with repeats */
  rescored: Int32Array;
  rescoredCount = 0;
  /** The best choice so far, which the search saves when it sees fit. */
  readonly best: Checkpoint;
  /** For each set, its elements that have at most one chosen set, and perhaps its others. */
  rows: Required<LooseRows>;
  /** [n] where an uncovered element stands in `uncovered` */
  private readonly place: Int32Array;
  private readonly scoresAll: boolean;
  private readonly value: Float64Array | undefined;

  /** Call `reset` before anything else. */
  constructor(
    readonly system: SetSystem,
    { scoresAll = true, value }: CoverStateOptions = {},
  ) {
    const { setCount, elementCount } = system;
    this.chosen = new Uint8Array(setCount);
    this.score = new Float64Array(setCount);
    this.penalty = new Float64Array(elementCount);
    this.holders = new Int32Array(2 * elementCount);
    this.uncovered = new Int32Array(elementCount);
    this.place = new Int32Array(elementCount);
    this.rescored = new Int32Array(elementCount);
    this.best = new Checkpoint(this.chosen);
    this.rows = { start: system.setStart, end: system.setStart.subarray(1), items: system.setElements };
    this.scoresAll = scoresAll;
    this.value = value;
  }

  /** Counts everything afresh for the given choice and penalties. */
  *reset(start: Uint8Array, penaltyOf: (element: number) => number): Work {
    const { chosen, holders, penalty, score } = this;
    const { setCount, elementCount, elementStart, elementSets, weight } = this.system;
    this.weight = 0;
    for (let set = 0; set < setCount; set++) {
      if (chosen[set] !== start[set]) this.best.touch(set);
      chosen[set] = start[set];
      this.weight += chosen[set] * weight[set];
    }
    score.fill(0);
    this.uncoveredCount = 0;
    this.uncoveredValue = 0;
    yield* forEach(elementCount, (element) => {
      let count = 0;
      let mixed = 0;
      for (let i = elementStart[element]; i < elementStart[element + 1]; i++) {
        count += chosen[elementSets[i]];
        mixed ^= chosen[elementSets[i]] * elementSets[i];
      }
      holders[2 * element] = count;
      holders[2 * element + 1] = mixed;
      penalty[element] = penaltyOf(element);
      if (count === 0) this.uncover(element);
      if (count === 1) score[mixed] += penalty[element];
      return 2 * (elementStart[element + 1] - elementStart[element]);
    });
  }

  add(set: number): number {
    const { holders, penalty, score, rescored } = this;
    const { setStart, setElements } = this.system;
    const from = setStart[set];
    const to = setStart[set + 1];
    let work = to - from;
    let gain = 0;
    let rescoredCount = 0;
    for (let i = from; i < to; i++) {
      const element = setElements[i];
      const count = holders[2 * element]++;
      const other = holders[2 * element + 1];
      holders[2 * element + 1] = other ^ set;
      if (count === 0) {
        gain += penalty[element];
        work += this.cover(element);
      } else if (count === 1) {
        score[other] -= penalty[element];
        rescored[rescoredCount++] = other;
      }
    }
    this.rescoredCount = rescoredCount;
    this.flip(set, gain);
    return work;
  }

  remove(set: number): number {
    const { holders, penalty, score } = this;
    const { setStart, setElements } = this.system;
    const loss = score[set];
    const from = setStart[set];
    const to = setStart[set + 1];
    let work = to - from;
    for (let i = from; i < to; i++) {
      const element = setElements[i];
      const count = --holders[2 * element];
      const other = holders[2 * element + 1] ^ set;
      holders[2 * element + 1] = other;
      if (count === 0) work += this.uncover(element);
      else if (count === 1) score[other] += penalty[element];
    }
    this.flip(set, loss);
    return work;
  }

  /** Adds to an uncovered element's penalty. */
  raise(element: number, amount = 1): number {
    this.penalty[element] += amount;
    return this.addToScores(element, amount);
  }

  /** What a set gains by entering is what it would lose by leaving, so its own score stays. */
  protected flip(set: number, score: number): void {
    this.score[set] = score;
    this.chosen[set] ^= 1;
    this.weight += (2 * this.chosen[set] - 1) * this.system.weight[set];
    this.best.touch(set);
  }

  protected cover(element: number): number {
    const last = this.uncovered[--this.uncoveredCount];
    this.uncovered[this.place[element]] = last;
    this.place[last] = this.place[element];
    if (this.value !== undefined) this.uncoveredValue -= this.value[element];
    return this.addToScores(element, -this.penalty[element]);
  }

  protected uncover(element: number): number {
    this.place[element] = this.uncoveredCount;
    this.uncovered[this.uncoveredCount++] = element;
    if (this.value !== undefined) this.uncoveredValue += this.value[element];
    return this.addToScores(element, this.penalty[element]);
  }

  private addToScores(element: number, amount: number): number {
    if (!this.scoresAll) return 0;
    const { score } = this;
    const { elementStart, elementSets } = this.system;
    const from = elementStart[element];
    const to = elementStart[element + 1];
    for (let i = from; i < to; i++) score[elementSets[i]] += amount;
    return to - from;
  }
}
