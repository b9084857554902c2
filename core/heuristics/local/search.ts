import type { Work } from '../../base/work.ts';

/** A search for a light cover that can be paused. How its work is cut into calls never changes what it does. */
export abstract class Search {
  /** The work done so far. A unit is about one pair visited. */
  spent = 0;
  /** Whether the search has ended because no cover is lighter than its best. */
  finished = false;
  private granted = 0;
  private running: Work | undefined;

  /** The weight of `bestCover()`, but for rounding. */
  abstract get bestWeight(): number;

  /** A fresh array with 1 for each chosen set. */
  abstract bestCover(): Uint8Array;

  protected abstract steps(): Work;

  /** Goes on for `work` more units. What it overshoots by is taken off the next call. */
  run(work: number): void {
    this.granted += work;
    this.running ??= this.steps();
    while (!this.finished && this.spent < this.granted) {
      const step = this.running.next();
      if (step.done) this.finished = true;
      else this.spent += step.value;
    }
  }
}
