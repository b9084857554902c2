// Where shards have read an input, they also make its free problem, as `core/model/free-problem.ts` does in one place.
//
//   name      each shard finds the ids that the options name, and takes its share of the demands and values
//   narrow    with a universe: its elements are dealt out again, in its order
//   narrowed  and their partitions built. The cheap reductions of a plain cover come next
//   bar       the sets that are required, forbidden, too heavy or dominated tell their elements
//   sift      each element is skipped, capped, settled or left open
//   free      the first shard words the notes. Unless all sets and elements are in play, the open ones are dealt out
//   rebuild   and their partitions built
import { mergeSummaries, type Summary } from '../../../core/engine/summary.ts';
import { SIDES } from '../../../core/formats/split-labelled/range.ts';
import { factsOf } from '../../../core/formats/split-labelled/table.ts';
import { type Frame, frameOf } from '../../../core/model/frame.ts';
import { type Goal, modelOf, parseShare } from '../../../core/model/goal.ts';
import { joinParts, type Part } from '../../../core/model/left-out.ts';
import type { Circumstances } from '../../../core/result/summary.ts';
import { checkSettings } from '../../../core/solve.ts';
import type { QuestionStep } from '../../run/cursor.ts';
import type { MergedReport } from '../../run/report.ts';
import type { Run } from '../../run/state.ts';
import { tableAfter } from '../join/planner.ts';
import { universeOf, unknownIds } from './ids.ts';

/** How far the question is applied. It travels in the cursor, and at the end tells the publisher how to undo it. */
export interface Sifting {
  /** The elements by which the partitions are laid out now, and were when each was given its fate. */
  readonly elements: number;
  readonly siftedElements: number;
  /** The ids of the universe that the input lacks. */
  readonly unknown: readonly string[];
  /** The summaries of all the steps so far. */
  readonly survey: Required<Summary>;
  /** Whether the partitions hold marks of the cheap reductions, which are to be applied. */
  readonly isReduced?: boolean;
  readonly frame?: Frame;
}

const OPTIONS = ['required', 'forbidden', 'universe', 'skipUncoverable', 'demand', 'cover', 'budget'] as const;

/** Whether the free problem may be another than the input's pairs. */
export function hasQuestion({ read, split, labelled, start }: Run): boolean {
  const { goal, requiredCount = 0, forbiddenCount = 0 } = split?.binary ?? {};
  const isStated = goal !== undefined || requiredCount + forbiddenCount > 0;
  const facts = SIDES.flatMap((side) => factsOf(labelled ?? {}, side, read)).filter((name) => name !== 'weight');
  const isJoined = start !== undefined || tableAfter({ read }) !== undefined;
  return isStated || facts.length > 0 || isJoined || OPTIONS.some((name) => read[name] !== undefined);
}

/** Either option replaces whichever of the two the file states. */
export function limitOf({
  read: { cover, budget },
  split,
}: Pick<Run, 'read' | 'split'>): Pick<Goal, 'share' | 'budget'> {
  const goal = cover === undefined && budget === undefined ? split?.binary?.goal : { share: parseShare(cover), budget };
  return { share: goal?.share, budget: goal?.budget };
}

/** Before the input is read: whether nothing speaks of a limit or of demands. */
export function seemsPlain(run: Pick<Run, 'read' | 'split' | 'labelled'>): boolean {
  const { read, split, labelled } = run;
  const { share, budget } = limitOf(run);
  const hasDemands =
    split?.binary?.goal?.hasDemands || (labelled && factsOf(labelled, 'element', read).includes('demand'));
  return (
    (share ?? budget ?? read.demandFile) === undefined && (read.demand === undefined ? !hasDemands : read.demand === 1)
  );
}

/** Once the shards have looked at the demands: whether there are none but 1, and there is no limit. */
export function isPlainCover(run: Run, { survey }: Sifting): boolean {
  const { share, budget } = limitOf(run);
  return (share ?? budget) === undefined && survey.max.otherDemands === 0;
}

export const startSifting = (elements: number): Sifting => ({
  elements,
  siftedElements: elements,
  unknown: [],
  survey: mergeSummaries([]),
});

export const isRedealt = ({ survey: { sum }, siftedElements }: Sifting): boolean =>
  sum.closedSets > 0 || sum.open < siftedElements;

function frameFor(run: Run, survey: Required<Summary>): Frame {
  const limit = limitOf(run);
  const goal = { ...limit, demand: Int32Array.of(survey.min.demand, survey.max.demand) };
  checkSettings(goal, run.settings);
  return frameOf({ model: modelOf(goal), ...limit }, survey);
}

/** The step that follows, if any. It throws what is wrong with the question. */
export function afterQuestionStep(
  run: Run,
  step: QuestionStep,
  before: Sifting,
  { summary, slots }: MergedReport,
): [Sifting, QuestionStep?] {
  const sifting = { ...before, survey: mergeSummaries([before.survey, summary]) };
  switch (step) {
    case 'name':
      return [{ ...sifting, unknown: unknownIds(run.read, slots) }, run.read.universe ? 'narrow' : 'bar'];
    case 'narrow': {
      const elements = universeOf(run.read, sifting.unknown).length;
      return [{ ...sifting, elements, siftedElements: elements }, 'narrowed'];
    }
    case 'narrowed':
      return [sifting, 'bar'];
    case 'bar':
      return [sifting, 'sift'];
    case 'sift':
      return [{ ...sifting, frame: frameFor(run, sifting.survey) }, 'free'];
    case 'free':
      return isRedealt(sifting) ? [{ ...sifting, elements: sifting.survey.sum.open }, 'rebuild'] : [sifting];
    case 'rebuild':
      return [sifting];
  }
}

/** What a result says of the instance that the options have left of the input. */
export function instanceOf(
  { survey: { sum, exact }, unknown }: Sifting,
  sets: number,
  spareValues?: Part,
): Pick<Circumstances, 'instance' | 'parts'> {
  const instance = { elements: sum.kept, sets, pairs: sum.keptPairs };
  const skipped = { elements: sum.skipped, value: exact.skippedValue };
  // Those ids of the universe that a table of values names are among the spare ones already.
  const unvalued = Math.max(0, unknown.length - (spareValues?.elements ?? 0));
  const leftOut = joinParts(joinParts(spareValues, skipped), { elements: unvalued, value: [unvalued] });
  const kept = { elements: sum.kept, value: exact.keptValue };
  return { instance, parts: leftOut.elements > 0 ? { kept, leftOut } : undefined };
}
