// Demands are rows that the prover of plain covers can take too, so their results may have a proof file.
import { finish, type Work } from '../base/work.ts';
import { Prover } from '../exact/prover.ts';
import type { Instance } from '../model/instance.ts';
import type { Standing } from '../stages/stage.ts';
import { PROVER } from '../tuning.ts';
import { checkProof } from '../verify/proof/check.ts';
import type { Best } from './best.ts';
import type { ModelQuality } from './certificate.ts';
import type { Companion } from './refine.ts';

export class DemandProof implements Companion {
  private readonly prover: Prover;
  private known?: { readonly bound: number; readonly answer: Best['answer']; readonly quality: ModelQuality };

  constructor(
    private readonly best: Best,
    private readonly hasDeadline: boolean,
  ) {
    const { system, demand } = best.problem;
    this.prover = new Prover(system, best.answer.chosen.slice(), { demand });
  }

  get isWorking(): boolean {
    return !this.prover.isOver && (this.hasDeadline || this.prover.deservesMore(PROVER.budget));
  }

  get windUpMs(): number {
    return this.prover.windUpMs;
  }

  get quality(): ModelQuality {
    const { answer } = this.best;
    const { bound } = this.prover.proof;
    if (this.known?.bound !== bound || this.known.answer !== answer) {
      this.known = { bound, answer, quality: this.best.qualityBy([bound]) };
    }
    return this.known.quality;
  }

  /** The prover and the search hand each other their lighter covers. */
  *steps(): Work {
    const { best, prover } = this;
    for (let offered: Best['answer'] | undefined; ; ) {
      if (offered !== best.answer) prover.offerCover(best.answer.chosen.slice());
      offered = best.answer;
      const work = prover.isOver ? 1 : prover.step();
      const lighter = prover.takeCover();
      if (lighter) finish(best.offer(lighter));
      yield work;
    }
  }

  /** The proof, if it shows more than the certificate. Nothing is called proven on the prover's word. */
  conclude(instance: Instance): Standing['proof'] {
    const { quality, prover } = this;
    const { bound } = prover.proof;
    const bytes = quality.lowerBound > this.best.quality.lowerBound ? prover.finish() : undefined;
    if (!bytes) return undefined;
    const checked = checkProof(instance, bytes);
    if (checked !== bound) throw new Error(`the prover claims ${bound}, but its proof shows ${checked}`);
    return { bytes, proven: { status: quality.status, lowerBound: quality.lowerBound, gap: quality.gap } };
  }
}
