// Rows of from, to and a distance. Either the first column holds sites and the second places, or both hold the towns
// of one network, each of which is a site and a place. Only all the rows together can tell.
import { IntList, lowerBound } from '../../base/arrays.ts';
import { groupPairs, normalizeRows, type Rows } from '../../base/rows.ts';
import { nameOf } from '../../model/names.ts';
import { checkCount } from '../limits.ts';
import { directionOf } from '../tables/edge-rows.ts';
import type { Cells } from '../tables/grid.ts';
import { columnName } from '../tables/layout.ts';
import { isTotalLabel } from '../tables/row-kinds.ts';
import type { Side } from '../tables/side.ts';
import type { Table } from '../tables/table.ts';
import { Reach } from './reach.ts';

/** For each id of `from`, its index in `to`, or -1. */
function counterparts(from: Side, to: Side): Int32Array {
  const names = from.ids.names();
  return new Int32Array(from.ids.size).map((_, index) => to.ids.find(nameOf(names, index)));
}

function addAll(from: Side, to: Side, line: number): void {
  const names = from.ids.names();
  for (let index = 0; index < from.ids.size; index++) to.add(nameOf(names, index), line);
}

function holds({ start, items }: Rows, row: number, item: number): boolean {
  const at = lowerBound(items, item, start[row], start[row + 1]);
  return at < start[row + 1] && items[at] === item;
}

export class TripRows {
  private readonly table: Table;
  private readonly reach: Reach;
  private readonly columns: Readonly<Record<'from' | 'to' | 'distance' | 'direction', number>>;
  /** The ends of every row, near or not. */
  private readonly froms = new IntList();
  private readonly tos = new IntList();
  /** The rows that are near, and not said to be one way. */
  private readonly reversible = new IntList();
  /** Whether some id lies at a distance from itself: then site 1 and place 1 are not the same. */
  private numbersApart = false;
  private lastFrom = '';

  constructor(table: Table, within: number | string) {
    const { roles } = table.layout;
    this.table = table;
    this.reach = new Reach(table, within);
    const [from, to, distance, direction] = (['source', 'target', 'distance', 'directed'] as const).map((role) =>
      roles.indexOf(role),
    );
    this.columns = { from, to, distance, direction };
  }

  take(cells: Cells, line: number): void {
    const { table, reach, columns } = this;
    if (!cells[columns.to] && isTotalLabel(cells[columns.from])) {
      table.skipTotal(cells[columns.from], line);
      return;
    }
    if (cells[columns.from] === '' && this.lastFrom !== '') table.noteRepeat(columns.from, line);
    else this.lastFrom = table.id(cells, columns.from, line);
    const toId = table.id(cells, columns.to, line);
    const set = table.sets.addRow(this.lastFrom, cells, line);
    const element = table.elements.addRow(toId, cells, line);
    const distance = reach.distance(cells, columns.distance, line);
    table.unread.checkPair(set, element, cells, line);
    this.numbersApart ||= distance > 0 && toId === this.lastFrom;
    checkCount(this.froms.length + 1, 'rows');
    this.froms.push(set);
    this.tos.push(element);
    if (!reach.isNear(distance) || !table.counts(cells, line)) return;
    table.add(element, set);
    if (!directionOf(table, columns.direction, cells, line)) this.reversible.push(this.froms.length - 1);
  }

  finish(): void {
    const { table, columns } = this;
    const { sets, elements, layout } = table;
    this.reach.finish();
    const [from, to] = [columns.from, columns.to].map((column) => columnName(layout.header, column));
    const own = this.numbersApart ? new Int32Array(0) : counterparts(sets, elements);
    const shared = own.filter((element) => element >= 0).length;
    // Three towns with each pair listed once would pass for complete.
    const isComplete = this.froms.length >= sets.ids.size * elements.ids.size - shared && this.froms.length > 3;
    if (shared > 0 && !isComplete && table.options.problem === undefined) {
      this.joinAsNetwork();
      const ways = table.options.directed
        ? ''
        : ', and a distance holds both ways unless the way back is listed or --directed is given';
      table.notes.push(
        `Every id under ${from} and ${to} is taken for a site and a place${ways}. Distances are not added up along paths. With --set-column ${from} --element-column ${to}, only the first are sites.`,
      );
      return;
    }
    for (const [set, element] of own.entries()) if (element >= 0) table.add(element, set);
    table.notes.push(
      `The ids under ${from} are taken for the sites, and those under ${to} for the places; --set-column ${to} --element-column ${from} turns that round.`,
    );
  }

  private joinAsNetwork(): void {
    const { table, froms, tos } = this;
    const { sets, elements, layout } = table;
    addAll(elements, sets, layout.header.line);
    addAll(sets, elements, layout.header.line);
    const elementOf = counterparts(sets, elements);
    const setOf = counterparts(elements, sets);
    const stated = normalizeRows(groupPairs(froms.view(), tos.view(), sets.ids.size));
    for (const [set, element] of elementOf.entries()) table.add(element, set);
    for (const row of this.reversible.view()) {
      const [set, element] = [setOf[tos.data[row]], elementOf[froms.data[row]]];
      if (!holds(stated, set, element)) table.add(element, set);
    }
  }
}
