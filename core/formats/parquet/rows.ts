// The rows of some row groups, put together from the columns that have a role.
import pMap from 'p-map';
import { viewOf } from '../../model/name-table.ts';
import { quote } from '../faults.ts';
import type { StoredFile } from '../input/stored.ts';
import type { Start } from '../tables/cells/grid.ts';
import { needsOf, unfitColumn } from '../tables/cells/records.ts';
import { BATCH_ROWS, type CodedCells, Row, type TakeRow, type Texts } from '../tables/cells/row.ts';
import { type Cells, cellsOf } from './column.ts';
import { damaged } from './faults.ts';
import type { Footer, ParquetColumn } from './footer.ts';
import { PageReader } from './pages.ts';

/** How many columns are fetched at once. */
const FETCHES = 8;

const NO_CELLS: Cells = {
  texts: { bytes: new Uint8Array(0), from: new Int32Array(0), to: new Int32Array(0) },
  codes: new Int32Array(0),
  isDictionary: false,
};

/** A column that is being read. */
class Cursor {
  readonly index: number;
  readonly column: ParquetColumn;
  private rest?: AsyncGenerator<Cells>;
  cells = NO_CELLS;
  /** The first of the cells that no row has yet. */
  at = 0;
  /** Its own part of the rows' bytes, and the texts that lie there. */
  base = 0;
  room = 0;
  held?: Texts;

  constructor(index: number, column: ParquetColumn) {
    this.index = index;
    this.column = column;
  }

  get left(): number {
    return this.cells.codes.length - this.at;
  }

  begin(chunk: AsyncGenerator<Cells>): void {
    this.rest = chunk;
    this.at = this.cells.codes.length;
  }

  /** Returns whether there were more cells. */
  async advance(): Promise<boolean> {
    this.cells = (await this.rest?.next())?.value ?? NO_CELLS;
    this.at = 0;
    return this.left > 0;
  }
}

/** A row's cells are ranges of one buffer. So each column's page or dictionary is copied into one, and no cell is. */
class RowBatches {
  private readonly cursors: readonly Cursor[];
  private readonly rows: readonly Row[];
  private readonly coded: (CodedCells | undefined)[] = [];
  private bytes = Buffer.alloc(0);

  constructor(cursors: readonly Cursor[], width: number) {
    this.cursors = cursors;
    this.rows = Array.from({ length: BATCH_ROWS }, (_, position) => {
      const row = new Row();
      for (let column = 0; column < width; column++) row.add(0, 0);
      row.position = position;
      row.coded = this.coded;
      return row;
    });
  }

  /** Call whenever a cursor has advanced. */
  hold(): void {
    if (this.cursors.some(({ cells, room }) => cells.texts.bytes.length > room)) this.grow();
    for (const cursor of this.cursors) {
      const { texts } = cursor.cells;
      if (cursor.held !== texts) this.bytes.set(texts.bytes, cursor.base);
      cursor.held = texts;
    }
  }

  /** Hands over the next `count` rows that are not blank, which all cursors hold. */
  handOver(count: number, firstLine: number, take: TakeRow): void {
    const batch = this.rows.slice(0, count);
    for (const cursor of this.cursors) {
      const { index, base, at } = cursor;
      const { texts, codes, isDictionary } = cursor.cells;
      const { from, to } = texts;
      for (let i = 0; i < count; i++) {
        const code = codes[at + i];
        batch[i].from[index] = code < 0 ? base : base + from[code];
        batch[i].to[index] = code < 0 ? base : base + to[code];
      }
      this.coded[index] = isDictionary ? { dictionary: texts, codes: codes.subarray(at, at + count) } : undefined;
      cursor.at += count;
    }
    for (const row of batch) {
      row.batch = batch;
      row.line = firstLine + row.position;
      if (row.firstFilled() >= 0) take(row);
    }
  }

  private grow(): void {
    let length = 0;
    for (const cursor of this.cursors) {
      cursor.base = length;
      cursor.room = Math.max(cursor.room, Math.ceil(1.25 * cursor.cells.texts.bytes.length));
      cursor.held = undefined;
      length += cursor.room;
    }
    this.bytes = Buffer.allocUnsafeSlow(length);
    const view = viewOf(this.bytes);
    for (const row of this.rows) Object.assign(row, { bytes: this.bytes, view });
  }
}

const unevenColumn = ({ column }: Cursor): Error =>
  damaged(`the column ${quote(column.name)} has another number of rows than its row group`);

interface Selection extends Pick<Footer, 'columns' | 'groups'> {
  /** Of each group. */
  readonly mostRows?: number;
}

/** A row's line is its number in the file, from 1. */
export async function scanRowGroups(
  file: StoredFile,
  { columns, groups, mostRows = Number.POSITIVE_INFINITY }: Selection,
  start: Start,
  take: TakeRow,
): Promise<void> {
  const cursors = needsOf(start, columns.length).flatMap((need, index) => {
    const { name, shape } = columns[index];
    if (need === 'nothing' || (need === 'any' && shape === 'nested')) return [];
    if (need !== 'any' && shape !== 'value' && shape !== need) throw unfitColumn(name, shape, need);
    return [new Cursor(index, columns[index])];
  });
  const reader = new PageReader(file);
  const batches = new RowBatches(cursors, columns.length);
  const advance = async (cursor: Cursor): Promise<void> => {
    if (cursor.left === 0 && !(await cursor.advance())) throw unevenColumn(cursor);
  };
  for (const { rows: allRows, rowsBefore, chunks } of groups) {
    const rows = Math.min(allRows, mostRows);
    for (const cursor of cursors) {
      const { column } = cursor;
      cursor.begin(cellsOf({ reader, column, chunk: chunks[column.leaf], mark: start.decimal }));
    }
    for (let row = 0; row < rows; ) {
      await pMap(cursors, advance, { concurrency: FETCHES });
      batches.hold();
      const end = cursors.reduce((least, { left }) => Math.min(least, row + left), rows);
      for (; row < end; row = Math.min(end, row + BATCH_ROWS))
        batches.handOver(Math.min(BATCH_ROWS, end - row), rowsBefore + row + 1, take);
    }
    if (rows < allRows) continue;
    for (const cursor of cursors) if (cursor.left > 0 || (await cursor.advance())) throw unevenColumn(cursor);
  }
}
