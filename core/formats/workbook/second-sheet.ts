import { mismatch } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import type { ReadOptions } from '../options.ts';
import { fold } from '../tables/cells/row.ts';
import { planFor } from '../tables/plan.ts';
import type { SecondTable } from '../tables/second-table.ts';
import { Archive } from './archive.ts';
import { readBook } from './book.ts';
import { candidatesIn, readCandidate, sheetsOf } from './candidates.ts';

/** Reads a workbook that an option names. It may be the input itself, with the weights or the places on another sheet. */
export async function readSecondSheet<Result>(
  bytes: Lookahead,
  options: ReadOptions,
  second: SecondTable<Result>,
): Promise<Result> {
  const book = await readBook(await Archive.open(bytes, options.maxBytes));
  const candidates = await candidatesIn(book, second.name, options, (grid) =>
    planFor(second.name, grid, options, () => second.infer(grid)),
  );
  const scores = await Promise.all(
    candidates.map(({ grid, plan }) => (plan ? second.suitability(grid, plan) : Number.NEGATIVE_INFINITY)),
  );
  const best = candidates.filter((_, i) => scores[i] === Math.max(...scores));
  const named = best.find(({ grid }) => fold(grid.sheet) === fold(options.sheet ?? ''));
  if (!named && best.length > 1 && best[0].plan) {
    throw mismatch(
      `the sheets ${sheetsOf(best)}`,
      `one that holds the ${second.name}: save that sheet as a file of its own`,
    );
  }
  return readCandidate(named ?? best[0], options, second.read);
}
