// Makes any choice of sets feasible and minimal by the sequential greedy method, in exact arithmetic.
import { positionsOf } from '../base/arrays.ts';
import { compare, plus } from '../base/expansions.ts';
import { forEach, repeat, type Work } from '../base/work.ts';
import type { CoverProblem } from '../model/problem.ts';
import { REPAIR } from '../tuning.ts';
import type { SearchContext } from './context.ts';
import { ExactChoice } from './exact-choice.ts';
import { RemovalQueue } from './local/removal-queue.ts';

class Repair {
  private readonly choice: ExactChoice;
  private readonly isBudget: boolean;
  /** [m] 1 / weight, kept finite */
  private readonly perWeight: Float64Array;

  constructor(private readonly problem: CoverProblem) {
    this.choice = new ExactChoice(problem);
    this.isBudget = problem.limit?.model === 'budget';
    this.perWeight = problem.weight.map((weight) => Math.min(Number.MAX_VALUE, 1 / Math.abs(weight)));
  }

  *run(start: Uint8Array): Work<Uint8Array> {
    const { choice, isBudget } = this;
    yield* choice.reset(start);
    if (isBudget) yield* this.trim();
    yield* this.fill();
    const before = choice.weight;
    yield* this.prune();
    if (isBudget && compare(choice.weight, before) < 0) {
      yield* this.fill();
      yield* this.prune();
    }
    return choice.state.chosen;
  }

  /**
   * Visits the chosen sets from the least loss for their weight, or the others from the most gain, for as long as
   * `goesOn`. The queue is lazy: while sets only leave, losses only rise, and while they only enter, gains only fall.
   */
  private *drain(areChosen: boolean, goesOn: () => boolean, visit: (set: number) => number): Work {
    const { chosen, score } = this.choice.state;
    const { setStart } = this.problem;
    if (!goesOn()) return;
    const factor = areChosen ? this.perWeight : this.perWeight.map((own) => -own);
    const queue = new RemovalQueue(score, factor, new Float64Array(chosen.length));
    yield* forEach(chosen.length, (set) => {
      if (chosen[set] === Number(areChosen)) queue.insert(set);
      return 2;
    });
    yield* repeat(
      () => queue.size > 0 && goesOn(),
      () => {
        const set = queue.first();
        queue.delete(set);
        return REPAIR.exactStepWork + setStart[set + 1] - setStart[set] + visit(set);
      },
    );
  }

  private *trim(): Work {
    const { choice } = this;
    yield* this.drain(
      true,
      () => !choice.isFeasible,
      (set) => choice.flip(set),
    );
  }

  private *fill(): Work {
    const { choice, isBudget } = this;
    const { weight } = this.problem;
    const lightest = weight.reduce((least, own) => Math.min(least, own), Number.MAX_VALUE);
    const fits = (more: number): boolean =>
      !isBudget || choice.keepsLimit({ weight: plus(choice.weight, [more]), loss: [] });
    const goesOn = (): boolean => (isBudget ? choice.state.uncoveredCount > 0 && fits(lightest) : !choice.isFeasible);
    yield* this.drain(false, goesOn, (set) => {
      const gain = choice.marginalValue(set);
      return gain.length > 0 && fits(weight[set]) ? choice.flip(set, choice.after(set, gain)) : 0;
    });
  }

  /** Drops the sets that cover nothing alone, the heavier first, and under a share those that it can spare. */
  private *prune(): Work {
    const { choice, perWeight, isBudget } = this;
    const { weight, setStart } = this.problem;
    const { score, chosen } = choice.state;
    const sets = positionsOf(chosen).sort(
      (one, other) => score[one] * perWeight[one] - score[other] * perWeight[other] || weight[other] - weight[one],
    );
    yield* forEach(sets.length, (index) => {
      const set = sets[index];
      const loss = choice.marginalValue(set);
      const isSpare = loss.length === 0 || (!isBudget && choice.keepsLimit(choice.after(set, loss)));
      return REPAIR.exactStepWork + setStart[set + 1] - setStart[set] + (isSpare ? choice.flip(set) : 0);
    });
  }
}

/** A feasible choice with no needless set, from any choice. One that is feasible already gets no worse. */
export const repaired = (problem: CoverProblem, chosen: Uint8Array): Work<Uint8Array> =>
  new Repair(problem).run(chosen);

/** Offers the incumbent any choice, once it is repaired. Returns whether that was better. */
export function* offerRepaired({ system, incumbent }: SearchContext, chosen: Uint8Array): Work<boolean> {
  return incumbent.offer(yield* repaired(system, chosen));
}
