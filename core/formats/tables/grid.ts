// Rows of cells, from CSV or from a workbook's sheet. All that reads tables sees only this.

export type Cells = readonly string[];

export interface Row {
  readonly cells: Cells;
  /** Counted from 1; in a sheet, the row's number. */
  readonly line: number;
}

export type TakeRow = (cells: Cells, line: number) => void;

/** How many rows that are not blank are searched for the header. */
export const MAX_TITLE_LINES = 20;
/** The columns' roles are decided from at most this many rows. */
export const PREVIEW_ROWS = 200;

/** A row that may be a table's first, cut at a delimiter that may be the table's. */
export interface Opening extends Row {
  /** Empty in a sheet. */
  readonly delimiter: string;
  /** The rows above it that are not blank, as text. */
  readonly above: readonly { readonly text: string; readonly line: number }[];
  /** The next rows that are not blank. */
  preview(): readonly Row[];
}

export interface Grid {
  readonly format: (opening: Opening) => 'csv' | 'tsv' | 'xlsx';
  /** Each way in which the table may begin, the earliest row first. */
  readonly openings: readonly Opening[];
  /** Hands `take` each row that is not blank, from the opening's own on. Returns notes on what it met. */
  forEachRow(opening: Opening, take: TakeRow): Promise<string[]>;
}

/** A column as a spreadsheet names it: A to Z, then AA. */
export const columnLetters = (column: number): string =>
  (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

/** A function that does its work at the first call only. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
