// Which way an input goes: to shards that read it by range, to one Lambda that deals it out, or to one that solves it.
import { unlessOurs } from '../../core/base/errors.ts';
import { unusedOptionNotes } from '../../core/formats/amend/unused-options.ts';
import { inFile } from '../../core/formats/faults.ts';
import { partsIn } from '../../core/formats/input/markers.ts';
import { bytesAt, isFolder } from '../../core/formats/input/stored.ts';
import { OPTION_NAMES, READ_OPTIONS } from '../../core/formats/options.ts';
import { HEAD_BYTES, statedPairs } from '../../core/formats/split.ts';
import { likelyContent } from '../../core/formats/split-labelled/likely.ts';
import { planLabelled } from '../../core/formats/split-labelled/plan.ts';
import { labelledSize } from '../../core/formats/split-labelled/program.ts';
import { planSplit } from '../../core/formats/split-plan.ts';
import { refuseGuesses } from '../../core/formats/strict.ts';
import { specOf } from '../../core/formats/tables/roles.ts';
import { isWholeDemand, modelOf } from '../../core/model/goal.ts';
import { type Instance, sizeOf } from '../../core/model/instance.ts';
import type { SolveSettings } from '../../core/options.ts';
import { solvesByShape } from '../../core/solve.ts';
import type { Work } from '../cost/loads.ts';
import {
  fitsOneLambda,
  holdsTable,
  type LikelySize,
  likelyPairs,
  SEGMENT_SECONDS,
  SMALL_BYTES,
  streamLimit,
} from '../run/sizing.ts';
import type { Run } from '../run/state.ts';
import type { Inputs } from '../upload/input.ts';
import { readWhole, secondBytes, storedSize } from '../upload/whole.ts';
import { JOINS, SECOND_TABLES } from './join/planner.ts';
import { seemsPlain } from './question/planner.ts';

/** How shards read an input. */
export interface Survey {
  readonly reading: Pick<Run, 'split' | 'labelled' | 'isTooLarge'>;
  readonly likelySize: LikelySize;
}

async function numberedSurvey(inputs: Inputs): Promise<Survey | undefined> {
  const { input, read } = inputs;
  if (isFolder(input)) return undefined;
  const { size } = input;
  const split = planSplit(await bytesAt(input, 0, Math.min(size, HEAD_BYTES)), size, read);
  if (!split || (split.isGuess && size <= SMALL_BYTES)) return undefined;
  // The shards judge all the notes again. This spares a run that is sure to fail.
  const unused = secondBytes(read) > 0 ? [] : unusedOptionNotes({ ...split, schemas: {} }, read);
  refuseGuesses([...(read.notes ?? []), ...unused, ...(split.notes ?? [])], read);
  const pairs = Math.min(statedPairs(split) ?? likelyPairs(size), size);
  return { reading: { split }, likelySize: { pairs, sets: split.setCount, elements: split.elementCount } };
}

async function labelledSurvey(inputs: Inputs): Promise<Survey | undefined> {
  const { input, read } = inputs;
  const labelled = await planLabelled(input, read);
  if (!labelled) return undefined;
  refuseGuesses([...(read.notes ?? []), ...labelled.notes], read, labelled.table && labelled.isInferred);
  const { rows, set, element } = await likelyContent(labelled, partsIn(input), read);
  const size = labelledSize(labelled, { rows, set: set.count, element: element.count });
  const table = { rows, ids: [set, element], storedBytes: storedSize(inputs), secondBytes: secondBytes(read) };
  return { reading: { labelled }, likelySize: { ...size, table } };
}

function seemsHeld({ likelySize }: Survey, memoryMb: number): boolean {
  const { table } = likelySize;
  if (!table) return fitsOneLambda(likelySize, memoryMb);
  const idBytes = table.ids.reduce((sum, { count, bytes }) => sum + count * bytes, table.secondBytes);
  return fitsOneLambda(likelySize, memoryMb) && holdsTable({ idBytes, storedBytes: table.storedBytes }, memoryMb);
}

const maySplit = ({ read }: Inputs): boolean =>
  OPTION_NAMES.every((name) => read[name] === undefined || READ_OPTIONS[name].splits) &&
  isWholeDemand(read.demand ?? 1) &&
  !Object.values(read.schemas ?? {}).some(({ columns }) => columns.some(({ role, of }) => of || specOf(role).isRule));

/** Undefined where one Lambda is to read the input, because it must or because that is cheaper. */
async function surveyInput(inputs: Inputs, settings: SolveSettings, memoryMb: number): Promise<Survey | undefined> {
  const size = storedSize(inputs);
  const fansOut = (settings.shards ?? 1) > 1;
  const isLong = size > streamLimit(memoryMb);
  if ((!fansOut && !isLong && size <= SMALL_BYTES) || !maySplit(inputs)) return undefined;
  const survey = await numberedSurvey(inputs);
  if (!survey) {
    // A reader of the whole file may understand what ranges cannot, and else has the better error.
    const labelled = await labelledSurvey(inputs).catch((error) =>
      isLong ? Promise.reject(error) : unlessOurs(error),
    );
    return labelled && !seemsHeld(labelled, memoryMb) ? labelled : undefined;
  }
  if (isLong) return survey;
  // A header that claims more sets and elements than the file has bytes is for the reader to judge, not to pay for.
  const { sets, elements } = survey.likelySize;
  if (sets + elements > size + SMALL_BYTES) return undefined;
  return fansOut || !seemsHeld(survey, memoryMb) ? survey : undefined;
}

/**
 * The instance, or how shards are to read it. A table that seemed to fit one Lambda, and does not, goes to them too.
 */
export function readOrSurvey(inputs: Inputs, settings: SolveSettings, memoryMb: number): Promise<Survey | Instance> {
  return inFile(inputs.read.name, async () => {
    const survey = await surveyInput(inputs, settings, memoryMb);
    if (survey) return survey;
    return readWhole(inputs, memoryMb).catch(async (error) => {
      const isTable = error.code === 'TOO_LARGE' && maySplit(inputs);
      const labelled = isTable ? await labelledSurvey(inputs).catch(unlessOurs) : undefined;
      if (!labelled) throw error;
      return { ...labelled, reading: { ...labelled.reading, isTooLarge: true } };
    });
  });
}

export function needsOneInvocation(instance: Instance, settings: SolveSettings, memoryMb: number): boolean {
  if (solvesByShape(instance, settings)) return true;
  const { shards = 1, timeLimit = 0, refine } = settings;
  return shards === 1 && (timeLimit <= SEGMENT_SECONDS || !refine) && fitsOneLambda(sizeOf(instance), memoryMb);
}

/** What shards that read an input will be asked. */
export const workOf = (
  reading: Survey['reading'],
  { read, tables, start }: Pick<Run, 'read' | 'tables'> & { readonly start?: unknown },
): Work => ({
  isPlain: seemsPlain({ ...reading, read }),
  tables,
  joins: JOINS.filter((join) => (join === 'start' ? start : read[SECOND_TABLES[join]]) !== undefined),
});

/** The same for an instance that has been read whole. */
export const workOfInstance = (instance: Instance, tables: Work['tables']): Work => ({
  isPlain: modelOf(instance) === 'plain',
  tables,
});
