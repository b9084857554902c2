// The sheets of a workbook that may hold the table which is sought.
import { InputError, SncCoverError } from '../../base/errors.ts';
import { inFile, mismatch, quote } from '../faults.ts';
import type { ReadOptions } from '../options.ts';
import type { Found } from '../tables/find-layout.ts';
import { listed } from '../tables/layout.ts';
import { fold } from '../tables/vocabulary.ts';
import type { Book, Sheet } from './book.ts';
import { SheetGrid } from './sheet-grid.ts';

/** A sheet that is not empty, with the table in it or else the reason why none was found. */
export interface Candidate {
  readonly grid: SheetGrid;
  readonly found?: Found;
  readonly fault?: SncCoverError;
}

export const namesOf = (sheets: readonly { name: string }[]): string =>
  listed(
    sheets.map(({ name }) => quote(name)),
    undefined,
    12,
  );
export const gridsOf = (candidates: readonly Candidate[]): SheetGrid[] => candidates.map(({ grid }) => grid);

export async function candidatesIn(
  book: Book,
  sheets: readonly Sheet[],
  options: ReadOptions,
  find: (grid: SheetGrid) => Found,
): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const sheet of sheets) {
    const grid = await SheetGrid.of(book, sheet, options);
    if (grid.openings.length === 0) continue;
    try {
      candidates.push({ grid, found: find(grid) });
    } catch (fault) {
      if (!(fault instanceof SncCoverError)) throw fault;
      candidates.push({ grid, fault });
    }
  }
  if (candidates.length === 0)
    throw mismatch('no data', `a table in ${sheets.length === 1 ? `the sheet ${namesOf(sheets)}` : 'some sheet'}`);
  return candidates;
}

export const uncalculatedAdvice = (cell: string): string =>
  `Formulas such as that in ${cell} were never calculated: open the workbook in a spreadsheet program, and save it`;

/** Reads the candidate's table, or throws its fault, with the sheet's name in any error. */
export function readCandidate<Result>(
  { grid, found, fault }: Candidate,
  { name }: ReadOptions,
  read: (grid: SheetGrid, found: Found) => Promise<Result>,
): Promise<Result> {
  return inFile(`${name === undefined ? '' : `${name}, `}sheet ${quote(grid.name)}`, async () => {
    try {
      if (!found) throw fault;
      return await read(grid, found);
    } catch (error) {
      if (!(error instanceof InputError) || error.file !== undefined || !grid.uncalculated) throw error;
      throw new InputError(`${error.reason}. ${uncalculatedAdvice(grid.uncalculated)}`, error);
    }
  });
}

export function sheetsToTry({ sheets }: Book, wanted: string | undefined): Sheet[] {
  if (wanted === undefined) return sheets.filter(({ isHidden }) => !isHidden);
  const sheet = sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => fold(name) === fold(wanted));
  if (sheet) return [sheet];
  throw new SncCoverError('BAD_OPTION', `found --sheet ${quote(wanted)}, expected one of ${namesOf(sheets)}`);
}
