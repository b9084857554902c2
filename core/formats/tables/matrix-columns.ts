// Tables with a row for each set and a column for each element, or the other way round.
import { mismatch } from '../faults.ts';
import { namedDistances } from '../sites/distance-column.ts';
import { isNumber } from './amounts.ts';
import { Columns, readsNumbers } from './columns.ts';
import { asksForGraph } from './edge-columns.ts';
import { claimNamedFilter, isFilter } from './filter-columns.ts';
import { Heading } from './heading.ts';
import { type Layout, listed } from './layout.ts';
import { isMark } from './marks.ts';
import { claimMembers } from './matrix-cells.ts';
import { claimOthers, isKnownNumber } from './other-columns.ts';
import { isCalled } from './pair-columns.ts';
import { rowLabelOf } from './row-kinds.ts';
import * as words from './vocabulary.ts';

type RowsAre = 'sets' | 'elements';

/** A routing tool's table has a name for each trip, then the ids of its ends and several measures of it. */
function listsTrips(columns: Columns, id: number): boolean {
  const isEnd = (column: number): boolean =>
    column !== id &&
    columns.is(column, [...words.LIKELY_SETS, ...words.LIKELY_ELEMENTS]) &&
    !isKnownNumber(columns, column);
  return (
    columns.options.rows === undefined && namedDistances(columns).length > 0 && columns.free().filter(isEnd).length > 1
  );
}

/** Whether the columns beside `id` are a matrix's marks, or its distances. */
function cellsOf(columns: Columns, id: number): 'marks' | 'numbers' | undefined {
  const { heading, options } = columns;
  const weights = [...columns.weightCandidates(), columns.named(options.weightColumn)];
  const others = columns
    .free()
    .filter((column) => column !== id && !weights.includes(column) && !columns.is(column, words.REMARKS));
  const isMostlyMarks = (column: number): boolean =>
    2 * heading.values(column).filter(isMark).length >= heading.values(column).length;
  const marks = others.filter(isMostlyMarks);
  const rest = others.filter((column) => !isMostlyMarks(column));
  if (id >= 0 && rest.length > 0 && heading.repeatsIds(id) && marks.length <= rest.length + 1) return undefined;
  const numbers = rest.filter(
    (column) => heading.content(column) === 'numbers' && (!isKnownNumber(columns, column) || options.rows),
  );
  const hasOneDistance = namedDistances(columns).length === 1 && options.rows === undefined;
  if (listsTrips(columns, id)) return undefined;
  const isAdjacency = asksForGraph(options) && id >= 0 && others.length > 1 && isSquare(columns, id);
  if (isAdjacency && !readsNumbers(options)) return 'marks';
  if (readsNumbers(options))
    return numbers.length + marks.length > (options.rows ? 0 : 1) && !hasOneDistance ? 'numbers' : undefined;
  if (numbers.length > Math.max(1, marks.length) && !hasOneDistance) return 'numbers';
  if (marks.length !== 1) return marks.length > 1 ? 'marks' : undefined;
  // Letters alone, as in "set,thing" over "A,x", are more likely ids under a header that we do not know.
  const isAlone = rest.length === 0 && ['digits', 'empty'].includes(heading.content(marks[0]));
  return isAlone || (options.rows && !isFilter(columns, marks[0])) ? 'marks' : undefined;
}

/** What labels such as `site_1` or "Tract 7" say of themselves. */
function kindOfLabels(labels: readonly string[]): RowsAre | undefined {
  const are = (names: words.Vocabulary): boolean =>
    2 * labels.filter((label) => /\d/.test(label) && names.includes(words.wordsOf(label)[0])).length > labels.length;
  return are(words.LIKELY_SETS) ? 'sets' : are(words.LIKELY_ELEMENTS) ? 'elements' : undefined;
}

/** What the rest of the table shows of its rows, where the header over the ids does not. */
function rowsByContent(columns: Columns, id: number): RowsAre | undefined {
  const { heading } = columns;
  const labels = heading.allRows
    .filter(({ cells }) => cells.some((cell) => isNumber(cell) && !isMark(cell)))
    .map(({ cells }) => rowLabelOf(cells[id] ?? ''));
  if (labels.includes('weight')) return 'elements';
  if (
    columns.weightCandidates().length > 0 ||
    columns.named(columns.options.weightColumn) >= 0 ||
    labels.includes('value')
  )
    return 'sets';
  const isValue = (column: number): boolean =>
    heading.content(column) === 'numbers' && columns.mentions(column, [...words.VALUES, ...words.DEMANDS]);
  if (columns.free().some(isValue)) return 'elements';
  const across = kindOfLabels(columns.free().map((column) => heading.cells[column]));
  return kindOfLabels(heading.values(id)) ?? (across && (across === 'sets' ? 'elements' : 'sets'));
}

function isSquare({ heading }: Columns, id: number): boolean {
  const headers = new Set(heading.cells);
  return id >= 0 && heading.values(id).every((name) => headers.has(name) && !/^\d+$/.test(name));
}

function rowsOf(columns: Columns, id: number): RowsAre {
  const { heading, options } = columns;
  if (options.rows) return options.rows;
  if (options.setColumn !== undefined || asksForGraph(options)) return 'sets';
  if (options.elementColumn !== undefined) return 'elements';
  if (columns.is(id, words.SETS)) return 'sets';
  if (columns.is(id, words.ELEMENTS)) return 'elements';
  // In a corner such as "site \ town", the first word is the rows'.
  const corner = words.kindOf(heading.cells[id] ?? '');
  const byHeader = corner && (corner === 'site' ? 'sets' : 'elements');
  const byContent = rowsByContent(columns, id);
  if (byContent === 'sets' && columns.weightCandidates().length > 0) return 'sets';
  if (byHeader && (byContent ?? byHeader) === byHeader && !isSquare(columns, id)) return byHeader;
  const rows = isSquare(columns, id)
    ? 'sets'
    : (byContent ?? (columns.is(id, [...words.IDS, 'from']) ? 'sets' : undefined));
  const examples = (names: readonly string[]): string => listed(names.slice(0, 2).map((name) => JSON.stringify(name)));
  const across = examples(
    columns
      .free()
      .slice(-2)
      .map((column) => heading.cells[column]),
  );
  if (!rows) {
    const remedy = `--rows sets to choose among the rows, or --rows elements to choose among the columns, such as ${across}`;
    const mayBePoints = heading.rowCount === 0 && heading.cells.length <= 3 && options.within !== undefined;
    const points = mayBePoints ? '. If the rows are points, add a header with x and y, or latitude and longitude' : '';
    throw mismatch('a matrix', `to be told which way round it is: ${remedy}${points}`, heading.line);
  }
  const other = rows === 'sets' ? 'elements' : 'sets';
  columns.notes.push(
    `The rows, such as ${examples(heading.values(id))}, are taken for the ${rows}, and the columns for the ${other}; --rows ${other} turns that round.`,
  );
  return rows;
}

function refuseMismatch(columns: Columns, id: number, cells: 'marks' | 'numbers'): void {
  const { heading, options } = columns;
  const weights = columns.weightCandidates();
  const others = columns
    .free()
    .filter((column) => column !== id && !weights.includes(column) && !isKnownNumber(columns, column));
  if (!readsNumbers(options) && cells === 'numbers') {
    const column = others.find((each) => heading.content(each) === 'numbers') ?? id + 1;
    const row = heading.rows.find((each) => !isMark(each.cells[column] ?? ''));
    const remedy = columns.is(column, ['start', 'begin'])
      ? 'intervals are read from JSON, as the family interval-cover'
      : 'for distances or times, give the greatest that counts with --within R; for counts or scores, the least with --at-least N';
    throw columns.fault(column, `0 or 1: ${remedy}`, row);
  }
  if (options.within !== undefined && others.length > 0 && others.every((column) => heading.holdsMarks(column))) {
    throw columns.fault(others[0], 'distances for --within: leave that out if the cells say which pairs count');
  }
}

/** `id` is -1 where the rows have only their numbers. */
function matrixLayout(columns: Columns, id: number): Layout | undefined {
  const cells = cellsOf(columns, id);
  if (!cells) return undefined;
  refuseMismatch(columns, id, cells);
  columns.claim(id, 'set');
  const rowsAre = rowsOf(columns, id);
  if (rowsAre === 'sets') columns.claimWeight();
  else columns.claim(id, 'element');
  claimNamedFilter(columns);
  const subject = rowsAre === 'sets' ? 'set' : 'element';
  claimMembers(columns, subject);
  claimOthers(columns, subject, rowsAre === 'sets');
  return columns.layout({ kind: 'matrix', rowsAre });
}

/** The ids have a usual header, or one that the user named. */
export function asMatrix(columns: Columns): Layout | undefined {
  const { heading, options } = columns;
  const named = options.setColumn ?? options.elementColumn;
  if (options.setColumn !== undefined && options.elementColumn !== undefined) return undefined;
  if (named !== undefined) return columns.named(named) < 0 ? undefined : matrixLayout(columns, columns.named(named));
  // A column of marks or of distances is no column of ids, whatever it is called.
  const holdsIds = (column: number): boolean =>
    column === heading.cells.findIndex(Boolean) || (column >= 0 && heading.content(column) === 'text');
  const startsUnnamed = !heading.cells[0] && heading.content(0) === 'text';
  const usual = [words.SETS, words.ELEMENTS, words.IDS].map((names) => columns.find(names)).find(holdsIds);
  if (usual === undefined || startsUnnamed) return undefined;
  const isElement = (column: number): boolean =>
    column < usual && heading.content(column) !== 'digits' && isCalled(columns, column, words.LIKELY_ELEMENTS);
  const element = columns.is(usual, words.IDS)
    ? columns.free().find((column) => isElement(column) && !heading.repeatsIds(column))
    : undefined;
  return matrixLayout(columns, element ?? usual);
}

const counts = (cells: readonly string[]): boolean =>
  cells.length > 2 && cells.every((cell, i) => Number(cell) === Number(cells[0]) + i);

/** The ids are in the first column under any header or none, or there are no ids at all. */
export function asAnyMatrix(columns: Columns): Layout | undefined {
  const { heading, options } = columns;
  if (options.setColumn !== undefined || options.elementColumn !== undefined) return undefined;
  const isBare = heading.cells.every((cell) => cell !== '' && isNumber(cell)) && !counts(heading.cells);
  if (isBare) return matrixLayout(new Columns(new Heading(heading.opening, false), options), -1);
  const used = columns.rest().filter((column) => heading.content(column) !== 'empty');
  const [first, second] = used;
  if (first === undefined) return undefined;
  const isIndex = (!heading.cells[first] || columns.is(first, words.COUNTERS)) && heading.content(first) !== 'text';
  if (isIndex && second !== undefined && heading.content(second) === 'text') return matrixLayout(columns, second);
  const isNumbered = heading.values(first).every((cell) => /^\d+$/.test(cell)) && !heading.repeatsIds(first);
  const isNamed = isCalled(columns, first, [...words.LIKELY_SETS, ...words.LIKELY_ELEMENTS]);
  const hasIds =
    isIndex ||
    heading.content(first) === 'text' ||
    isNamed ||
    (isNumbered && heading.content(first) === 'numbers' && !readsNumbers(options) && !columns.is(first, words.WEIGHTS));
  // A header that is all marks but for its first cell is a row of data.
  const isData =
    heading.cells[first] !== '' &&
    heading.cells.slice(first + 1).every(isMark) &&
    heading.cells.some((cell) => /^[01]$/.test(cell));
  return isData ? undefined : matrixLayout(columns, hasIds ? first : -1);
}
