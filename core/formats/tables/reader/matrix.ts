// The rows of a matrix.
import { example, guess } from '../../../base/notes.ts';
import { option, type Phrase, phrase } from '../../../base/phrase.ts';
import { columnWith, type SchemaColumn, type SchemaRow } from '../../../model/schema.ts';
import { MAX_WEIGHT } from '../../../model/set-system.ts';
import { EDGE_DATA_NOTE } from '../../build.ts';
import { quote } from '../../faults.ts';
import { isNumber } from '../cells/amounts.ts';
import { Totals } from '../cells/numbers.ts';
import type { Row } from '../cells/row.ts';
import type { NamedColumn } from '../faults.ts';
import type { Entities } from './entities.ts';
import { MarkCells } from './filter.ts';
import { Reach } from './reach.ts';
import { type RowReader, type Table, usesValues } from './table.ts';

function expectedMark(cell: string): Phrase {
  const remedy = isNumber(cell)
    ? phrase`; with ${option('atLeast', 'N')}, a pair counts where its number is N or more`
    : '';
  return phrase`0 or 1, yes or no, a tick or nothing${remedy}`;
}

export class MatrixRows implements RowReader {
  private readonly table: Table;
  private readonly bySet: boolean;
  /** What the rows stand for, and what the columns. */
  private readonly down: Entities;
  private readonly across: Entities;
  private readonly label?: SchemaColumn;
  /** The columns that hold the cells, and the index in `across` of each. */
  private members: readonly NamedColumn[] = [];
  private indexes: readonly number[] = [];
  private totals = new Totals(0);
  private readonly marks: MarkCells;
  private readonly reach?: Reach;
  /** Whether there is a distance above the diagonal, and below it, while the rows are named as the columns. */
  private halves?: { above: boolean; below: boolean } = { above: false, below: false };
  private rowCount = 0;

  constructor(table: Table) {
    const { schema, options } = table;
    this.table = table;
    this.bySet = schema.layout === 'set-matrix';
    [this.down, this.across] = this.bySet ? [table.sets, table.elements] : [table.elements, table.sets];
    this.label = columnWith(schema, this.bySet ? 'set' : 'element');
    this.marks = new MarkCells(schema.cells, options.atLeast);
    this.reach = Reach.of(table);
  }

  begin(members: readonly NamedColumn[]): void {
    const { table, across } = this;
    this.members = members;
    this.totals = new Totals(members.length);
    this.indexes = members.map(({ name }) => {
      const known = across.size;
      const index = across.add(name, table.schema.line);
      if (index < known) this.noteTwice('Columns with the same header', quote(name), table.schema.line);
      return index;
    });
  }

  take(row: Row): void {
    const { table, down, label } = this;
    if (label) table.needCell(row, label);
    const id = label ? row.text(label.index) : String(this.rowCount + 1);
    const isKnown = down.ids.find(id) >= 0;
    const odd = label && !isKnown && table.roleOf({ label: id, mayBe: 'any', row, above: this.totals });
    if (odd) {
      this.takeOddRow(odd, row);
      return;
    }
    if (label) table.needId(row, label);
    const counts = table.counts(row);
    this.rowCount++;
    if (!counts && !this.bySet) return;
    const index = down.describe(down.add(id, row.line), row);
    if (isKnown) this.noteTwice('Rows with the same id', `${quote(id)} on ${row.place}`, row.line);
    if (!counts) return;
    if (this.reach) this.takeDistances(this.reach, id, index, row);
    else this.takeMarks(index, row);
  }

  finish(): void {
    const { table, halves, reach, totals } = this;
    const hasEdgeWeights = totals.sum.some((sum, member) => totals.greatest[member] > 1 || sum % 1 !== 0);
    if (hasEdgeWeights && !reach && !table.amounts && table.options.atLeast === undefined)
      table.notes.add(EDGE_DATA_NOTE);
    const isHalf = reach && halves && halves.above !== halves.below && this.down.size === this.across.size;
    reach?.finish(!isHalf);
    if (!isHalf) return;
    const text = 'Only half of the matrix is filled in, so each distance is taken to hold both ways.';
    if (table.isInferred) table.notes.add(guess('half-matrix', text));
    const { length } = table.items;
    for (let i = 0; i < length; i += 2)
      table.add(table.items.data[i + 1], table.items.data[i], table.distances?.data[i / 2]);
  }

  private add(index: number, member: number): void {
    const distance = this.reach?.converted;
    if (this.bySet) this.table.add(this.indexes[member], index, distance, this.marks.amount);
    else this.table.add(index, this.indexes[member], distance, this.marks.amount);
  }

  private takeMarks(index: number, row: Row): void {
    const { table, members, marks } = this;
    for (let member = 0; member < members.length; member++) {
      const column = members[member];
      table.needCell(row, column);
      const mark = marks.read(row, column.index);
      if (mark === undefined) {
        throw table.fault(row, column, marks.numbers?.objection ?? expectedMark(row.text(column.index)));
      }
      if (table.amounts && !(marks.amount >= 0 && marks.amount <= MAX_WEIGHT))
        throw table.fault(row, column, 'an amount: a number from 0');
      this.totals.add(member, marks.amount);
      if (mark) this.add(index, member);
    }
  }

  /** A town reaches itself, even where the diagonal is left blank. */
  private takeDistances(reach: Reach, id: string, index: number, row: Row): void {
    const { members } = this;
    if (this.across.ids.find(id) !== index) this.halves = undefined;
    for (let member = 0; member < members.length; member++) {
      const isNear = reach.isNear(row, members[member]);
      const { distance } = reach;
      const isSelf = Number.isNaN(distance) && members[member].name === id && !/^\d+$/.test(id);
      if (isNear || isSelf) this.add(index, member);
      this.totals.add(member, distance);
      if (this.halves && distance > 0 && member !== index) this.halves[member > index ? 'above' : 'below'] = true;
    }
  }

  /** A total, or a row that describes the columns, such as one of their costs. */
  private takeOddRow(odd: SchemaRow, row: Row): void {
    const { table, across } = this;
    const isIdle = odd.role === 'value' && odd.reason !== 'flag' && !usesValues(table.options);
    if (isIdle || odd.role === 'total' || odd.role === 'remark' || odd.role === 'unused') {
      table.leaveOut(isIdle ? { ...odd, role: 'unused' } : odd, row);
      return;
    }
    const fact = across.factOf(odd);
    for (const [member, column] of this.members.entries()) across.give(fact, this.indexes[member], row, column);
  }

  private noteTwice(subject: string, id: string, line: number): void {
    if (this.table.isInferred)
      this.table.notes.add(guess(subject, phrase`${subject} count as one: ${example(id)}.`, line));
  }
}
