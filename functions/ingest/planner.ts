// Which step of a split ingest comes next, and what becomes of one that fails.
import { InputError } from '../../core/base/errors.ts';
import { linesBefore, type SplitPlan, sumTotals, type Totals } from '../../core/formats/split.ts';
import type { LabelledPlan } from '../../core/formats/split-labelled/plan.ts';
import {
  type LabelsPlan,
  labelledSize,
  labelsProgram,
  startLabels,
} from '../../core/formats/split-labelled/program.ts';
import { PLAIN_FRAME } from '../../core/model/frame.ts';
import { phaseOf } from '../../core/run/planner.ts';
import { mayReduce, type ReducePlan, reduceProgram, startReducing } from '../../core/steps/reduce/program.ts';
import { type Cursor, haltedCursor, NUMBERED_STEPS, type NumberedStep, type QuestionStep } from '../run/cursor.ts';
import { type Halt, haltOf, SUPERSEDED } from '../run/halt.ts';
import { type MergedReport, type Slot, slotsOf } from '../run/report.ts';
import { fitsOneLambda, holdsTable, type Size, streamLimit } from '../run/sizing.ts';
import { layoutOf, type Run, type Running } from '../run/state.ts';
import { firstPlan } from './first-plan.ts';
import { JOIN_STEPS, type Join, type JoinStep, tableAfter } from './join/planner.ts';
import { afterQuestionStep, hasQuestion, isPlainCover, startSifting } from './question/planner.ts';

/** Up to this size the whole instance is read again for a full report, even where no search needs it. */
const FULL_REPORT_PAIRS = 500_000;

/** A list is half the size of an object, and there is one for each shard. */
export function packTotals({ recordCount, lineCount, rowCount, itemCount, checksum }: Totals): number[] {
  return [recordCount, lineCount, rowCount, itemCount, checksum];
}

export function totalsOf({ range = [] }: Slot): Totals {
  const [recordCount = 0, lineCount = 0, rowCount = 0, itemCount = 0, checksum = 0] = range;
  return { recordCount, lineCount, rowCount, itemCount, checksum };
}

function measuredSize({ split, layout }: Run, slots: readonly Slot[]): Size {
  const { itemCount, rowCount } = sumTotals(slots.map(totalsOf));
  return { sets: layout.sets, elements: layout.elements, pairs: split?.layout === 'pairs' ? rowCount : itemCount };
}

function toFirstPlan({ run }: Running, cursor: Cursor): Cursor {
  const size = cursor.size as Size;
  const { storedBytes, labelled, isTooLarge, memoryMb, shardMemoryMb } = run;
  const isReadable = labelled
    ? !isTooLarge && holdsTable({ idBytes: cursor.idBytes ?? 0, storedBytes }, memoryMb)
    : storedBytes <= streamLimit(memoryMb);
  const isHeld = isReadable && fitsOneLambda(size, memoryMb);
  const frame = cursor.sifting?.frame ?? PLAIN_FRAME;
  const plan = firstPlan({ ...run, layout: layoutOf(run, cursor) }, { memoryMb: shardMemoryMb, isHeld }, { frame });
  const isReadAgain = isHeld && ((run.settings.refine && plan.request.search) || size.pairs <= FULL_REPORT_PAIRS);
  return { ...cursor, phase: phaseOf(plan) as string, plan, isStreamed: !isReadAgain };
}

export function firstIngestStep({ labelled, split }: Run): Pick<Cursor, 'ingest' | 'labels'> {
  if (labelled) return { ingest: 'labels', labels: startLabels(labelled) };
  return { ingest: split?.needsCount ? 'count' : 'measure' };
}

const joining = (cursor: Cursor, join: Join | undefined): Cursor => ({
  ...cursor,
  join,
  ingest: join && JOIN_STEPS[0],
});

const toQuestion = (cursor: Cursor, isReduced?: boolean): Cursor => ({
  ...cursor,
  ingest: 'name',
  sifting: { ...startSifting((cursor.size as Size).elements), isReduced },
});

/** Undefined where the cheap reductions are not to be tried. */
function toReducing(run: Run, cursor: Cursor): Cursor | undefined {
  const { problem } = run.labelled ?? (run.split as SplitPlan);
  const isTried = mayReduce(problem, (cursor.size as Size).pairs, run.settings, run.start !== undefined);
  return isTried ? { ...cursor, ingest: 'reduce', reducing: startReducing() } : undefined;
}

/** After the input, or after one of its second tables: the next of those, and then the question. */
function afterTable(run: Run, cursor: Cursor): Cursor {
  const next = joining(cursor, tableAfter(run, cursor.join));
  if (next.join) return next;
  return hasQuestion(run) ? toQuestion(next) : (toReducing(run, next) ?? next);
}

/** An input with no question gets the question's steps only if there are marks to apply. */
function afterReduceStep(cursor: Cursor, before: ReducePlan, { summary }: MergedReport): Cursor {
  const reducing = reduceProgram.advance(before, summary, {});
  if (reducing.command) return { ...cursor, reducing };
  const ended = { ...cursor, reducing: undefined };
  if (cursor.sifting) return { ...ended, ingest: 'bar', sifting: { ...cursor.sifting, isReduced: reducing.pays } };
  return reducing.pays ? toQuestion(ended, true) : { ...ended, ingest: undefined };
}

function afterLabelsStep(run: Run, cursor: Cursor, before: LabelsPlan, { summary }: MergedReport): Cursor {
  const labels = labelsProgram.advance(before, summary, {});
  if (labels.command) return { ...cursor, labels };
  const size = labelledSize(run.labelled as LabelledPlan, labels.counts);
  return { ...cursor, labels: undefined, ingest: 'deal', size, idBytes: labels.counts.idBytes };
}

function afterRangeStep(run: Run, cursor: Cursor, { slots }: MergedReport): Cursor {
  const ingest = NUMBERED_STEPS.at(NUMBERED_STEPS.indexOf(cursor.ingest as NumberedStep) + 1);
  const size = cursor.ingest === 'measure' ? measuredSize(run, slots) : cursor.size;
  return ingest ? { ...cursor, size, ingest } : afterTable(run, cursor);
}

function afterJoinStep(run: Run, cursor: Cursor, { summary }: MergedReport): Cursor {
  const ingest = JOIN_STEPS.at(JOIN_STEPS.indexOf(cursor.ingest as JoinStep) + 1);
  if (cursor.join === 'start') return ingest ? { ...cursor, ingest } : joining(cursor, undefined);
  const idBytes = (cursor.idBytes ?? 0) + (summary.sum.idBytes ?? 0);
  return ingest ? { ...cursor, ingest, idBytes } : afterTable(run, cursor);
}

function afterAnyStep(run: Run, cursor: Cursor, report: MergedReport): Cursor {
  if (cursor.labels) return afterLabelsStep(run, cursor, cursor.labels, report);
  if (cursor.join) return afterJoinStep(run, cursor, report);
  if (cursor.reducing) return afterReduceStep(cursor, cursor.reducing, report);
  if (!cursor.sifting) return afterRangeStep(run, cursor, report);
  const [sifting, ingest] = afterQuestionStep(run, cursor.ingest as QuestionStep, cursor.sifting, report);
  const next = { ...cursor, sifting, ingest };
  if (ingest === 'bar' && !sifting.isReduced && isPlainCover(run, sifting)) return toReducing(run, next) ?? next;
  return ingest ? next : joining(next, run.start && 'start');
}

export function afterIngestStep(running: Running, cursor: Cursor, report: MergedReport): Cursor {
  try {
    const next = afterAnyStep(running.run, cursor, report);
    return next.ingest ? next : toFirstPlan(running, next);
  } catch (error) {
    return ingestHalt(running, cursor, haltOf(error));
  }
}

/** The halt with the name of the input, and with a line that counts from the file's first. */
function placed({ run, round }: Running, cursor: Cursor, halt: Halt): Halt {
  const isOfFile = halt.code === 'BAD_INPUT' || (halt.code === 'TOO_LARGE' && !cursor.sifting);
  if (halt.isPlaced || !isOfFile) return halt;
  const { split } = run;
  const slots = slotsOf(round.reports);
  const failed = slots.findIndex(({ range }) => !range);
  const offset = split && cursor.ingest === 'measure' ? linesBefore(split, slots.slice(0, failed).map(totalsOf)) : 0;
  const { message } = new InputError(halt.message, { file: run.read.name, line: halt.line && offset + halt.line });
  const doubt = split?.isGuess ? `. It was read as ${split.format}: if it is not, give its format as metadata` : '';
  return { code: halt.code, message: message + doubt };
}

/**
 * Ranges can fail where a stream would not: on a wrong guess of the format, or a record cut in two. So an input that
 * one Lambda can read goes back to the start, which gives it the same reading and the same errors as anywhere else.
 */
export function ingestHalt(running: Running, cursor: Cursor, halt: Halt): Cursor {
  if (halt.code === SUPERSEDED) return haltedCursor(cursor, halt);
  const { storedBytes, isTooLarge, memoryMb } = running.run;
  const halted = haltedCursor(cursor, placed(running, cursor, halt));
  return storedBytes <= streamLimit(memoryMb) && !isTooLarge ? { ...halted, phase: 'start' } : halted;
}
