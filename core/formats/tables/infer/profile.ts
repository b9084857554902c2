// What a sample of the rows shows of each column: its type, whether it repeats, and what determines it.
import { isNumber } from '../cells/amounts.ts';
import { isBlank, isDigitMark, isMark, isMissing, isWordMark, markOf } from '../cells/marks.ts';
import { ITEM_MARK } from '../cells/records.ts';
import type { TextRow } from '../cells/row.ts';
import { quoteColumn } from '../faults.ts';
import { Heading } from './words.ts';

/** `digits` are 0 and 1, `words` are such as yes and no, and `ticks` are any other marks or a mixture. */
export type CellType = 'empty' | 'digits' | 'words' | 'ticks' | 'numbers' | 'text';

/** Numbers and text go by the majority, so that a faulty cell is refused where it stands. */
export function typeOf(cells: readonly string[]): CellType {
  const distinct = [...new Set(cells)].filter((cell) => !isBlank(cell));
  if (distinct.length === 0) return 'empty';
  if (distinct.every(isDigitMark)) return 'digits';
  if (distinct.every(isWordMark)) return 'words';
  if (distinct.every(isMark)) return 'ticks';
  const present = cells.filter((cell) => !isMissing(cell));
  const numbers = new Set(distinct.filter(isNumber));
  const numberCount = present.filter((cell) => numbers.has(cell)).length;
  return 2 * numberCount > present.length || present.length === 0 ? 'numbers' : 'text';
}

export const isTypeOfMarks = (type: CellType): boolean => type === 'digits' || type === 'words' || type === 'ticks';

export class Column extends Heading {
  readonly index: number;
  /** Its cell in a row of units. */
  readonly unitCell: string;
  readonly rows: readonly TextRow[];
  /** Its cells without the blanks and dashes. */
  readonly values: readonly string[];
  readonly type: CellType;
  readonly distinct: ReadonlySet<string>;

  constructor(index: number, name: string, unitCell: string, rows: readonly TextRow[]) {
    super(name);
    this.index = index;
    this.unitCell = unitCell;
    this.rows = rows;
    this.values = rows.map((row) => this.cellIn(row)).filter((cell) => !isBlank(cell));
    this.type = typeOf(this.values);
    this.distinct = new Set(this.values);
  }

  get quoted(): string {
    return quoteColumn(this);
  }

  get holdsMarks(): boolean {
    return isTypeOfMarks(this.type);
  }

  /** Whether the format itself says that its cells are lists. */
  get hasItems(): boolean {
    return this.values.some((cell) => cell.startsWith(ITEM_MARK));
  }

  get holdsNumbers(): boolean {
    return this.type === 'numbers' || this.type === 'digits';
  }

  get holdsWholeNumbers(): boolean {
    return this.values.every((cell) => /^[\d ]+$/.test(cell));
  }

  /** Whether many rows share an id, as in a table of pairs and never in a matrix. */
  get repeats(): boolean {
    return this.distinct.size <= 0.8 * this.rows.length;
  }

  /** Whether each row has an id of its own. */
  get isKey(): boolean {
    return this.distinct.size === this.rows.length;
  }

  cellIn({ cells }: TextRow): string {
    return cells[this.index] ?? '';
  }

  /** The first row whose cell differs from that of an earlier row with the same cell under `key`. */
  variationWithin(key: Column): TextRow | undefined {
    const seen = new Map<string, string>();
    let id = '';
    return this.rows.find((row) => {
      // Among marks, an empty cell says no.
      const cell = this.holdsMarks ? String(markOf(this.cellIn(row))) : this.cellIn(row);
      id = key.cellIn(row) || id;
      if (cell === '') return false;
      if (!seen.has(id)) seen.set(id, cell);
      return seen.get(id) !== cell;
    });
  }
}
