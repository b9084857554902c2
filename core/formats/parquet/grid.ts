// A Parquet file as a grid: the columns' names are the header.
import { bytesOf } from '../../base/arrays.ts';
import type { DecimalMark } from '../../model/schema.ts';
import type { StoredFile } from '../input/stored.ts';
import { type Grid, PREVIEW_ROWS, SAMPLE_BYTES, SAMPLE_ROWS } from '../tables/cells/grid.ts';
import { gridOfRecords, NESTED_CELL } from '../tables/cells/records.ts';
import type { TextRow } from '../tables/cells/row.ts';
import { cellsOf } from './column.ts';
import { type Footer, type ParquetColumn, readFooter } from './footer.ts';
import { PageReader } from './pages.ts';
import { scanRowGroups } from './rows.ts';

/** A column's first cells: at most `most`, and fewer where they are long. */
async function firstCells(
  file: StoredFile,
  { groups }: Footer,
  column: ParquetColumn,
  most: number,
  mark?: DecimalMark,
): Promise<string[]> {
  if (column.shape === 'nested') return new Array(most).fill(NESTED_CELL);
  const reader = new PageReader(file);
  const cells: string[] = [];
  let length = 0;
  for (const { chunks } of groups) {
    for await (const { texts, codes } of cellsOf({ reader, column, chunk: chunks[column.leaf], mark })) {
      const bytes = bytesOf(texts.bytes);
      for (const code of codes) {
        const cell = code < 0 ? '' : bytes.toString('utf8', texts.from[code], texts.to[code]);
        length += cell.length;
        if (cells.push(cell) >= most || length > SAMPLE_BYTES) return cells;
      }
    }
  }
  return cells;
}

/** Inference sees every column. They are read one after another, so that a wide table needs no more memory. */
async function firstRows(file: StoredFile, footer: Footer, mark?: DecimalMark): Promise<TextRow[]> {
  const rowsInReach = Math.max(PREVIEW_ROWS, Math.floor(SAMPLE_BYTES / 2 / footer.columns.length));
  let count = Math.min(footer.rows, SAMPLE_ROWS, rowsInReach);
  const columns: string[][] = [];
  for (const column of footer.columns) {
    columns.push(await firstCells(file, footer, column, count, mark));
    count = Math.min(count, columns[columns.length - 1].length);
  }
  return Array.from({ length: count }, (_, row) => ({ cells: columns.map((cells) => cells[row]), line: row + 1 }));
}

export async function parquetGrid(file: StoredFile, mark?: DecimalMark): Promise<Grid> {
  const footer = await readFooter(file);
  const names = footer.columns.map(({ name }) => name);
  return gridOfRecords('parquet', names, await firstRows(file, footer, mark), (start, take) =>
    scanRowGroups(file, footer, start, take),
  );
}

export { readFooter, scanRowGroups };
