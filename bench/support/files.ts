import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import type { Problem } from '../../core/model/instance.ts';
import { fromRoot } from './python.ts';

/** The option `--data`. */
export const DATA = { type: 'string', default: fromRoot('../shared/data') } as const;

/** A row of a data folder's `index.tsv`. */
export interface DataFile {
  /** From the data folder. */
  readonly file: string;
  readonly collection: string;
  readonly problem: Problem;
  /** The best known weight. */
  readonly known?: number;
  readonly isOptimal: boolean;
}

/** On the files that the peers were run on, the target is the best peer's weight after ten seconds, with no allowance. */
const PEER_WEIGHTS: Readonly<Record<string, number>> = {
  'rail/rail507.gz': 175,
  'cvrp/X-n469-k138.txt.gz': 225966,
  'orlib-unicost/scpcyc10.txt.gz': 1804,
  'steiner/data.405.gz': 336,
  'fimi/retail.dat.gz': 4696,
  'bhoslib/frb59-26-1.mis.gz': 1476,
  'pace2019-vc/vc-exact_181.gr.gz': 11185,
  'dimacs10/star.graph.gz': 6902,
  'uai-mwvc/Grids_24.mwvc': 122747,
  'pace2025-hs/heuristic_011.hgr.gz': 14142,
  'pace2025-ds/exact_022.gr': 902,
  'pace2025-hs/private_heuristic_018.hgr.gz': 2158,
  'pace2025-hs/private_heuristic_036.hgr.gz': 1933,
  'pace2025-hs/private_heuristic_044.hgr.gz': 2082,
  'pace2025-hs/private_heuristic_096.hgr.gz': 1808,
};
const LARGE_COVER = 800;
const LARGE_COVER_ALLOWANCE = 0.002;

/** The files whose path matches any of the patterns; all, if there is none. */
export function listFiles(folder: string, patterns: readonly string[]): DataFile[] {
  const text = readFileSync(join(folder, 'index.tsv'));
  const rows: Record<string, string>[] = parse(text, { columns: true, delimiter: '\t', quote: false });
  const wanted = new RegExp(patterns.join('|'));
  return rows
    .filter(({ file }) => wanted.test(file))
    .map(({ file, problem, best_known, status }) => ({
      file,
      collection: file.split('/')[0],
      problem: problem as Problem,
      known: best_known === '' ? undefined : Number(best_known),
      isOptimal: status === 'optimal',
    }));
}

/** The heaviest cover that counts as a success under a time limit. */
export function targetOf({ file, known = Number.POSITIVE_INFINITY }: DataFile, coverSize: number): number {
  return PEER_WEIGHTS[file] ?? known * (coverSize >= LARGE_COVER ? 1 + LARGE_COVER_ALLOWANCE : 1);
}
