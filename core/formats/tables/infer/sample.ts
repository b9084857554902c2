// The first rows of a table, as profiled columns.
import { guess, type Note } from '../../../base/notes.ts';
import { listed } from '../../../base/phrase.ts';
import { mismatch, quote } from '../../faults.ts';
import { isNumber } from '../cells/amounts.ts';
import type { Grid, Start } from '../cells/grid.ts';
import { isBlank, isMark, isMissing } from '../cells/marks.ts';
import { isRule, type TextRow } from '../cells/row.ts';
import { namesOf } from '../reader/header.ts';
import type { Sample } from './draft.ts';
import { meaningOfRow } from './matrix-rows.ts';
import { Column } from './profile.ts';
import { soundsLikeRemark } from './words.ts';

const isRemark = ({ cells }: TextRow): boolean =>
  cells.every((cell, column) => (column === 0 ? soundsLikeRemark(cell) : cell === ''));

/** Whether the row has a gap where no other has one, an amount among marks or words, or a word among numbers. */
function isUnlike(row: TextRow, columns: readonly Column[]): boolean {
  return columns.some((column) => {
    const cell = column.cellIn(row);
    if (isBlank(cell)) return column.values.length === column.rows.length;
    if (column.type === 'text') return /^\d/.test(cell) && !column.values.some((value) => /^\d/.test(value));
    if (column.type === 'numbers') return !isNumber(cell) && !isMissing(cell);
    return (column.holdsMarks || column.type === 'empty') && isNumber(cell) && !isMark(cell);
  });
}

export async function sampleOf(grid: Grid, start: Start): Promise<Sample> {
  const all = (await grid.sample(start)).filter(({ cells }) => !isRule(cells));
  if (all.length === 0) throw mismatch('only lines that are drawn', 'a table', start.line);
  const header = all.slice(0, Math.max(1, start.header.length));
  const names = namesOf(start, header);
  const units = header[start.header.lastIndexOf('units')]?.cells ?? [];
  const repeatsHeader = ({ cells }: TextRow): boolean =>
    start.header.length > 0 && header[0].cells.every((cell, i) => cell === cells[i]);
  const allRows = all.slice(start.header.length).filter((row) => !isRemark(row) && !repeatsHeader(row));
  const profile = (rows: readonly TextRow[]): Column[] =>
    names.map((name, index) => new Column(index, name ?? '', units[index] ?? '', rows));
  // A row of totals, or of costs, would blur the types of the columns.
  const mayBeOdd = ({ cells }: TextRow, i: number): boolean =>
    meaningOfRow(cells.find(Boolean) ?? '') !== undefined || (cells[0] === '' && i === allRows.length - 1);
  const labelled = new Set(allRows.filter(mayBeOdd));
  const plain = allRows.filter((row) => !labelled.has(row));
  const columns = profile(plain);
  const rows = allRows.filter((row) => !labelled.has(row) || plain.length === 0 || !isUnlike(row, columns));
  return {
    start: { sheet: grid.sheet, ...start },
    columns: rows.length === plain.length ? columns : profile(rows),
    rows,
    allRows,
    cornerMayBeTitle: header.length > 1 && header[0].cells.filter(Boolean).length === 1,
  };
}

/** The lines above the table are not read. Excel's `sep=;` and lines that are only drawn say nothing. */
export function titleNotes({ firstLines }: Grid, start: Start): Note[] {
  const titles = firstLines.filter(
    ({ line, text }) => line < start.line && !/^"?sep=.?"?$/.test(text) && !isRule([text]),
  );
  if (titles.length === 0) return [];
  const lines = listed(
    titles.map(({ text, line }) => `line ${line}, ${quote(text.replace(/[,;\s]+$/, ''))}`),
    undefined,
    3,
  );
  return [guess('title', `Left out, as it stands above the table: ${lines}.`, titles[0].line)];
}
