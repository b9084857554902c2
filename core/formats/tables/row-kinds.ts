// Rows that are no data: totals, remarks, and the rows of a matrix that describe its columns.
import type { Cells } from './grid.ts';
import {
  BUDGETS,
  CAPACITIES,
  DEMANDS,
  FORBIDDEN,
  LIKELY_WEIGHTS,
  REQUIRED,
  SUMMARIES,
  stemOf,
  TIMES,
  TOTALS,
  VALUES,
  WEIGHTS,
  wordsOf,
} from './vocabulary.ts';

const TOTAL =
  /^((grand |sub-? ?)?totals?|sum|summe|gesamt(summe)?|totaal|totale)( (cost|price|weight|time|duration|covered|coverage)s?)?:?$/i;
const REMARK =
  /^(#\s|\*+\s|\/\/|\(\d+ rows?\)$|\d+ (rows|records)\b|(notes?|sources?|remarks?|nb|key|legend)\s?:|(generated|exported|printed|created|updated|prepared|last updated|end of)\s)/i;

export const isTotalLabel = (cell: string): boolean => TOTAL.test(cell);
/** Such as "North Total" or "Total sites", which may as well be ids: only the rest of the row can tell. */
export const mentionsTotal = (cell: string): boolean => /^(sub)?totals? | (sub)?totals?$/i.test(cell);

/** A line of prose among the rows, such as "Source: the census". */
export const isRemark = (cells: Cells): boolean =>
  !cells[1] && REMARK.test(cells[0]) && cells.every((cell, column) => column === 0 || cell === '');

/** A line that Markdown or a database's shell draws: `|---|:-:|`, `---+---`, or a code fence. */
export function isRule(cells: Cells): boolean {
  const isDrawn = (cell: string): boolean => /^([-+=:| ]*|```\w*)$/.test(cell);
  return cells.every(isDrawn) && cells.some((cell) => /[-=`]{3}|:-/.test(cell));
}

/** Files that were joined end to end repeat their header. */
export function repeats(header: Cells, cells: Cells): boolean {
  for (let column = 0; column < header.length; column++) if (header[column] !== cells[column]) return false;
  return true;
}

const LABELS = [
  ['total', TOTALS],
  ['summary', SUMMARIES],
  ['weight', [...WEIGHTS, ...LIKELY_WEIGHTS, ...TIMES]],
  ['value', VALUES],
  ['demand', DEMANDS],
  ['capacity', CAPACITIES],
  ['budget', BUDGETS],
  ['required', REQUIRED],
  ['forbidden', FORBIDDEN],
] as const;
export type RowLabel = (typeof LABELS)[number][0];

const LABEL_OF = new Map(LABELS.flatMap(([label, stems]) => stems.map((stem) => [stem, label] as const)));
/** The last word of a label such as "Fixed cost" or "Staff needed". */
const LABEL_OF_ENDING = new Map<string, RowLabel>([
  ['cost', 'weight'],
  ['price', 'weight'],
  ['time', 'weight'],
  ['needed', 'demand'],
  ['required', 'required'],
]);
const LONGEST_LABEL = 30;

/** What a matrix's row would be if its first cell were a column's header, as in "Cost" or "Annual cost (k€)". */
export function rowLabelOf(cell: string): RowLabel | undefined {
  if (cell.length > LONGEST_LABEL || /^[^([]*\d/.test(cell)) return undefined;
  if (isTotalLabel(cell)) return 'total';
  const words = wordsOf(cell.replace(/[([].*/, ''));
  return LABEL_OF.get(stemOf(cell)) ?? (words.length === 2 ? LABEL_OF_ENDING.get(words[1]) : undefined);
}
