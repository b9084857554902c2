import type { Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { weightOf } from '../../presolve/whole-weights.ts';
import { recombine } from '../recombine.ts';

/** The best cover known, which takes from every other whatever parts of it are better. */
export class Champion {
  weight: number;
  /** Whether no cover is lighter. */
  isOptimal = false;

  /** `cover` is replaced, never changed, so a reader may hold on to it across pauses. */
  constructor(
    readonly system: SetSystem,
    public cover: Uint8Array,
  ) {
    this.weight = weightOf(system.weight, cover);
  }

  /** Takes over the array. Returns whether the weight fell. */
  *offer(rival: Uint8Array): Work<boolean> {
    const holder = this.cover;
    const wasLighter = this.adopt(rival);
    const fused = yield* recombine(this.system, rival, holder);
    return (fused !== undefined && this.adopt(fused)) || wasLighter;
  }

  private adopt(cover: Uint8Array): boolean {
    const weight = weightOf(this.system.weight, cover);
    if (weight > this.weight) return false;
    const isLighter = weight < this.weight;
    this.cover = cover;
    this.weight = weight;
    this.isOptimal ||= weight === 0;
    return isLighter;
  }
}
