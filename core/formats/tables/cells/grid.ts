// A source of rows: delimited text, a sheet, records, or the parts of a table. All that reads tables sees only this.
import type { Note } from '../../../base/notes.ts';
import type { TableSchema } from '../../../model/schema.ts';
import type { TakeRow, TextRow } from './row.ts';

/** How many rows that are not blank are searched for the header, and how many below each help to judge it. */
export const MAX_TITLE_ROWS = 20;
export const PREVIEW_ROWS = 30;

/** Inference sees this much of a table. The reader holds the rest to what it found. */
export const SAMPLE_ROWS = 10_000;
export const SAMPLE_BYTES = 2 ** 21;

/** Where a table starts, and how its lines are cut. Records are read only in the columns that have a role. */
export type Start = Pick<TableSchema, 'line' | 'delimiter' | 'header' | 'decimal'> &
  Partial<Pick<TableSchema, 'columns'>>;

/** A row that may be a table's first, cut at a delimiter that may be the table's. */
export interface HeaderCandidate extends TextRow {
  readonly delimiter?: string;
  /** The next rows that are not blank. */
  readonly below: readonly TextRow[];
}

export interface Grid {
  /** The name of the format. Without one, it is CSV or TSV by the delimiter. */
  readonly format?: string;
  readonly sheet?: string;
  /** The columns' names, where the format has them apart from the rows. They are its first row too. */
  readonly names?: readonly string[];
  /** In a folder, the id of the part whose header the others must have. */
  readonly part?: string;
  /** The first lines that are not blank, as text. */
  readonly firstLines: readonly { readonly text: string; readonly line: number }[];
  /** Each way in which the table may begin at one of those lines. */
  candidatesAt(line: number, delimiters: readonly string[]): HeaderCandidate[];
  /** The first rows that are not blank, from `start` on. */
  sample(start: Start): Promise<TextRow[]>;
  /** Hands over each row that is not blank, from `start` on. Call it once, and last. Returns notes on what it met. */
  scan(start: Start, take: TakeRow): Promise<Note[]>;
}

export const formatOf = ({ format }: Pick<Grid, 'format'>, { delimiter }: Start): string =>
  format ?? (delimiter === '\t' ? 'tsv' : 'csv');

/** All but the scan, for a source whose first rows are held as cells. */
export function gridOfHead(head: readonly TextRow[]): Omit<Grid, 'scan'> {
  const from = (first: number): TextRow[] => head.filter(({ line }) => line >= first);
  return {
    firstLines: head
      .slice(0, MAX_TITLE_ROWS)
      .map(({ cells, line }) => ({ text: cells.filter(Boolean).join(', '), line })),
    candidatesAt(line) {
      const [first, ...below] = from(line).slice(0, 1 + PREVIEW_ROWS);
      return [{ ...first, below }];
    },
    sample: async ({ line }) => from(line),
  };
}
