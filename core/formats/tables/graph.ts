// The edges that a table lists, and the graph problem that they make.
import { SncCoverError } from '../../base/errors.ts';
import type { Instance, Problem } from '../../model/instance.ts';
import { buildInstance, graphLayout } from '../build.ts';
import type { Table } from './table.ts';
import { weightsOf } from './table-instance.ts';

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
  } else if (isDirected)
    table.notes.push('Direction makes no difference to a vertex cover; it does with --problem dominating-set.');
  const edges = { layout: graphLayout(problem, isDirected !== undefined), items: items.view() };
  return buildInstance(weightsOf(table), edges, { format, problem, setNames: sets.ids.names() });
}

export function refuseDirection({ options }: Table): void {
  if (!options.directed) return;
  throw new SncCoverError('BAD_OPTION', '--directed is for the edges of a graph, and this table has none');
}
