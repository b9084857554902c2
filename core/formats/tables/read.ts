import { IntList } from '../../base/arrays.ts';
import type { Instance, Problem } from '../../model/instance.ts';
import { NameTable } from '../../model/name-table.ts';
import { buildInstance, GRAPH_PROBLEMS, graphLayout } from '../build.ts';
import { chooseProblem, mismatch, quote } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { checkCount } from '../limits.ts';
import type { Sample } from '../numeric/sample.ts';
import type { ReadOptions } from '../options.ts';
import { unitWeights } from '../weight-list.ts';
import { type Columns, findHeader, isOne, isZero } from './header.ts';
import { type Cells, checkWidth, forEachRow, type Opening, openingsOf } from './rows.ts';
import { WeighedSets } from './weighed-sets.ts';
import { WeightCells } from './weight-cells.ts';

/** What a table's rows add up to. */
class Table {
  readonly header: Cells;
  readonly sets: WeighedSets;
  readonly elements = new NameTable();
  /** Element, set, element, set…; or the ends of the edges. */
  readonly items = new IntList();

  constructor({ cells, delimiter }: Opening, options: ReadOptions) {
    this.header = cells;
    this.sets = new WeighedSets(new WeightCells(delimiter, options.decimal));
  }

  add(first: number, second: number): void {
    checkCount(this.items.length + 2, 'ids');
    this.items.push(first);
    this.items.push(second);
  }

  cell(cells: Cells, column: number, line: number): string {
    if (column < cells.length) return cells[column];
    throw mismatch(`only ${quote(cells.join(', '))}`, `a cell under ${quote(this.header[column])} too`, line);
  }

  id(cells: Cells, column: number, line: number): string {
    const id = this.cell(cells, column, line);
    if (id === '') throw mismatch('an empty cell', `an id under ${quote(this.header[column])}`, line);
    return id;
  }
}

type TakeRow = (cells: Cells, line: number) => void;
type ColumnsOf<Kind> = Extract<Columns, { kind: Kind }>;

/** A row without an element only names a set. */
function membershipRows(table: Table, columns: ColumnsOf<'memberships'>): TakeRow {
  return (cells, line) => {
    const element = table.cell(cells, columns.element, line);
    const set = table.sets.add(table.id(cells, columns.set, line), cells[columns.weight], line);
    if (element !== '') table.add(table.elements.intern(element), set);
  };
}

function edgeRows(table: Table, { source, target }: ColumnsOf<'edges'>): TakeRow {
  const { ids } = table.sets;
  return (cells, line) =>
    table.add(ids.intern(table.id(cells, source, line)), ids.intern(table.id(cells, target, line)));
}

function matrixRows(table: Table, { rowsAre, id, weight, note }: ColumnsOf<'matrix'>, headerLine: number): TakeRow {
  const { header, sets, elements } = table;
  const bySet = rowsAre === 'sets';
  const marked = header.flatMap((name, column) => {
    if (column === id || column === weight || column === note) return [];
    if (name === '') return [{ column, index: -1 }];
    return [{ column, index: bySet ? elements.intern(name) : sets.add(name, undefined, headerLine) }];
  });
  return (cells, line) => {
    const name = table.id(cells, id, line);
    const row = bySet ? sets.add(name, cells[weight], line) : elements.intern(name);
    for (const { column, index } of marked) {
      if (index < 0 && cells[column]) throw mismatch(quote(cells[column]), `a header over column ${column + 1}`, line);
      if (index < 0) continue;
      const mark = table.cell(cells, column, line);
      if (isZero(mark)) continue;
      if (!isOne(mark)) throw mismatch(`${quote(mark)} under ${quote(header[column])}`, '0 or 1', line);
      table.add(bySet ? index : row, bySet ? row : index);
    }
  };
}

function rowTaker(table: Table, columns: Columns, headerLine: number): TakeRow {
  if (columns.kind === 'memberships') return membershipRows(table, columns);
  return columns.kind === 'edges' ? edgeRows(table, columns) : matrixRows(table, columns, headerLine);
}

function instanceOf(
  { sets, elements, items }: Table,
  format: string,
  problem: Problem,
  options: ReadOptions,
): Instance {
  const description = { format, problem, setNames: sets.ids.names() };
  if (problem !== 'set-cover') {
    return buildInstance(
      unitWeights(sets.ids.size),
      { layout: graphLayout(problem), items: items.view() },
      description,
    );
  }
  const pairs = { layout: 'pairs', items: items.view(), elementCount: elements.size } as const;
  const weight = sets.finish(options.weights !== undefined);
  return buildInstance(weight, pairs, { ...description, elementNames: elements.names() });
}

/** Reads memberships, a 0/1 matrix or an edge list. */
export async function readTable(text: Lookahead, sample: Sample, options: ReadOptions): Promise<Instance> {
  const [opening, columns] = findHeader(await openingsOf(text), sample, options);
  const format = opening.delimiter === '\t' ? 'tsv' : 'csv';
  const problem = chooseProblem(format, columns.kind === 'edges' ? GRAPH_PROBLEMS : ['set-cover'], options.problem);
  const table = new Table(opening, options);
  const take = rowTaker(table, columns, opening.line);
  let isHeader = true;
  await forEachRow(text, opening, (cells, line) => {
    // Files that were joined end to end repeat their header. In an edge list, "u,v" may as well be an edge.
    const isRepeat = columns.kind !== 'edges' && opening.cells.every((cell, i) => cell === cells[i]);
    checkWidth(cells, opening, line);
    if (!isHeader && !isRepeat) take(cells, line);
    isHeader = false;
  });
  return instanceOf(table, format, problem, options);
}
