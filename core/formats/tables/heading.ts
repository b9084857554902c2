// A row that may be the header, and what the first rows show of each column.
import { isNumber, isUnitLabel } from './amounts.ts';
import { type Cells, lazy, type Opening, type Row } from './grid.ts';
import type { Header } from './layout.ts';
import { isBlank, isDigitMark, isMark, isMissing, isWordMark } from './marks.ts';
import { isRemark, isRule, repeats, rowLabelOf } from './row-kinds.ts';
import { kindOf, stemOf } from './vocabulary.ts';

/** `digits` are 0 and 1, `words` are such as yes and no, and `ticks` are any other marks or a mixture. */
export type Content = 'empty' | 'digits' | 'words' | 'ticks' | 'numbers' | 'text';

function contentOf(cells: Cells): Content {
  if (cells.length === 0) return 'empty';
  if (cells.every(isDigitMark)) return 'digits';
  if (cells.every(isWordMark)) return 'words';
  if (cells.every(isMark)) return 'ticks';
  const present = cells.filter((cell) => !isMissing(cell));
  return 2 * present.filter(isNumber).length > present.length || present.length === 0 ? 'numbers' : 'text';
}

/** Whether the row below the header leaves the first column's cell blank or repeats it, and holds only text. */
function continuesHeader(header: Cells, next: Cells): boolean {
  const first = header.findIndex(Boolean);
  const isText = (cell: string): boolean =>
    isUnitLabel(cell) || !(isNumber(cell) || isDigitMark(cell) || isWordMark(cell));
  const startsBlank = !next[first] || next[first] === header[first] || /^([([].*[)\]]|units?|-)$/i.test(next[first]);
  return startsBlank && !repeats(header, next) && next.every(isText);
}

/** A merged cell such as "Covers" may span the columns that the row below names. */
function namesColumns(header: Cells, next: Cells): boolean {
  const isSpanned = (column: number): boolean => !header[column] || header[column] === header[column - 1];
  return next.some((cell, column) => column > 0 && cell !== '' && !isMark(cell) && isSpanned(column));
}

/** Below a pivot table's header, pandas gives the name of the rows' ids a row of its own. */
function namesIndex(header: Cells, next: Cells): boolean {
  const [across, down] = [kindOf(header[0] ?? ''), kindOf(next[0])];
  const isAlone = header.length > 2 && next.length === header.length && next.slice(1).every((cell) => cell === '');
  return isAlone && across !== undefined && down !== undefined && across !== down && /^[\p{L}_]+$/u.test(next[0]);
}

/** An id without its numbers, which ids of one kind share. */
const shapeOf = (id: string): string => id.replace(/\d+/g, '0');

export class Heading implements Header {
  readonly opening: Opening;
  readonly line: number;
  readonly delimiter: string;
  readonly cells: Cells;
  readonly stems: Cells;
  readonly units: Cells = [];
  /** How many rows the header takes. */
  readonly rowCount: number = 1;
  /** The first rows below it. */
  readonly allRows: readonly Row[];
  /** The same without totals, remarks and the like. */
  readonly rows: readonly Row[];
  private readonly contents: (() => Content)[];

  /** Without a header, the opening is the first row of data and the columns are numbered. */
  constructor(opening: Opening, hasHeader = true) {
    this.opening = opening;
    this.line = opening.line;
    this.delimiter = opening.delimiter;
    this.cells = hasHeader ? opening.cells : opening.cells.map((_, column) => String(column + 1));
    const below = [...(hasHeader ? [] : [opening]), ...opening.preview()].filter(({ cells }) => !isRule(cells));
    if (!hasHeader) this.rowCount = 0;
    else if (below.length > 1 && namesIndex(this.cells, below[0].cells)) {
      this.cells = this.cells.with(0, below[0].cells[0]);
      this.rowCount++;
      below.shift();
    }
    for (; hasHeader && below.length > 1 && continuesHeader(this.cells, below[0].cells); this.rowCount++) {
      const next = below[0].cells;
      const isUnit = (cell: string, column: number): boolean =>
        !cell || cell === this.cells[column] || isUnitLabel(cell);
      if (next.every(isUnit)) this.units = next;
      else if (!namesColumns(this.cells, next)) break;
      else this.cells = next.map((cell, column) => (isUnit(cell, column) ? (this.cells[column] ?? '') : cell));
      below.shift();
    }
    this.stems = this.cells.map(stemOf);
    this.allRows = below.filter(({ cells }) => !isRemark(cells) && !(hasHeader && repeats(opening.cells, cells)));
    const plain = this.allRows.filter(({ cells }) => !rowLabelOf(cells.find(Boolean) ?? ''));
    this.rows = plain.length > 0 ? plain : this.allRows;
    this.contents = this.cells.map((_, column) => lazy(() => contentOf(this.values(column))));
  }

  /** A column's first cells, without blanks and dashes. */
  values(column: number): string[] {
    return this.rows.map(({ cells }) => cells[column] ?? '').filter((cell) => !isBlank(cell));
  }

  content(column: number): Content {
    return this.contents[column]();
  }

  holdsNumbers(column: number): boolean {
    return ['numbers', 'digits'].includes(this.content(column));
  }

  holdsMarks(column: number): boolean {
    return ['digits', 'words', 'ticks'].includes(this.content(column));
  }

  /** Whether many rows share an id, as in a table of pairs and never in a matrix. */
  repeatsIds(column: number): boolean {
    return new Set(this.values(column)).size <= 0.8 * this.rows.length;
  }

  /** The first row whose cell in `column` differs from that of an earlier row with the same cell in `key`. */
  firstVariation(column: number, key: number): Row | undefined {
    const seen = new Map<string, string>();
    let id = '';
    return this.rows.find(({ cells }) => {
      id = cells[key] || id;
      if (!cells[column]) return false;
      if (!seen.has(id)) seen.set(id, cells[column]);
      return seen.get(id) !== cells[column];
    });
  }

  /** Whether the row is like those below it: an id of its first two comes again, or is numbered as they are. */
  isData(): boolean {
    const isLikeOthers = (column: number): boolean => {
      const cell = this.cells[column];
      return !isMark(cell) && this.values(column).some((id) => shapeOf(id) === shapeOf(cell));
    };
    const isLabelled = (column: number): boolean => this.content(column) === 'text';
    return this.cells[0] !== '' && (isLikeOthers(0) || (isLabelled(1) && isLikeOthers(1)));
  }

  /** A title may hold the words of a header, but it is not as wide as the rows below. */
  isAsWideAsItsRows(): boolean {
    return this.allRows[0]?.cells.length === this.cells.length;
  }

  /** Whether nearly every column that is in use has a header. A matrix's corner may have none. */
  couldBeHeader(): boolean {
    const isUsed = (column: number): boolean => this.rows.some(({ cells }) => cells[column]);
    const unnamed = this.cells.filter((cell, column) => !cell && isUsed(column)).length;
    const named = this.cells.filter(Boolean).length;
    return this.isAsWideAsItsRows() && named > 1 && unnamed <= (this.cells[0] ? Math.floor(named / 3) : 1);
  }
}
