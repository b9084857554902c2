import type { Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { Annealer } from './annealer.ts';
import { Coverage } from './coverage.ts';
import type { Dice } from './dice.ts';
import type { BestRecord } from './record.ts';

const MOVE_WORK = 10;

/**
 * Annealing for any system: one set enters or leaves. An uncovered element is charged the weight of its lightest
 * set, so every state stands for a cover that weighs no more, and a swap is two moves that cost nothing.
 */
export class FlipAnnealer extends Annealer {
  readonly coverage: Coverage;
  readonly record: BestRecord;

  /** `lightest` names each element's lightest set. */
  constructor(
    private readonly system: SetSystem,
    private readonly lightest: Int32Array,
    dice: Dice,
  ) {
    super(system.setCount, dice);
    this.coverage = new Coverage(system);
    this.record = this.coverage.record;
  }

  *restart(cover: Uint8Array): Work {
    yield* this.coverage.reset(cover, (element) => this.system.weight[this.lightest[element]]);
    this.record.weight = Number.POSITIVE_INFINITY;
  }

  recordCover(): Uint8Array {
    const { elementCount, elementStart, elementSets } = this.system;
    const cover = this.record.chosen.slice();
    for (let element = 0; element < elementCount; element++) {
      let i = elementStart[element];
      while (i < elementStart[element + 1] && cover[elementSets[i]] === 0) i++;
      if (i === elementStart[element + 1]) cover[this.lightest[element]] = 1;
    }
    return cover;
  }

  protected sweep(from: number, to: number, shift: number, temperature: number): number {
    const { coverage, noise } = this;
    const { chosen, score } = coverage;
    const { weight } = this.system;
    let work = to - from;
    for (let set = from; set < to; set++) {
      const saving = (weight[set] - score[set]) * (2 * chosen[set] - 1);
      if (saving + temperature * noise[set + shift] <= 0) continue;
      if (saving < 0) this.keepIfBest();
      work += MOVE_WORK + (chosen[set] === 1 ? coverage.remove(set) : coverage.add(set));
    }
    this.keepIfBest();
    return work;
  }

  private keepIfBest(): void {
    const charged = this.coverage.weight + this.coverage.uncoveredPenalty;
    if (charged < this.record.weight) this.record.keep(charged);
  }
}
