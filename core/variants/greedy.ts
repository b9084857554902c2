// Makes any choice of sets feasible and minimal, greedily and exactly.
import { positionsOf } from '../base/arrays.ts';
import { roundExpansion } from '../base/exact-sum.ts';
import { forEach, repeat, type Work } from '../base/work.ts';
import { RemovalQueue } from '../heuristics/local/removal-queue.ts';
import { MODELS } from '../tuning.ts';
import { type Answer, Choice, isFeasible } from './choice.ts';
import { compare, plus } from './expansions.ts';
import type { Problem } from './problem.ts';

export class Greedy {
  /** The value per weight of the set with which the last `mend` reached the limit. */
  lastRate = 0;
  private readonly choice: Choice;
  /** [m] 1 / weight, kept finite */
  private readonly perWeight: Float64Array;
  /** Both are lazy: while sets only leave, losses only rise, and while they only enter, gains only fall. */
  private readonly leastLoss: RemovalQueue;
  private readonly mostGain: RemovalQueue;

  constructor(private readonly problem: Problem) {
    const { weight } = problem.system;
    const noTies = new Float64Array(weight.length);
    this.choice = new Choice(problem);
    this.perWeight = weight.map((value) => Math.min(Number.MAX_VALUE, 1 / Math.abs(value)));
    const negated = this.perWeight.map((value) => -value);
    this.leastLoss = new RemovalQueue(this.choice.state.score, this.perWeight, noTies);
    this.mostGain = new RemovalQueue(this.choice.state.score, negated, noTies);
  }

  *mend(start: Uint8Array): Work<Answer> {
    const { choice, problem } = this;
    yield* choice.reset(start);
    if (problem.model === 'budget') yield* this.trim();
    yield* this.fill();
    const before = choice.weight;
    yield* this.prune();
    if (problem.model === 'budget' && compare(choice.weight, before) < 0) {
      yield* this.fill();
      yield* this.prune();
    }
    return choice.answer();
  }

  /** Visits the sets that are chosen (1) or are not (0), in the queue's order, for as long as `goesOn`. */
  private *drain(queue: RemovalQueue, side: number, goesOn: () => boolean, visit: (set: number) => number): Work {
    const { chosen } = this.choice.state;
    const { setStart } = this.problem.system;
    if (!goesOn()) return;
    queue.clear();
    yield* forEach(chosen.length, (set) => {
      if (chosen[set] === side) queue.insert(set);
      return 2;
    });
    yield* repeat(
      () => queue.size > 0 && goesOn(),
      () => {
        const set = queue.first();
        queue.delete(set);
        return MODELS.exactStepWork + setStart[set + 1] - setStart[set] + visit(set);
      },
    );
  }

  private *trim(): Work {
    const { choice, problem } = this;
    const isOver = (): boolean => !isFeasible(problem, choice);
    yield* this.drain(this.leastLoss, 1, isOver, (set) => choice.flip(set));
  }

  private *fill(): Work {
    const { choice, problem } = this;
    const { weight } = problem.system;
    const isBudget = problem.model === 'budget';
    const lightest = weight.reduce((least, value) => Math.min(least, value), Number.MAX_VALUE);
    const fits = (more: number): boolean => !isBudget || compare(plus(choice.weight, [more]), problem.limit) <= 0;
    const goesOn = (): boolean =>
      isBudget ? choice.state.uncoveredCount > 0 && fits(lightest) : !isFeasible(problem, choice);
    let hasSkipped = false;
    yield* this.drain(this.mostGain, 0, goesOn, (set) => {
      const stake = choice.stake(set);
      if (stake.length === 0) return 0;
      if (!hasSkipped) this.lastRate = roundExpansion(stake) * this.perWeight[set];
      if (fits(weight[set])) return choice.flip(set, choice.after(set, stake));
      hasSkipped = true;
      return 0;
    });
  }

  private *prune(): Work {
    const { choice, problem, perWeight } = this;
    const { weight, setStart } = problem.system;
    const { score, chosen } = choice.state;
    const sets = positionsOf(chosen).sort(
      (one, other) => score[one] * perWeight[one] - score[other] * perWeight[other] || weight[other] - weight[one],
    );
    yield* forEach(sets.length, (index) => {
      const set = sets[index];
      const stake = choice.stake(set);
      const isSpare =
        stake.length === 0 || (problem.model === 'partial' && isFeasible(problem, choice.after(set, stake)));
      return MODELS.exactStepWork + setStart[set + 1] - setStart[set] + (isSpare ? choice.flip(set) : 0);
    });
  }
}
