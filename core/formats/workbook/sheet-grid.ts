// A sheet as a grid. Its first rows are held, and the rest are streamed.
import { type Note, remark } from '../../base/notes.ts';
import type { Chunks } from '../input/chunks.ts';
import { readXml } from '../input/xml.ts';
import { tooLarge } from '../limits.ts';
import { type Grid, gridOfHead, MAX_TITLE_ROWS, SAMPLE_ROWS, type Start } from '../tables/cells/grid.ts';
import { Row, type TakeRow, type TextRow } from '../tables/cells/row.ts';
import type { Book, Sheet } from './book.ts';
import { Merges } from './merges.ts';
import { SheetRows } from './sheet-rows.ts';

const MAX_SHEET_BYTES = 2 ** 31;
/** Empty cells take no room in the file. A sheet may have this many, and {@link CELLS_PER_BYTE} for each byte of it. */
const FREE_CELLS = 2 ** 26;
const CELLS_PER_BYTE = 8;
/** The head of a wide sheet ends after this many cells, once it has a few rows below any title. */
const HEAD_CELLS = 2 ** 18;
const FEWEST_HEAD_ROWS = MAX_TITLE_ROWS + 6;

/** Ends the reading of a sheet's head. */
class HeadIsRead extends Error {}

function padded(cells: string[], width: number): string[] {
  while (cells.length < width) cells.push('');
  return cells;
}

export class SheetGrid implements Grid {
  readonly format = 'xlsx';
  readonly sheet: string;
  /** A cell of the head whose formula was never calculated. */
  uncalculated?: string;
  private readonly book: Book;
  private readonly path: string;
  private readonly hasDecimalComma: boolean;
  private head = gridOfHead([]);
  private width = 0;

  private constructor(book: Book, { name, part }: Sheet, hasDecimalComma: boolean) {
    this.book = book;
    this.sheet = name;
    this.path = part;
    this.hasDecimalComma = hasDecimalComma;
  }

  static async of(book: Book, sheet: Sheet, hasDecimalComma: boolean): Promise<SheetGrid> {
    const grid = new SheetGrid(book, sheet, hasDecimalComma);
    const rows = await grid.readHead();
    grid.head = gridOfHead(rows.map(({ cells, line }) => ({ cells: padded(cells, grid.width), line })));
    return grid;
  }

  get firstLines(): Grid['firstLines'] {
    return this.head.firstLines;
  }

  candidatesAt(line: number): ReturnType<Grid['candidatesAt']> {
    return this.head.candidatesAt(line, []);
  }

  sample(start: Start): Promise<TextRow[]> {
    return this.head.sample(start);
  }

  async scan(start: Start, take: TakeRow): Promise<Note[]> {
    const merges = await Merges.of(this.bytes());
    let allowance = FREE_CELLS + CELLS_PER_BYTE * (this.book.archive.sizeOf(this.path) ?? 0);
    const row = new Row();
    const rows = new SheetRows(this.book, this.hasDecimalComma, (cells, line) => {
      if (line < start.line || cells.length === 0) return;
      allowance -= padded(cells, this.width).length + merges.fill(cells, line);
      if (allowance < 0)
        throw tooLarge('found a sheet that is nearly all empty cells: save it as CSV, with a row for each pair', line);
      take(row.setTo({ cells, line }));
    });
    await readXml(this.bytes(), rows);
    this.uncalculated ??= rows.uncalculated;
    const hidden = [rows.hiddenRows > 0 && 'rows', rows.hasHiddenColumns && 'columns'].filter(Boolean).join(' and ');
    const text = `The sheet has hidden ${hidden}, which are read like the rest: delete any that should not count.`;
    return hidden === '' ? [] : [remark('hidden', text)];
  }

  private bytes(): Chunks {
    return this.book.archive.part(this.path, MAX_SHEET_BYTES);
  }

  private async readHead(): Promise<{ cells: string[]; line: number }[]> {
    const head: { cells: string[]; line: number }[] = [];
    const rows = new SheetRows(this.book, this.hasDecimalComma, (cells, line) => {
      if (cells.length > 0) head.push({ cells, line });
      this.width = Math.max(this.width, cells.length);
      const isEnough = head.length >= FEWEST_HEAD_ROWS && head.length * this.width > HEAD_CELLS;
      if (isEnough || head.length >= SAMPLE_ROWS) throw new HeadIsRead();
    });
    await readXml(this.bytes(), rows).catch((error) => {
      if (!(error instanceof HeadIsRead)) throw error;
    });
    this.uncalculated = rows.uncalculated;
    return head;
  }
}
