// Which step of a split ingest comes next, and what becomes of one that fails.
import { InputError } from '../../core/base/errors.ts';
import { linesBefore, sumTotals, type Totals } from '../../core/formats/split.ts';
import { PLAIN_FRAME } from '../../core/model/frame.ts';
import { phaseOf } from '../../core/run/planner.ts';
import {
  type Cursor,
  haltedCursor,
  type IngestStep,
  LABELLED_STEPS,
  NUMBERED_STEPS,
  type QuestionStep,
} from '../run/cursor.ts';
import { type Halt, haltOf, SUPERSEDED } from '../run/halt.ts';
import { type MergedReport, type Slot, slotsOf } from '../run/report.ts';
import { fitsOneLambda, type Memory, type Size, streamLimit } from '../run/sizing.ts';
import { layoutOf, type Run, type Running } from '../run/state.ts';
import { firstPlan } from './first-plan.ts';
import { countedSize } from './labels/totals.ts';
import { afterQuestionStep, hasQuestion, startSifting } from './question/planner.ts';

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

function measuredSize({ labelled, split, layout }: Run, slots: readonly Slot[]): Size {
  if (labelled) return countedSize(labelled, slots);
  const { itemCount, rowCount } = sumTotals(slots.map(totalsOf));
  return { sets: layout.sets, elements: layout.elements, pairs: split?.layout === 'pairs' ? rowCount : itemCount };
}

function toFirstPlan({ job, run }: Running, cursor: Cursor, { memoryMb, shardMemoryMb }: Memory): Cursor {
  const size = cursor.size as Size;
  const isReadable = job.size <= streamLimit(memoryMb);
  const isHeld = isReadable && fitsOneLambda(size, memoryMb);
  const frame = cursor.sifting?.frame ?? PLAIN_FRAME;
  const plan = firstPlan({ ...run, layout: layoutOf(run, cursor) }, { memoryMb: shardMemoryMb, isHeld }, { frame });
  const isReadAgain = (run.settings.refine && plan.request.search) || (isReadable && size.pairs <= FULL_REPORT_PAIRS);
  return { ...cursor, ingest: undefined, phase: phaseOf(plan) as string, plan, isStreamed: !isReadAgain };
}

function afterReadingStep({ run }: Running, cursor: Cursor, slots: readonly Slot[]): Cursor {
  const steps: readonly IngestStep[] = run.labelled ? LABELLED_STEPS : NUMBERED_STEPS;
  const ingest = steps.at(steps.indexOf(cursor.ingest as IngestStep) + 1);
  const size = cursor.ingest === 'measure' || cursor.ingest === 'rank' ? measuredSize(run, slots) : cursor.size;
  if (ingest || !hasQuestion(run)) return { ...cursor, size, ingest };
  return { ...cursor, ingest: 'name', sifting: startSifting((size as Size).elements) };
}

export function afterIngestStep(running: Running, cursor: Cursor, report: MergedReport, memory: Memory): Cursor {
  const goOn = (next: Cursor): Cursor => (next.ingest ? next : toFirstPlan(running, next, memory));
  if (!cursor.sifting) return goOn(afterReadingStep(running, cursor, report.slots));
  try {
    const [sifting, ingest] = afterQuestionStep(running.run, cursor.ingest as QuestionStep, cursor.sifting, report);
    return goOn({ ...cursor, sifting, ingest });
  } catch (error) {
    return ingestHalt(running, cursor, haltOf(error), memory.memoryMb);
  }
}

/**
 * Ranges can fail where a stream would not: on a wrong guess of the format, or a record cut in two. So an input that
 * one Lambda can read goes back to the start, which gives it the same reading and the same errors as anywhere else.
 */
export function ingestHalt({ job, run, round }: Running, cursor: Cursor, halt: Halt, memoryMb: number): Cursor {
  if (halt.code === SUPERSEDED) return haltedCursor(cursor, halt);
  if (job.size <= streamLimit(memoryMb)) return { ...haltedCursor(cursor, halt), phase: 'start' };
  if (cursor.sifting && halt.code !== 'BAD_INPUT') return haltedCursor(cursor, halt);
  const { split } = run;
  const slots = slotsOf(round.reports);
  const earlier = slots
    .slice(
      0,
      slots.findIndex(({ range }) => !range),
    )
    .map(totalsOf);
  const offset = split && cursor.ingest === 'measure' ? linesBefore(split, earlier) : 0;
  const { message } = new InputError(halt.message, { file: run.read.name, line: halt.line && offset + halt.line });
  const doubt = split?.isGuess ? `. It was read as ${split.format}: if it is not, give its format as metadata` : '';
  return haltedCursor(cursor, { code: halt.code, message: message + doubt });
}
