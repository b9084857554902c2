// Any lines of numbers can be read as FIMI, and any pairs as SNAP. So those two are tried only where nothing suggests
// that the first line is a header, over a body that is damaged.
import type { Problem } from '../../model/instance.ts';
import { isGraphProblem } from '../build.ts';
import {
  hasRepeat,
  isAscending,
  isIdUpTo,
  neighboursIn,
  type Outline,
  type Resemblance,
  type Row,
  shareOf,
} from './resemblance.ts';
import { filledRows, type Sample } from './sample.ts';

/** Fewer lines or numbers than this prove little. */
const FEW = 8;

/** Whether the lines are pairs, but for a few damaged ones, or a last one that is cut. */
function arePairs(rows: readonly Row[]): boolean {
  const whole = rows.length > 2 && rows.at(-1)?.length === 1 ? rows.slice(0, -1) : rows;
  return shareOf(whole, (row) => row.length === 2) >= 0.9;
}

/** Whether each line could be an edge with a weight, and perhaps a time. */
export const areWideEdges = (rows: readonly Row[]): boolean =>
  [3, 4].some((width) => rows.every((row) => row.length === width && row.slice(0, 2).every(Number.isInteger)));

/** Whether no two lines start with the same number, as in lists of neighbours. */
export const haveDistinctHeads = (rows: readonly Row[]): boolean => !hasRepeat(rows.map(([head]) => head));

function areIdsUpTo(count: number, numbers: readonly number[]): boolean {
  const strays = numbers.length - numbers.filter(isIdUpTo(count)).length;
  return numbers.length > 0 && strays <= Math.max(numbers.length >= FEW ? 1 : 0, numbers.length / 100);
}

/** Whether the first line bounds the ids below it, as it would in one of the formats that have a header. */
function boundsTheBody({ a, b, fmt, hasFmt, filled }: Outline): boolean {
  const numbers = filled.flat();
  const neighbours = filled.flatMap((row) => neighboursIn(row, fmt));
  const pins = filled.slice(0, a).flatMap((row) => row.slice(fmt % 10));
  if (hasFmt) return areIdsUpTo(a, neighbours) || areIdsUpTo(b, pins);
  const afterWeights = numbers.slice(b);
  const hasWeightLine = filled[0].length === b && (afterWeights.length === 0 ? a >= b : areIdsUpTo(b, afterWeights));
  return hasWeightLine || areIdsUpTo(Math.max(a, b), afterWeights.length > 3 * FEW ? afterWeights : numbers);
}

/** Whether there are no more lines than the first number allows, as it must in METIS and hMETIS. */
const fitsLineCount = ({ a, b, fmt, filled }: Outline): boolean => filled.length <= 1.1 * a + 1 + (fmt >= 10 ? b : 0);

/** In an edge list, the first line is an edge like any other: its ends are neither the largest nor unique. */
function standsOutFromEdges(outline: Outline, { likely }: Resemblance): boolean {
  const { a, b, filled } = outline;
  const ends = filled.flat();
  const largest = Math.max(a, b);
  if (!ends.every(isIdUpTo(largest))) return false;
  if (likely.includes('metis') || isCountedEdgeList(outline) || (filled.some(hasRepeat) && filled.length < FEW))
    return true;
  if (ends.includes(largest) || !fitsLineCount(outline)) return false;
  return filled.length >= FEW || ends.every((end) => 100 * end < largest);
}

/** A common layout that is none of the formats: the numbers of vertices and edges, then the edges. */
export const isCountedEdgeList = ({ a, b, filled, complete }: Outline): boolean =>
  complete && filled.length === b && filled.every((row) => row.length === 2 && row.every(isIdUpTo(a)));

function startsWithHeader(outline: Outline, resemblance: Resemblance, pairs: boolean): boolean {
  const { a, b, filled } = outline;
  if (outline.fmt >= 10 && a >= 2 && fitsLineCount(outline)) return true;
  // An edge list's first line is most often "0 1" or "1 2", and no real instance is that small.
  if (Math.min(a, b) < 2 && Math.max(a, b) < 1e9) return false;
  if (filled.length === 0) return true;
  if (pairs) return standsOutFromEdges(outline, resemblance);
  if (resemblance.likely.length > 0 || shareOf(filled, hasRepeat) >= 0.1) return true;
  const areSortedSets = a < b && filled.every(isAscending) && !fitsLineCount(outline);
  return !areSortedSets && boundsTheBody(outline);
}

/** What is left of OR-Library's stream when its header is broken, or its lines are laid out afresh. */
function isStreamOfNumbers(rows: readonly Row[]): boolean {
  const count = rows.flat().length;
  const distinct = rows.reduce((sum, row) => sum + new Set(row).size, 0);
  const isLong = count >= 3 * FEW;
  if (count === rows.length) return isLong || count === 1;
  return distinct < 0.8 * count || (isLong && shareOf(rows, hasRepeat) >= 0.1 && !rows.every(isAscending));
}

/** The format of the file if it has no header; undefined if it seems to have one. */
export function headerlessFormat(
  sample: Sample,
  outline: Outline | undefined,
  resemblance: Resemblance,
  problem: Problem | undefined,
): 'snap' | 'adjlist' | 'fimi' | undefined {
  const rows = filledRows(sample);
  const pairs = arePairs(rows);
  const isGraph = isGraphProblem(problem);
  // An edge of weight 1 or 10 looks like the header of METIS.
  if (isGraph && areWideEdges(rows) && !resemblance.evident.includes('metis')) return 'snap';
  if (outline && startsWithHeader(outline, resemblance, pairs)) return undefined;
  if (pairs) return problem === undefined || isGraph ? 'snap' : 'fimi';
  if (isGraph && haveDistinctHeads(rows)) return 'adjlist';
  return isStreamOfNumbers(rows) ? undefined : 'fimi';
}
