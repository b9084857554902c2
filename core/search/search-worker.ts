import { finish, SLICE, type Work } from '../base/work.ts';
import type { BoundAscent } from '../bound/ascent.ts';
import { solveInOnePass } from '../exact/one-pass/one-pass.ts';
import type { Search } from '../heuristics/local/search.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { closesGap, Incumbent, type Proof, type Scored } from './incumbent.ts';
import { type RefineSettings, workBudget } from './settings.ts';
import { chooseMethods } from './strategy.ts';

/** One independent refinement, taken a step at a time. Lane 0 also tries the one-pass method. */
export class SearchWorker {
  readonly best: Incumbent;
  /** Whether it has closed the gap, used its budget or has nothing left to try. */
  isOver = false;
  private readonly search: Search;
  private readonly ascent: BoundAscent | undefined;
  private readonly running: Work;
  /** The search's weight when its cover was last fetched. */
  private fetchedWeight = Number.POSITIVE_INFINITY;

  constructor(
    private readonly system: SetSystem,
    start: Solution,
    private readonly settings: RefineSettings,
    readonly index: number,
  ) {
    this.best = new Incumbent(system, start);
    ({ search: this.search, ascent: this.ascent } = chooseMethods(system, this.best, settings, index));
    this.running = this.steps();
  }

  /** The weight of the cover that `close` would give, but for rounding. */
  get weight(): number {
    return Math.min(this.best.weight, this.search.bestWeight);
  }

  /** Returns the work done. */
  step(): number {
    const step = this.running.next();
    if (step.done) this.isOver = true;
    return step.value ?? 0;
  }

  /** Whether this lane's cover closes the gap with a proof, its own or another lane's. */
  closesGapWith(proof: Proof): boolean {
    if (!closesGap(this.weight, proof, this.settings)) return false;
    this.fetchCover();
    return closesGap(this.best.weight, proof, this.settings);
  }

  close(): Scored {
    this.fetchCover(true);
    return this.best.scored();
  }

  /** A search's running sum can hide a small gain beside a huge weight, so the last fetch does not trust it. */
  private fetchCover(isLast = false): void {
    const { search, system } = this;
    const isNews = search.bestWeight < this.fetchedWeight || (isLast && this.isOver);
    if (!isNews || search.bestWeight > this.best.weight * (1 + 1e-9)) return;
    this.fetchedWeight = search.bestWeight;
    this.best.offerCover(finish(withoutRemovable(system, listChosen(search.bestCover()))));
  }

  private *steps(): Work {
    const { system, best } = this;
    yield* best.measure();
    if (this.closesGapWith(best.proof)) return;
    const exact = this.index === 0 ? yield* solveInOnePass(system) : undefined;
    if (exact) {
      best.offerCover(exact.chosen);
      yield* best.offerDual(exact.dual);
    } else yield* this.searchAndAscend();
  }

  /** Shares the budget between the search and the bound, which says how much of it it can use. */
  private *searchAndAscend(): Work {
    const { system, best, search, ascent, settings } = this;
    let left = workBudget(system, settings);
    const slice = Math.min(SLICE, left / 16);
    let owedToAscent = 0;
    while (!this.closesGapWith(best.proof)) {
      const share = ascent?.shareFor(this.weight) ?? 0;
      // One step of a search can outlast a tiny budget, and the bound still gets its share of that.
      const isItsTurn = owedToAscent >= 0 || (left > 0 ? search.finished : ascent?.deservesOvertime(this.weight));
      const ascends = ascent && share > 0 && isItsTurn;
      if (!ascends && (search.finished || left <= 0)) return;
      const before = search.spent;
      if (!ascends) search.run(slice);
      const work = ascends ? ascent.step() : search.spent - before;
      owedToAscent += ascends ? (share - 1) * work : share * work;
      left -= work;
      yield work;
    }
  }
}
