import { roundExpansion } from '../base/exact-sum.ts';
import { finish, type Work } from '../base/work.ts';
import { type Answer, isBetter } from './choice.ts';
import type { Expansion } from './expansions.ts';
import { Greedy } from './greedy.ts';
import type { ModelProblem } from './problem.ts';
import {
  type Certificate,
  isProper,
  isProperMultiplier,
  type ModelQuality,
  modelQuality,
  type Precision,
  type Proof,
  prove,
} from './proof.ts';
import { recombined } from './recombine.ts';
import { EFFORT } from './tuning.ts';

/** The best choice and the strongest certificate so far. Among equals the earlier stays. */
export class Best {
  answer: Answer;
  proof: Proof;
  quality: ModelQuality;
  /** What a unit of weight bought at the end of the greedy method: a first guess at the price that λ stands for. */
  readonly greedyRate: number;
  private readonly greedy: Greedy;

  constructor(
    readonly problem: ModelProblem,
    private readonly precision: Precision,
    start?: Uint8Array,
  ) {
    const { setCount, elementCount } = problem.system;
    this.greedy = new Greedy(problem);
    const fresh = finish(this.greedy.mend(new Uint8Array(setCount)));
    this.greedyRate = this.greedy.lastRate;
    const resumed = start && finish(this.greedy.mend(start));
    this.answer = resumed && !isBetter(problem, fresh, resumed) ? resumed : fresh;
    this.proof = finish(prove(problem, { dual: new Float64Array(elementCount), multiplier: 0 }));
    this.quality = this.qualityBy(this.proof.bound);
  }

  /** What is minimised, in floats and without the required sets: the weight, or for a budget minus the value. */
  get objective(): number {
    return this.problem.model === 'budget' ? -roundExpansion(this.answer.value) : roundExpansion(this.answer.weight);
  }

  /** The most that the objective is proven not to go below. */
  get bound(): number {
    return roundExpansion(this.proof.bound);
  }

  /** Takes any choice, feasible or not. */
  *offer(chosen: Uint8Array): Work {
    this.adopt(yield* this.greedy.mend(chosen));
  }

  /** The same for a search's choice, of which the best one also takes any regions that are better. */
  *absorb(chosen: Uint8Array): Work {
    const before = this.answer;
    const found = yield* this.greedy.mend(chosen);
    yield* this.offer(yield* recombined(this.problem, before, found));
    this.adopt(found);
    yield EFFORT.roundWorkPerSet * chosen.length;
  }

  /** `answer` is feasible. */
  adopt(answer: Answer): void {
    if (!isBetter(this.problem, answer, this.answer)) return;
    this.answer = answer;
    this.quality = this.qualityBy(this.proof.bound);
  }

  /** Copies the certificate if it proves more. */
  *offerCertificate({ dual, multiplier }: Certificate): Work {
    if (!(dual.every(isProper) && isProperMultiplier(multiplier))) return;
    const proof = yield* prove(this.problem, { dual, multiplier });
    if (!(roundExpansion(proof.bound) > this.bound)) return;
    this.proof = { ...proof, dual: dual.slice() };
    this.quality = this.qualityBy(this.proof.bound);
  }

  /** What a bound on the objective shows of the best choice. */
  qualityBy(bound: Expansion): ModelQuality {
    return modelQuality(this.problem, this.answer, bound, this.precision);
  }
}
