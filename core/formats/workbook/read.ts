import { guess, type Note, remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance } from '../../model/instance.ts';
import { mismatch, quote } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { FILE_OPTIONS, type ReadOptions } from '../options.ts';
import { NoTableError } from '../tables/infer/no-table.ts';
import { Heading } from '../tables/infer/words.ts';
import { planInput, readByPlan } from '../tables/read.ts';
import { Archive } from './archive.ts';
import { readBook } from './book.ts';
import { type Candidate, candidatesIn, readCandidate, sheetsOf, uncalculatedAdvice } from './candidates.ts';

/** A sheet with a faulty table is still a table: to pass on to another would solve the wrong problem. */
function chooseSheet(candidates: readonly Candidate[], { places }: ReadOptions): Candidate {
  const tables = candidates.filter(({ fault }) => !(fault instanceof NoTableError));
  const ofSites = tables.filter(({ grid }) => places !== undefined && new Heading(grid.sheet).side === 'set');
  const meant = ofSites.length === 1 ? ofSites : tables.length > 0 ? tables : candidates;
  if (meant.length === 1) return meant[0];
  const hasPoints = places === undefined && tables.filter(({ plan }) => plan?.schema.layout === 'points').length > 1;
  const more = hasPoints
    ? phrase`, and give the workbook to ${option('places')} too if another sheet holds the places`
    : '';
  throw mismatch(`the sheets ${sheetsOf(meant)}`, phrase`one: choose with ${option('sheet', 'NAME')}${more}`);
}

function sheetNotes(chosen: Candidate, candidates: readonly Candidate[], options: ReadOptions): Note[] {
  const { sheet, uncalculated } = chosen.grid;
  const others = candidates.filter((candidate) => candidate !== chosen);
  const notes = uncalculated ? [remark('uncalculated', `${uncalculatedAdvice(uncalculated)}.`)] : [];
  const isReadAgain = FILE_OPTIONS.some((name) => options[name] !== undefined && options[name] === options.name);
  if (others.length <= Number(isReadAgain)) return notes;
  const weights = options.weights === undefined ? phrase`, and ${option('weights')} takes a workbook too` : '';
  const text = phrase`The sets are read from the sheet ${quote(sheet)}, and not from ${sheetsOf(others)}; ${option('sheet')} names the sheet${weights}.`;
  return [guess('sheet', text), ...notes];
}

export async function readWorkbook(bytes: Lookahead, options: ReadOptions): Promise<Instance> {
  const book = await readBook(await Archive.open(bytes, options.maxBytes));
  const candidates = await candidatesIn(book, 'input', options, (grid) => planInput(grid, options));
  const chosen = chooseSheet(candidates, options);
  const instance = await readCandidate(chosen, options, (grid, plan) => readByPlan(grid, plan, options));
  return { ...instance, notes: [...sheetNotes(chosen, candidates, options), ...(instance.notes ?? [])] };
}
