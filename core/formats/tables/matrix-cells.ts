// Which of a matrix's columns hold its cells, and which describe its rows.
import { isGraphProblem } from '../build.ts';
import { quote } from '../faults.ts';
import { type Columns, readsNumbers } from './columns.ts';
import { listed } from './layout.ts';
import { isMark } from './marks.ts';
import { ignoring, isKnownNumber, roleByHeader, type Subject } from './other-columns.ts';
import * as words from './vocabulary.ts';

/** How a column writes yes and no. */
function styleOf({ heading }: Columns, column: number): string {
  const content = heading.content(column);
  return content === 'words' && /^(true|false)$/i.test(heading.values(column)[0]) ? 'booleans' : content;
}

/** Such as "Approved" or `is_active`. */
const isStatus = (columns: Columns, column: number): boolean =>
  columns.is(column, words.STATUSES) || words.wordsOf(columns.heading.cells[column])[0] === 'is';

/** The columns of yes and no among those of 0 and 1, and the like, describe the rows. */
function oddOnesOut(columns: Columns, candidates: readonly number[]): Set<number> {
  const marked = candidates.filter((column) => columns.heading.holdsMarks(column));
  const counts = new Map<string, number>();
  for (const column of marked) counts.set(styleOf(columns, column), (counts.get(styleOf(columns, column)) ?? 0) + 1);
  const most = Math.max(...counts.values());
  const isOdd = (column: number): boolean => {
    const count = counts.get(styleOf(columns, column)) ?? 0;
    const mayBeStatus = columns.mentions(column, words.STATUSES);
    return (
      (columns.heading.content(column) === 'words' || mayBeStatus) &&
      (count < most || (mayBeStatus && count === 1 && counts.size > 1))
    );
  };
  const statuses = marked.filter((column) => isStatus(columns, column));
  // Several such headers are more likely elements, as the states that tests reach.
  const isLoneStatus = (column: number): boolean =>
    statuses.length === 1 && statuses[0] === column && marked.length > 2 && [marked[0], marked.at(-1)].includes(column);
  return new Set(marked.filter((column) => isOdd(column) || isLoneStatus(column)));
}

function holdsCells(columns: Columns, column: number): boolean {
  const { heading, options } = columns;
  const cells = heading.values(column);
  if (columns.is(column, words.REMARKS)) return heading.content(column) === 'digits';
  const takesAmounts =
    readsNumbers(options) || (isGraphProblem(options.problem) && heading.content(column) === 'numbers');
  if (!takesAmounts) {
    // A stray letter is a mark that we do not know, to be refused where it stands.
    return 2 * cells.filter(isMark).length >= cells.length || cells.every((cell) => /^\D$/u.test(cell));
  }
  const isAxis = options.rows !== undefined && columns.is(column, ['x', 'y']);
  return (
    ['numbers', 'digits', 'empty'].includes(heading.content(column)) && (!isKnownNumber(columns, column) || isAxis)
  );
}

/** Claims the totals, and the columns whose header gives them a role. */
function claimKnown(columns: Columns, subject: Subject): void {
  const { heading } = columns;
  for (const column of columns.free()) {
    const isOfNumbers = heading.content(column) === 'numbers';
    const isTotal = columns.is(column, words.TOTALS) || (isOfNumbers && columns.is(column, words.SUMMARIES));
    // Zeros and ones under "budget" are an element's.
    const mayHaveRole =
      !heading.holdsMarks(column) || columns.is(column, [...words.REQUIRED, ...words.FORBIDDEN, 'demand']);
    const role = mayHaveRole ? roleByHeader(columns, column, subject) : undefined;
    if (role || isTotal) columns.claim(column, role ?? 'unused');
    else if (subject === 'element' && isOfNumbers && columns.is(column, words.WEIGHTS)) columns.claim(column, 'unused');
  }
}

function noteDoubts(columns: Columns, members: readonly number[], subject: Subject): void {
  const across = subject === 'set' ? 'an element' : 'a set';
  const seen = new Set<string>();
  const twice = new Set<string>();
  for (const column of members) {
    const header = columns.heading.cells[column];
    (seen.has(header) ? twice : seen).add(header);
    if (!isStatus(columns, column)) continue;
    columns.notes.push(
      `The column ${columns.name(column)} is taken for ${across}; ${ignoring(columns, column)} leaves it out.`,
    );
  }
  if (twice.size > 0)
    columns.notes.push(`Columns with the same header count as one: ${listed([...twice].map(quote))}.`);
}

export function claimMembers(columns: Columns, subject: Subject): void {
  const { heading, options } = columns;
  claimKnown(columns, subject);
  const free = columns.free();
  const sure = free.filter((column) => holdsCells(columns, column));
  const odd = oddOnesOut(columns, sure);
  const filled = sure.filter((column) => !odd.has(column) && heading.content(column) !== 'empty');
  const [first, last] = [filled[0], filled[filled.length - 1]];
  const isSure = new Set(sure);
  // What describes the rows stands before the cells or after them. In between, a column is faulty, and is refused.
  const isAmong = (column: number): boolean =>
    column > first && column < last && !columns.is(column, words.REMARKS) && !isKnownNumber(columns, column);
  const members = free.filter((column) => !odd.has(column) && (isSure.has(column) || isAmong(column)));
  for (const column of members) columns.claim(column, 'member');
  noteDoubts(columns, members, subject);
  for (const column of columns.rest()) {
    const holdsOthers =
      heading.content(column) === 'text' || (!readsNumbers(options) && heading.content(column) === 'numbers');
    if (!heading.cells[column] && column > members[0] && !holdsOthers) columns.claim(column, 'blank');
  }
}
