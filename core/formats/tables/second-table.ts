// Opens a table that an option names, such as `--weights` or `--places`: delimited text, or a workbook's sheet.
import { inFile } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { decodeText, withBytes } from '../input/open.ts';
import type { ReadOptions, Source } from '../options.ts';
import { isZip } from '../workbook/signature.ts';
import { csvGrid } from './csv.ts';
import type { Found } from './find-layout.ts';
import type { Grid } from './grid.ts';

/** How to find one kind of table in a grid, and how to read it. */
export interface TableReader<Result> {
  /** What errors call it where it has no path. */
  readonly noun: string;
  /** Throws if the grid holds no such table. */
  find(grid: Grid): Found;
  read(grid: Grid, found: Found): Promise<Result>;
  /** How well a sheet suits, where several hold such a table. The best must stand alone. */
  suitability(sheet: string, found: Found): number;
  /** Reads text that is no table, or returns undefined. */
  readOther?(text: Lookahead): Promise<Result | undefined>;
}

export function readSecondTable<Result>(
  source: Source,
  options: ReadOptions,
  reader: TableReader<Result>,
): Promise<Result> {
  const name = typeof source === 'string' ? source : reader.noun;
  return inFile(name, () =>
    withBytes(source, options.maxBytes, async (bytes) => {
      if (await isZip(bytes))
        return (await import('../workbook/second-sheet.ts')).readSecondSheet(bytes, { ...options, name }, reader);
      const text = await decodeText(bytes, options.encoding);
      const other = await reader.readOther?.(text);
      if (other) return other;
      const grid = await csvGrid(text);
      return reader.read(grid, reader.find(grid));
    }),
  );
}
