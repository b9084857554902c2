// Runs the prover within a solve: beside the search under a time limit, and after it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { finish } from '../base/work.ts';
import { qualityOf, qualityWith, Tallier, tallySolution } from '../certificate/tally.ts';
import { Prover } from '../exact/prover.ts';
import { type Incumbent, isLighter } from '../model/incumbent.ts';
import type { Instance } from '../model/instance.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import { PACE, PROVER } from '../tuning.ts';
import { checkProof } from '../verify/proof/check.ts';
import type { StageContext, Standing } from './stage.ts';

/** Where the search stands, on the free problem. */
export interface SearchView {
  /** The lightest cover on this thread. */
  readonly incumbent: Incumbent;
  /** The least weight and the highest bound on any thread. */
  readonly weight: number;
  readonly bound: number;
}

export class ProofRun {
  private readonly prover: Prover;
  private readonly requiredWeight: number;
  private readonly deadline: number;
  /** When the search last got the thread back, and how long each side has had it, in milliseconds. */
  private resumedAt = performance.now();
  private searchMs = 0;
  private proverMs = 0;
  private owedMs = 0;
  private work = 0;
  /** The last gains of the search, each with the `searchMs` at which it came. */
  private cover = { weight: Number.POSITIVE_INFINITY, at: 0 };
  private certificate = { bound: 0, at: 0 };
  private offeredWeight = Number.POSITIVE_INFINITY;

  constructor(
    chosen: Uint8Array,
    private readonly context: StageContext,
  ) {
    this.prover = new Prover(context.problem.system, chosen);
    this.requiredWeight = new Tallier(context.problem.requiredWeights).total().weight;
    this.deadline = context.deadline ?? Number.POSITIVE_INFINITY;
  }

  /** What it proves so far for the free problem. */
  get bound(): number {
    return this.prover.proof.bound;
  }

  /** The search calls this between its turns. It gives the prover its share, and says whether the search should end. */
  accompany({ incumbent, weight, bound }: SearchView): boolean {
    const { prover } = this;
    const turnMs = performance.now() - this.resumedAt;
    this.searchMs += turnMs;
    if (weight < this.cover.weight) this.cover = { weight, at: this.searchMs };
    if (bound > this.certificate.bound * (1 + PACE.certificateGain)) this.certificate = { bound, at: this.searchMs };
    if (!this.closesGap(weight)) {
      const workPerMs = (this.work + PACE.workPerMs * 100) / (this.proverMs + 100);
      const share = prover.share(workPerMs * this.msLeft, 1 - this.cover.at / this.searchMs);
      this.owedMs = Math.min(PACE.longestTurnMs, this.owedMs + (turnMs * share) / (1 - share));
      if (this.owedMs > 0 && !prover.isOver) this.takeTurn(incumbent);
    }
    this.resumedAt = performance.now();
    // People rely on the certificate alone too, so a proof does not end the search while that is rising fast.
    const isSettled = this.searchMs - this.certificate.at > PACE.settledAfter * this.searchMs;
    return this.msLeft <= 0 || (isSettled && this.closesGap(weight));
  }

  /** Uses the time that is left or, without a time limit, a budget of work. */
  async runAlone({ solution, tally }: Standing): Promise<void> {
    const { prover, context } = this;
    const weight = tally.free?.weight ?? tally.weight;
    prover.offerCover(solution.chosen);
    const goesOn = (): boolean =>
      context.deadline === undefined ? prover.deservesMore(PROVER.budget) : this.msLeft > 0;
    let yieldAt = performance.now() + PACE.eventLoopMs;
    while (!prover.isOver && !context.signal?.aborted && !this.closesGap(weight) && goesOn()) {
      prover.step();
      if (performance.now() < yieldAt) continue;
      await nextTurn();
      yieldAt = performance.now() + PACE.eventLoopMs;
    }
  }

  /** The standing with any lighter cover, and with the proof if it proves more than the certificate. */
  conclude(instance: Instance, earlier: Standing): Standing {
    const standing = this.withLighterCover(earlier);
    const { tally } = standing;
    const { bound } = this;
    const free = { weight: tally.free?.weight ?? tally.weight, bound };
    const proven = qualityOf({ ...tally, bound: this.requiredWeight + bound, free });
    const bytes = proven.lowerBound > qualityOf(tally).lowerBound ? this.prover.finish() : undefined;
    if (!bytes) return standing;
    // Nothing is called proven on the prover's word. A proof that fails here throws, as a wrong cover does.
    const checked = checkProof(instance, bytes);
    if (checked !== bound) throw new Error(`the prover claims ${bound}, but its proof shows ${checked}`);
    return { ...standing, proof: { bytes, proven } };
  }

  private get msLeft(): number {
    return this.deadline - Date.now() - this.prover.windUpMs;
  }

  private closesGap(weight: number): boolean {
    return qualityWith(this.requiredWeight, weight, this.prover.proof).gap <= this.context.settings.gap;
  }

  private takeTurn(incumbent: Incumbent): void {
    const { prover } = this;
    const startedAt = performance.now();
    const endsAt = startedAt + Math.min(this.owedMs, this.msLeft);
    if (incumbent.weight < this.offeredWeight) prover.offerCover(incumbent.chosen.slice());
    this.offeredWeight = incumbent.weight;
    while (!prover.isOver && performance.now() < endsAt) this.work += prover.step();
    const lighter = prover.takeCover();
    if (lighter) incumbent.offer(lighter);
    const spentMs = performance.now() - startedAt;
    this.owedMs -= spentMs;
    this.proverMs += spentMs;
  }

  private withLighterCover(standing: Standing): Standing {
    const { system, requiredWeights } = this.context.problem;
    const found = this.prover.takeCover();
    const chosen = found && finish(withoutRemovable(system, listChosen(found)));
    if (!chosen || !isLighter(system, chosen, standing.solution.chosen)) return standing;
    const solution = { ...standing.solution, chosen };
    return { ...standing, solution, tally: tallySolution(system, solution, new Tallier(requiredWeights)) };
  }
}
