// Whether the cells of a column each list several ids.
import { option, phrase } from '../../../base/phrase.ts';
import { quote } from '../../faults.ts';
import { isBracketed, listsTuples, splitList, unbracketed } from '../cells/lists.ts';
import { ITEM_MARK } from '../cells/records.ts';
import type { Draft } from './draft.ts';
import type { Column } from './profile.ts';

const SEPARATORS = { semicolon: ';', bar: '|', comma: ',', space: ' ', none: '' } as const;
/** In the order tried. A line break always separates. */
const MARKS = [';', '|', ',', '\n', ' '];

const nameOf = (mark: string): string =>
  Object.entries(SEPARATORS).find(([, each]) => each === mark)?.[0] ?? 'semicolon';

const isPlural = ({ name }: Column): boolean => /(s|list|covered|served)$/i.test(name.replace(/\s*[([].*/s, ''));

/** Whether parts are shared as ids are, and not as the "Town" of "Old Town" and "New Town", which keeps its place. */
function partsAreIds(lists: readonly string[][], separator: string): boolean {
  const parts = lists.flat();
  const mayBeOneNumber = separator === ',' && parts.every((part) => /^[-\d.]+$/.test(part));
  if (parts.every((part) => /\d/.test(part)) && !mayBeOneNumber) return true;
  const places = new Map<string, string>();
  return lists.some((list) =>
    list.some((part, i) => {
      const place = list.length === 1 ? 'alone' : Math.min(i, 1).toString();
      if (!places.has(part)) places.set(part, place);
      return places.get(part) !== place;
    }),
  );
}

const hasOneRowForEach = (column: Column, other: Column): boolean =>
  other.isKey && 2 * column.distinct.size > column.values.length;

/** The separator that the cells show, if any. In brackets it is a comma, unless there are only spaces. */
function separatorIn({ values }: Column): string | undefined {
  const masked = (text: string): string => text.replace(/'[^']*'|"[^"]*"|\(.*?\)/g, '_');
  const inner = values.some(listsTuples)
    ? values.map(masked)
    : values.map((cell) => (isBracketed(cell) ? masked(unbracketed(cell)) : cell));
  return (
    MARKS.find((mark) => inner.some((cell) => cell.includes(mark))) ?? (values.some(isBracketed) ? ',' : undefined)
  );
}

/**
 * Whether `column` holds lists, beside the ids of `other`. Lists go with one row for each of those ids: where they
 * have several rows, a comma or a space is more likely part of a name.
 */
export function holdsLists(column: Column, other: Column, separator = separatorIn(column)): boolean {
  if (column.hasItems) return true;
  if (separator === undefined) return false;
  const hasOneRowEach = hasOneRowForEach(column, other);
  const lists = [...column.distinct].map((cell) => splitList(cell, separator));
  // Round brackets alone may hold the coordinates of one cell of a grid.
  const areWritten = column.values.every(isBracketed) || column.values.some((cell) => cell.startsWith('c('));
  if (areWritten && column.values.some((cell) => !cell.startsWith('(')) && other.isKey) return true;
  // Names such as "Salem, OR" all have as many parts.
  const differInLength = separator !== ' ' && new Set(lists.map(({ length }) => length)).size > 1;
  if (isPlural(column) && other.isKey && differInLength) return true;
  if (!hasOneRowEach) return isPlural(column) && (separator !== ' ' || other.isKey) && partsAreIds(lists, separator);
  if (isPlural(column) ? separator !== ' ' || areWritten : separator !== ' ' && separator !== ',') return true;
  return lists.some((list) => list.length > 1) && partsAreIds(lists, separator);
}

/** Among some lists, a cell that looks like one id is several, or the other way round. */
function refuseUnclearLists(draft: Draft, column: Column, separator: string): void {
  const range = column.rows.find((row) => /^\d+:\d+$/.test(column.cellIn(row)));
  if (range && column.values.some((cell) => /^c\(\d/.test(cell))) {
    const expected = 'each id, as in c(1, 2, 3): R writes a range as from:to, so join the ids with paste first';
    throw draft.fault(column, expected, range);
  }
  const tuple = column.rows.find((row) => /^\([^()]*\)$/.test(column.cellIn(row)));
  if (tuple && separator === ',' && column.values.some(listsTuples)) {
    throw draft.fault(column, 'brackets around each list of tuples, as in [(0, 1)], or semicolons between them', tuple);
  }
}

/** Gives the column its separator, if it holds lists. A separator in what is taken for one id gets a note. */
export function inferLists(draft: Draft, column: Column, other: Column): void {
  const { listSeparator, elementColumn } = draft.options;
  if (column.hasItems || other.hasItems) {
    for (const listing of [column, other]) if (listing.hasItems) draft.refine(listing, { separator: ITEM_MARK });
    return;
  }
  if (listSeparator) {
    draft.refine(column, { separator: SEPARATORS[listSeparator] });
    return;
  }
  const separator = separatorIn(column);
  if (separator === undefined) return;
  const row = column.rows.find((each) => column.cellIn(each).includes(separator)) ?? column.rows[0];
  const cell = quote(column.cellIn(row));
  const [asList, asOne] = [nameOf(separator), 'none'].map((name) => option('listSeparator', name));
  if (holdsLists(column, other, separator)) {
    refuseUnclearLists(draft, column, separator);
    const ways = phrase`${asList} confirms that, and ${asOne} takes each for one id`;
    draft.guess(
      'lists',
      phrase`The cells under ${column.quoted} are read as lists, such as ${cell}; ${ways}.`,
      row.line,
    );
    draft.refine(column, { separator });
    return;
  }
  // Where the cells to the right make the list, a space in one of them is part of a name.
  if (separator === ' ' && draft.claimOf(column)?.isRagged) return;
  const hasOneRowEach = hasOneRowForEach(column, other);
  if (hasOneRowEach && isPlural(column) && elementColumn === undefined) {
    throw draft.fault(
      column,
      phrase`to be told whether it is a list: ${asList} if it is, or ${asOne} if it is one id`,
      row,
    );
  }
  if (separator === ' ' && !(hasOneRowEach && (isPlural(column) || column.rows.length > 1))) return;
  const ways = phrase`${asOne} confirms that, and ${asList} reads it as a list`;
  draft.guess('lists', phrase`${cell} under ${column.quoted} is taken for one id; ${ways}.`, row.line);
  draft.refine(column, { separator: '' });
}
