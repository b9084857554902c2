// The rows of a table of pairs.
import { quote } from '../faults.ts';
import { Reach } from '../sites/reach.ts';
import { isNumber } from './amounts.ts';
import type { Cells } from './grid.ts';
import { columnName, columnsWith, type LayoutOf } from './layout.ts';
import { splitList } from './lists.ts';
import { isBlank } from './marks.ts';
import { isTotalLabel, mentionsTotal } from './row-kinds.ts';
import type { Table } from './table.ts';

export class PairRows {
  private readonly table: Table;
  private readonly layout: LayoutOf<'pairs'>;
  private readonly set: number;
  private readonly element: number;
  private readonly moreElements: readonly number[];
  private readonly file: number;
  private readonly distance: number;
  private readonly reach?: Reach;
  private readonly hasOnePair: boolean;
  private lastSet = '';
  private lastElement = '';

  constructor(table: Table, layout: LayoutOf<'pairs'>) {
    const { within } = table.options;
    this.table = table;
    this.layout = layout;
    this.set = layout.roles.indexOf('set');
    [this.element, ...this.moreElements] = columnsWith(layout, 'element');
    this.file = layout.roles.indexOf('file');
    this.distance = layout.roles.indexOf('distance');
    this.reach = within === undefined ? undefined : new Reach(table, within);
    this.hasOnePair = !layout.list && !layout.isRagged && this.moreElements.length === 0;
  }

  take(cells: Cells, line: number): void {
    const { table, reach } = this;
    let setId = table.cell(cells, this.set, line);
    let elementId = table.cell(cells, this.element, line);
    if ((setId !== this.lastSet || setId === '') && this.isTotal(setId, elementId, cells)) {
      table.skipTotal(setId || elementId, line);
      return;
    }
    if (setId === '') setId = this.blankSet(cells, line);
    if (elementId === '' && this.layout.repeatsElements && !this.layout.list) elementId = this.blankElement(line);
    this.lastSet = setId;
    this.lastElement = elementId;
    const isNear = !reach || (elementId !== '' && reach.isNear(reach.distance(cells, this.distance, line)));
    const counts = table.counts(cells, line) && isNear;
    if (this.hasOnePair) {
      this.takePair(setId, elementId, counts, cells, line);
      return;
    }
    const elementIds = this.elementIds(elementId, cells);
    for (const id of this.idsIn(this.set, setId)) {
      table.sets.addRow(id, cells, line);
      for (const each of elementIds) this.takePair(id, each, counts, cells, line);
    }
    // An element that no set lists still needs a cover.
    if (this.layout.list?.column === this.set) for (const id of elementIds) table.elements.addRow(id, cells, line);
  }

  finish(): void {
    this.reach?.finish();
  }

  /** A row without an element only names a set. One that does not count still names both. */
  private takePair(setId: string, elementId: string, counts: boolean, cells: Cells, line: number): void {
    const { table } = this;
    const set = table.sets.addRow(setId, cells, line);
    if (elementId === '') return;
    const known = table.elements.ids.size;
    const id = this.file < 0 ? elementId : `${table.id(cells, this.file, line)}:${elementId}`;
    const element = table.elements.addRow(id, cells, line);
    if (element === known) this.checkNewElement(elementId, line);
    table.unread.checkPair(set, element, cells, line);
    if (counts) table.add(element, set);
  }

  private idsIn(column: number, cell: string): string[] {
    const { list } = this.layout;
    if (list?.column !== column) return cell === '' ? [] : [cell];
    return isBlank(cell) || cell === 'set()' ? [] : splitList(cell, list.separator);
  }

  private elementIds(first: string, cells: Cells): string[] {
    const more = this.moreElements.map((column) => cells[column] ?? '');
    const beyond = this.layout.isRagged ? cells.slice(this.layout.header.cells.length) : [];
    return [...this.idsIn(this.element, first), ...more, ...beyond].filter((id) => !isBlank(id));
  }

  /** A total has no element, or else a count where the others have names. A set may well be called Total. */
  private isTotal(setId: string, elementId: string, cells: Cells): boolean {
    if (setId === '')
      return (
        (elementId === '' || isTotalLabel(elementId)) && cells.some((cell) => isNumber(cell) || isTotalLabel(cell))
      );
    if (this.lastSet === '') return false;
    if (!isTotalLabel(setId)) return elementId === '' && mentionsTotal(setId);
    return isBlank(elementId) || (/^\d+( \p{L}+)?$/u.test(elementId) && !/^\d/.test(this.lastElement));
  }

  private blankSet(cells: Cells, line: number): string {
    if (this.layout.list?.column === this.set) return '';
    // Where the elements come first, a blank beside one says that no set holds it.
    const isMerged = this.set < this.element && this.lastSet !== '';
    if (!isMerged) throw this.table.fault(cells, this.set, line, 'an id');
    this.table.noteRepeat(this.set, line);
    return this.lastSet;
  }

  private blankElement(line: number): string {
    this.table.noteRepeat(this.element, line);
    return this.lastElement;
  }

  /** Ids stay as they are written, but some are more likely a list or a gap than an id. */
  private checkNewElement(id: string, line: number): void {
    const { table, layout } = this;
    if (!/[;|\n]|^(-|#?n\/a|nan|null|none|totals?)$/i.test(id) || table.options.listSeparator) return;
    const isList = /[;|\n]/.test(id);
    if (isList && layout.isListNoted) return;
    const remedy = isList ? '--list-separator would read it as a list' : 'empty the cell if it means none';
    const name = columnName(layout.header, this.element);
    table.note(
      `element ${isList}`,
      `${quote(id)} on line ${line}`,
      (all) => `Taken for one element's id under ${name}: ${all}; ${remedy}.`,
    );
  }
}
