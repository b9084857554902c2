// A sheet as a grid. Its first rows are held, and the rest are streamed.
import type { Chunks } from '../input/chunks.ts';
import { readXml } from '../input/xml.ts';
import { tooLarge } from '../limits.ts';
import type { ReadOptions } from '../options.ts';
import { type Grid, MAX_TITLE_LINES, type Opening, PREVIEW_ROWS, type Row, type TakeRow } from '../tables/grid.ts';
import type { Book, Sheet } from './book.ts';
import { Merges } from './merges.ts';
import { SheetRows } from './sheet-rows.ts';

const MAX_SHEET_BYTES = 2 ** 31;
/** Empty cells take no room in the file. A sheet may have this many, and {@link CELLS_PER_BYTE} for each byte of it. */
const FREE_CELLS = 2 ** 26;
const CELLS_PER_BYTE = 8;
/** The head of a wide sheet ends after this many cells, once it has a few rows below any title. */
const HEAD_CELLS = 2 ** 16;
const FEWEST_HEAD_ROWS = MAX_TITLE_LINES + 6;

/** Ends the reading of a sheet's head. */
class HeadIsRead extends Error {}

function padded(cells: string[], width: number): string[] {
  while (cells.length < width) cells.push('');
  return cells;
}

export class SheetGrid implements Grid {
  readonly name: string;
  openings: readonly Opening[] = [];
  /** A cell of the head whose formula was never calculated. */
  uncalculated?: string;
  private readonly book: Book;
  private readonly part: string;
  private readonly hasDecimalComma: boolean;
  private width = 0;

  private constructor(book: Book, { name, part }: Sheet, options: ReadOptions) {
    this.book = book;
    this.name = name;
    this.part = part;
    this.hasDecimalComma = options.decimal === 'comma';
  }

  static async of(book: Book, sheet: Sheet, options: ReadOptions): Promise<SheetGrid> {
    const grid = new SheetGrid(book, sheet, options);
    const head = await grid.readHead();
    const rows = head.map(({ cells, line }) => ({ cells: padded(cells, grid.width), line }));
    grid.openings = rows.slice(0, MAX_TITLE_LINES).map((row, i) => ({
      ...row,
      delimiter: '',
      above: rows.slice(0, i).map(({ cells, line }) => ({ text: cells.filter(Boolean).join(', '), line })),
      preview: (): Row[] => rows.slice(i + 1, i + 1 + PREVIEW_ROWS),
    }));
    return grid;
  }

  format(): 'xlsx' {
    return 'xlsx';
  }

  async forEachRow(opening: Opening, take: TakeRow): Promise<string[]> {
    const merges = await Merges.of(this.bytes());
    let allowance = FREE_CELLS + CELLS_PER_BYTE * (this.book.archive.sizeOf(this.part) ?? 0);
    const rows = new SheetRows(this.book, this.hasDecimalComma, (cells, line) => {
      if (line < opening.line || cells.length === 0) return;
      allowance -= padded(cells, this.width).length + merges.fill(cells, line);
      if (allowance < 0)
        throw tooLarge('found a sheet that is nearly all empty cells: save it as CSV, with a row for each pair', line);
      take(cells, line);
    });
    await readXml(this.bytes(), rows);
    this.uncalculated ??= rows.uncalculated;
    const hidden = [rows.hiddenRows > 0 && 'rows', rows.hasHiddenColumns && 'columns'].filter(Boolean);
    return hidden.length > 0
      ? [
          `The sheet has hidden ${hidden.join(' and ')}, which are read like the rest: delete any that should not count.`,
        ]
      : [];
  }

  private bytes(): Chunks {
    return this.book.archive.part(this.part, MAX_SHEET_BYTES);
  }

  private async readHead(): Promise<{ cells: string[]; line: number }[]> {
    const head: { cells: string[]; line: number }[] = [];
    const rows = new SheetRows(this.book, this.hasDecimalComma, (cells, line) => {
      if (cells.length > 0) head.push({ cells, line });
      this.width = Math.max(this.width, cells.length);
      const isEnough = head.length >= FEWEST_HEAD_ROWS && head.length * this.width > HEAD_CELLS;
      if (isEnough || head.length > MAX_TITLE_LINES + PREVIEW_ROWS) throw new HeadIsRead();
    });
    await readXml(this.bytes(), rows).catch((error) => {
      if (!(error instanceof HeadIsRead)) throw error;
    });
    this.uncalculated = rows.uncalculated;
    return head;
  }
}
