// Lines of numbers that SNAP or FIMI would read, but that show signs of meaning something else. The user must say.
import type { InputError } from '../../base/errors.ts';
import { option, type Phrase, phrase } from '../../base/phrase.ts';
import type { Problem } from '../../model/instance.ts';
import { isGraphProblem } from '../build.ts';
import { mismatch, quote } from '../faults.ts';
import { areWideEdges, haveDistinctHeads, isCountedEdgeList } from './headerless.ts';
import { hasRepeat, type Outline, type Resemblance, type Row, shareOf } from './resemblance.ts';
import { filledRows, type Sample } from './sample.ts';
import { startWithCounts, startWithWeights } from './weighted-sets.ts';

export const IF_EDGES = phrase`${option('problem', 'vertex-cover')} or dominating-set if each is an edge and its weight`;
const IF_DISTANCES = phrase`a header such as "site place distance" and ${option('within')} if the third is a distance`;

/** A graph without its count of vertices loses those with no edge, which only a dominating set needs. */
export function withoutCounts(problem: Problem | undefined): string {
  const isolated = problem === 'dominating-set' ? ', and an edge to itself for each vertex that has none,' : '';
  return `this line deleted${isolated} if it counts the vertices and edges`;
}

/** Whether the first line counts the others and bounds their ids, in either order. */
function countsSets({ a, b, hasFmt, filled, complete }: Outline): boolean {
  if (hasFmt || !complete || filled.some(hasRepeat) || ![a, b].includes(filled.length)) return false;
  return filled.flat().every((id) => Number.isInteger(id) && id >= 0 && id <= a + b - filled.length);
}

/** Whether the lines are as good as lists of neighbours: each starts with a new vertex, and names only such. */
export function mayBeNeighbours(rows: readonly Row[]): boolean {
  const heads = new Set(rows.map(([head]) => head));
  return haveDistinctHeads(rows) && rows.every((row) => !hasRepeat(row) && row.every((id) => heads.has(id)));
}

/** Edge lists have comments, fractions or repeats in a line, as FIMI files do not. */
const seemEdges = (rows: readonly Row[], { comments }: Sample): boolean =>
  comments.length > 0 || !rows.flat().every((id) => Number.isInteger(id) && id >= 0) || shareOf(rows, hasRepeat) >= 0.1;

/** Whether the first line could count the others. */
const startsWithCount = ([first, ...rest]: readonly Row[], { complete }: Sample): boolean =>
  first.length <= 2 && first.some((count) => (complete ? count === rest.length : count > rest.length));

/** What the user should add or change, for each thing that the lines may mean. */
function remedyFor(rows: readonly Row[], sample: Sample, problem: Problem | undefined): Phrase | undefined {
  if (areWideEdges(rows) && problem === undefined && seemEdges(rows, sample)) {
    return phrase`${IF_EDGES}; ${IF_DISTANCES}; or ${option('format', 'fimi')} if each is a set`;
  }
  const hasHeader = startsWithCount(rows, sample);
  const body = hasHeader ? rows.slice(1) : rows;
  const first = hasHeader ? 'the first line deleted, if it only counts the others, and then ' : '';
  if (body.length > 2 && startWithCounts(body) && new Set(body.map(({ length }) => length)).size > 1) {
    return phrase`${first}each line's first number deleted if it counts the rest, or ${option('format', 'fimi')} if it is an element`;
  }
  if (problem === 'hitting-set' || !startWithWeights(body)) return undefined;
  return phrase`${first}${option('format', 'weighted-fimi')} if each line starts with its set's weight, or ${option('format', 'fimi')} if not`;
}

/** The error to give if no format with a header reads the file. `format` is the one that would read it then. */
export function doubtAbout(
  format: 'snap' | 'adjlist' | 'fimi' | undefined,
  sample: Sample,
  outline: Outline | undefined,
  { likely }: Resemblance,
  problem: Problem | undefined,
): InputError | undefined {
  const rows = filledRows(sample);
  const doubt = (remedy?: Phrase): InputError | undefined =>
    remedy === undefined ? undefined : mismatch(`lines such as ${quote(sample.words.join(' '))}`, remedy, sample.line);
  if (format === 'snap' && rows.length > 2 && areWideEdges(rows) && mayBeNeighbours(rows)) {
    return doubt(
      phrase`${option('format', 'snap')} if each is an edge and its weight, or ${option('format', 'adjlist')} if a vertex and its neighbours`,
    );
  }
  const countsWideEdges = rows[0].length === 2 && rows[0][1] === rows.length - 1 && areWideEdges(rows.slice(1));
  if (isGraphProblem(problem) && countsWideEdges && !likely.includes('rail')) {
    return mismatch(quote(sample.words.join(' ')), withoutCounts(problem), sample.line);
  }
  if (format === 'snap' || format === 'adjlist' || (format === undefined && likely.length > 0)) return undefined;
  if (format === undefined && outline && isCountedEdgeList(outline)) {
    const remedy = phrase`"p td ${outline.a} ${outline.b}" if it counts the vertices and edges, or ${option('format', 'snap')} if it is an edge`;
    return mismatch(quote(sample.words.join(' ')), remedy, sample.line);
  }
  if (!isGraphProblem(problem)) {
    const remedy = remedyFor(rows, sample, problem);
    if (remedy || format || !outline || !countsSets(outline)) return doubt(remedy);
    const expected = phrase`this line deleted if it only counts the others, and then ${option('format', 'fimi')} if each is a set`;
    return mismatch(quote(sample.words.join(' ')), expected, sample.line);
  }
  return (
    format &&
    doubt(
      phrase`a graph: an edge "u v" on each line, or with ${option('format', 'adjlist')} a vertex and its neighbours`,
    )
  );
}
