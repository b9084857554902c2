// Reads all of an input in one Lambda, or says why it cannot.
import { SncCoverError, unlessOurs } from '../../core/base/errors.ts';
import { filesOf, isFolder, isStoredFile, type Stored, sizeOf, watched } from '../../core/formats/input/stored.ts';
import { TooManyBytes } from '../../core/formats/limits.ts';
import { FILE_OPTIONS, type ReadOptions } from '../../core/formats/options.ts';
import { readInstance } from '../../core/formats/read.ts';
import { planLabelled } from '../../core/formats/split-labelled/plan.ts';
import type { Instance } from '../../core/model/instance.ts';
import { holdsMoreThan } from '../garbage.ts';
import { readerLimit, SMALL_BYTES, streamLimit, tableLimit } from '../run/sizing.ts';
import type { Inputs } from './input.ts';

const REMEDY =
  'Shards read tables of pairs or edges at any size, and rail, DIMACS, PACE and binary files that are not packed, with ' +
  'no option that needs the whole file, such as within: snc-cover convert FILE --to binary makes one';

const tooLarge = ({ name }: ReadOptions, found: string): SncCoverError =>
  new SncCoverError('TOO_LARGE', `found ${found}. ${REMEDY}`, { file: name });

function secondFiles(read: ReadOptions): [option: string, stored: Stored][] {
  const all = FILE_OPTIONS.map((option): [string, unknown] => [option, read[option]]);
  return all.filter((entry): entry is [string, Stored] => isFolder(entry[1]) || isStoredFile(entry[1]));
}

export const secondBytes = (read: ReadOptions): number =>
  sizeOf(secondFiles(read).flatMap(([, stored]) => filesOf(stored)));

/** The size of the input and its second tables, as they are stored. */
export const storedSize = ({ input, read }: Inputs): number => sizeOf(filesOf(input)) + secondBytes(read);

/** Of a table of pairs or edges only the ids and the pairs are kept, so it may be longer than any other text. */
async function mostBytes(inputs: Inputs, memoryMb: number): Promise<number> {
  const plan = storedSize(inputs) > SMALL_BYTES && (await planLabelled(inputs.input, inputs.read).catch(unlessOurs));
  return plan ? tableLimit(memoryMb) : streamLimit(memoryMb);
}

export async function readWhole(inputs: Inputs, memoryMb: number): Promise<Instance> {
  const { input, read } = inputs;
  const maxBytes = await mostBytes(inputs, memoryMb);
  const mebibytes = Math.floor(maxBytes / 2 ** 20);
  const tooLong = tooLarge(read, `more than ${mebibytes} MiB, once unpacked, which is all that one Lambda reads`);
  if (storedSize(inputs) > maxBytes) throw tooLong;
  // What a text takes in memory depends on its shape, so the reader is watched, and stopped before Lambda kills it.
  const checkMemory = (): void => {
    if (!holdsMoreThan(readerLimit(memoryMb))) return;
    throw tooLarge(read, `more sets and elements than one Lambda of ${memoryMb} MB can hold`);
  };
  const second = secondFiles(read).map(([option, stored]) => [option, watched(stored, checkMemory)]);
  return readInstance(watched(input, checkMemory), { ...read, ...Object.fromEntries(second), maxBytes }).catch(
    (error) => {
      throw (error.cause ?? error) instanceof TooManyBytes ? tooLong : error;
    },
  );
}
