import type { Random } from '../../base/random.ts';
import { SLICE, type Work } from '../../base/work.ts';
import type { Checkpoint } from '../../model/checkpoint.ts';
import { NOISE_RUN, noiseTable, randomNoisePlace } from './noise.ts';

/** Simulated annealing by sweeps over the sets in order, where refusing a move costs one comparison. */
export abstract class Annealer {
  abstract readonly best: Checkpoint;
  protected readonly noise = noiseTable();
  private next = 0;

  constructor(
    private readonly setCount: number,
    private readonly random: Random,
  ) {}

  /** Begins again from a cover, and forgets the record. */
  abstract restart(cover: Uint8Array): Work;

  /** The record as a cover. */
  abstract recordCover(): Uint8Array;

  /** Offers each set in the range a move, with `noise[set + shift]` as its luck. Returns the work done. */
  protected abstract sweep(from: number, to: number, shift: number, temperature: number): number;

  /** Cools evenly from one temperature to another in the course of `effort` units of work. */
  *cool(hot: number, cold: number, effort: number): Work {
    for (let done = 0; done < effort; ) {
      const work = this.coolForSlice(hot, (cold - hot) / effort, done, Math.min(effort, done + SLICE));
      done += work;
      yield work;
    }
  }

  private coolForSlice(hot: number, slope: number, before: number, until: number): number {
    let done = before;
    while (done < until) {
      const from = this.next;
      const to = Math.min(this.setCount, from + NOISE_RUN);
      done += 4 + this.sweep(from, to, randomNoisePlace(this.random) - from, hot + slope * done);
      this.next = to === this.setCount ? 0 : to;
    }
    return done - before;
  }
}
