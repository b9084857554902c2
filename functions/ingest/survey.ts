// Which way an input goes: to shards that read it by byte range, to one Lambda that deals it out, or to one that solves it.
import { buffer } from 'node:stream/consumers';
import { SncCoverError } from '../../core/base/errors.ts';
import { unusedOptionNotes } from '../../core/formats/amend/unused-options.ts';
import { inFile } from '../../core/formats/faults.ts';
import { OPTION_NAMES, READ_OPTIONS, type ReadOptions } from '../../core/formats/options.ts';
import { HEAD_BYTES, type SplitPlan, statedPairs } from '../../core/formats/split.ts';
import { planLabelled } from '../../core/formats/split-labelled/plan.ts';
import { planSplit } from '../../core/formats/split-plan.ts';
import { refuseGuesses } from '../../core/formats/strict.ts';
import { type Instance, sizeOf } from '../../core/model/instance.ts';
import type { SolveSettings } from '../../core/options.ts';
import { solvesByShape } from '../../core/solve.ts';
import type { Cursor } from '../run/cursor.ts';
import { fitsOneLambda, likelyPairs, SEGMENT_SECONDS, type Size, streamLimit } from '../run/sizing.ts';
import type { Run } from '../run/state.ts';
import type { Source } from '../upload/input.ts';
import type { UploadOptions } from '../upload/options.ts';
import { likelyLabelledSize } from './labels/totals.ts';

/** A file this small fits in one Lambda whatever it holds, and no guess at its format is trusted. */
const SMALL_BYTES = 2 ** 20;

/** How shards read an input. */
export interface Survey {
  readonly reading: Pick<Run, 'split' | 'labelled'>;
  readonly firstStep: Cursor['ingest'];
  readonly likelySize: Size;
}

function numbered(split: SplitPlan): Survey {
  const pairs = Math.min(statedPairs(split) ?? likelyPairs(split.size), split.size);
  const likelySize = { pairs, sets: split.setCount, elements: split.elementCount };
  return { reading: { split }, firstStep: split.needsCount ? 'count' : 'measure', likelySize };
}

async function numberedSurvey({ size, fetch }: Source, read: ReadOptions): Promise<Survey | undefined> {
  const split = planSplit(await buffer(fetch(0, Math.min(size, HEAD_BYTES))), size, read);
  if (!split || (split.isGuess && size <= SMALL_BYTES)) return undefined;
  const notes = [...unusedOptionNotes({ ...split, schemas: {} }, read), ...(split.notes ?? [])];
  refuseGuesses(notes, read);
  return numbered({ ...split, notes });
}

async function labelledSurvey({ size, fetch }: Source, read: ReadOptions): Promise<Survey | undefined> {
  const labelled = await planLabelled(size, fetch, read);
  return labelled && { reading: { labelled }, firstStep: 'lines', likelySize: likelyLabelledSize(labelled) };
}

/** A reader of the whole file may understand what ranges cannot, and else has the better error. */
function leaveToWholeReader(error: unknown): undefined {
  if (error instanceof SncCoverError) return undefined;
  throw error;
}

/** Undefined where one Lambda is to read the input, because it must or because that is cheaper. */
export function surveyInput(
  source: Source,
  { settings, read }: UploadOptions,
  memoryMb: number,
): Promise<Survey | undefined> {
  return inFile(read.name, async () => {
    const fansOut = (settings.shards ?? 1) > 1;
    const mustSplit = source.size > streamLimit(memoryMb);
    if (!fansOut && !mustSplit && source.size <= SMALL_BYTES) return undefined;
    if (OPTION_NAMES.some((name) => read[name] !== undefined && !READ_OPTIONS[name].splits)) return undefined;
    const survey = await numberedSurvey(source, read);
    if (mustSplit) return survey ?? labelledSurvey(source, read);
    if (!survey) {
      const labelled = await labelledSurvey(source, read).catch(leaveToWholeReader);
      return labelled && !fitsOneLambda(labelled.likelySize, memoryMb) ? labelled : undefined;
    }
    // A header that claims more sets and elements than the file has bytes is for the reader to judge, not to pay for.
    const { sets, elements } = survey.likelySize;
    if (sets + elements > source.size + SMALL_BYTES) return undefined;
    return fansOut || !fitsOneLambda(survey.likelySize, memoryMb) ? survey : undefined;
  });
}

export function needsOneInvocation(instance: Instance, settings: SolveSettings, memoryMb: number): boolean {
  if (solvesByShape(instance, settings)) return true;
  const { shards = 1, timeLimit = 0, refine } = settings;
  return shards === 1 && (timeLimit <= SEGMENT_SECONDS || !refine) && fitsOneLambda(sizeOf(instance), memoryMb);
}
