// The rows of a matrix.
import { EDGE_DATA_NOTE } from '../build.ts';
import { quote } from '../faults.ts';
import { Reach } from '../sites/reach.ts';
import { isNumber } from './amounts.ts';
import type { FactName } from './facts.ts';
import type { Cells } from './grid.ts';
import { columnsWith, type LayoutOf } from './layout.ts';
import { isBlank, isMark, markOf } from './marks.ts';
import { isAmountOfDemand, usesValues } from './other-columns.ts';
import { mentionsTotal, type RowLabel, rowLabelOf } from './row-kinds.ts';
import type { Side } from './side.ts';
import type { Table } from './table.ts';

function expectedMark(cell: string): string {
  const remedy = isNumber(cell) ? '; with --at-least N, a pair counts where its number is N or more' : '';
  return `0 or 1, yes or no, a tick or nothing${remedy}`;
}

export class MatrixRows {
  private readonly table: Table;
  private readonly bySet: boolean;
  /** What the rows stand for, and what the columns. */
  private readonly down: Side;
  private readonly across: Side;
  private readonly id: number;
  private readonly weight: number;
  private readonly members: readonly number[];
  /** The index in `across` of each member. */
  private readonly indexes: readonly number[];
  /** How many rows have had a yes for each member. */
  private readonly yesCounts: Int32Array;
  private readonly reach?: Reach;
  /** Whether there is a distance above the diagonal, and below it, while the rows are named as the columns. */
  private halves?: { above: boolean; below: boolean } = { above: false, below: false };
  private rowCount = 0;
  private hasEdgeWeights = false;

  constructor(table: Table, layout: LayoutOf<'matrix'>) {
    const { within } = table.options;
    const { cells, line } = layout.header;
    this.table = table;
    this.bySet = layout.rowsAre === 'sets';
    [this.down, this.across] = this.bySet ? [table.sets, table.elements] : [table.elements, table.sets];
    this.id = layout.roles.indexOf(this.bySet ? 'set' : 'element');
    this.weight = layout.roles.indexOf('weight');
    this.members = columnsWith(layout, 'member');
    this.indexes = this.members.map((column) => this.across.add(cells[column], line));
    this.yesCounts = new Int32Array(this.members.length);
    this.reach = within === undefined ? undefined : new Reach(table, within);
  }

  take(cells: Cells, line: number): void {
    const { table, down } = this;
    const id = this.id < 0 ? String(this.rowCount + 1) : table.cell(cells, this.id, line);
    const label = rowLabelOf(id || (cells.find(Boolean) ?? ''));
    if (label && this.takeLabelled(label, id, cells, line)) return;
    if (!this.reach && ((id === '' && this.holdsAmounts(cells)) || this.addsUp(id, cells))) {
      table.skipTotal(id, line);
      return;
    }
    if (id === '') throw table.fault(cells, this.id, line, 'an id');
    const counts = table.counts(cells, line);
    this.rowCount++;
    if (!counts && !this.bySet) return;
    const known = down.ids.size;
    const row = down.addRow(id, cells, line);
    if (row < known)
      table.note('twice', `${quote(id)} on line ${line}`, (ids) => `Rows with the same id count as one: ${ids}.`);
    if (!counts) return;
    if (this.reach) this.takeDistances(this.reach, id, row, cells, line);
    else this.takeMarks(row, cells, line);
  }

  finish(): void {
    const { table, halves } = this;
    if (this.hasEdgeWeights && table.options.atLeast === undefined) table.notes.push(EDGE_DATA_NOTE);
    const isHalf = this.reach && halves && halves.above !== halves.below && this.down.ids.size === this.across.ids.size;
    this.reach?.finish(!isHalf);
    if (!isHalf) return;
    table.notes.push('Only half of the matrix is filled in, so each distance is taken to hold both ways.');
    const { length } = table.items;
    for (let i = 0; i < length; i += 2) table.add(table.items.data[i + 1], table.items.data[i]);
  }

  private add(row: number, member: number): void {
    if (this.bySet) this.table.add(this.indexes[member], row);
    else this.table.add(row, this.indexes[member]);
  }

  private takeMarks(row: number, cells: Cells, line: number): void {
    const { table, members } = this;
    for (let member = 0; member < members.length; member++) {
      const mark = table.markIn(cells, members[member], line);
      if (mark === undefined) throw table.fault(cells, members[member], line, expectedMark(cells[members[member]]));
      if (!mark) continue;
      this.hasEdgeWeights ||= table.readsAmounts && !isMark(cells[members[member]]);
      this.yesCounts[member]++;
      this.add(row, member);
    }
  }

  /** A town reaches itself, even where the diagonal is left blank. */
  private takeDistances(reach: Reach, id: string, row: number, cells: Cells, line: number): void {
    const { members } = this;
    if (this.across.ids.find(id) !== row) this.halves = undefined;
    for (let member = 0; member < members.length; member++) {
      const distance = reach.distance(cells, members[member], line);
      const isSelf =
        Number.isNaN(distance) && this.table.layout.header.cells[members[member]] === id && !/^\d+$/.test(id);
      if (isSelf || reach.isNear(distance)) this.add(row, member);
      if (this.halves && distance > 0 && member !== row) this.halves[member > row ? 'above' : 'below'] = true;
    }
  }

  private holdsAmounts(cells: Cells): boolean {
    return this.members.some((column) => isNumber(cells[column] ?? '') && !isMark(cells[column]));
  }

  /** Whether the row counts the marks above it, under any label. Counts of 0 and 1 alone could be a set's marks. */
  private addsUp(id: string, cells: Cells): boolean {
    const { members, yesCounts } = this;
    if (this.rowCount < 2 || !members.every((column, member) => Number(cells[column]) === yesCounts[member]))
      return false;
    if (this.weight >= 0 && !cells[this.weight]) return true;
    return mentionsTotal(id) || (!this.table.readsAmounts && yesCounts.some((count) => count > 1));
  }

  /** A set that is called Total has a weight of its own, or marks that no sum would have. */
  private isTotal(cells: Cells): boolean {
    if (this.reach || this.holdsAmounts(cells) || (this.weight >= 0 && !cells[this.weight])) return true;
    if (this.rowCount === 0) return false;
    if (cells.some((cell) => cell.startsWith('='))) return true;
    const marks = this.members.map((column) => markOf(cells[column] ?? ''));
    return (
      marks.every((mark, member) => mark === this.yesCounts[member] > 0) ||
      this.members.every((column) => !cells[column])
    );
  }

  /** Takes a row such as "Cost" or "Total", and returns whether it was one. Among marks, those words may be ids. */
  private takeLabelled(label: RowLabel, id: string, cells: Cells, line: number): boolean {
    const { table } = this;
    const filled = this.members.filter((column) => !isBlank(cells[column] ?? ''));
    const isOfMarks = label === 'required' || label === 'forbidden' || label === 'demand';
    if (label === 'total' ? !this.isTotal(cells) : !(isOfMarks || this.reach || this.holdsAmounts(cells))) return false;
    if (isOfMarks && this.weight >= 0 && cells[this.weight]) return false;
    // Among distances, only the plain word is sure: "Price Hill" and "Min" may be places, and are noted.
    const fact = this.factOf(
      label,
      filled.map((column) => cells[column]),
    );
    if (label === 'total' || label === 'summary') table.skipTotal(id, line);
    else if (fact) {
      this.members.forEach((column, member) => {
        const cell =
          fact === 'demand' && isMark(cells[column] ?? '')
            ? String(Number(markOf(cells[column] ?? '')))
            : cells[column];
        if (cell) this.across.give(fact, this.indexes[member], cell, column, line);
      });
      table.notes.push(
        `The row ${quote(id)} on line ${line} is read as each column's ${fact === 'required' || fact === 'forbidden' ? `being ${fact}` : fact}. Rename it if it is an id.`,
      );
    } else if (label === 'capacity' || label === 'budget') {
      const remedy =
        label === 'budget'
          ? 'give it with --budget B, and delete the row'
          : 'limits on what a set serves are not solved. If they never bind, delete the row';
      throw table.fault(cells, filled[0] ?? this.id, line, `no ${label} in the row ${quote(id)}: ${remedy}`);
    } else
      table.notes.push(
        `The row ${quote(id)} on line ${line} describes the columns, and is not used. Rename it if it is an id.`,
      );
    return true;
  }

  /** What a labelled row says of the columns, if that is of use. */
  private factOf(label: RowLabel, cells: Cells): FactName | undefined {
    if (!this.bySet) return label === 'weight' || label === 'required' || label === 'forbidden' ? label : undefined;
    const isValued = usesValues(this.table.options);
    if (label === 'required' || (label === 'demand' && !isValued && !isAmountOfDemand(cells))) return 'demand';
    return isValued && (label === 'value' || label === 'demand' || label === 'weight') ? 'value' : undefined;
  }
}
