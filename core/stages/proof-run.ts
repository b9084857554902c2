// Runs the prover within a solve: beside the search under a time limit, and after it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { roundExpansion } from '../base/exact-sum.ts';
import { finish } from '../base/work.ts';
import { closesGap } from '../bound/best-certificate.ts';
import { qualityOf } from '../certificate/quality.ts';
import { Prover } from '../exact/prover.ts';
import { repaired } from '../heuristics/repair.ts';
import { type Incumbent, isBetter } from '../model/incumbent.ts';
import type { Instance } from '../model/instance.ts';
import { isPlain, objectiveUnder } from '../model/problem.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { Companion } from '../search/worker-pool.ts';
import { PACE } from '../tuning.ts';
import { checkProof } from '../verify/proof/check.ts';
import { type SolveState, type StageContext, withSolution } from './stage.ts';

export class ProofRun {
  private readonly prover: Prover;
  private readonly deadline: number;
  /** When the search last got the thread back, and how long each side has had it, in milliseconds. */
  private resumedAt = performance.now();
  private searchMs = 0;
  private proverMs = 0;
  private owedMs = 0;
  private work = 0;
  /** The last gains of the search, each with the `searchMs` at which it came. */
  private choice = { objective: Number.POSITIVE_INFINITY, at: 0 };
  private certificate = { bound: 0, at: 0 };
  private offeredObjective = Number.POSITIVE_INFINITY;

  constructor(
    chosen: Uint8Array,
    private readonly context: StageContext,
  ) {
    this.prover = new Prover(context.problem.system, chosen);
    this.deadline = context.deadline ?? Number.POSITIVE_INFINITY;
  }

  /** What it proves so far for the free problem. */
  get bound(): number {
    return this.prover.proof.bound;
  }

  /** The search calls this between its turns. It gives the prover its share, and says whether the search should end. */
  accompany({ incumbent, objective, bound }: Parameters<Companion>[0]): boolean {
    const { prover } = this;
    const turnMs = performance.now() - this.resumedAt;
    this.searchMs += turnMs;
    if (objective < this.choice.objective) this.choice = { objective, at: this.searchMs };
    if (bound > this.certificate.bound * (1 + PACE.certificateGain)) this.certificate = { bound, at: this.searchMs };
    if (!this.closesGap(objective)) {
      const workPerMs = (this.work + PACE.workPerMs * 100) / (this.proverMs + 100);
      const share = prover.share(workPerMs * this.msLeft, 1 - this.choice.at / this.searchMs);
      this.owedMs = Math.min(PACE.longestTurnMs, this.owedMs + (turnMs * share) / (1 - share));
      if (this.owedMs > 0 && !prover.isOver) this.takeTurn(incumbent);
    }
    this.resumedAt = performance.now();
    // People rely on the certificate alone too, so a proof does not end the search while that is rising fast.
    const isSettled = this.searchMs - this.certificate.at > PACE.settledAfter * this.searchMs;
    return this.msLeft <= 0 || (isSettled && this.closesGap(objective));
  }

  /** Uses the time that is left or, without a time limit, a budget of work. */
  async runAlone({ solution, totals }: SolveState): Promise<void> {
    const { prover, context } = this;
    const objective = roundExpansion(totals[objectiveUnder(context.problem.frame.limit)]);
    prover.offerCover(solution.chosen);
    const goesOn = (): boolean =>
      context.deadline === undefined ? prover.deservesMore(context.effort) : this.msLeft > 0;
    let yieldAt = performance.now() + PACE.eventLoopMs;
    while (!prover.isOver && !context.signal?.aborted && !this.closesGap(objective) && goesOn()) {
      prover.step();
      if (performance.now() < yieldAt) continue;
      await nextTurn();
      yieldAt = performance.now() + PACE.eventLoopMs;
    }
  }

  /** The state with any better choice, and with the proof if it proves more than the certificate. */
  conclude(instance: Instance, earlier: SolveState): SolveState {
    const { problem } = this.context;
    const chosen = this.takeChoice();
    const isGain = chosen && isBetter(problem.system, chosen, earlier.solution.chosen);
    const state = isGain ? withSolution(earlier, { ...earlier.solution, chosen }, problem) : earlier;
    const { bound } = this;
    const quality = qualityOf({ ...state.totals, bound: [bound] }, problem.frame);
    const { lowerBound, upperBound = 0 } = qualityOf(state.totals, problem.frame);
    const provesMore = quality.lowerBound > lowerBound || (quality.upperBound ?? 0) < upperBound;
    const bytes = provesMore ? this.prover.finish() : undefined;
    if (!bytes) return state;
    // Nothing is called proven on the prover's word. A proof that fails here throws, as a wrong cover does.
    const checked = checkProof(instance, bytes);
    if (checked !== bound) throw new Error(`the prover claims ${bound}, but its proof shows ${checked}`);
    return { ...state, proof: { bytes, quality } };
  }

  private get msLeft(): number {
    return this.deadline - Date.now() - this.prover.windUpMs;
  }

  private closesGap(objective: number): boolean {
    const { problem, settings } = this.context;
    return closesGap({ objective, weight: objective }, this.prover.proof, { gap: settings.gap, frame: problem.frame });
  }

  private takeTurn(incumbent: Incumbent): void {
    const { prover } = this;
    const startedAt = performance.now();
    const endsAt = startedAt + Math.min(this.owedMs, this.msLeft);
    if (incumbent.objective < this.offeredObjective) prover.offerCover(incumbent.chosen.slice());
    this.offeredObjective = incumbent.objective;
    while (!prover.isOver && performance.now() < endsAt) this.work += prover.step();
    const better = this.takeChoice();
    if (better) incumbent.offer(better);
    const spentMs = performance.now() - startedAt;
    this.owedMs -= spentMs;
    this.proverMs += spentMs;
  }

  /** The prover's latest find, with no removable set. It rounds a limit outward, so its find may need repair. */
  private takeChoice(): Uint8Array | undefined {
    const { system } = this.context.problem;
    const found = this.prover.takeCover();
    return found && finish(isPlain(system) ? withoutRemovable(system, listChosen(found)) : repaired(system, found));
  }
}
