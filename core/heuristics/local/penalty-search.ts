import { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import type { Checkpoint } from '../../model/checkpoint.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { type WholeSystem, withWholeWeights } from '../../presolve/whole-weights.ts';
import { RowWeightingSearch } from './row-weighting.ts';
import { Search } from './search.ts';

/** One long {@link RowWeightingSearch} on a system as it stands, with any weights. */
export class PenaltySearch extends Search {
  private found: { readonly best: Checkpoint; readonly whole: WholeSystem } | undefined;

  /** `start` may leave elements uncovered. `bestWeight` is infinite until it has been completed and pruned. */
  constructor(
    private readonly system: SetSystem,
    private readonly start: Uint8Array,
    private readonly key: number,
  ) {
    super();
  }

  get bestWeight(): number {
    return this.found ? this.found.best.weight * this.found.whole.unit : Number.POSITIVE_INFINITY;
  }

  bestCover(): Uint8Array {
    return this.found ? this.found.whole.restore(this.found.best.chosen.slice()) : this.start.slice();
  }

  protected *steps(): Work {
    const whole = yield* withWholeWeights(this.system);
    const walk = new RowWeightingSearch(whole.system, new Random(this.key));
    yield* walk.restart(this.start);
    this.found = { best: walk.best, whole };
    while (walk.best.weight > 0) yield walk.advance();
  }
}
