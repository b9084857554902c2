// Reads an Excel workbook: chooses the sheet, and reads it as any other table.
import { InputError, SncCoverError } from '../../base/errors.ts';
import type { Instance } from '../../model/instance.ts';
import { inFile, mismatch, quote } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { FILE_OPTIONS, type ReadOptions } from '../options.ts';
import { type Found, findLayout, NoHeaderError } from '../tables/find-layout.ts';
import { listed } from '../tables/layout.ts';
import { readFound } from '../tables/read.ts';
import type { TableReader } from '../tables/second-table.ts';
import { fold, LIKELY_SETS, stemOf } from '../tables/vocabulary.ts';
import { Archive } from './archive.ts';
import { type Book, readBook, type Sheet } from './book.ts';
import { SheetGrid } from './sheet-grid.ts';

/** A sheet that is not empty, with the table in it or else the reason why none was found. */
interface Candidate {
  readonly grid: SheetGrid;
  readonly found?: Found;
  readonly fault?: SncCoverError;
}

const namesOf = (sheets: readonly { name: string }[]): string =>
  listed(
    sheets.map(({ name }) => quote(name)),
    undefined,
    12,
  );
const gridsOf = (candidates: readonly Candidate[]): SheetGrid[] => candidates.map(({ grid }) => grid);

async function candidatesIn(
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

const uncalculatedAdvice = (cell: string): string =>
  `Formulas such as that in ${cell} were never calculated: open the workbook in a spreadsheet program, and save it`;

/** Reads the candidate's table, or throws its fault, with the sheet's name in any error. */
function readCandidate<Result>(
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

function sheetsToTry({ sheets }: Book, wanted: string | undefined): Sheet[] {
  if (wanted === undefined) return sheets.filter(({ isHidden }) => !isHidden);
  const sheet = sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => fold(name) === fold(wanted));
  if (sheet) return [sheet];
  throw new SncCoverError('BAD_OPTION', `found --sheet ${quote(wanted)}, expected one of ${namesOf(sheets)}`);
}

/** A sheet with a faulty table is still a table: to pass on to another would solve the wrong problem. */
function chooseSheet(candidates: readonly Candidate[], options: ReadOptions): Candidate {
  const tables = candidates.filter(({ fault }) => !(fault instanceof NoHeaderError));
  const ofSites = tables.filter(({ grid }) => options.places !== undefined && LIKELY_SETS.includes(stemOf(grid.name)));
  const meant = ofSites.length === 1 ? ofSites : tables.length > 0 ? tables : candidates;
  if (meant.length === 1) return meant[0];
  const hasPoints =
    options.places === undefined && tables.filter(({ found }) => found?.layout.kind === 'points').length > 1;
  const places = hasPoints ? ', and give the workbook to --places too if another sheet holds the places' : '';
  throw mismatch(`the sheets ${namesOf(gridsOf(meant))}`, `one: choose with --sheet NAME${places}`);
}

function sheetNotes(chosen: Candidate, candidates: readonly Candidate[], options: ReadOptions): string[] {
  const { name, uncalculated } = chosen.grid;
  const others = gridsOf(candidates).filter((grid) => grid !== chosen.grid);
  const notes = uncalculated ? [`${uncalculatedAdvice(uncalculated)}.`] : [];
  const isReadAgain = FILE_OPTIONS.some((option) => options[option] !== undefined && options[option] === options.name);
  if (others.length <= Number(isReadAgain)) return notes;
  const weights = options.weights === undefined ? ', and --weights takes a workbook too' : '';
  return [
    `The sets are read from the sheet ${quote(name)}, and not from ${namesOf(others)}; --sheet names another${weights}.`,
    ...notes,
  ];
}

export async function readWorkbook(bytes: Lookahead, options: ReadOptions): Promise<Instance> {
  const book = await readBook(await Archive.open(bytes, options.maxBytes));
  const candidates = await candidatesIn(book, sheetsToTry(book, options.sheet), options, (grid) => {
    const [{ cells, line }] = grid.openings;
    return findLayout(grid, options, { text: cells.filter(Boolean).join(', '), line });
  });
  const chosen = chooseSheet(candidates, options);
  const instance = await readCandidate(chosen, options, (grid, found) => readFound(grid, found, options));
  return { ...instance, notes: [...sheetNotes(chosen, candidates, options), ...(instance.notes ?? [])] };
}

/** Reads a workbook that an option names. It may be the input itself, with the weights or the places on another sheet. */
export async function readSecondSheet<Result>(
  bytes: Lookahead,
  options: ReadOptions,
  reader: TableReader<Result>,
): Promise<Result> {
  const book = await readBook(await Archive.open(bytes, options.maxBytes));
  const candidates = await candidatesIn(book, sheetsToTry(book, undefined), options, reader.find);
  const score = ({ grid, found }: Candidate): number =>
    found ? reader.suitability(grid.name, found) : Number.NEGATIVE_INFINITY;
  const bestScore = Math.max(...candidates.map(score));
  const best = candidates.filter((candidate) => score(candidate) === bestScore);
  const named = best.find(({ grid }) => fold(grid.name) === fold(options.sheet ?? ''));
  if (!named && best.length > 1 && best[0].found) {
    throw mismatch(
      `the sheets ${namesOf(gridsOf(best))}`,
      `one that holds ${reader.noun}: save that sheet as a file of its own`,
    );
  }
  return readCandidate(named ?? best[0], options, reader.read);
}
