// Problems with rules: real ones beside HiGHS alone, small ones against brute force, and what a plain cover pays.
// Arguments: any of the parts named in PARTS; all by default.
// Options: --data FOLDER; --seeds N, of which each time is the median; --before FOLDER, the dist/ of another build.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'csv-parse/sync';
import { ThreadPool } from '../core/engine/threads.ts';
import { parseReadOptions, type ReadOptions } from '../core/formats/options.ts';
import { readInstance } from '../core/formats/read.ts';
import { withPaths } from '../core/job-file.ts';
import { parseSolveOptions } from '../core/options.ts';
import { solveInstance } from '../core/solve.ts';
import { plainModel } from './rules/plain-model.ts';
import { COMBINATIONS, smallCase } from './rules/small.ts';
import { runTrial } from './rules/trial.ts';
import { DATA } from './support/files.ts';
import { measure, medians } from './support/process.ts';
import { fromRoot } from './support/python.ts';
import { printRatio, printRow, printTable, printTargetsHead, tableRow } from './support/table.ts';
import { CLI, inScratch, partsNamed } from './support/workshop.ts';

const SMALL_SEEDS = 30;
/** MIPLIB's airline crew pairings. */
const CREW_FILES = /air0\d/;
const SLOW_FILES = /air04/;

interface Shop {
  readonly data: string;
  readonly seeds: string;
  readonly before?: string;
  readonly scratch: string;
}

/** Prints its rows of the table of targets. */
type Verdicts = () => void;

function optionsOf(flags: string, data: string): ReadOptions {
  const entries = flags
    .split('--')
    .filter(Boolean)
    .map((flag) => flag.trim().split(' '));
  const given = entries.map(([name, value = true]) => [
    name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    value,
  ]);
  return withPaths(parseReadOptions(Object.fromEntries(given)), (path) => join(data, path));
}

const median = (numbers: number[]): number => numbers.toSorted((one, other) => one - other)[(numbers.length - 1) >> 1];
const geometricMean = (numbers: number[]): number =>
  Math.exp(numbers.reduce((sum, own) => sum + Math.log(own), 0) / numbers.length);

async function race({ data, seeds, scratch }: Shop, { file, flags, best }: Record<string, string>) {
  const [path, options, model] = [join(data, file), optionsOf(flags, data), join(scratch, 'model.json')];
  const instance = await readInstance(path, options);
  const needsWeight = options.minimize && options.budget === undefined;
  const weight = needsWeight ? (await solveInstance(instance, parseSolveOptions({}))).summary.weight : 0;
  writeFileSync(model, JSON.stringify(plainModel(instance, weight)));
  const runs = Array.from({ length: Number(seeds) }, (_, seed) =>
    [
      [fromRoot('bench/rules/run-ours.mjs'), path, JSON.stringify(options), String(seed + 1)],
      [fromRoot('bench/rules/run-highs.mjs'), model, best, String(seed + 1)],
    ].map((args) => {
      const { seconds, output } = measure(args);
      return {
        seconds,
        ...(JSON.parse(output.trim().split('\n').at(-1) as string) as Record<'objective' | 'reachedAt', number>),
      };
    }),
  );
  const [ours, highs] = [0, 1].map((side) => median(runs.map((run) => run[side].reachedAt)));
  const isOptimal = runs.every(([{ objective }]) => Math.abs(objective - Number(best)) <= 1e-9 * Number(best));
  const longest = Math.max(...runs.map(([{ seconds }]) => seconds));
  const figures = [ours, longest, highs, ours / highs].map((figure) => figure.toFixed(2));
  tableRow(
    file,
    flags.replace(/--\w+-column \S+ ?|--weights \S+ /g, ''),
    isOptimal ? runs[0][0].objective : '**missed**',
    ...figures,
  );
  return { file, isOptimal, longest, ratio: ours / highs };
}

async function real(shop: Shop): Promise<Verdicts> {
  const rows: Record<string, string>[] = parse(readFileSync(join(shop.data, 'models/rules.tsv')), {
    columns: true,
    delimiter: '\t',
    quote: false,
  });
  printTable(['File', 'Rules', 'Optimum', 'Seconds to it', 'Most to the end', 'HiGHS alone, to it', 'Ratio']);
  const races: Awaited<ReturnType<typeof race>>[] = [];
  for (const row of rows) races.push(await race(shop, row));
  const longestOf = (isSlow: boolean): number =>
    Math.max(...races.filter(({ file }) => SLOW_FILES.test(file) === isSlow).map(({ longest }) => longest));
  const ratioOf = (files: RegExp): number =>
    geometricMean(races.filter(({ file }) => files.test(file)).map(({ ratio }) => ratio));
  const from = `${shop.seeds} seeds`;
  return () => {
    printRow('rows that miss the optimum', races.filter(({ isOptimal }) => !isOptimal).length, { most: 0 }, from, 1);
    printRow('seconds to the end, but for air04', longestOf(false), { most: 10 }, `the slowest of ${from}`);
    printRow('seconds to the end, air04', longestOf(true), { most: 120 }, `the slowest of ${from}`);
    printRow('time to the optimum ÷ HiGHS alone', ratioOf(/./), { most: 1 }, 'geometric mean of the medians');
    printRow('the same on the crew files', ratioOf(CREW_FILES), { most: 0.5 }, 'air03 and air04');
  };
}

async function small(): Promise<Verdicts> {
  const pool = new ThreadPool(1);
  const counts = { cases: 0, answered: 0, broken: 0, wrong: 0, passed: 0 };
  for (const features of COMBINATIONS) {
    for (let seed = 1; seed <= SMALL_SEEDS; seed++) {
      const { hasAnswer, broken = 0, faults } = await runTrial(smallCase(features, seed), pool);
      const passed = faults.filter((fault) => fault.startsWith('the checker passed')).length;
      for (const fault of faults) console.error(`${features.join(' ')}, seed ${seed}: ${fault}`);
      counts.cases++;
      counts.answered += Number(hasAnswer);
      counts.broken += broken;
      counts.passed += passed;
      counts.wrong += Number(faults.length > passed);
    }
  }
  pool.close();
  return () => {
    const cases = `${counts.cases} cases of ${COMBINATIONS.length} combinations, ${counts.answered} with an answer`;
    printRow('small cases with a wrong answer, bound or refusal', counts.wrong, { most: 0 }, cases, 1);
    printRow(
      'choices that break a rule, and that verify passes',
      counts.passed,
      { most: 0 },
      `${counts.broken} choices`,
      1,
    );
  };
}

/** A copy of the build that lacks HiGHS fails if it loads it. */
function plain({ scratch, before }: Shop): Verdicts {
  const copy = join(scratch, 'dist');
  cpSync(fromRoot('dist'), copy, { recursive: true });
  for (const file of ['highs.js', 'highs.wasm']) rmSync(join(copy, 'vendor', file));
  const solveWith = (cli: string) => () => measure([cli, 'solve', fromRoot('examples/sites.csv'), '-q']);
  const { output } = solveWith(join(copy, 'cli.js'))();
  const [now, earlier] = before ? medians(201, [CLI, join(before, 'cli.js')].map(solveWith)) : [];
  return () => {
    printRow(
      'sets of a plain cover, from a build without HiGHS',
      output.trim().split('\n').length,
      { least: 1 },
      'examples/sites.csv',
      1,
    );
    if (now) printRatio('a small plain cover ÷ the same in the other build', now, earlier, { most: 1 });
  };
}

const PARTS: Readonly<Record<string, (shop: Shop) => Verdicts | Promise<Verdicts>>> = { real, small, plain };

export async function run(args: string[]): Promise<void> {
  const options = { data: DATA, seeds: { type: 'string', default: '3' }, before: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  await inScratch(async (scratch) => {
    const verdicts: Verdicts[] = [];
    for (const part of partsNamed(PARTS, positionals)) verdicts.push(await part({ ...values, scratch }));
    printTargetsHead();
    for (const print of verdicts) print();
  });
}
