import { stat } from 'node:fs/promises';
import { badOption } from '../base/errors.ts';
import { option, phrase } from '../base/phrase.ts';
import type { Instance } from '../model/instance.ts';
import { unusedOptionNotes } from './amend/unused-options.ts';
import { amendInstance } from './amend.ts';
import { inFile } from './faults.ts';
import { Input } from './input/input.ts';
import { withBytes } from './input/open.ts';
import { readBareNumbers } from './numeric/trial.ts';
import type { ReadOptions, Source } from './options.ts';
import { readOnThreads } from './parallel.ts';
import { identify, REGISTRY } from './registry.ts';
import { refuseGuesses } from './strict.ts';

/** What a stream is taken to hold. Lists grow past it. */
const STREAM_BYTES = 2 ** 20;

function readFile(source: Source, size: number, options: ReadOptions): Promise<Instance> {
  return withBytes(source, options.maxBytes, async (bytes) => {
    const input = new Input(bytes, size || STREAM_BYTES, options);
    const format = await identify(input, options);
    return format ? REGISTRY[format].read(input, options) : readBareNumbers(await input.numericFile());
  });
}

async function readFolder(path: string, options: ReadOptions): Promise<Instance> {
  const listing = await (await import('./suites/folder-files.ts')).listSets(path);
  const table = await (await import('./tables/parts.ts')).readParts(listing.sets, options);
  return table ?? (await import('./suites/folder.ts')).readFolder(listing, options);
}

async function readAsStated(source: Source, options: ReadOptions): Promise<[instance: Instance, isFolder?: boolean]> {
  if (typeof source !== 'string')
    return [await readFile(source, source instanceof Uint8Array ? source.length : 0, options)];
  const stats = await stat(source).catch(() => undefined);
  if (stats?.isDirectory()) return [await readFolder(source, options), true];
  const size = stats?.isFile() ? stats.size : 0;
  return [(await readOnThreads(source, size, options)) ?? (await readFile(source, size, options))];
}

/** Reads an instance in any format, gzipped or not. A string is the path of a file or of a folder. */
export async function readInstance(source: Source, given: ReadOptions = {}): Promise<Instance> {
  if (given.atLeast !== undefined && given.within !== undefined) {
    throw badOption(phrase`found ${option('atLeast')} and ${option('within')}, expected one of them`);
  }
  const name = given.name ?? (typeof source === 'string' ? source : undefined);
  const schemas =
    given.schema === undefined
      ? given.schemas
      : await (await import('./tables/schema-file.ts')).readSchemas(given.schema);
  const options = { ...given, name, schemas };
  const [stated, isFolder] = await inFile(name, () => readAsStated(source, options));
  const instance = await amendInstance(stated, options);
  const unused = unusedOptionNotes({ ...stated, schemas: instance.tables?.schemas ?? {}, isFolder }, options);
  const notes = [...(options.notes ?? []), ...unused, ...(instance.notes ?? [])];
  refuseGuesses(notes, options, instance.tables !== undefined && schemas === undefined);
  return { ...instance, notes };
}
