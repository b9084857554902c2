import { mismatch } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import type { ReadOptions } from '../options.ts';
import type { TableReader } from '../tables/second-table.ts';
import { fold } from '../tables/vocabulary.ts';
import { Archive } from './archive.ts';
import { readBook } from './book.ts';
import { type Candidate, candidatesIn, gridsOf, namesOf, readCandidate, sheetsToTry } from './candidates.ts';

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
