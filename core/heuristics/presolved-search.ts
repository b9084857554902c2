import { Random, randomKey } from '../base/random.ts';
import { SLICE, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { reduce } from '../presolve/reduce.ts';
import { weightOf, withWholeWeights } from '../presolve/whole-weights.ts';
import { PartsSearch } from './local/parts-search.ts';
import { Search } from './local/search.ts';
import { Portfolio } from './portfolio.ts';

/** From this many pairs, reducing takes long enough that the system is first searched as it stands. */
const SIZABLE = 1e5;
/** How many passes over the pairs that search gets: the more if the system is large and reductions promise little. */
const SHORT_HEAD_START = 10;
const LONG_HEAD_START = 100;
const LARGE = 2e6;
/** Reductions promise much where this share of the sets have two elements or fewer. */
const PROMISING = 0.1;

function headStartFor({ setCount, setStart, setElements }: SetSystem): number {
  if (setElements.length < SIZABLE) return 0;
  let small = 0;
  for (let set = 0; set < setCount; set++) if (setStart[set + 1] - setStart[set] <= 2) small++;
  return (
    setElements.length *
    (setElements.length < LARGE || small >= PROMISING * setCount ? SHORT_HEAD_START : LONG_HEAD_START)
  );
}

/** A search on another form of the system, and how to read its answers. */
interface Stage {
  readonly search: Search;
  /** What a cover of the whole weighs beyond the stage's own. */
  readonly offset: number;
  lift(cover: Uint8Array): Uint8Array;
}

/** The search for any system: it reduces, splits, and improves each part. Odd and even lanes favour different heuristics. */
export class CoverSearch extends Search {
  private readonly random: Random;
  private readonly stages: Stage[] = [];
  private startWeight: number | undefined;
  private unit = 1;

  constructor(
    private readonly system: SetSystem,
    private readonly start: Uint8Array,
    seed: number,
    private readonly lane: number,
  ) {
    super();
    this.random = new Random(randomKey(seed, `search/${lane}`));
  }

  get bestWeight(): number {
    this.startWeight ??= weightOf(this.system.weight, this.start);
    return Math.min(this.startWeight, ...this.stages.map((stage) => this.weightAt(stage)));
  }

  bestCover(): Uint8Array {
    const { start, stages } = this;
    if (stages.length === 0) return start.slice();
    const best = stages.reduce((first, other) => (this.weightAt(other) <= this.weightAt(first) ? other : first));
    const cover = best.lift(best.search.bestCover());
    return weightOf(this.system.weight, cover) <= weightOf(this.system.weight, start) ? cover : start.slice();
  }

  protected *steps(): Work {
    const { random, lane } = this;
    const { system, unit, restore } = yield* withWholeWeights(this.system);
    this.unit = unit;
    const headStart = headStartFor(system);
    if (headStart > 0) {
      const search = new Portfolio(system, this.start, random, lane);
      yield* this.runStage({ search, offset: 0, lift: restore }, headStart);
    }
    const { system: kernel, lift } = yield* reduce(system);
    const search = new PartsSearch(kernel, random, lane);
    const offset = weightOf(system.weight, lift(search.bestCover())) - search.bestWeight;
    yield* this.runStage({ search, offset, lift: (cover) => restore(lift(cover)) }, Number.POSITIVE_INFINITY);
  }

  private weightAt({ search, offset }: Stage): number {
    return (offset + search.bestWeight) * this.unit;
  }

  private *runStage(stage: Stage, effort: number): Work {
    const { search } = stage;
    this.stages.push(stage);
    while (search.spent < effort && !search.finished) {
      const before = search.spent;
      search.run(SLICE);
      yield search.spent - before;
    }
  }
}
