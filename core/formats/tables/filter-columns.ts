// The columns that say which of a table's rows count.
import { SncCoverError } from '../../base/errors.ts';
import { quote } from '../faults.ts';
import type { Columns } from './columns.ts';
import { PREVIEW_ROWS } from './grid.ts';
import { listed } from './layout.ts';
import * as words from './vocabulary.ts';

/** What a column of outcomes says of a row that should not count. */
const BAD_OUTCOME =
  /^(fail(ed|ure)?|error|skipped|survived|missed|den(y|ied)|closed|inactive|disabled|rejected|revoked|blocked|cancell?ed|obsolete|un(available|reachable)|(no|not|out of)[ _-]\w+|zero_results)$/i;
const MOST_OUTCOMES = 6;

export function isFilter(columns: Columns, column: number): boolean {
  const { heading } = columns;
  if (columns.mentions(column, words.NEGATIONS)) return false;
  if (columns.is(column, ['hit', 'hitcount']) && heading.holdsNumbers(column)) return true;
  if (!heading.holdsMarks(column)) return false;
  const saysSo = heading.values(column).every((cell) => /covered$/i.test(cell));
  return saysSo || columns.mentions(column, words.FILTERS) || columns.is(column, words.PLAIN_FILTERS);
}

/** The header that `--filter-column` names, and the cell that it asks for, if it is `header=value`. */
function filterOf(columns: Columns): { readonly header?: string; readonly value?: string } {
  const { filterColumn } = columns.options;
  const [, header, value] = /^([^=]*)=(.*)$/s.exec(filterColumn ?? '') ?? [];
  return header === undefined || columns.named(filterColumn) >= 0 ? { header: filterColumn } : { header, value };
}

/** With `mayBeAbsent`, the column may be another table's. */
export function claimNamedFilter(columns: Columns, mayBeAbsent = false): void {
  const { header, value } = filterOf(columns);
  if (header === undefined) return;
  const column = columns.claim(mayBeAbsent ? columns.named(header) : columns.mustFind(header), 'filter');
  if (value === undefined || column < 0) return;
  const cells = columns.heading.rows.map((row) => row.cells[column] ?? '');
  if (cells.length < PREVIEW_ROWS / 2 && !cells.some((cell) => words.fold(cell) === words.fold(value))) {
    const expected = `one of ${listed([...new Set(cells)].map(quote))}`;
    throw new SncCoverError('BAD_OPTION', `found ${quote(value)} in --filter-column, expected ${expected}`);
  }
  columns.wanted = { column, cell: words.fold(value) };
}

/** Claims the numbers that `--at-least` compares, among the columns that `mayCompare`. */
export function claimCompared(columns: Columns, mayCompare: (column: number) => boolean): void {
  if (columns.options.atLeast === undefined || (columns.of('filter') >= 0 && !columns.wanted)) return;
  const numbers = columns.free().filter((column) => columns.heading.holdsNumbers(column) && mayCompare(column));
  const weights = columns.weightCandidates();
  const others = numbers.filter((column) => !weights.includes(column));
  const column = columns.onlyOne(others.length > 0 ? others : numbers, 'numbers for --at-least', '--filter-column');
  if (columns.claim(column, 'filter') >= 0) return;
  throw new SncCoverError('BAD_OPTION', 'found --at-least, expected a column of numbers: name it with --filter-column');
}

/** A table that lists every pair says nothing, unless its one column of yes and no tells which of them count. */
export function isOnlyWayToTell(columns: Columns, column: number): boolean {
  const { heading, options } = columns;
  const [set, element] = [columns.of('set'), columns.of('element')];
  const [sets, elements] = [set, element].map((id) => new Set(heading.values(id)).size);
  const isComplete =
    Math.min(sets, elements) > 1 &&
    heading.rows.length > sets * elements - (heading.allRows.length < PREVIEW_ROWS ? 1 : Math.max(sets, elements));
  const isNegative = columns.mentions(column, words.NEGATIONS) || /^un/i.test(heading.cells[column]);
  const hasRival =
    columns.of('filter') >= 0 ||
    options.within !== undefined ||
    columns.free().some((other) => other !== column && isFilter(columns, other));
  return isComplete && !isNegative && !hasRival && [set, element].every((id) => heading.firstVariation(column, id));
}

/**
 * Looks at a column of text for outcomes, such as KILLED and SURVIVED, and returns whether it holds such. They are
 * refused where they differ among a set's rows, and else noted.
 */
export function checkOutcomes(columns: Columns, column: number): boolean {
  const { heading } = columns;
  const outcomes = [...new Set(heading.values(column))];
  const bad = outcomes.find((cell) => BAD_OUTCOME.test(cell));
  const good = outcomes.find((cell) => !BAD_OUTCOME.test(cell));
  if (bad === undefined || good === undefined || outcomes.length > MOST_OUTCOMES) return false;
  const filtering = `--filter-column ${quote(`${heading.cells[column]}=${good}`)}`;
  const ids = [columns.of('set'), columns.of('element')];
  if (ids.every((id) => id >= 0) && heading.firstVariation(column, ids[0])) {
    const remedy = `${filtering} if only those rows count, or --ignore-columns ${columns.name(column)} if all do`;
    const row = heading.rows.find(({ cells }) => cells[column] === bad);
    throw columns.fault(column, `to be told whether such a row counts: ${remedy}`, row);
  }
  columns.notes.push(
    `The rows with ${quote(bad)} under ${columns.name(column)} count like the rest; ${filtering} leaves them out.`,
  );
  return true;
}
