// Shows what each heuristic and reduction is worth: it searches each file with all of them, then without each in turn.
// A search has ten seconds on two threads, and ends early once it has the known weight.
//   ablation [PATTERN…]   Options: --data FOLDER, --limit SECONDS, --only NAME,…, --seed N, --verbose.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Stats } from '../core/base/statistics.ts';
import { finish } from '../core/base/work.ts';
import type { Quality } from '../core/certificate/quality.ts';
import { ThreadPool } from '../core/engine/threads.ts';
import { spellOut } from '../core/families/shapes.ts';
import { readInstance } from '../core/formats/read.ts';
import { listChosen, withoutRemovable } from '../core/model/prune.ts';
import { parseSolveOptions } from '../core/options.ts';
import { weightOf } from '../core/presolve/whole-weights.ts';
import { refine } from '../core/search/refine.ts';
import { solveInstance } from '../core/solve.ts';
import { isAtMost } from './peers/trial.ts';
import { DATA, type DataFile, listFiles } from './support/files.ts';
import { percent, printTable } from './support/table.ts';

/** One or two hard files of each family. */
const PANEL = ['scpnrh1', 'rail507', 'X-n469', 'scpcyc10', 'data.405', 'frb53-24-1', 'vc-exact_(089|181)', 'wing'];
PANEL.push('Grids_24', 'NY', 'ibm01', 'ds/exact_022', 'heuristic_0(01|03|11|36|87)');
/** These are counted, and cannot be left out. */
const FIXED = ['one pass', 'coordinate ascent', 'pdhg', 'priced greedy', 'tiny components'];

interface Setting {
  readonly seed: number;
  readonly seconds: number;
  readonly pool: ThreadPool;
}

/** What leaving a method out did to one file. */
interface Trial {
  readonly method: string;
  readonly file: string;
  /** Its part of the work, when it is in. */
  readonly share: number;
  /** The relative rise in weight. */
  readonly loss: number;
}

async function* trialsOn(
  folder: string,
  file: DataFile,
  { seed, seconds, pool }: Setting,
  only?: string[],
): AsyncGenerator<Trial> {
  const instance = await readInstance(join(folder, file.file), { problem: file.problem });
  const system = spellOut(instance);
  const { chosen, dual } = await solveInstance(instance, parseSolveOptions({ refine: false, threads: 1 }));
  const start = { chosen: finish(withoutRemovable(system, listChosen(chosen))), dual };
  const search = async (without: string[]): Promise<{ weight: number; stats: Stats }> => {
    let stats: Stats = {};
    const onStats = (all: Stats): void => {
      stats = all;
    };
    const reached = new AbortController();
    const onProgress = ({ weight }: Quality): void => {
      if (isAtMost(weight, file.known ?? 0)) reached.abort();
    };
    const settings = { seed, gap: 0, deadline: Date.now() + 1000 * seconds, without };
    const solution = await refine(system, start, settings, { pool, signal: reached.signal, onProgress, onStats });
    return { weight: weightOf(system.weight, solution.chosen), stats };
  };
  const full = await search([]);
  const total = Object.values(full.stats).reduce((sum, { work }) => sum + work, 0);
  for (const [method, { work, gains }] of Object.entries(full.stats)) {
    const share = work / total;
    if (FIXED.includes(method) || (only && !only.includes(method)) || (gains === 0 && share < 0.01)) continue;
    yield { method, file: file.file, share, loss: (await search([method])).weight / full.weight - 1 };
  }
}

function methodRow(method: string, trials: readonly Trial[]): (string | number)[] {
  const mean = (of: (trial: Trial) => number): number =>
    trials.reduce((sum, trial) => sum + of(trial), 0) / trials.length;
  const worst = trials.reduce((most, trial) => (trial.loss > most.loss ? trial : most));
  return [
    method,
    trials.length,
    percent(mean(({ share }) => share)),
    trials.filter(({ loss }) => loss > 0).length,
    trials.filter(({ loss }) => loss < 0).length,
    percent(mean(({ loss }) => loss)),
    worst.loss > 0 ? `${percent(worst.loss)} on ${worst.file}` : '',
  ];
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      data: DATA,
      limit: { type: 'string', default: '10' },
      seed: { type: 'string', default: '1' },
      only: { type: 'string' },
      verbose: { type: 'boolean' },
    },
  });
  const settings = { seed: Number(values.seed), seconds: Number(values.limit), pool: new ThreadPool(2) };
  const byMethod = new Map<string, Trial[]>();
  for (const file of listFiles(values.data, positionals.length > 0 ? positionals : PANEL)) {
    for await (const trial of trialsOn(values.data, file, settings, values.only?.split(','))) {
      byMethod.set(trial.method, [...(byMethod.get(trial.method) ?? []), trial]);
      if (values.verbose) console.log(`${trial.file} without ${trial.method}: ${percent(trial.loss)}`);
    }
  }
  settings.pool.close();
  printTable(
    ['Method', 'Files', 'Share of work', 'Heavier without', 'Lighter without', 'Mean loss', 'Greatest loss'],
    [...byMethod].map(([method, trials]) => methodRow(method, trials)),
  );
}
