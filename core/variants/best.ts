import { roundExpansion } from '../base/exact-sum.ts';
import { finish, type Work } from '../base/work.ts';
import {
  type Certificate,
  isProper,
  isProperMultiplier,
  type ModelQuality,
  modelQuality,
  type Precision,
  type ProvenCertificate,
  withBound,
} from './certificate.ts';
import { type Answer, isBetter } from './choice.ts';
import type { Expansion } from './expansions.ts';
import { Greedy } from './greedy.ts';
import type { ModelProblem } from './problem.ts';

/** The best choice and the strongest certificate so far. Among equals the earlier stays. */
export class Best {
  answer: Answer;
  certificate: ProvenCertificate;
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
    this.certificate = finish(withBound(problem, { dual: new Float64Array(elementCount), multiplier: 0 }));
    this.quality = this.qualityBy(this.certificate.bound);
  }

  /** What is minimised, in floats and without the required sets: the weight, or for a budget minus the value. */
  get objective(): number {
    return this.problem.model === 'budget' ? -roundExpansion(this.answer.value) : roundExpansion(this.answer.weight);
  }

  /** The most that the objective is proven not to go below. */
  get bound(): number {
    return roundExpansion(this.certificate.bound);
  }

  /** Takes any choice, feasible or not. */
  *offer(chosen: Uint8Array): Work {
    this.adopt(yield* this.greedy.mend(chosen));
  }

  /** `answer` is feasible. */
  adopt(answer: Answer): void {
    if (!isBetter(this.problem, answer, this.answer)) return;
    this.answer = answer;
    this.quality = this.qualityBy(this.certificate.bound);
  }

  /** Copies the certificate if it proves more. */
  *offerCertificate({ dual, multiplier }: Certificate): Work {
    if (!(dual.every(isProper) && isProperMultiplier(multiplier))) return;
    const certificate = yield* withBound(this.problem, { dual, multiplier });
    if (!(roundExpansion(certificate.bound) > this.bound)) return;
    this.certificate = { ...certificate, dual: dual.slice() };
    this.quality = this.qualityBy(this.certificate.bound);
  }

  /** What a bound on the objective shows of the best choice. */
  qualityBy(bound: Expansion): ModelQuality {
    return modelQuality(this.problem, this.answer, bound, this.precision);
  }
}
