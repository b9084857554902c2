// A solve under rules: the best choice, then each alternative, and an explanation where there is none.
import { NoCoverError, SncCoverError } from '../base/errors.ts';
import { type Note, remark } from '../base/notes.ts';
import { option, phrase } from '../base/phrase.ts';
import { withAssignment } from '../heuristics/capacities.ts';
import { HighsThread } from '../highs/thread.ts';
import type { Instance } from '../model/instance.ts';
import type { Earlier } from '../model/start.ts';
import type { ResultSummary } from '../result/summary.ts';
import { holdsAllOf } from '../rules/alternatives.ts';
import type { Evaluation } from '../rules/evaluation.ts';
import { selectionOf } from '../rules/named.ts';
import { withoutNeedlessSets } from '../rules/needless.ts';
import { asRuled, type RuledInstance } from '../rules/ruled.ts';
import type { Outcome } from '../run/outcome.ts';
import type { StageContext } from '../stages/stage.ts';
import { MIP } from '../tuning.ts';
import { qualityOf } from '../verify/rules/quality.ts';
import { type Attempt, type Finding, isOutOfTime, withShareOfTime } from './attempt.ts';
import { bestChoice, withFewestSets } from './best-choice.ts';
import { leastRadius } from './least-radius.ts';
import { refuseOutOfReach } from './out-of-reach.ts';
import { summarizeRuled } from './summary.ts';

const MAX_NAMED_CONDITIONS = 12;

interface RuledContext
  extends Pick<StageContext, 'settings' | 'signal' | 'deadline' | 'journal' | 'pool'>,
    Pick<Attempt, 'solveOwn'> {
  readonly earlier?: Earlier;
}

/** The start's sets that are still allowed, with the required ones: with its own assignment, and with a new one. */
function startsFrom(instance: RuledInstance, earlier: Earlier): Attempt['starts'] {
  const { times, assignment } = selectionOf(instance, earlier).selection;
  for (const set of instance.forbidden ?? []) times[set] = 0;
  for (const set of instance.required ?? []) times[set] = Math.max(1, times[set]);
  return [...(assignment ? [{ times, assignment }] : []), withAssignment(instance, times)];
}

async function noChoiceError(
  instance: RuledInstance,
  { isSettled }: Finding,
  { highs, settings, deadline }: Attempt,
): Promise<Error> {
  if (!isSettled) {
    const remedy = phrase`A longer ${option('timeLimit')} may find one`;
    return new SncCoverError(
      'NOT_FOUND',
      phrase`found no choice that keeps the rules in the time that there was, though one may exist. ${remedy}`,
    );
  }
  let conditions: readonly string[] = [];
  const limits = { work: MIP.conflictWork, deadline, seed: settings.seed, gap: 0 };
  await highs.run('explain', { instance, aim: {}, limits }, (news) => {
    if ('conflict' in news) conditions = news.conflict;
  });
  const more = conditions.length - MAX_NAMED_CONDITIONS;
  // They come by kind, so those at both ends show the most kinds.
  const named =
    conditions.toSpliced(MAX_NAMED_CONDITIONS / 2, Math.max(0, more)).join('; ') +
    (more > 0 ? `; and ${more} more` : '');
  return new NoCoverError([], 0, `no choice keeps the rules${named && `. These cannot all hold: ${named}`}`);
}

/** The best choice and each next best. The last finding has no choice if there are fewer than were asked for. */
async function findInTurn(instance: RuledInstance, first: Attempt): Promise<Finding[]> {
  const { alternatives = 1, minimize } = instance.rules;
  const findings: Finding[] = [];
  let attempt = first;
  while (findings.length < alternatives) {
    const left = alternatives - findings.length;
    const own = withShareOfTime(attempt, findings.length === 0 ? 1 / Math.min(2, left) : 1 / left);
    const finding = await (minimize === 'radius' ? leastRadius : bestChoice)(instance, own);
    if (!finding.choice) return [...findings, finding];
    const choice = withoutNeedlessSets(instance, await withFewestSets(instance, finding.choice, own));
    findings.push({ ...finding, choice });
    if (isOutOfTime(first)) break;
    const excluded = [...attempt.excluded, choice.selection.times];
    attempt = {
      ...first,
      excluded,
      starts: [...first.starts, choice.selection],
      work: MIP.laterShare * first.work,
      onChoice: undefined,
    };
  }
  return findings;
}

/** A search that was cut short may have missed a choice that a later one found. */
function bestFirst(findings: readonly Finding[]): Evaluation[] {
  const sorted = findings.flatMap(({ choice }) => choice ?? []).sort((one, other) => one.compare(other));
  return sorted.filter(
    ({ selection }, i) => !sorted.slice(0, i).some((better) => holdsAllOf(selection.times, better.selection.times)),
  );
}

/** Whether each search got to its end, and so did the list: it is as long as was asked, or there are no more. */
function areSettled(
  { rules: { alternatives = 1 } }: RuledInstance,
  findings: readonly Finding[],
  count: number,
): boolean {
  return findings.every(({ isSettled }) => isSettled) && (count === alternatives || !findings.at(-1)?.choice);
}

function wordOfHighs(isSettled: boolean, gap: number): ResultSummary['highs'] {
  return isSettled ? { status: gap === 0 ? 'optimal' : 'feasible', gap } : { status: 'feasible' };
}

function notesOnCount({ rules: { alternatives = 1 } }: RuledInstance, found: number, isSettled: boolean): Note[] {
  if (found === alternatives) return [];
  const finding = isSettled
    ? 'there are no more that have no needless set'
    : 'no more were found in the time that there was';
  return [
    remark(
      'few-alternatives',
      `Of the ${alternatives} alternatives that were asked for, ${found} ${found === 1 ? 'is' : 'are'} given: ${finding}.`,
    ),
  ];
}

export async function solveUnderRules(
  stated: Instance,
  { earlier, journal, pool, ...context }: RuledContext,
): Promise<Outcome> {
  const instance = asRuled(stated);
  refuseOutOfReach(instance);
  journal.note({ phase: 'refine', round: 0, uncovered: instance.elementCount });
  const attempt: Attempt = {
    ...context,
    highs: new HighsThread(pool, context.signal),
    work: MIP.work,
    starts: earlier ? startsFrom(instance, earlier) : [],
    excluded: [],
    onChoice(choice, bounds) {
      const uncovered = choice.isCovered.reduce((count, bit) => count + 1 - bit, 0);
      journal.noteQuality({ ...qualityOf(choice, bounds), weight: choice.weight.toNumber() }, uncovered);
    },
  };
  if (instance.rules.minimize !== 'radius') attempt.highs.prepare();
  const findings = await findInTurn(instance, attempt);
  const [{ choice, evidence }] = findings;
  if (!choice) throw await noChoiceError(instance, findings[0], attempt);
  const choices = bestFirst(findings);
  const isSettled = areSettled(instance, findings, choices.length);
  const notes = [...(instance.notes ?? []), ...notesOnCount(instance, choices.length, isSettled)];
  const highs = findings.some(({ usedHighs }) => usedHighs) ? wordOfHighs(isSettled, context.settings.gap) : undefined;
  const summary = summarizeRuled({ ...instance, notes }, choices, evidence, highs);
  const { selection } = choices[0];
  const dual = Float64Array.from(evidence.certificate.flatMap((multipliers) => [...multipliers]));
  const chosen = Uint8Array.from(selection.times, Math.sign);
  return { chosen, ...selection, dual, proof: evidence.proof, summary, notes, history: journal.close(summary) };
}
