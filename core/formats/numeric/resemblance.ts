// Files of bare numbers do not name their format. These are the marks that each format leaves on a file's first lines,
// and they survive damage, so that a broken file is refused as what it is and not read as something else.
import type { Problem } from '../../model/instance.ts';
import { isGraphProblem } from '../build.ts';
import { numberOf, type Sample } from './sample.ts';

export type Row = readonly number[];

export type MarkedFormat = 'rail' | 'metis' | 'steiner' | 'orlib';

/** A sample, taken as a header of two counts, `a` and `b`, and a body. */
export interface Outline {
  readonly a: number;
  readonly b: number;
  /** The third number of METIS and hMETIS, or 0. */
  readonly fmt: number;
  readonly hasFmt: boolean;
  /** The body's lines; `filled` leaves out the blank ones. */
  readonly rows: readonly Row[];
  readonly filled: readonly Row[];
  readonly complete: boolean;
}

/** How many marks must show, and what share of those that should. */
const LIKELY = { count: 1, share: 0.6 };
const EVIDENT = { count: 3, share: 0.75 };
const CERTAIN = { count: 24, share: 1 };

export const shareOf = <Item>(items: readonly Item[], test: (item: Item) => boolean): number =>
  items.filter(test).length / Math.max(1, items.length);
export const hasRepeat = (row: Row): boolean => new Set(row).size < row.length;
export const isAscending = (row: Row): boolean => row.every((item, i) => i === 0 || row[i - 1] <= item);
export const isIdUpTo = (count: number) => (id: number) => Number.isInteger(id) && id >= 1 && id <= count;

/** Undefined where the first line cannot be a header. */
export function outlineOf({ words, rows, complete }: Sample): Outline | undefined {
  if (!/^\d+ \d+( [01]{1,3}( [01])?)?$/.test(words.slice(0, 5).join(' '))) return undefined;
  const [a, b, fmt = 0] = words.map(numberOf);
  return { a, b, fmt, hasFmt: words.length > 2, rows, filled: rows.filter((row) => row.length > 0), complete };
}

/** A line of METIS without its weights. */
export function neighboursIn(row: Row, fmt: number): Row {
  const listed = row.slice(Math.floor(fmt / 100) + (Math.floor(fmt / 10) % 10));
  return fmt % 10 === 1 ? listed.filter((_, i) => i % 2 === 0) : listed;
}

/** Each mark gives, for every place where it should show, whether it does. */
export const MARKS: Readonly<Record<MarkedFormat, (outline: Outline) => boolean[]>> = {
  /** A line's second number counts the rest. */
  rail: ({ filled, hasFmt }) =>
    hasFmt
      ? []
      : filled
          .filter((row) => row.length !== 2 || row[1] !== 0)
          .map((row) => row[1] === row.length - 2 && !hasRepeat(row.slice(2))),

  /** Where line u lists v, line v lists u. */
  metis({ a, fmt, rows }) {
    const lists = rows.map((row) => new Set(neighboursIn(row, fmt)));
    if (rows.length > 2 * a || shareOf(lists, (list) => [...list].every(isIdUpTo(a))) < LIKELY.share) return [];
    // Neighbourhoods that hold their own vertex are symmetric too, but they are a hypergraph's.
    if (lists.filter((list, u) => list.has(u + 1)).length > lists.length / 2) return [];
    return lists.flatMap((list, u) =>
      [...list].filter(isIdUpTo(lists.length)).map((v) => v !== u + 1 && lists[v - 1].has(u + 1)),
    );
  },

  /** Three sets a line, and more lines than sets. */
  steiner: ({ a, b, filled, hasFmt }) =>
    hasFmt || a >= b ? [] : filled.map((row) => row.length === 3 && row.every(isIdUpTo(a)) && !hasRepeat(row)),

  /** The weights end with a line, and so does each counted list. */
  orlib({ b, filled, hasFmt }) {
    if (hasFmt) return [];
    const numbers = filled.flat();
    // Weights repeat within a line, as ids do not.
    if (numbers.length <= b) return filled.length >= 4 ? filled.map(hasRepeat) : [];
    let total = 0;
    const lineEnds = new Set(filled.map((row) => (total += row.length)));
    if (!lineEnds.has(b) || filled[0].length < Math.min(b, 5)) return [];
    const marks = hasRepeat(filled[0]) ? [true] : [];
    for (let at = b; at + numbers[at] < numbers.length && marks.at(-1) !== false; at += numbers[at] + 1) {
      marks.push(numbers[at] >= 0 && lineEnds.has(at + numbers[at] + 1));
    }
    return marks;
  },
};

export interface Resemblance {
  /** The formats whose marks show, the most telling first. */
  readonly likely: readonly MarkedFormat[];
  /** Those of them whose marks are too many to be chance. */
  readonly evident: readonly MarkedFormat[];
  /** A format whose marks show so well that no other need be tried. */
  readonly certain?: 'rail' | 'metis';
}

/** METIS holds a graph, and the others a set cover. */
const canState = (format: MarkedFormat, problem: Problem | undefined): boolean =>
  problem === undefined || (format === 'metis' ? isGraphProblem(problem) : problem === 'set-cover');

/** A format that cannot state the problem counts only where its marks leave no doubt. */
export function resemblanceOf(outline: Outline | undefined, problem: Problem | undefined): Resemblance {
  if (!outline) return { likely: [], evident: [] };
  const tallies = (Object.keys(MARKS) as MarkedFormat[])
    .map((format) => {
      const marks = MARKS[format](outline);
      return { format, count: marks.filter(Boolean).length, share: shareOf(marks, Boolean) };
    })
    .filter(({ format, share, count }) => canState(format, problem) || share === 1 || (share >= 0.9 && count > 8))
    .sort((one, other) => other.share - one.share);
  const showing = (least: { share: number; count: number }): MarkedFormat[] =>
    tallies.filter(({ share, count }) => share >= least.share && count >= least.count).map(({ format }) => format);
  const [flawless] = showing(CERTAIN);
  // Lines of three numbers may as well be Steiner's, or OR-Library's weights: only the whole file tells.
  const isCertain = flawless === 'metis' || (flawless === 'rail' && outline.filled.some((row) => row.length > 3));
  return { likely: showing(LIKELY), evident: showing(EVIDENT), certain: isCertain ? flawless : undefined };
}
