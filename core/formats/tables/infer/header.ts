// Where a table starts: its delimiter, the titles above it, and the rows of its header.
import { isGraphProblem } from '../../build.ts';
import type { ReadOptions } from '../../options.ts';
import { isNumber, isUnitLabel } from '../cells/amounts.ts';
import type { Grid, HeaderCandidate, Start } from '../cells/grid.ts';
import { isDigitMark, isMark, isMissing, isWordMark } from '../cells/marks.ts';
import { fold, isRule, type TextRow } from '../cells/row.ts';
import { ROLES } from '../roles.ts';
import { isTypeOfMarks, typeOf } from './profile.ts';
import { ENDS, Heading, IDS, SETS_OR_ELEMENTS, soundsLikeRemark } from './words.ts';

/** In the order of preference. */
const DELIMITERS = [',', '\t', ';', '|', ' '];
const DELIMITER_NAMES: Readonly<Record<string, string>> = { tab: '\t', '\\t': '\t', space: ' ' };

const { set, element, weight, value, distance, latitude, longitude, x, y } = ROLES;
const OVER_IDS = [[...set.likely, ...IDS], element.likely];
const HEADER_WORDS = [...OVER_IDS, weight.words, value.words, distance.words];
const HEADER_PAIRS = [
  ...ENDS.map((ends) => ends.map((end) => [end])),
  [latitude.words, longitude.words],
  [x.words, y.words],
];
/** A header is judged by this many cells at most: the rest of a wide one are ids. */
const JUDGED_CELLS = 50;

const cellsUnder = (rows: readonly TextRow[], column: number): string[] => rows.map(({ cells }) => cells[column] ?? '');

/** How many roles a row's cells would name, if it were the header. A column that an option names counts most. */
function wordScore(cells: readonly string[], below: readonly TextRow[], options: ReadOptions): number {
  const headings = cells.slice(0, JUDGED_CELLS).map((cell) => new Heading(cell));
  const { setColumn, elementColumn, sourceColumn, targetColumn } = options;
  const named = [setColumn, elementColumn, sourceColumn, targetColumn].filter(
    (name) => name !== undefined && !isNumber(name) && cells.some((cell) => fold(cell) === fold(name)),
  );
  // Over a column of text, "Price Street" is no price.
  const roleOf = (heading: Heading, column: number): number => {
    const role = HEADER_WORDS.findIndex((words) => heading.isCalled(words));
    const needsNumbers = role >= OVER_IDS.length;
    return needsNumbers && typeOf(cellsUnder(below, column)) === 'text' ? -1 : role;
  };
  const roles = new Set(headings.map(roleOf));
  const hasPair = HEADER_PAIRS.some((pair) => pair.every((words) => headings.some((heading) => heading.is(words))));
  return 3 * named.length + roles.size - Number(roles.has(-1)) + 2 * Number(hasPair);
}

/** A candidate, with what its shape and its words say for it. */
class Judged {
  readonly candidate: HeaderCandidate;
  readonly cells: readonly string[];
  readonly below: readonly TextRow[];
  readonly score: number;
  /** How many of its cells are not empty. */
  readonly namedCount: number;

  constructor(candidate: HeaderCandidate, options: ReadOptions) {
    const isProse = ({ cells }: TextRow): boolean => cells.length === 1 && soundsLikeRemark(cells[0]);
    this.candidate = candidate;
    this.cells = candidate.cells;
    this.below = candidate.below.filter((row) => !isRule(row.cells) && !isProse(row));
    this.score = wordScore(this.cells, this.below, options);
    this.namedCount = this.cells.filter(Boolean).length;
  }

  get isCutAtSpaces(): boolean {
    return this.candidate.delimiter === ' ';
  }

  /** Whether all the rows below have as many cells. */
  get isEven(): boolean {
    return this.below.every(({ cells }) => cells.length === this.cells.length);
  }

  /** Whether it is as wide as the table below, and heads nearly every column in use. A matrix's corner may be empty. */
  get spansTable(): boolean {
    const { cells, below, namedCount: named } = this;
    const unnamed = cells.filter((cell, column) => cell === '' && cellsUnder(below, column).some(Boolean)).length;
    const mayBeUnnamed = cells[0] === '' ? Math.min(2, Math.ceil(named / 3)) : Math.floor(named / 3);
    const isAsWide = below.length > 0 && below[0].cells.length === cells.length;
    return isAsWide && unnamed <= mayBeUnnamed && (!this.isCutAtSpaces || this.isEven);
  }

  /** Whether it has words over a column of numbers or marks, as a header does and a row of data does not. */
  get standsOut(): boolean {
    return this.cells.slice(0, JUDGED_CELLS).some((cell, column) => {
      const type = typeOf(cellsUnder(this.below, column));
      const isWord = !isNumber(cell) && !isMissing(cell) && !(isTypeOfMarks(type) && isMark(cell));
      return isWord && type !== 'text' && type !== 'empty';
    });
  }

  get mayBeHeader(): boolean {
    const { cells, below, score } = this;
    if (this.isCutAtSpaces) return this.spansTable || (score > 1 && below[0]?.cells.length === cells.length);
    if (score > 0 && below.length > 1 && continuation(cells, below[0].cells) === 'names') return true;
    // pandas writes a series under a header such as ",0".
    if (this.namedCount < 2) return this.spansTable && cells.length === 2 && cells[0] === '';
    // The last column may go on to the right, as under "set,elements".
    const isRagged = /s$/.test(cells.findLast(Boolean) ?? '') && below.every((row) => row.cells.length >= cells.length);
    return this.spansTable || score > 1 || (score > 0 && (isRagged || below.length === 0));
  }

  /** Whether it is the header, and an earlier row that may be one is only a title. */
  displaces(earlier: Judged): boolean {
    // A title in plain words can always be cut at its spaces.
    if (this.isCutAtSpaces !== earlier.isCutAtSpaces) return earlier.isCutAtSpaces && this.score >= earlier.score;
    if (this.below.length === 0 || this.isDataBelow(earlier)) return false;
    const { cells, below, score, standsOut } = this;
    // A title is narrower than its table.
    if (!earlier.spansTable && this.spansTable && earlier.score <= score) return true;
    // Otherwise only words can speak for the later row, and only if they do not speak clearly for the earlier.
    if (earlier.score > 1) return false;
    if (earlier.score === 0 && !earlier.standsOut && new Heading(cells[0]).is(set.words)) return true;
    return score > 1 || (standsOut && below.length > 1 && score > 0 && score >= earlier.score);
  }

  /** Whether its shape makes it a row of the table that `earlier` heads, whatever its words are. */
  private isDataBelow(earlier: Judged): boolean {
    const { cells, score, standsOut } = this;
    const hasValues = cells.some((cell) => isNumber(cell) || (cell !== '' && isMark(cell)));
    if (!standsOut) return hasValues || (earlier.spansTable && earlier.standsOut) || this.recursBelow(earlier);
    // A matrix's header may have numbers for ids, but so may a row with one faulty cell.
    const isOfMarks = cells.slice(1).every(isMark);
    return hasValues && score < 2 && (earlier.cells[0] === '' || earlier.standsOut || isOfMarks);
  }

  /** Whether one of its cells stands in another row too, as an id does. A header comes again only as a whole. */
  private recursBelow(earlier: Judged): boolean {
    const own = new Set(this.cells.filter(Boolean));
    return earlier.below.some(
      ({ cells }) => cells.some((cell) => own.has(cell)) && cells.some((cell, column) => cell !== this.cells[column]),
    );
  }
}

/** Of the ways to cut one line, the likeliest. In "A;0,5" the comma is no delimiter. */
function bestCut(cuts: readonly Judged[]): Judged | undefined {
  const isDecimal = ({ candidate, cells }: Judged): boolean =>
    candidate.delimiter === ',' && cells.every((cell, i) => i === 0 || (/^\d/.test(cell) && /\d$/.test(cells[i - 1])));
  const merit = (cut: Judged): number[] => [
    Number(!cut.isCutAtSpaces),
    cut.score,
    Number(cut.isEven),
    Number(!isDecimal(cut)),
  ];
  const compare = (one: Judged, other: Judged): number =>
    merit(other)
      .map((each, i) => each - merit(one)[i])
      .find(Boolean) ?? 0;
  return cuts.toSorted(compare)[0];
}

/** The options on the dialect hold for the input. For a second table, its delimiter is only the first to try. */
function findFirstRow(grid: Grid, options: ReadOptions, isInput: boolean): Judged | undefined {
  const given = options.delimiter === undefined ? [] : [DELIMITER_NAMES[options.delimiter] ?? options.delimiter];
  const delimiters = isInput && given.length > 0 ? given : [...new Set([...given, ...DELIMITERS])];
  let header: Judged | undefined;
  let firstWithCells: Judged | undefined;
  for (const { line } of grid.firstLines) {
    const cuts = grid
      .candidatesAt(line, delimiters)
      .filter(({ cells }) => cells.length > 1 && !isRule(cells))
      .map((candidate) => new Judged(candidate, options));
    firstWithCells ??= bestCut(cuts.filter((cut) => cut.namedCount > 1 && (!cut.isCutAtSpaces || cut.isEven)));
    if (isInput && options.header === false && firstWithCells) return firstWithCells;
    const best = bestCut(cuts.filter((cut) => cut.mayBeHeader));
    if (best && (!header || best.displaces(header))) header = best;
    if (header?.spansTable && header.score > 1) break;
  }
  return header ?? firstWithCells;
}

/** An id without its numbers, which ids of one kind share. */
const patternOf = (id: string): string => id.replace(/\d+/g, '0');

/** Whether the first row is like those below it, so that the table has no header. */
function isData(first: Judged, { problem }: ReadOptions): boolean {
  const { cells, below, score } = first;
  const hasCorner = cells[0] === '' || new Heading(cells[0]).isCalled([...SETS_OR_ELEMENTS, ...IDS]);
  if (hasCorner || score > 1 || first.standsOut) return false;
  // pandas numbers the columns that have no name.
  const counts = (numbers: readonly string[]): boolean =>
    numbers.length > 2 && numbers.every((cell, i) => Number(cell) === Number(numbers[0]) + i);
  if (cells.every(isNumber)) return !counts(cells);
  if (cells.slice(1).every(isMark) && cells.some(isDigitMark)) return true;
  // In a graph, a vertex comes up again.
  const ends = cells.slice(0, 2);
  if (isGraphProblem(problem) && below.some((row) => row.cells.slice(0, 2).some((id) => ends.includes(id))))
    return true;
  const isLikeOthers = (column: number): boolean =>
    !isMark(cells[column]) && cellsUnder(below, column).some((id) => patternOf(id) === patternOf(cells[column]));
  return isLikeOthers(0) || (!isNumber(cells[1]) && isLikeOthers(1));
}

/** What the row below a header holds, if it is more of the header. */
function continuation(header: readonly string[], next: readonly string[]): 'names' | 'units' | undefined {
  const first = header.findIndex(Boolean);
  // Below a pivot table's header, pandas gives the name of the rows' ids a row of its own.
  const isAlone = header.length > 2 && next.length === header.length && next.slice(1).every((cell) => cell === '');
  const [across, down] = [header[0], next[0]].map((cell) => new Heading(cell).side);
  if (isAlone && across && down && across !== down && /^[\p{L}_]+$/u.test(next[0])) return 'names';
  const startsBlank = !next[first] || next[first] === header[first] || /^([([].*[)\]]|units?|-)$/i.test(next[first]);
  const isText = (cell: string): boolean =>
    isUnitLabel(cell) || !(isNumber(cell) || isDigitMark(cell) || isWordMark(cell));
  if (!startsBlank || !next.every(isText) || header.every((cell, column) => cell === next[column])) return undefined;
  if (next.every((cell, column) => !cell || cell === header[column] || isUnitLabel(cell))) return 'units';
  // A merged cell such as "Covers" may span the columns that the row below names.
  const isSpanned = (column: number): boolean => !header[column] || header[column] === header[column - 1];
  return next.some((cell, column) => column > 0 && cell !== '' && !isMark(cell) && isSpanned(column))
    ? 'names'
    : undefined;
}

function headerRows({ cells, below }: Judged): Start['header'] {
  const kinds: ('names' | 'units')[] = ['names'];
  let names = cells;
  for (const { cells: next } of below.slice(0, -1)) {
    const kind = continuation(names, next);
    if (!kind) break;
    kinds.push(kind);
    if (kind === 'names') names = next.map((cell, column) => cell || (names[column] ?? ''));
  }
  return kinds;
}

export interface HeaderSearch {
  /** Whether this is the input, to which the options on the dialect apply. */
  readonly isInput: boolean;
  /** Overrules the shape where the caller knows the ids. */
  readonly isData?: (cells: readonly string[]) => boolean;
}

/** Undefined if no line has two cells. */
export function findStart(grid: Grid, options: ReadOptions, search: HeaderSearch): Start | undefined {
  if (grid.names) return { line: 1, header: ['names'] };
  const first = findFirstRow(grid, options, search.isInput);
  if (!first) return undefined;
  const { line, delimiter } = first.candidate;
  const given = search.isInput ? options.header : undefined;
  const hasHeader = given ?? !(search.isData?.(first.cells) ?? isData(first, options));
  return { delimiter, line, header: hasHeader ? headerRows(first) : [] };
}
