import type { Instance } from '../../model/instance.ts';
import { mismatch, quote } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { FILE_OPTIONS, type ReadOptions } from '../options.ts';
import { findLayout, NoHeaderError } from '../tables/find-layout.ts';
import { readFound } from '../tables/read.ts';
import { kindOf } from '../tables/vocabulary.ts';
import { Archive } from './archive.ts';
import { readBook } from './book.ts';
import {
  type Candidate,
  candidatesIn,
  gridsOf,
  namesOf,
  readCandidate,
  sheetsToTry,
  uncalculatedAdvice,
} from './candidates.ts';

/** A sheet with a faulty table is still a table: to pass on to another would solve the wrong problem. */
function chooseSheet(candidates: readonly Candidate[], options: ReadOptions): Candidate {
  const tables = candidates.filter(({ fault }) => !(fault instanceof NoHeaderError));
  const ofSites = tables.filter(({ grid }) => options.places !== undefined && kindOf(grid.name) === 'site');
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
