// Opens a table that an option names, such as the weights or the places: delimited text, JSON records, or a sheet.
import type { TableName } from '../../model/schema.ts';
import { inFile } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { decodeText, SIGNATURE_BYTES, withBytes } from '../input/open.ts';
import { recordsGrid } from '../json/table.ts';
import type { ReadOptions, Source } from '../options.ts';
import { DOCUMENT_BYTES, isZip, startsWithFlatRecord } from '../sniff.ts';
import type { Grid } from './cells/grid.ts';
import { textGrid } from './cells/text-grid.ts';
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

/** What errors and notes call a second table. */
export const fileNameOf = (source: Source, name: TableName): string =>
  typeof source === 'string' ? source : `the ${name}`;

export function readSecondTable<Result>(
  source: Source,
  options: ReadOptions,
  second: SecondTable<Result>,
): Promise<Result> {
  const name = fileNameOf(source, second.name);
  return inFile(name, () =>
    withBytes(source, options.maxBytes, async (bytes) => {
      if (isZip(await bytes.peek(SIGNATURE_BYTES))) {
        return (await import('../workbook/second-sheet.ts')).readSecondSheet(bytes, { ...options, name }, second);
      }
      const text = await decodeText(bytes, options.encoding);
      const hasRecords = startsWithFlatRecord((await text.peek(DOCUMENT_BYTES)).toString('latin1'));
      const other = hasRecords ? undefined : await second.readOther?.(text);
      if (other) return other;
      const grid = await (hasRecords ? recordsGrid(text) : textGrid(text));
      return second.read(grid, await planFor(second.name, grid, options, () => second.infer(grid)));
    }),
  );
}
