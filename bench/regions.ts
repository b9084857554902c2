// Large maps and networks: search by regions, the cheap reductions, and short time limits.
// Arguments: any of the parts named in PARTS; all by default. Options: --shapes FILE, --data FOLDER, and --against
// FILE, the `cli.js` of another build, whose time with no flag then stands in for that of `--no-search`.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { DATA } from './support/files.ts';
import { measure, medians } from './support/process.ts';
import { type Run, SHAPES, SHAPES_SCRIPT, type Shop, shapeFile, solve } from './support/shapes.ts';
import { inSeconds, printRatio, printRow, printTargetsHead } from './support/table.ts';
import { CLI, inScratch, partsNamed } from './support/workshop.ts';

const PAIRS = 1e7;
const SEEDS = [1, 2, 3, 4, 5];

/** What the winner of PACE 2025 has after ten seconds on one thread. */
const WINNER = { 'ds_024.gr.gz': 143704, 'ds_062.gr.gz': 161483, 'hs_089.hgr.gz': 124303, 'hs_010.hgr.gz': 719 };
const WINNER_ON_DENSE_AFTER_A_MINUTE = 385;

interface Setting extends Shop {
  readonly data: string;
  readonly against?: string;
}

const timed = (file: string, seconds: number, threads: number, ...flags: string[]): Run =>
  solve(file, ['--time-limit', String(seconds), '--threads', String(threads), ...flags]);

function printAgainstGreedy(name: string, { result }: Run, greedy: number, most: number): void {
  const weight = Number(result.weight.toPrecision(9));
  printRow(`${name}: weight ÷ greedy’s`, weight / greedy, { most }, `${weight} against ${greedy}`);
}

function map(setting: Setting): void {
  const { file, greedy } = shapeFile(setting, 'geometric', PAIRS);
  const { against } = setting;
  const [ours, base] = medians(3, [() => solve(file, []), () => solve(file, against ? [] : ['--no-search'], against)]);
  printAgainstGreedy('geometric, no flag', ours as Run, greedy, 0.83);
  printRatio(`its time ÷ that of ${against ? 'the other build' : '--no-search'}`, ours, base, { most: 3 });
  printAgainstGreedy('geometric, 60 s on two threads', timed(file, 60, 2), greedy, 0.785);
}

function deadlines(setting: Setting): void {
  for (const shape of SHAPES) {
    const { file, greedy } = shapeFile(setting, shape, PAIRS);
    const [run] = medians(3, [() => timed(file, 5, 1)]);
    printAgainstGreedy(`${shape}, 5 s on one thread`, run as Run, greedy, 1);
    printRow('its time ÷ the limit', run.seconds / 5, { most: 1 }, inSeconds(run));
  }
}

function copies(setting: Setting): void {
  const { file } = shapeFile(setting, 'copies', PAIRS);
  const once = solve(shapeFile(setting, 'copies', 4000).file, []).result.weight;
  const [ours, inspecting] = medians(5, [() => solve(file, []), () => measure([CLI, 'inspect', file])]);
  printRow('copies, no flag: weight', (ours as Run).result.weight, { most: once }, `${once} without the copies`, 2);
  printRatio('its time ÷ that of inspect', ours, inspecting, { most: 2 });
}

function contest({ data }: Setting): void {
  const fileOf = (name: string): string => join(data, 'pace2025-large', name);
  for (const [name, most] of Object.entries(WINNER)) {
    const weights = SEEDS.map((seed) => timed(fileOf(name), 10, 1, '--seed', String(seed)).result.weight);
    const worst = Math.max(...weights);
    printRow(`${name}, 10 s on one thread: the worst seed`, worst, { most }, weights.join(', '), String(worst).length);
  }
  const { weight } = timed(fileOf('hs_010.hgr.gz'), 60, 1).result;
  printRow('hs_010.hgr.gz, 60 s on one thread', weight, { most: WINNER_ON_DENSE_AFTER_A_MINUTE }, '');
}

/** One thread's time to the weight of two is read off a line through its runs, against the logarithm of the time. */
function threads(setting: Setting): void {
  const { file } = shapeFile(setting, 'geometric', PAIRS);
  const seconds = 20;
  const meanWeight = (limit: number, count: number): number =>
    SEEDS.slice(0, 2).reduce((sum, seed) => sum + timed(file, limit, count, '--seed', String(seed)).result.weight, 0) /
    2;
  const [shorter, longer] = [1.5, 2.5];
  const [two, early, late] = [
    meanWeight(seconds, 2),
    meanWeight(shorter * seconds, 1),
    meanWeight(longer * seconds, 1),
  ];
  const ratio = shorter * (longer / shorter) ** ((early - two) / (early - late));
  const ofOne = `${early} after ${shorter * seconds} s, and ${late} after ${longer * seconds} s`;
  const from = `two have ${two} after ${seconds} s; one has ${ofOne}`;
  printRow('geometric: time to a weight, one thread ÷ two', ratio, { least: 1.8 }, from);
}

const PARTS: Readonly<Record<string, (setting: Setting) => void>> = { map, deadlines, copies, contest, threads };

export async function run(args: string[]): Promise<void> {
  const options = { shapes: SHAPES_SCRIPT, data: DATA, against: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  await inScratch((scratch) => {
    printTargetsHead();
    for (const part of partsNamed(PARTS, positionals)) part({ ...values, scratch });
  });
}
