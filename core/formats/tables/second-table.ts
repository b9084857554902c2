// Opens a table that an option names, such as the weights or the places: a file of any kind, or a folder of parts.
import { basename } from 'node:path';
import type { TableName } from '../../model/schema.ts';
import { inFile } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { asStored, nameOfSource } from '../input/disk.ts';
import { withInput } from '../input/input.ts';
import { isFolder } from '../input/stored.ts';
import type { ReadOptions, Source } from '../options.ts';
import { isZip } from '../sniff.ts';
import type { Grid } from './cells/grid.ts';
import { kindOf, openGrid } from './open.ts';
import { planFor } from './plan.ts';
import type { Plan } from './reader/table.ts';

/** How to find one kind of table in a grid, and how to read it. */
export interface SecondTable<Result> {
  readonly name: TableName;
  /** Throws if the grid holds no such table. */
  infer(grid: Grid): Promise<Plan>;
  read(grid: Grid, plan: Plan): Promise<Result>;
  /** How well a sheet suits, where several hold such a table. The best must stand alone. */
  suitability(grid: Grid, plan: Plan): Promise<number>;
  /** Reads text that is no table, or returns undefined. */
  readOther?(text: Lookahead): Promise<Result | undefined>;
}

/** What notes call a second table. A result keeps them, and so they do not say where the file lay. */
export const fileNameOf = (source: Source, name: TableName): string => basename(nameOfSource(source) ?? `the ${name}`);

export function readSecondTable<Result>(
  source: Source,
  options: ReadOptions,
  second: SecondTable<Result>,
): Promise<Result> {
  const name = nameOfSource(source) ?? `the ${second.name}`;
  const read = async (grid: Grid): Promise<Result> =>
    second.read(grid, await planFor(second.name, grid, options, () => second.infer(grid)));
  return inFile(name, async () => {
    const stored = await asStored(source);
    if (isFolder(stored)) return read(await (await import('./parts.ts')).partsGrid(stored, options));
    return withInput(stored ?? source, { ...options, name }, async (input) => {
      if (isZip(await input.head()))
        return (await import('../workbook/second-sheet.ts')).readSecondSheet(input.bytes, { ...options, name }, second);
      const kind = await kindOf(input);
      const other = kind === 'text' ? await second.readOther?.(await input.text()) : undefined;
      return other ?? read(await openGrid(input, kind, options));
    });
  });
}
