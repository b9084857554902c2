// The least radius, by bisection over the distances. Each trial asks whether the lightest choice at a reach is within
// the budget. The trial just below the answer says no, and its certificate and proof become the result's.
import { lowerBound } from '../base/arrays.ts';
import { Decimal } from '../base/decimal.ts';
import { ruleNames } from '../model/rules.ts';
import { Evaluation } from '../rules/evaluation.ts';
import { asLightest, belowRadius, radiusOf, withinRadius } from '../rules/radius.ts';
import type { RuledInstance } from '../rules/ruled.ts';
import { MIP, RULED } from '../tuning.ts';
import { type Bounds, boundByProof, exceedsBudget, qualityOf } from '../verify/rules/quality.ts';
import { type Attempt, type Evidence, type Finding, isAllowed, isOutOfTime, withShareOfTime } from './attempt.ts';
import { Contest } from './contest.ts';
import { refutationOf } from './out-of-reach.ts';
import { ownAnswer } from './own-answer.ts';

/** Looks for any choice within the budget: quickly, then by our own search and prover, and last by HiGHS. */
async function tryReach(instance: RuledInstance, budget: number, attempt: Attempt): Promise<Finding> {
  const contest = new Contest(instance, attempt, {}, ({ weight }) => weight.compare(budget) <= 0);
  let proof: Uint8Array | undefined;
  let byProof: Bounds['byProof'];
  const isRefuted = (): boolean => exceedsBudget(instance, { least: contest.least, byProof }, budget);
  const isOpen = (): boolean => !contest.choice && !isRefuted();
  const refutation = refutationOf(instance, budget);
  if (refutation) contest.offerMultipliers(refutation);
  for (const isQuick of refutation || instance.rules.exact ? [] : [true, false]) {
    const own = isOpen() ? await ownAnswer(instance, attempt, isQuick) : undefined;
    if (own) contest.offer(own.selection);
    if (own?.multipliers) contest.offerMultipliers(own.multipliers);
    if (own?.proof && isOpen()) [proof, byProof] = [own.proof, boundByProof(instance, own.proof)];
  }
  const hasRules = ruleNames(instance.rules).length > 0 || attempt.excluded.length > 0;
  const enough = Decimal.of(budget).roundDownTo(Decimal.commonStep(instance.weight)).toNumber() * (1 + 1e-12);
  const isVouchedFor = isOpen() && !refutation && hasRules && (await contest.askHighs(enough));
  const { choice, multipliers, least, usedHighs } = contest;
  const evidence = { certificate: [multipliers], proof, certified: { least }, strongest: { least, byProof } };
  return { choice, evidence, isSettled: isVouchedFor || isRefuted() || refutation !== undefined, usedHighs };
}

class RadiusSearch {
  private readonly budget: number;
  /** 0, each distinct distance, and infinity. */
  private readonly radii: Float64Array;
  private best?: Evaluation;
  private evidence: Evidence;
  /** No radius before this position is enough: as far as the trials showed, and as far as they settled. */
  private low = 0;
  private settled = 0;
  private usedHighs = false;

  constructor(
    private readonly instance: RuledInstance,
    private readonly attempt: Attempt,
  ) {
    const distances = new Float64Array(instance.pairCount + 2).fill(Number.POSITIVE_INFINITY, -1);
    distances.set(instance.distance as Float64Array);
    distances.sort();
    this.radii = distances.filter((distance, i) => distance !== distances[i - 1]);
    this.budget = instance.budget as number;
    const { multipliers, least } = new Contest(belowRadius(instance, 0), attempt);
    this.evidence = { certificate: [multipliers], certified: { least }, strongest: { least } };
  }

  async run(): Promise<Finding> {
    for (const start of this.attempt.starts) this.offer(new Evaluation(this.instance, start));
    await this.bisect();
    if (this.instance.rules.exact) await this.scan();
    return {
      choice: this.best,
      evidence: this.evidence,
      isSettled: this.settled >= this.bestPosition,
      usedHighs: this.usedHighs,
    };
  }

  private get bestPosition(): number {
    return lowerBound(this.radii, this.best?.radius ?? Number.POSITIVE_INFINITY);
  }

  /** Whether there is a choice, and it is within the gap or the time is up. */
  private get isGoodEnough(): boolean {
    const { best, evidence, attempt } = this;
    return (
      best !== undefined && (isOutOfTime(attempt) || qualityOf(best, evidence.strongest).gap <= attempt.settings.gap)
    );
  }

  private offer(choice: Evaluation): void {
    if (!isAllowed(choice, this.attempt) || (this.best && choice.compare(this.best) >= 0)) return;
    this.best = choice;
    this.attempt.onChoice?.(choice, this.evidence.strongest);
  }

  private async trial(instance: RuledInstance, shareOfTime: number): Promise<Finding> {
    const { attempt } = this;
    const own = { ...attempt, settings: { ...attempt.settings, gap: 0 }, work: MIP.laterShare * attempt.work };
    const finding = await tryReach(instance, this.budget, withShareOfTime(own, shareOfTime));
    if (finding.choice) this.offer(new Evaluation(this.instance, finding.choice.selection));
    this.usedHighs ||= finding.usedHighs;
    return finding;
  }

  /** Each trial asks for a radius below that at `middle`. A first choice is always looked for. */
  private async bisect(): Promise<void> {
    const { instance, radii, budget } = this;
    for (let high = this.bestPosition; this.low < high && !this.isGoodEnough; ) {
      const middle = isOutOfTime(this.attempt) ? high : Math.ceil((this.low + high) / 2);
      const below = belowRadius(instance, radii[middle]);
      const { choice, evidence, isSettled } = await this.trial(below, 1 / Math.min(3, high - this.low));
      if (choice) {
        high = Math.min(middle - 1, lowerBound(radii, radiusOf(instance, choice.selection)));
        continue;
      }
      this.low = middle;
      if (isSettled) this.settled = middle;
      const withRadius = (bounds: Bounds): Bounds =>
        exceedsBudget(below, bounds, budget) ? { ...bounds, radius: radii[middle] } : bounds;
      const [certified, strongest] = [evidence.certified, evidence.strongest].map(withRadius);
      if (strongest.radius !== undefined) this.evidence = { ...evidence, certified, strongest };
    }
  }

  /** An exact cover may exist at one reach and not at the next, so each is tried, from the least that covers at all. */
  private async scan(): Promise<void> {
    const last = this.attempt.deadline ? Number.POSITIVE_INFINITY : this.low + RULED.mostExactReaches;
    for (let at = this.low; at < Math.min(last, this.bestPosition) && !isOutOfTime(this.attempt); at++) {
      const { choice, isSettled } = await this.trial(asLightest(withinRadius(this.instance, this.radii[at])), 1 / 2);
      if (!choice && isSettled && this.settled === at) this.settled++;
    }
  }
}

export const leastRadius = (instance: RuledInstance, attempt: Attempt): Promise<Finding> =>
  new RadiusSearch(instance, attempt).run();
