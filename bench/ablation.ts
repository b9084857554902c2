// Shows what each heuristic and reduction is worth: it searches each file with all of them, then without each in turn.
// Effort is counted work, so the table is the same on any machine and under any load.
//   ablation [PATTERN…]   Options: --data FOLDER, --work UNITS (for each worker), --only NAME,…, --seed N, --verbose.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Stats } from '../core/base/statistics.ts';
import { finish } from '../core/base/work.ts';
import { ThreadPool } from '../core/engine/threads.ts';
import { spellOut } from '../core/families/shapes.ts';
import { readInstance } from '../core/formats/read.ts';
import { listChosen, withoutRemovable } from '../core/model/prune.ts';
import { parseSolveOptions } from '../core/options.ts';
import { weightOf } from '../core/presolve/whole-weights.ts';
import { refine } from '../core/search/refine.ts';
import type { RefineSettings } from '../core/search/settings.ts';
import { solveInstance } from '../core/solve.ts';
import { DATA, type DataFile, listFiles } from './support/files.ts';
import { percent, printTable } from './support/table.ts';

/** One or two hard files of each family. */
const PANEL = ['scpnrh1', 'rail507', 'X-n469', 'scpcyc10', 'data.405', 'frb53-24-1', 'vc-exact_(089|181)', 'wing'];
PANEL.push('Grids_24', 'NY', 'ibm01', 'ds/exact_022', 'heuristic_0(01|11|36|87)');
/** These are counted, and cannot be left out. */
const FIXED = ['one pass', 'coordinate ascent', 'pdhg', 'priced greedy', 'tiny components'];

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
  settings: RefineSettings,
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
    const solution = await refine(system, start, { ...settings, without }, { pool: new ThreadPool(1), onStats });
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
      work: { type: 'string', default: '5e7' },
      seed: { type: 'string', default: '1' },
      only: { type: 'string' },
      verbose: { type: 'boolean' },
    },
  });
  const settings = { seed: Number(values.seed), gap: 0, work: Number(values.work) };
  const byMethod = new Map<string, Trial[]>();
  for (const file of listFiles(values.data, positionals.length > 0 ? positionals : PANEL)) {
    for await (const trial of trialsOn(values.data, file, settings, values.only?.split(','))) {
      byMethod.set(trial.method, [...(byMethod.get(trial.method) ?? []), trial]);
      if (values.verbose) console.log(`${trial.file} without ${trial.method}: ${percent(trial.loss)}`);
    }
  }
  printTable(
    ['Method', 'Files', 'Share of work', 'Heavier without', 'Lighter without', 'Mean loss', 'Greatest loss'],
    [...byMethod].map(([method, trials]) => methodRow(method, trials)),
  );
}
