// Which step of a split ingest comes next, and what becomes of one that fails.
import { InputError } from '../../core/base/errors.ts';
import { linesBefore, sumTotals, type Totals } from '../../core/formats/split.ts';
import { type Cursor, haltedCursor, type IngestStep, LABELLED_STEPS, NUMBERED_STEPS } from '../run/cursor.ts';
import { type Halt, SUPERSEDED } from '../run/halt.ts';
import { type Slot, slotsOf } from '../run/report.ts';
import { fitsOneLambda, type Memory, type Size, streamLimit } from '../run/sizing.ts';
import type { Run, Running } from '../run/state.ts';
import { firstPlan } from './first-plan.ts';
import { countedSize } from './labels/totals.ts';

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
  return { ...layout, pairs: split?.layout === 'pairs' ? rowCount : itemCount };
}

export function afterIngestStep(running: Running, cursor: Cursor, slots: readonly Slot[], memory: Memory): Cursor {
  const { job, run } = running;
  const { memoryMb } = memory;
  const steps: readonly IngestStep[] = run.labelled ? LABELLED_STEPS : NUMBERED_STEPS;
  const ingest = steps.at(steps.indexOf(cursor.ingest as IngestStep) + 1);
  const isMeasured = cursor.ingest === 'measure' || cursor.ingest === 'rank';
  if (!isMeasured) return { ...cursor, ingest, phase: ingest ? 'ingest' : 'weights' };
  const { pairs, ...counts } = measuredSize(run, slots);
  const layout = { ...run.layout, ...counts };
  const isReadable = job.size <= streamLimit(memoryMb);
  const isHeld = isReadable && fitsOneLambda({ ...layout, pairs }, memoryMb);
  const plan = firstPlan({ ...run, layout }, { memoryMb: memory.shardMemoryMb, isHeld });
  const isReadAgain = (run.settings.refine && plan.request.search) || (isReadable && pairs <= FULL_REPORT_PAIRS);
  return { ...cursor, ingest, plan, isStreamed: !isReadAgain };
}

/**
 * Ranges can fail where a stream would not: on a wrong guess of the format, or a record cut in two. So an input that
 * one Lambda can read goes back to the start, which gives it the same reading and the same errors as anywhere else.
 */
export function ingestHalt({ job, run, round }: Running, cursor: Cursor, halt: Halt, memoryMb: number): Cursor {
  if (halt.code === SUPERSEDED) return haltedCursor(cursor, halt);
  if (job.size <= streamLimit(memoryMb)) return { ...haltedCursor(cursor, halt), phase: 'start' };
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
