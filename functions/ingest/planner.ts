// The order of a split ingest: count (some formats), measure, deal, build.
import { InputError } from '../../core/base/errors.ts';
import { linesBefore, type SplitPlan, sumTotals, type Totals } from '../../core/formats/split.ts';
import { type Cursor, haltedCursor, INGEST_STEPS, type IngestStep } from '../run/cursor.ts';
import { type Halt, SUPERSEDED } from '../run/halt.ts';
import { type Slot, slotsOf } from '../run/report.ts';
import { fitsOneLambda, type Memory, streamLimit } from '../run/sizing.ts';
import type { Running } from '../run/state.ts';
import { firstPlan } from './first-plan.ts';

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

export function afterIngestStep(running: Running, cursor: Cursor, slots: readonly Slot[], memory: Memory): Cursor {
  const { memoryMb } = memory;
  const ingest = INGEST_STEPS.at(INGEST_STEPS.indexOf(cursor.ingest as IngestStep) + 1);
  if (ingest !== 'deal') return { ...cursor, ingest, phase: ingest ? 'ingest' : 'weights' };
  const { job, run } = running;
  const pairs = sumTotals(slots.map(totalsOf)).itemCount;
  const isReadable = job.size <= streamLimit(memoryMb);
  const plan = firstPlan(run, {
    memoryMb: memory.shardMemoryMb,
    isHeld: isReadable && fitsOneLambda({ ...run.layout, pairs }, memoryMb),
  });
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
  const split = run.split as SplitPlan;
  const slots = slotsOf(round.reports);
  const earlier = slots
    .slice(
      0,
      slots.findIndex(({ range }) => !range),
    )
    .map(totalsOf);
  const offset = cursor.ingest === 'measure' ? linesBefore(split, earlier) : 0;
  const { message } = new InputError(halt.message, { file: run.read.name, line: halt.line && offset + halt.line });
  const doubt = split.isGuess ? `. It was read as ${split.format}: if it is not, give its format as metadata` : '';
  return haltedCursor(cursor, { code: halt.code, message: message + doubt });
}
