import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import { CoverState } from '../../model/cover-state.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { VALUE_ANNEALING } from '../../tuning.ts';
import { NOISE_RUN, noiseTable, randomNoisePlace } from '../local/noise.ts';

const NONE = -1;

/** The temperature as a part of the first: it falls evenly to `cold`, and then quickly to nothing. */
function coolingAt(progress: number): number {
  const { cold, quench } = VALUE_ANNEALING;
  const slow = 1 - quench;
  return progress < slow ? 1 - ((1 - cold) * progress) / slow : (cold * (1 - progress)) / quench;
}

export interface AnnealingLimits {
  /** The most that a choice may weigh. */
  readonly weight: number;
  /** For a share: the most value that may stay uncovered. Each choice that keeps to it lowers the weight limit, */
  readonly loss: number;
  /** to this much less than its own weight. */
  readonly step: number;
}

/** What is annealed. */
export interface Landscape {
  readonly system: SetSystem;
  /** [n] */
  readonly value: Float64Array;
  /** [m] the logarithm of how much likelier than others a set is to be chosen. Its pull fades with the temperature. */
  readonly prior: Float64Array;
}

/**
 * Simulated annealing for the most value within a weight. The limit is soft: weight has a price, which drifts so as to
 * keep the choice near the limit.
 */
export class ValueAnnealer {
  private readonly state: CoverState;
  private readonly noise = noiseTable();
  /** [m] zeroes, but inside `offerEntry` */
  private readonly relief: Float64Array;
  private limit: number;
  private leastLoss = Number.POSITIVE_INFINITY;
  private sweeps = 0;
  /** [m] the sweep until which a set is passed over, as it was far from being worth a move */
  private readonly wakesAt: Int32Array;

  /** `price` is the value of a unit of weight. */
  constructor(
    private readonly landscape: Landscape,
    private readonly limits: AnnealingLimits,
    private price: number,
    private readonly random: Random,
  ) {
    const { system, value } = landscape;
    this.state = new CoverState(system, { scoresAll: false, value });
    this.relief = new Float64Array(system.setCount);
    this.wakesAt = new Int32Array(system.setCount);
    this.limit = limits.weight;
  }

  /** Cools evenly from `hot` in the course of `effort` units of work. Returns the best choice met, or else the last. */
  *cool(start: Uint8Array, hot: number, effort: number): Work<Uint8Array> {
    const { state } = this;
    const { system, value } = this.landscape;
    yield* state.reset(start, (element) => value[element]);
    for (let done = 0; done < effort && system.setCount > 0; ) {
      const temperature = hot * coolingAt(done / effort);
      const before = done;
      for (let from = 0; from < system.setCount; from += NOISE_RUN) {
        const work = this.visit(from, Math.min(system.setCount, from + NOISE_RUN), temperature);
        done += work;
        yield work;
      }
      this.sweeps++;
      const drift = 1 + Math.min(VALUE_ANNEALING.mostDrift, (VALUE_ANNEALING.drift * (done - before)) / effort);
      if (state.weight > this.limit) this.price *= drift;
      else if (state.weight + this.limits.step <= this.limit) this.price /= drift;
    }
    return state.best.weight < Number.POSITIVE_INFINITY ? state.best.chosen : state.chosen;
  }

  private visit(from: number, to: number, temperature: number): number {
    const { noise, wakesAt, sweeps } = this;
    const { chosen } = this.state;
    const shift = randomNoisePlace(this.random) - from;
    let work = VALUE_ANNEALING.visitWork + ((to - from) >> 1);
    for (let set = from; set < to; set++) {
      if (wakesAt[set] > sweeps) continue;
      const luck = temperature * noise[set + shift];
      work += VALUE_ANNEALING.visitWork;
      work += chosen[set] === 1 ? this.offerExit(set, luck, temperature) : this.offerEntry(set, luck, temperature);
    }
    return work;
  }

  /** What having a set costs, in value. */
  private costOf(set: number, temperature: number): number {
    const { system, prior } = this.landscape;
    return this.price * system.weight[set] - temperature * prior[set];
  }

  private offerExit(set: number, luck: number, temperature: number): number {
    if (this.state.score[set] - this.costOf(set, temperature) > luck) return 0;
    const work = this.state.remove(set);
    this.record();
    return work;
  }

  /** One pass over a set prices both adding it, and swapping it for each chosen set that it would relieve. */
  private offerEntry(set: number, luck: number, temperature: number): number {
    const { state, relief } = this;
    const { system, value } = this.landscape;
    const { holders, score, rescored: relieved } = state;
    const { setStart, setElements } = system;
    let gain = -this.costOf(set, temperature);
    let count = 0;
    for (let i = setStart[set], to = setStart[set + 1]; i < to; i++) {
      const element = setElements[i];
      const holderCount = holders[2 * element];
      if (holderCount === 0) gain += value[element];
      if (holderCount !== 1) continue;
      const holder = holders[2 * element + 1];
      if (relief[holder] === 0) relieved[count++] = holder;
      relief[holder] += value[element];
    }
    let least = 0;
    let leaving = NONE;
    for (let i = 0; i < count; i++) {
      const holder = relieved[i];
      const cost = score[holder] - relief[holder] - this.costOf(holder, temperature);
      relief[holder] = 0;
      if (cost >= least) continue;
      least = cost;
      leaving = holder;
    }
    const work = setStart[set + 1] - setStart[set] + 2 * count;
    if (least - gain > luck) {
      this.wakesAt[set] = this.sweeps + Math.min(VALUE_ANNEALING.longestRest, (least - gain - luck) / temperature);
      return work;
    }
    const moveWork = state.add(set) + (leaving === NONE ? 0 : state.remove(leaving));
    this.record();
    return work + 2 * moveWork;
  }

  private record(): void {
    const { weight, uncoveredValue, best } = this.state;
    const { loss, step } = this.limits;
    if (weight > this.limit || uncoveredValue > Math.max(loss, this.leastLoss)) return;
    best.save(weight);
    this.leastLoss = uncoveredValue;
    if (uncoveredValue <= loss) this.limit = weight - step * (1 - VALUE_ANNEALING.tolerance);
  }
}
