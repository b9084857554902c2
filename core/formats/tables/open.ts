// Opens a file that is known to be a table, as a part of one or a second table is, in whichever format it has.
import type { Input } from '../input/input.ts';
import type { ReadOptions } from '../options.ts';
import { isParquet, startsWithFlatRecord } from '../sniff.ts';
import type { Grid } from './cells/grid.ts';
import { textGrid } from './cells/text-grid.ts';

export const TABLE_KINDS = {
  text: 'delimited text',
  json: 'a JSON list of records',
  jsonl: 'JSON Lines',
  parquet: 'Parquet',
} as const;
export type TableKind = keyof typeof TABLE_KINDS;

export const kindOfGrid = ({ format = 'text' }: Pick<Grid, 'format'>): TableKind => format as TableKind;

export async function kindOf(input: Input): Promise<TableKind> {
  if (isParquet(await input.head())) return 'parquet';
  if (await input.isJsonLines()) return 'jsonl';
  return startsWithFlatRecord(await input.start()) ? 'json' : 'text';
}

/** A part may hold one record, or none. Undefined if it has nothing at all. */
export async function kindOfPart(input: Input): Promise<TableKind | undefined> {
  if (isParquet(await input.head())) return 'parquet';
  const start = (await input.start()).trim();
  if (/^(\[\s*\])?$/.test(start)) return undefined;
  return /^\{\s*["}]/.test(start) ? 'jsonl' : /^\[\s*\{/.test(start) ? 'json' : 'text';
}

export async function openGrid(input: Input, kind: TableKind, { decimal }: ReadOptions): Promise<Grid> {
  if (kind === 'text') return textGrid(await input.text());
  if (kind === 'parquet') return (await import('../parquet/grid.ts')).parquetGrid(await input.stored(), decimal);
  return (await import('../json/table.ts')).recordsGrid(await input.text(), kind, decimal);
}
