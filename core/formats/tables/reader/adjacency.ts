// A square matrix as a graph's adjacency matrix.
import { guess } from '../../../base/notes.ts';
import { option, phrase } from '../../../base/phrase.ts';
import { groupPairs, normalizeRows } from '../../../base/rows.ts';
import type { Instance, Problem } from '../../../model/instance.ts';
import { mismatch } from '../../faults.ts';
import { graphInstance } from './edges.ts';
import type { Table } from './table.ts';
import { counterparts } from './trips.ts';

const ONE_WAY_NOTE = guess(
  'direction',
  phrase`The matrix is not symmetric, and each edge counts both ways; with ${option('directed')}, a row dominates only the columns that it marks.`,
);

/** The vertex that each column stands for. Rows with no ids are the columns, in order. */
function verticesOfColumns({ sets, elements, schema }: Table, problem: Problem): Int32Array {
  const vertices = counterparts(elements, sets);
  const stranger = vertices.indexOf(-1);
  if (stranger < 0 && sets.size === vertices.length) return vertices;
  const found =
    stranger < 0
      ? `${sets.size} rows and ${vertices.length} columns`
      : `the column ${elements.quoted(stranger)} and no such row`;
  const expected = phrase`a row and a column for each vertex, for ${option('problem', problem)}; without it, the matrix is a set cover`;
  throw mismatch(found, expected, schema.line);
}

/** `table` holds the matrix as pairs of a column and a row. Each edge is kept once. */
export function matrixGraph(table: Table, format: string, problem: Problem): Instance {
  const { items, options } = table;
  const vertexOf = verticesOfColumns(table, problem);
  const isDirected = options.directed === true && problem === 'dominating-set';
  const firsts = new Int32Array(items.length / 2);
  const seconds = new Int32Array(items.length / 2);
  // A symmetric matrix has two cells for each edge, which leaves this at 0.
  let imbalance = 0;
  for (let i = 0; i < firsts.length; i++) {
    const [row, column] = [items.data[2 * i + 1], vertexOf[items.data[2 * i]]];
    firsts[i] = isDirected ? row : Math.min(row, column);
    seconds[i] = isDirected ? column : Math.max(row, column);
    if (row !== column) imbalance++;
  }
  const { start, items: ends } = normalizeRows(groupPairs(firsts, seconds, vertexOf.length));
  items.length = 0;
  for (let vertex = 0; vertex < vertexOf.length; vertex++) {
    for (let i = start[vertex]; i < start[vertex + 1]; i++) {
      // That a town is near itself is no loop.
      if (ends[i] !== vertex || options.within === undefined) table.add(vertex, ends[i]);
      if (ends[i] !== vertex) imbalance -= 2;
    }
  }
  if (imbalance !== 0 && problem === 'dominating-set' && options.directed === undefined) {
    table.notes.add(ONE_WAY_NOTE);
  }
  return graphInstance(table, format, problem, isDirected ? () => true : undefined);
}
