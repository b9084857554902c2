// Tables with a row for each edge of a graph, or for each trip from one place to another.
import { SncCoverError } from '../../base/errors.ts';
import { isGraphProblem } from '../build.ts';
import type { ReadOptions } from '../options.ts';
import { claimDistance, namedDistances } from '../sites/distance-column.ts';
import { Columns, NO_COLUMN } from './columns.ts';
import { claimCompared, claimNamedFilter } from './filter-columns.ts';
import { Heading } from './heading.ts';
import type { Layout } from './layout.ts';
import { findList } from './lists.ts';
import { claimOthers, isKnownNumber } from './other-columns.ts';
import { idColumns, isCalled, pairLayout } from './pair-columns.ts';
import * as words from './vocabulary.ts';

export const asksForGraph = ({ problem }: ReadOptions): boolean => isGraphProblem(problem);

/** Gephi writes Directed or Undirected under "Type". */
function claimDirection(columns: Columns): void {
  const { heading } = columns;
  const column = columns.free().find((each) => {
    if (!columns.is(each, words.DIRECTIONS)) return false;
    const cells = heading.values(each);
    return !columns.is(each, ['type']) || (cells.length > 0 && cells.every((cell) => /^(un)?directed$/i.test(cell)));
  });
  columns.claim(column ?? -1, 'directed');
}

/** Without `--within`, an edge's own numbers change nothing. Distances suggest that no graph was meant. */
function passOverNumbers(columns: Columns): void {
  const { heading, options } = columns;
  const [distance] = namedDistances(columns);
  if (distance !== undefined && options.problem === undefined && options.weights === undefined) {
    const remedy =
      '--within R to serve every place from at most R away, or --problem vertex-cover or dominating-set for a graph of all the rows';
    throw columns.fault(distance, `to be told what the distances are for: ${remedy}`);
  }
  for (const column of columns.free()) {
    if (heading.content(column) !== 'numbers' || isKnownNumber(columns, column) || columns.is(column, ['hit']))
      continue;
    columns.claim(column, 'label');
    columns.notes.push(
      `The numbers under ${columns.name(column)} belong to the edges and are not used: --weights FILE weighs the vertices, ` +
        'and --within R keeps only the edges that are at most R long.',
    );
  }
}

function edgeLayout(columns: Columns, source: number, target: number): Layout {
  const { problem, within, weightColumn, weights } = columns.options;
  if (problem === 'set-cover' && within === undefined) return pairLayout(columns, source, target);
  columns.claim(source, 'source');
  columns.claim(target, 'target');
  claimNamedFilter(columns);
  claimCompared(columns, (column) => !isKnownNumber(columns, column));
  claimDirection(columns);
  claimDistance(columns, source);
  if (within !== undefined && !asksForGraph(columns.options)) columns.claimWeight();
  else if ((weightColumn ?? NO_COLUMN) !== NO_COLUMN && weights === undefined) {
    throw new SncCoverError(
      'BAD_OPTION',
      "--weight-column would weigh edges: give the vertices' weights with --weights",
    );
  }
  if (within === undefined) passOverNumbers(columns);
  const mayList = columns.options.listSeparator !== undefined || isCalled(columns, target, words.NEIGHBOURS);
  const list = mayList ? (findList(columns, target, source) ?? { column: target, separator: '\n' }) : undefined;
  claimOthers(columns, within !== undefined && !asksForGraph(columns.options) ? 'pair' : 'edge', false);
  return columns.layout({ kind: 'edges', list });
}

export function asEdges(columns: Columns): Layout | undefined {
  const { sourceColumn, targetColumn, setColumn, elementColumn } = columns.options;
  const isNamed = sourceColumn !== undefined || targetColumn !== undefined;
  if (!isNamed && (setColumn !== undefined || elementColumn !== undefined || columns.find(['set']) >= 0))
    return undefined;
  for (const [from, to] of words.ENDS) {
    const source = columns.find([from], sourceColumn);
    const target = columns.find([to], targetColumn);
    if (source >= 0 && target >= 0 && source !== target) return edgeLayout(columns, source, target);
  }
  return undefined;
}

/** Headers such as `from_town` and `to_town`, or a column of neighbours. */
export function asLikelyEdges(columns: Columns): Layout | undefined {
  const { setColumn, elementColumn, within } = columns.options;
  if (setColumn !== undefined || elementColumn !== undefined) return undefined;
  const ids = idColumns(columns);
  const called = (names: words.Vocabulary): number => ids.find((column) => isCalled(columns, column, names)) ?? -1;
  const isGraph = asksForGraph(columns.options);
  for (const [from, to] of isGraph || within !== undefined ? words.LIKELY_ENDS : words.ENDS) {
    const [source, target] = [called([from]), called([to])];
    if (source >= 0 && target >= 0 && source !== target) return edgeLayout(columns, source, target);
  }
  const neighbours = called(words.NEIGHBOURS);
  const vertex = ids.find((column) => column !== neighbours);
  return isGraph && neighbours >= 0 && vertex !== undefined ? edgeLayout(columns, vertex, neighbours) : undefined;
}

/** With `--problem`, any two columns of ids are the ends. The first row is an edge if its ids come again. */
export function asAnyEdges(columns: Columns): Layout | undefined {
  const { heading, options } = columns;
  const [first, second] = heading.cells;
  const comesAgain = heading.rows.some(({ cells }) => cells.slice(0, 2).some((id) => id === first || id === second));
  if (first && second && (comesAgain || /^\d+$/.test(first) || heading.isData())) {
    return edgeLayout(new Columns(new Heading(heading.opening, false), options), 0, 1);
  }
  const ids = idColumns(columns);
  const texts = ids.filter((column) => heading.content(column) === 'text');
  const ends = texts.length === 2 ? texts : ids;
  if (ends.length !== 2) return undefined;
  columns.notes.push(
    `${columns.name(ends[0])} and ${columns.name(ends[1])} are taken for the header, and not for an edge; --source-column and --target-column confirm that.`,
  );
  return edgeLayout(columns, ends[0], ends[1]);
}
