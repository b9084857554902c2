// The rows of an edge list, and the graph that they make.
import { IntList } from '../../../base/arrays.ts';
import { remark } from '../../../base/notes.ts';
import { option, phrase } from '../../../base/phrase.ts';
import type { Instance, Problem } from '../../../model/instance.ts';
import { columnWith, type SchemaColumn } from '../../../model/schema.ts';
import { buildInstance, DIRECTION_NOTE, graphLayout } from '../../build.ts';
import { splitList } from '../cells/lists.ts';
import { markOf } from '../cells/marks.ts';
import type { Row } from '../cells/row.ts';
import { weightsOf } from './instance.ts';
import { Reach } from './reach.ts';
import type { RowReader, Table } from './table.ts';

/** What the rows of edges and the rows of trips share. */
export abstract class RowsWithEnds implements RowReader {
  protected readonly table: Table;
  protected readonly source: SchemaColumn;
  protected readonly target: SchemaColumn;
  protected readonly distance: SchemaColumn;
  protected readonly direction?: SchemaColumn;
  protected readonly reach?: Reach;
  private lastSource = -1;

  constructor(table: Table) {
    const { schema } = table;
    this.table = table;
    this.source = columnWith(schema, 'source') as SchemaColumn;
    this.target = columnWith(schema, 'target') as SchemaColumn;
    this.distance = columnWith(schema, 'distance') as SchemaColumn;
    this.direction = columnWith(schema, 'directed');
    this.reach = Reach.of(table);
  }

  take(row: Row): void {
    const { table, source, target } = this;
    const lacksTarget = row.isEmpty(target.index);
    if (lacksTarget && table.leavesOut({ label: row.text(source.index), mayBe: 'total' }, row)) return;
    if (target.separator) table.needCell(row, target);
    else table.needId(row, target);
    this.lastSource = table.idOrAbove(row, source, table.sets, this.lastSource);
    const isNear = this.reach?.isNear(row, this.distance) ?? true;
    this.takeEnds(row, this.lastSource, table.counts(row) && isNear);
  }

  /** `source` is the index of the row's first end among the sets. */
  protected abstract takeEnds(row: Row, source: number, counts: boolean): void;

  /** Whether the row's edge counts one way only. */
  protected isDirected(row: Row): boolean {
    const { table, direction } = this;
    if (table.options.directed !== undefined || !direction) return table.options.directed === true;
    const cell = row.text(direction.index);
    const isDirected = /^(un)?directed$/i.test(cell) ? /^d/i.test(cell) : markOf(cell);
    if (isDirected === undefined) throw table.fault(row, direction, 'yes or no, or Directed or Undirected');
    return isDirected;
  }
}

export class EdgeRows extends RowsWithEnds {
  /** 1 for each edge that its row calls directed. */
  private readonly directed = new IntList(0);

  /** Call after the last row. */
  finish(problem: Problem): void {
    const { table } = this;
    this.reach?.finish();
    if (problem === 'dominating-set' && !this.direction && table.options.directed === undefined) {
      table.notes.add(DIRECTION_NOTE);
    }
  }

  instance(format: string, problem: Problem): Instance {
    const { table, directed } = this;
    if (table.options.directed) return graphInstance(table, format, problem, () => true);
    const isDirected = (edge: number): boolean => directed.data[edge] === 1;
    return graphInstance(table, format, problem, directed.view().includes(1) ? isDirected : undefined);
  }

  protected takeEnds(row: Row, source: number, counts: boolean): void {
    const { sets } = this.table;
    const { index, separator } = this.target;
    if (!separator) this.addEdge(row, source, sets.addCell(row, index), counts);
    else
      for (const id of splitList(row.text(index), separator)) this.addEdge(row, source, sets.add(id, row.line), counts);
  }

  private addEdge(row: Row, source: number, target: number, counts: boolean): void {
    if (!counts) return;
    this.table.add(source, target);
    if (this.direction) this.directed.push(Number(this.isDirected(row)));
  }
}

/** `table.items` holds the edges' ends, and `isDirected` tells whether the edge at a position counts one way only. */
export function graphInstance(
  table: Table,
  format: string,
  problem: Problem,
  isDirected?: (edge: number) => boolean,
): Instance {
  const { sets, items } = table;
  if (isDirected && problem === 'dominating-set') {
    const { length } = items;
    for (let i = 0; i < length; i += 2) if (!isDirected(i / 2)) table.add(items.data[i + 1], items.data[i]);
  } else if (isDirected) {
    const text = phrase`Direction makes no difference to a vertex cover; it does with ${option('problem', 'dominating-set')}.`;
    table.notes.add(remark('direction', text));
  }
  const edges = { layout: graphLayout(problem, isDirected !== undefined), items: items.view() };
  return buildInstance(weightsOf(table), edges, { format, problem, setNames: sets.ids.names() });
}
