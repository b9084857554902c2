import { badOption } from '../base/errors.ts';
import { option, phrase } from '../base/phrase.ts';
import type { Instance } from '../model/instance.ts';
import { unusedOptionNotes } from './amend/unused-options.ts';
import { amendInstance } from './amend.ts';
import { inFile } from './faults.ts';
import { asStored, nameOfSource } from './input/disk.ts';
import { withInput } from './input/input.ts';
import { noParts } from './input/markers.ts';
import { filesOf, isFolder, metered, type Stored, type StoredFolder, sizeOf } from './input/stored.ts';
import { readBareNumbers } from './numeric/trial.ts';
import { type ReadOptions, type Source, UNLIMITED } from './options.ts';
import { readOnThreads } from './parallel.ts';
import { identify, REGISTRY } from './registry.ts';
import { refuseGuesses } from './strict.ts';

const withProgress = <Data extends Stored>(stored: Data, { onRead }: ReadOptions): Data =>
  metered(stored, sizeOf(filesOf(stored)), onRead);

function readFile(source: Source, options: ReadOptions): Promise<Instance> {
  return withInput(source, options, async (input) => {
    const format = await identify(input, options);
    return format ? REGISTRY[format].read(input, options) : readBareNumbers(await input.numericFile());
  });
}

/** A folder on disk may hold a set in each file. */
async function readFolder(folder: StoredFolder, source: Source, options: ReadOptions): Promise<Instance> {
  const { holdsParts, partsGrid } = await import('./tables/parts.ts');
  if (!(await holdsParts(folder, options))) {
    if (typeof source !== 'string') throw noParts();
    const listing = await (await import('./suites/folder-files.ts')).listSets(source);
    return (await import('./suites/folder.ts')).readFolder(listing, options);
  }
  const read = typeof source === 'string' ? await readOnThreads(folder, options) : undefined;
  return (
    read ??
    (await import('./tables/read.ts')).readTable(await partsGrid(withProgress(folder, options), options), options)
  );
}

async function readAsStated(source: Source, options: ReadOptions): Promise<[instance: Instance, isFolder?: boolean]> {
  const stored = await asStored(source);
  if (isFolder(stored)) return [await readFolder(stored, source, options), true];
  const read = stored && typeof source === 'string' ? await readOnThreads(stored, options) : undefined;
  return [read ?? (await readFile(stored ? withProgress(stored, options) : source, options))];
}

function refuseRivals(options: ReadOptions): void {
  const rivals = [
    ['atLeast', 'within'],
    ['atLeast', 'minimize'],
    ['demand', 'target'],
    ['demandFile', 'target'],
    ['demandColumn', 'target'],
  ] as const;
  const [one, other] = rivals.find((names) => names.every((name) => options[name] !== undefined)) ?? [];
  if (one && other) throw badOption(phrase`found ${option(one)} and ${option(other)}, expected one of them`);
}

/** Reads an instance in any format, packed or not. A string is the path of a file or of a folder. */
export async function readInstance(source: Source, given: ReadOptions = {}): Promise<Instance> {
  refuseRivals(given);
  const name = given.name ?? nameOfSource(source);
  const schemas =
    given.schema === undefined
      ? given.schemas
      : await (await import('./tables/schema-file.ts')).readSchemas(given.schema);
  const options = { ...given, name, schemas, ...(given.minimize && { within: given.within ?? UNLIMITED }) };
  const [stated, wasFolder] = await inFile(name, () => readAsStated(source, options));
  const instance = await amendInstance(stated, options);
  const unused = unusedOptionNotes(
    { ...stated, schemas: instance.tables?.schemas ?? {}, isFolder: wasFolder },
    { ...options, within: given.within },
  );
  const notes = [...(options.notes ?? []), ...unused, ...(instance.notes ?? [])];
  refuseGuesses(notes, options, instance.tables !== undefined && schemas === undefined);
  return { ...instance, notes };
}
