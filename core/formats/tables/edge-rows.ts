// The rows of an edge list.
import { IntList } from '../../base/arrays.ts';
import type { Instance, Problem } from '../../model/instance.ts';
import { DIRECTION_NOTE } from '../build.ts';
import { Reach } from '../sites/reach.ts';
import { graphInstance } from './graph.ts';
import type { Cells } from './grid.ts';
import type { LayoutOf } from './layout.ts';
import { splitList } from './lists.ts';
import { isBlank, markOf } from './marks.ts';
import { isTotalLabel } from './row-kinds.ts';
import type { Table } from './table.ts';

/** Whether the row's edge counts one way only; undefined if nothing says. */
export function directionOf(table: Table, column: number, cells: Cells, line: number): boolean | undefined {
  if (table.options.directed !== undefined || column < 0) return table.options.directed;
  const cell = cells[column] ?? '';
  const isDirected = /^(un)?directed$/i.test(cell) ? /^d/i.test(cell) : markOf(cell);
  if (isDirected === undefined) throw table.fault(cells, column, line, 'yes or no, or Directed or Undirected');
  return isDirected;
}

export class EdgeRows {
  private readonly table: Table;
  private readonly layout: LayoutOf<'edges'>;
  private readonly source: number;
  private readonly target: number;
  private readonly distance: number;
  private readonly direction: number;
  private readonly reach?: Reach;
  /** 1 for each edge that its row calls directed. */
  private readonly directed = new IntList(0);
  private lastSource = '';

  constructor(table: Table, layout: LayoutOf<'edges'>) {
    const { within } = table.options;
    this.table = table;
    this.layout = layout;
    this.source = layout.roles.indexOf('source');
    this.target = layout.roles.indexOf('target');
    this.distance = layout.roles.indexOf('distance');
    this.direction = layout.roles.indexOf('directed');
    this.reach = within === undefined ? undefined : new Reach(table, within);
  }

  take(cells: Cells, line: number): void {
    const { table, reach } = this;
    const { list } = this.layout;
    const targetId = table.cell(cells, this.target, line);
    if (targetId === '' && isTotalLabel(cells[this.source])) {
      table.skipTotal(cells[this.source], line);
      return;
    }
    if (cells[this.source] === '' && this.lastSource !== '' && targetId !== '') table.noteRepeat(this.source, line);
    else this.lastSource = table.id(cells, this.source, line);
    const source = table.sets.add(this.lastSource, line);
    const counts = table.counts(cells, line) && (!reach || reach.isNear(reach.distance(cells, this.distance, line)));
    if (!list) {
      this.takeEdge(source, table.id(cells, this.target, line), counts, cells, line);
      return;
    }
    for (const id of isBlank(targetId) ? [] : splitList(targetId, list.separator))
      this.takeEdge(source, id, counts, cells, line);
  }

  instance(format: string, problem: Problem): Instance {
    const { table, directed } = this;
    this.reach?.finish();
    if (table.options.directed) return graphInstance(table, format, problem, () => true);
    if (directed.view().includes(1)) return graphInstance(table, format, problem, (edge) => directed.data[edge] === 1);
    if (problem === 'dominating-set' && this.direction < 0 && table.options.directed === undefined) {
      table.notes.push(DIRECTION_NOTE);
    }
    return graphInstance(table, format, problem);
  }

  private takeEdge(source: number, targetId: string, counts: boolean, cells: Cells, line: number): void {
    const { table } = this;
    const target = table.sets.ids.intern(targetId);
    if (!counts) return;
    table.add(source, target);
    if (this.direction >= 0) this.directed.push(Number(directionOf(table, this.direction, cells, line)));
  }
}
