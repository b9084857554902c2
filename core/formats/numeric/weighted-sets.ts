// The layout that courses and contests use: the numbers of elements and sets, then each set's weight and elements.
import { option, phrase } from '../../base/phrase.ts';
import { chooseProblem } from '../faults.ts';
import type { Lines } from './lines.ts';
import { type Header, type LineFormat, LineParser, reserveFor } from './records.ts';
import { hasRepeat, isAscending, type Outline, type Resemblance, type Row, shareOf } from './resemblance.ts';
import { headerCounts } from './sample.ts';

/** Lines that are in order by chance less often than once in this many files were put in order. */
const TELLING_ODDS = 20;

/** In how many orders the lines' ids could stand; it stops counting once that is telling. */
function orderingsOf(lists: readonly Row[]): number {
  let count = 1;
  for (const { length } of lists) for (let i = 2; i <= length && count < TELLING_ODDS; i++) count *= i;
  return count;
}

/** Whether each line's first number is of another kind than the ids after it. */
export function startWithWeights(lines: readonly Row[]): boolean {
  const rows = lines.filter((row) => row.length > 0);
  const lists = rows.map((row) => row.slice(1));
  if (rows.length < 2 || lists.some((list) => hasRepeat(list) || !list.every(Number.isInteger))) return false;
  if (shareOf(lists, (list) => list.length > 0) < 0.75 || rows.some(([first]) => Number.isNaN(first))) return false;
  if (rows.some(([first]) => !Number.isInteger(first))) return true;
  if (shareOf(rows, hasRepeat) >= 0.2 && lists.some((list) => list.length > 1)) return true;
  if (orderingsOf(lists) < TELLING_ODDS) return false;
  const arePairs = lists.every((list) => list.length === 2);
  if (lists.every(isAscending) && !(arePairs && rows.length < 12)) return shareOf(rows, isAscending) <= 0.75;
  const largestId = Math.max(...lists.flat());
  return rows.filter(([first]) => first > largestId).length >= Math.max(3, 0.4 * rows.length);
}

/** Whether each line's first number counts the rest. */
export const startWithCounts = (rows: readonly Row[]): boolean => rows.every((row) => row[0] === row.length - 1);

/** Damaged files of the other formats fit this one, so it is tried only where their marks are missing. */
export function mayBeWeightedSets({ a, hasFmt, filled }: Outline, { likely, evident }: Resemblance): boolean {
  if (hasFmt || evident.length > 0 || likely.includes('rail') || likely.includes('steiner')) return false;
  if (startWithCounts(filled) || filled.every((row) => row.length === 2)) return false;
  const areSets = filled.every((row) => !hasRepeat(row.slice(1)));
  return startWithWeights(filled) || (areSets && shareOf(filled, ([first]) => first > a) >= 0.25);
}

const FROM_ONE = phrase`element numbers from 1: if they count from 0, delete the first line and give ${option('format', 'weighted-fimi')}`;

class WeightedSetParser extends LineParser {
  add(lines: Lines, from: number): void {
    reserveFor(this.items, lines);
    for (let line = from; line < lines.count; line++) {
      if (!lines.holdsData(line)) continue;
      this.nextRecord(lines, line);
      this.weights.push(lines.weight(lines.start[line], line));
      if (lines.tokens.subarray(lines.start[line] + 1, lines.start[line + 1]).includes(0))
        throw lines.unexpected(line, FROM_ONE);
      this.pushIds(lines, line, lines.start[line] + 1, this.header.elementCount, 'element');
      this.endRow();
    }
  }
}

export const weightedSets: LineFormat = {
  Parser: WeightedSetParser,
  readHeader(sample, asked): Header {
    const [elementCount, setCount] = headerCounts(sample, 'elements sets');
    const problem = chooseProblem('weighted-sets', ['set-cover'], asked);
    const counts = { setCount, elementCount, recordCount: setCount, recordNoun: 'sets' };
    return { format: 'weighted-sets', problem, layout: 'sets', ...counts, line: sample.line };
  },
};
