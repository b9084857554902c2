// The rows of a table of pairs. A row may also list several elements, or several sets.
import { example, guess } from '../../../base/notes.ts';
import { option, phrase } from '../../../base/phrase.ts';
import { columnsWith, columnWith, type SchemaColumn } from '../../../model/schema.ts';
import { MAX_WEIGHT } from '../../../model/set-system.ts';
import { quote } from '../../faults.ts';
import { Byte } from '../../input/tokenize.ts';
import { splitList } from '../cells/lists.ts';
import { isBlank } from '../cells/marks.ts';
import { NumberCells } from '../cells/numbers.ts';
import { ITEM_MARK, isRecords } from '../cells/records.ts';
import type { Row } from '../cells/row.ts';
import { quoteColumn } from '../faults.ts';
import { Reach } from './reach.ts';
import type { RowReader, Table } from './table.ts';

/** A count in a row of totals, such as "12" or "12 towns", is at most this long. */
const LONGEST_COUNT = 24;
const COUNT = /^\d+( \p{L}+)?$/u;
/** What exports write for a missing value. */
const NULL = /^(-|#?n\/a|nan|null|none|\\N|<na>)$/i;
const LONGEST_NULL = 4;
const SEPARATES = new Uint8Array(256).map((_, byte) => Number(';|,\n'.includes(String.fromCharCode(byte))));

const listsIds = ({ separator, isRagged }: SchemaColumn): boolean => Boolean(separator) || isRagged === true;

export class PairRows implements RowReader {
  private readonly table: Table;
  private readonly set: SchemaColumn;
  private readonly element: SchemaColumn;
  private readonly allElements: readonly SchemaColumn[];
  private readonly file?: SchemaColumn;
  private readonly distance?: SchemaColumn;
  private readonly reach?: Reach;
  private readonly hasOnePair: boolean;
  private readonly amount?: { readonly column: SchemaColumn; readonly cells: NumberCells };
  private lastSet = -1;
  private lastElement = -1;

  constructor(table: Table) {
    const { schema } = table;
    this.table = table;
    this.set = columnWith(schema, 'set') as SchemaColumn;
    this.allElements = columnsWith(schema, 'element');
    this.element = this.allElements[0];
    this.file = columnWith(schema, 'file');
    this.distance = columnWith(schema, 'distance');
    this.reach = Reach.of(table);
    const column = columnWith(schema, 'amount');
    this.amount = column && { column, cells: new NumberCells(column.numbers) };
    this.hasOnePair = !listsIds(this.set) && !listsIds(this.element) && this.allElements.length === 1;
  }

  take(row: Row): void {
    const { table, reach, set, element } = this;
    if (!set.isRagged) table.needCell(row, set);
    if (!element.isRagged) table.needCell(row, element);
    if (this.mayBeTotal(row)) {
      const label = row.text(set.index) || row.text(element.index);
      if (table.leavesOut({ label, mayBe: 'total' }, row)) return;
    }
    const hasElement = !row.isEmpty(element.index) || element.fillsDown === true;
    const isNear = !reach || (hasElement && reach.isNear(row, this.distance as SchemaColumn));
    const counts = table.counts(row) && isNear;
    if (this.hasOnePair) this.takePair(row, hasElement, counts);
    else this.takeLists(row, counts);
  }

  finish(): void {
    this.reach?.finish();
  }

  /** A total lacks a set or an element, or else has a count where the others have words. */
  private mayBeTotal(row: Row): boolean {
    const { set, element } = this;
    const size = row.sizeOf(element.index);
    if (row.isEmpty(set.index)) return !listsIds(set) || size === 0;
    if (size === 0) return this.allElements.every(({ index }) => row.isEmpty(index));
    const first = row.bytes[row.from[element.index]];
    if ((first - Byte.Zero) >>> 0 < 10) {
      return element.holdsWords === true && size <= LONGEST_COUNT && COUNT.test(row.text(element.index));
    }
    return size <= 3 && (first < Byte.Zero || first > 0x7f) && isBlank(row.text(element.index));
  }

  /** A row that does not count still names its set and its element. */
  private takePair(row: Row, hasElement: boolean, counts: boolean): void {
    const { table } = this;
    const { elements } = table;
    const set = this.takeSet(row);
    if (!hasElement) {
      this.noteEmpty(row, this.element, 'set');
      return;
    }
    const known = elements.size;
    this.lastElement =
      this.file && !row.isEmpty(this.element.index)
        ? this.addElement(row.text(this.element.index), row)
        : table.idOrAbove(row, this.element, elements, this.lastElement);
    elements.describe(this.lastElement, row);
    if (this.lastElement === known) this.checkNewElement(row);
    if (counts && set >= 0) table.add(this.lastElement, set, this.reach?.converted, this.amountIn(row));
  }

  private amountIn(row: Row): number {
    if (!this.amount) return 1;
    const { column, cells } = this.amount;
    const amount = cells.read(row, column.index);
    const { unit, currency } = cells.amount ?? {};
    const isLikeOthers =
      amount === 0 || (unit === cells.style.cellUnit && (currency ?? cells.style.currency) === cells.style.currency);
    if (amount >= 0 && amount <= MAX_WEIGHT && isLikeOthers) return Math.abs(amount);
    throw this.table.fault(row, column, cells.objection ?? 'an amount: a number from 0, in one unit throughout');
  }

  private noteEmpty(row: Row, column: SchemaColumn, named: 'set' | 'element'): void {
    const text = phrase`A row with an empty cell under ${quoteColumn(column)} only names its ${named}: ${example(row.place)}.`;
    this.table.notes.add(guess(`no-${column.role}`, text, row.line));
  }

  /** -1 for a NULL, which an outer join leaves beside an element that no set holds. */
  private takeSet(row: Row): number {
    const { table, set } = this;
    if (row.isEmpty(set.index) && !set.fillsDown && isRecords(table.schema)) {
      this.noteEmpty(row, set, 'element');
      return -1;
    }
    const known = table.sets.size;
    this.lastSet = table.idOrAbove(row, set, table.sets, this.lastSet);
    if (this.lastSet === known) this.noteNull(row, set);
    return table.sets.describe(this.lastSet, row);
  }

  private takeLists(row: Row, counts: boolean): void {
    const { table } = this;
    const { sets, elements } = table;
    const setsOfRow = listsIds(this.set)
      ? this.idsIn(row, this.set).map((id) => sets.describe(sets.add(id, row.line), row))
      : [this.takeSet(row)].filter((set) => set >= 0);
    // An element that no set lists still needs a cover.
    for (const column of this.allElements) {
      for (const id of this.idsIn(row, column)) {
        const element = elements.describe(this.addElement(id, row), row);
        if (counts) for (const set of setsOfRow) table.add(element, set, this.reach?.converted, this.amountIn(row));
      }
    }
  }

  private idsIn(row: Row, { index, separator, isRagged }: SchemaColumn): string[] {
    const partsOf = (cell: string): string[] => (separator ? splitList(cell, separator) : [cell]);
    const ids = isRagged ? row.texts().slice(index).flatMap(partsOf) : partsOf(row.text(index));
    return separator === ITEM_MARK ? ids : ids.filter((id) => !isBlank(id));
  }

  private addElement(id: string, row: Row): number {
    const { table, file } = this;
    if (file) table.needId(row, file);
    return table.elements.add(file ? `${row.text(file.index)}:${id}` : id, row.line);
  }

  /** Ids stay as they are written, but one that holds a separator where none above did may be a list. */
  private checkNewElement(row: Row): void {
    const { index, separator } = this.element;
    this.noteNull(row, this.element);
    if (separator !== undefined) return;
    let at = row.from[index];
    while (at < row.to[index] && SEPARATES[row.bytes[at]] === 0) at++;
    if (at === row.to[index]) return;
    const cell = `${quote(row.text(index))} under ${quoteColumn(this.element)} on ${row.place}`;
    const text = phrase`${cell} is taken for one id; ${option('listSeparator')} says whether such cells are lists.`;
    this.table.notes.add(guess('late-list', text, row.line));
  }

  private noteNull(row: Row, column: SchemaColumn): void {
    if (row.sizeOf(column.index) > LONGEST_NULL || !NULL.test(row.text(column.index))) return;
    const cell = `${quote(row.text(column.index))} under ${quoteColumn(column)} on ${row.place}`;
    const text = `${cell} is taken for an id; delete such rows if it means none.`;
    if (this.table.isInferred) this.table.notes.add(guess(`null ${column.index}`, text, row.line));
  }
}
