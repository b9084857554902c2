import type { Random } from '../../base/random.ts';
import { forEach, repeat, SLICE, type Work } from '../../base/work.ts';
import type { Checkpoint } from '../../model/checkpoint.ts';
import { CoverState } from '../../model/cover-state.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { ROW_WEIGHTING } from '../../tuning.ts';
import { RemovalQueue } from './removal-queue.ts';

const NONE = -1;
/** Stands for 1 / 0, and keeps weightless sets in the cover. */
const PER_NO_WEIGHT = 1e30;

/**
 * Row weighting local search (RWLS). It stays just under the best weight: each step covers a random uncovered
 * element, drops the sets that are missed least, and makes what is still uncovered count for more. Weights are whole.
 */
export class RowWeightingSearch {
  readonly state: CoverState;
  readonly best: Checkpoint;
  private readonly queue: RemovalQueue;
  /** [m] 1 / weight */
  protected readonly perWeight: Float64Array;
  /** [m] the step at which each set last entered or left */
  private readonly changedAt: Float64Array;
  /** [m] zeroes, but inside `cheapestRemovalAfter` */
  protected readonly relief: Float64Array;
  private stepCount = 0;
  /** What the last choice of a set cost. */
  protected choiceWork = 0;
  /** For how many steps a set that left may not return. */
  tenure = 1;
  /** Whether a set is also judged by how cheap a removal it makes possible. */
  looksAhead = false;

  constructor(
    readonly system: SetSystem,
    private readonly random: Random,
    state = new CoverState(system),
  ) {
    const { setCount, weight } = system;
    this.state = state;
    this.best = this.state.best;
    this.perWeight = weight.map((value) => (value > 0 ? 1 / value : PER_NO_WEIGHT));
    this.changedAt = new Float64Array(setCount);
    this.relief = new Float64Array(setCount);
    this.queue = new RemovalQueue(this.state.score, this.perWeight, this.changedAt);
  }

  /** Begins again from `start`, which it completes greedily and prunes; that cover becomes the best. */
  *restart(start: Uint8Array, penalty = 1): Work {
    const { state, queue, changedAt, random } = this;
    yield* state.reset(start, () => penalty);
    queue.clear();
    yield* forEach(start.length, (set) => {
      changedAt[set] = -random.below(2 ** 20) - 2 ** 10;
      if (state.chosen[set] === 1) queue.insert(set);
      return 2;
    });
    yield* repeat(
      () => state.uncoveredCount > 0,
      () => ROW_WEIGHTING.stepWork + this.add(this.bestSetFor(this.randomUncovered(), false)) + this.choiceWork,
    );
    yield* repeat(
      () => queue.size > 0 && state.score[queue.first()] === 0,
      () => this.remove(queue.first()),
    );
    this.best.save(state.weight);
  }

  /** Moves to a cover that is no heavier than the best, keeping the penalties. */
  *moveTo(cover: Uint8Array): Work {
    const { chosen } = this.state;
    yield* forEach(cover.length, (set) => (cover[set] > chosen[set] ? this.add(set) : 0));
    yield* forEach(cover.length, (set) => (cover[set] < chosen[set] ? this.remove(set) : 0));
    this.best.save(this.state.weight);
  }

  /** The present state, with a set added for each uncovered element. */
  snapshot(): Uint8Array {
    const { chosen, uncovered, uncoveredCount } = this.state;
    const cover = chosen.slice();
    for (let i = 0; i < uncoveredCount; i++) cover[this.bestSetFor(uncovered[i], false)] = 1;
    return cover;
  }

  /** Goes on for about `effort`, or until the best cover weighs nothing. Returns the work done. */
  *run(effort: number): Work<number> {
    let done = 0;
    while (done < effort && this.best.weight > 0) {
      const work = this.advance();
      done += work;
      yield work;
    }
    return done;
  }

  private advance(): number {
    let work = 0;
    while (work < SLICE && this.best.weight > 0) work += this.step();
    return work;
  }

  private step(): number {
    const { state, queue, best } = this;
    let work = ROW_WEIGHTING.stepWork;
    let added = NONE;
    this.stepCount++;
    if (state.uncoveredCount > 0) {
      added = this.bestSetFor(this.randomUncovered(), this.looksAhead);
      work += this.enter(added) + this.choiceWork;
    }
    for (;;) {
      if (state.uncoveredCount === 0 && state.weight < best.weight) best.save(state.weight);
      if (state.weight < best.weight || queue.size === 0) break;
      work += this.remove(queue.first());
    }
    // Joining the queue only now spares it from being dropped at once.
    if (added !== NONE) queue.insert(added);
    return work + this.raisePenalties();
  }

  private randomUncovered(): number {
    return this.state.uncovered[this.random.below(this.state.uncoveredCount)];
  }

  /** The set with most gain per weight, the longest unchanged among equals. One that just left is the last resort. */
  private bestSetFor(element: number, looksAhead: boolean): number {
    const { perWeight, changedAt } = this;
    const { score, chosen } = this.state;
    const { elementStart, elementSets } = this.system;
    const barredFrom = this.stepCount - this.tenure;
    const first = looksAhead && this.queue.size > 0 ? this.queue.first() : NONE;
    let best = NONE;
    let bestKey = Number.NEGATIVE_INFINITY;
    this.choiceWork = (elementStart[element + 1] - elementStart[element]) >> 1;
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) {
      const set = elementSets[i];
      let key = score[set] * perWeight[set];
      if (changedAt[set] >= barredFrom) key = -Number.MAX_VALUE;
      else if (first !== NONE) key -= this.cheapestRemovalAfter(set, score[first] * perWeight[first]);
      if (key < bestKey || (key === bestKey && changedAt[set] >= changedAt[best])) continue;
      // Under demands an uncovered element may have chosen sets.
      if (chosen[set] === 1) continue;
      best = set;
      bestKey = key;
    }
    return best;
  }

  /** The least loss per weight of any chosen set once `set` has entered, given the least there is now. */
  protected cheapestRemovalAfter(set: number, leastNow: number): number {
    const { perWeight, relief } = this;
    const { score, holders, penalty, rescored: relieved } = this.state;
    const { start, end, items } = this.state.rows;
    let least = leastNow;
    let count = 0;
    for (let i = start[set], to = end[set]; i < to; i++) {
      const element = items[i];
      if (holders[2 * element] !== 1) continue;
      const holder = holders[2 * element + 1];
      relieved[count++] = holder;
      relief[holder] += penalty[element];
      const loss = (score[holder] - relief[holder]) * perWeight[holder];
      if (loss < least) least = loss;
    }
    for (let i = 0; i < count; i++) relief[relieved[i]] = 0;
    this.choiceWork += end[set] - start[set];
    return least;
  }

  /** Adds a set to the cover, but not yet to the queue. */
  private enter(set: number): number {
    const { state } = this;
    const work = state.add(set);
    this.queue.lower(state.rescored, state.rescoredCount);
    this.changedAt[set] = this.stepCount;
    return work + 2 * state.rescoredCount;
  }

  private add(set: number): number {
    const work = this.enter(set);
    this.queue.insert(set);
    return work;
  }

  private remove(set: number): number {
    this.queue.delete(set);
    this.changedAt[set] = this.stepCount;
    return ROW_WEIGHTING.stepWork + this.state.remove(set);
  }

  private raisePenalties(): number {
    const { state } = this;
    const { uncovered, uncoveredCount } = state;
    let work = 0;
    if (uncoveredCount <= ROW_WEIGHTING.mostRaised)
      for (let i = 0; i < uncoveredCount; i++) work += state.raise(uncovered[i]);
    else for (let i = 0; i < ROW_WEIGHTING.mostRaised; i++) work += state.raise(this.randomUncovered());
    return work;
  }
}
