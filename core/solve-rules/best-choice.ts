// The best choice under the rules: for the question's own objective, and then for the distance.
import { withAssignment } from '../heuristics/capacities.ts';
import { modelOf } from '../model/goal.ts';
import { hasCapacities } from '../model/rules.ts';
import { asGoodAs } from '../rules/distance.ts';
import { Evaluation } from '../rules/evaluation.ts';
import type { RuledInstance } from '../rules/ruled.ts';
import { type Bounds, boundByProof, qualityOf } from '../verify/rules/quality.ts';
import { type Attempt, type Evidence, type Finding, withShareOfTime } from './attempt.ts';
import { Contest } from './contest.ts';
import { interchange } from './interchange.ts';
import { ownAnswer } from './own-answer.ts';

async function bestForQuestion(instance: RuledInstance, attempt: Attempt): Promise<Finding> {
  const { settings, starts, excluded, deadline } = attempt;
  const contest = new Contest(instance, attempt);
  for (const start of starts) contest.offer(start);
  const own = excluded.length === 0 ? await ownAnswer(instance, attempt) : undefined;
  const byProof = own?.proof && boundByProof(instance, own.proof);
  const bounds = (): Bounds => ({ least: contest.least, byProof });
  const gap = (): number =>
    contest.choice ? qualityOf(contest.choice, bounds(), 'first').gap : Number.POSITIVE_INFINITY;
  contest.onChange = () => contest.choice && attempt.onChoice?.(contest.choice, bounds());
  if (own?.multipliers) contest.offerMultipliers(own.multipliers);
  const keepsRules = own !== undefined && contest.offer(own.selection) && own.isUnchanged;
  // Our own search is the better one. HiGHS follows it only for the rest of a time limit, or to rank several choices.
  const { minimize, alternatives = 1 } = instance.rules;
  const stands = gap() <= settings.gap || (keepsRules && !deadline && !minimize && alternatives === 1);
  const isVouchedFor = !stands && (await contest.askHighs());
  const { choice, multipliers, least, usedHighs } = contest;
  const evidence = { certificate: [multipliers], proof: own?.proof, certified: { least }, strongest: bounds() };
  return { choice, evidence, isSettled: isVouchedFor || gap() <= settings.gap, usedHighs };
}

async function withLeastDistance(
  instance: RuledInstance,
  first: Finding,
  reached: Evaluation,
  attempt: Attempt,
): Promise<Finding> {
  const contest = new Contest(instance, attempt, { objective: 'distance', reached: asGoodAs(reached) });
  const { certificate, proof, certified, strongest } = first.evidence;
  const evidence = (): Evidence => ({
    certificate: [...certificate, contest.multipliers],
    proof,
    certified: { ...certified, distance: contest.least },
    strongest: { ...strongest, distance: contest.least },
  });
  contest.onChange = () => attempt.onChoice?.(contest.choice as Evaluation, evidence().strongest);
  contest.offer(reached.selection);
  contest.offer(withAssignment(instance, interchange(reached, withShareOfTime(attempt, 1 / 2).deadline)));
  const isSettled = (await contest.askHighs()) && first.isSettled;
  return { choice: contest.choice, evidence: evidence(), isSettled, usedHighs: true };
}

export async function bestChoice(instance: RuledInstance, attempt: Attempt): Promise<Finding> {
  if (instance.rules.minimize !== 'distance') return bestForQuestion(instance, attempt);
  const first = await bestForQuestion(instance, withShareOfTime(attempt, 1 / 2));
  return first.choice ? withLeastDistance(instance, first, first.choice, attempt) : first;
}

/**
 * With capacities a set may be needless only once its elements move to others. So where that could cost nothing, HiGHS
 * looks for the fewest of the chosen sets that do as well.
 */
export async function withFewestSets(whole: RuledInstance, choice: Evaluation, attempt: Attempt): Promise<Evaluation> {
  const { instance, selection, distance } = choice;
  const { times } = selection;
  const isFree = whole.budget !== undefined || times.some((count, set) => count > 0 && whole.weight[set] === 0);
  if (!hasCapacities(whole.rules) || !isFree) return choice;
  const rules = { ...instance.rules, most: times, minimize: distance && ('distance' as const) };
  const amongChosen = { ...instance, budget: modelOf(whole) === 'budget' ? whole.budget : undefined, rules };
  const aim = { objective: 'size', reached: asGoodAs(choice), reachedDistance: distance?.floatAbove() } as const;
  const contest = new Contest(amongChosen, { ...attempt, excluded: [] }, aim);
  contest.offer(selection);
  await contest.askHighs();
  return new Evaluation(whole, contest.choice?.selection ?? selection);
}
