import { gather } from '../../base/arrays.ts';
import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import type { Checkpoint } from '../../model/checkpoint.ts';
import { CoverState } from '../../model/cover-state.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { Annealer } from './annealer.ts';

const MOVE_WORK = 10;

/**
 * Annealing for any system: one set enters or leaves. An uncovered element is charged the weight of its lightest
 * set, so every state stands for a cover that weighs no more, and a swap is two moves that cost nothing.
 */
export class FlipAnnealer extends Annealer {
  readonly state: CoverState;
  readonly best: Checkpoint;

  /** `lightest` names each element's lightest set. */
  constructor(
    private readonly system: SetSystem,
    private readonly lightest: Int32Array,
    random: Random,
  ) {
    super(system.setCount, random);
    this.state = new CoverState(system, { value: gather(system.weight, lightest) });
    this.best = this.state.best;
  }

  *restart(cover: Uint8Array): Work {
    yield* this.state.reset(cover, (element) => this.system.weight[this.lightest[element]]);
    this.best.weight = Number.POSITIVE_INFINITY;
  }

  recordCover(): Uint8Array {
    const { elementCount, elementStart, elementSets } = this.system;
    const cover = this.best.chosen.slice();
    for (let element = 0; element < elementCount; element++) {
      let i = elementStart[element];
      while (i < elementStart[element + 1] && cover[elementSets[i]] === 0) i++;
      if (i === elementStart[element + 1]) cover[this.lightest[element]] = 1;
    }
    return cover;
  }

  protected sweep(from: number, to: number, shift: number, temperature: number): number {
    const { state, noise } = this;
    const { chosen, score } = state;
    const { weight } = this.system;
    let work = to - from;
    for (let set = from; set < to; set++) {
      const saving = (weight[set] - score[set]) * (2 * chosen[set] - 1);
      if (saving + temperature * noise[set + shift] <= 0) continue;
      if (saving < 0) this.keepIfBest();
      work += MOVE_WORK + (chosen[set] === 1 ? state.remove(set) : state.add(set));
    }
    this.keepIfBest();
    return work;
  }

  private keepIfBest(): void {
    const charged = this.state.weight + this.state.uncoveredValue;
    if (charged < this.best.weight) this.best.save(charged);
  }
}
