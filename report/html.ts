import { formatCount, formatWeight, printable } from './words.ts';

/** The most characters of one id that a report shows, which is what keeps it small whatever the ids. */
const MAX_ID_LENGTH = 80;

/** Makes any text safe inside an element or a quoted attribute. */
export const escapeHtml = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** A user's id as HTML. A long one loses its middle, since paths and test names differ most at their ends. */
export function idText(id: string): string {
  if (id.length <= MAX_ID_LENGTH) return escapeHtml(id);
  const half = MAX_ID_LENGTH / 2;
  return escapeHtml(`${id.slice(0, half - 1)}…${id.slice(-half)}`);
}

/** A run of this many characters with no space may break anywhere. Shorter words never break. */
const LONG_WORD = /\S{20}/;

export const idMark = (id: string): string => `<bdi class="id${LONG_WORD.test(id) ? ' long' : ''}">${idText(id)}</bdi>`;

/** "a, b, c and 4 more", of at most `most` ids. */
export function idList({ count, ids }: { count: number; ids: readonly string[] }, most = ids.length): string {
  const shown = ids.slice(0, most).map(idMark);
  const rest = count - shown.length;
  return shown.join(', ') + (rest > 0 ? ` <span class="faint">and ${formatCount(rest)} more</span>` : '');
}

/** A weight or a value, with its thousands marked. */
export const amount = (value: number): string =>
  formatWeight(value, 9).replace(/^\d+(?=\.\d+$|$)/, (digits) => formatCount(Number(digits)));

export function definitions(className: string, entries: Readonly<Record<string, string | undefined>>): string {
  const items = Object.entries(entries).flatMap(([term, value]) =>
    value === undefined ? [] : [`<div><dt>${term}</dt><dd>${value}</dd></div>`],
  );
  return `<dl class="${className}">${items.join('')}</dl>`;
}

export const chart = (id: string): string =>
  `<div id="${id}" class="chart"><noscript>Charts need JavaScript.</noscript></div>`;

export const section = (title: string, ...parts: string[]): string =>
  `<section>\n<h2>${title}</h2>\n${parts.join('\n')}\n</section>`;

export const note = (html: string): string => `<p class="note">${html}</p>`;

export interface Column<Row> {
  readonly title: string;
  readonly numeric?: boolean;
  /** HTML, or undefined where it is not known. */
  cell(row: Row): string | undefined;
}

/** A table of the columns that are known for every row. */
export function table<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const known = columns.filter((column) => rows.every((row) => column.cell(row) !== undefined));
  const line = (tag: string, content: (column: Column<Row>) => string | undefined): string => {
    const cells = known.map(
      (column) => `<${tag}${column.numeric ? ' class="number"' : ''}>${content(column)}</${tag}>`,
    );
    return `<tr>${cells.join('')}</tr>`;
  };
  const head = line('th', (column) => column.title);
  const body = rows.map((row) => line('td', (column) => column.cell(row))).join('\n');
  return `<div class="rows" tabindex="0"><table><thead>${head}</thead><tbody>\n${body}\n</tbody></table></div>`;
}
