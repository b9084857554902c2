// Cells that list several ids: "F1 F2", "school; clinic", "['a', 'b']".
import { quote } from '../faults.ts';
import type { Columns } from './columns.ts';
import type { ListColumn } from './layout.ts';

const SEPARATORS = { semicolon: ';', bar: '|', comma: ',', space: ' ' } as const;
/** In the order tried. A line break always separates. */
const MARKS = [';', '|', ',', '\n', ' '];
const BRACKETED = /^(\[.*\]|\{.*\}|\(.*\))$/s;

const nameOfSeparator = (mark: string): string =>
  Object.entries(SEPARATORS).find(([, each]) => each === mark)?.[0] ?? 'semicolon';

const unquoted = (id: string): string => (/^(['"]).*\1$/s.test(id) ? id.slice(1, -1) : id);

export function splitList(cell: string, separator: string): string[] {
  const isBracketed = BRACKETED.test(cell);
  const inner = isBracketed ? cell.slice(1, -1) : cell;
  const isQuoted = isBracketed && /^\s*['"]/.test(inner);
  const parts = isQuoted
    ? (inner.match(/'[^']*'|"[^"]*"/g) ?? [])
    : inner.split(separator === ' ' ? /\s+/ : separator).flatMap((part) => part.split(/[\r\n]+/));
  return parts.map((part) => unquoted(part.trim())).filter(Boolean);
}

/** Whether parts are shared as ids are, and not as the "Town" of "Old Town" and "New Town", which keeps its place. */
function partsAreIds(lists: readonly string[][], separator: string): boolean {
  if (
    lists.every((parts) => parts.every((part) => /\d/.test(part))) &&
    lists.flat().some((part) => !/^[-\d.]+$/.test(part) || separator !== ',')
  )
    return true;
  const places = new Map<string, string>();
  return lists.some((parts) =>
    parts.some((part, i) => {
      const place = parts.length === 1 ? 'alone' : i === 0 ? 'first' : 'later';
      if (!places.has(part)) places.set(part, place);
      return places.get(part) !== place;
    }),
  );
}

/**
 * Whether `column` holds lists, beside the ids of `other`. Lists go with one row for each of those ids: where they
 * have several rows, a comma or a space is more likely part of a name.
 */
export function findList(columns: Columns, column: number, other: number): ListColumn | undefined {
  const { heading, options } = columns;
  if (options.listSeparator === 'none') return undefined;
  if (options.listSeparator) return { column, separator: SEPARATORS[options.listSeparator] };
  const cells = heading.values(column);
  const isBracketed = cells.length > 0 && cells.every((cell) => BRACKETED.test(cell) || cell === 'set()');
  const separator = MARKS.find((mark) => cells.some((cell) => cell.includes(mark))) ?? (isBracketed ? ',' : undefined);
  if (separator === undefined) return undefined;
  const name = columns.name(column);
  const flag = `--list-separator ${nameOfSeparator(separator)}`;
  const row = heading.rows.find((each) => each.cells[column]?.includes(separator)) ?? heading.rows[0];
  const isPlural = /(s|list|covered|served)$/i.test(heading.cells[column].replace(/\s*[([].*/s, ''));
  const ids = heading.values(other);
  const hasOneRowEach = new Set(ids).size === heading.rows.length && 2 * new Set(cells).size > cells.length;
  const isShown = partsAreIds(
    [...new Set(cells)].map((cell) => splitList(cell, separator)),
    separator,
  );
  const isPunctuated = separator !== ' ';
  const isList = hasOneRowEach
    ? isShown || (isPunctuated && (isPlural || separator !== ',')) || (isBracketed && isPlural)
    : isPlural && isPunctuated && isShown;
  if (isList) {
    columns.notes.push(
      `The cells under ${name} are read as lists, such as ${quote(row.cells[column])}; --list-separator none takes each for one id.`,
    );
    return { column, separator };
  }
  if (hasOneRowEach && isPlural && options.elementColumn === undefined) {
    throw columns.fault(
      column,
      `to be told whether it is a list: ${flag} if it is, or --list-separator none if it is one id`,
      row,
    );
  }
  if (isPunctuated || (hasOneRowEach && (isPlural || heading.rows.length > 1))) {
    columns.notes.push(
      `${quote(row.cells[column])} under ${name} is taken for one id; ${flag} would read it as a list.`,
    );
  }
  return undefined;
}
