// The sheets of a workbook that may hold the table which is sought.
import { badOption, InputError, SncCoverError } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { TableName } from '../../model/schema.ts';
import { inFile, mismatch, quote, quoteSome } from '../faults.ts';
import type { ReadOptions } from '../options.ts';
import { fold } from '../tables/cells/row.ts';
import type { Plan } from '../tables/reader/table.ts';
import type { Book, Sheet } from './book.ts';
import { SheetGrid } from './sheet-grid.ts';

/** A sheet that is not empty, with the table in it or else the reason why none was found. */
export interface Candidate {
  readonly grid: SheetGrid;
  readonly plan?: Plan;
  readonly fault?: SncCoverError;
}

const listNames = (names: readonly string[]): string => quoteSome(names, 12);
const namesOf = (sheets: readonly Sheet[]): string => listNames(sheets.map(({ name }) => name));
export const sheetsOf = (candidates: readonly Candidate[]): string =>
  listNames(candidates.map(({ grid }) => grid.sheet));

export async function candidatesIn(
  book: Book,
  table: TableName,
  options: ReadOptions,
  planOf: (grid: SheetGrid) => Promise<Plan>,
): Promise<Candidate[]> {
  const given = options.schemas?.[table];
  const sheets = sheetsToTry(book, given?.sheet ?? (table === 'input' ? options.sheet : undefined));
  const candidates: Candidate[] = [];
  for (const sheet of sheets) {
    const grid = await SheetGrid.of(book, sheet, (given ?? options).decimal === 'comma');
    if (grid.firstLines.length === 0) continue;
    try {
      candidates.push({ grid, plan: await planOf(grid) });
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
  { grid, plan, fault }: Candidate,
  { name }: ReadOptions,
  read: (grid: SheetGrid, plan: Plan) => Promise<Result>,
): Promise<Result> {
  return inFile(`${name === undefined ? '' : `${name}, `}sheet ${quote(grid.sheet)}`, async () => {
    try {
      if (!plan) throw fault;
      return await read(grid, plan);
    } catch (error) {
      if (!(error instanceof InputError) || error.file !== undefined || !grid.uncalculated) throw error;
      throw new InputError(phrase`${error.phrase}. ${uncalculatedAdvice(grid.uncalculated)}`, error);
    }
  });
}

function sheetsToTry({ sheets }: Book, wanted: string | undefined): Sheet[] {
  if (wanted === undefined) return sheets.filter(({ isHidden }) => !isHidden);
  const sheet = sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => fold(name) === fold(wanted));
  if (sheet) return [sheet];
  throw badOption(phrase`found ${option('sheet', quote(wanted))}, expected one of ${namesOf(sheets)}`);
}
