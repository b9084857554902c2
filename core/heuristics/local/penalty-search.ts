import type { Work } from '../../base/work.ts';
import type { Checkpoint } from '../../model/checkpoint.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { type WholeSystem, withWholeWeights } from '../../presolve/whole-weights.ts';
import { Random } from './dice.ts';
import { RowWeightingSearch } from './row-weighting.ts';
import { Search } from './search.ts';

/** One long {@link RowWeightingSearch} on a system as it stands, with any weights. */
export class PenaltySearch extends Search {
  private found: { readonly record: Checkpoint; readonly whole: WholeSystem } | undefined;

  /** `start` may leave elements uncovered. `bestWeight` is infinite until it has been completed and pruned. */
  constructor(
    private readonly system: SetSystem,
    private readonly start: Uint8Array,
    private readonly key: number,
  ) {
    super();
  }

  get bestWeight(): number {
    return this.found ? this.found.record.weight * this.found.whole.unit : Number.POSITIVE_INFINITY;
  }

  bestCover(): Uint8Array {
    return this.found ? this.found.whole.restore(this.found.record.chosen.slice()) : this.start.slice();
  }

  protected *steps(): Work {
    const whole = yield* withWholeWeights(this.system);
    const walk = new RowWeightingSearch(whole.system, new Random(this.key));
    yield* walk.restart(this.start);
    this.found = { record: walk.record, whole };
    while (walk.record.weight > 0) yield walk.advance();
  }
}
