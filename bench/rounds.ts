// The rounds against their targets: quality without a search, and time and memory on large graphs.
// Arguments: any of the parts named in PARTS; all by default. Options: --only TEXT (rows of `quality`), --repeats N,
// --yardstick FILE, --data FOLDER.

import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { ResultSummary } from '../core/result/summary.ts';
import { DATA } from './support/files.ts';
import { type Measured, measure, medians } from './support/process.ts';
import { inSeconds, printRatio, printRow, printTargetsHead } from './support/table.ts';
import {
  graphOf as anyGraphOf,
  CLI,
  inScratch,
  partsNamed,
  solving,
  staging,
  type Workshop,
  YARDSTICK,
} from './support/workshop.ts';

const GRAPH_SEED = '77';
const LARGE_EDGES = 5e6;
/** What OR-Tools reached on the large graph, and its time in the yardstick's on the same machine: 12.5 s to 0.53 s. */
const OR_TOOLS = { weight: 56.8e6, yardsticks: 12.5 / 0.53 };

interface Bench extends Workshop {
  readonly data: string;
  readonly repeats: number;
  readonly only: string;
}

const graphOf = (bench: Bench, edges: number): string => anyGraphOf(bench, edges, GRAPH_SEED);

function randomSystem({ scratch }: Bench): string {
  const file = join(scratch, 'random.json');
  measure([CLI, 'generate', 'set-cover', '--size', '100000', '--span', '20', '--seed', '5', '--out', file]);
  return file;
}

const inData = (file: string) => (bench: Bench) => join(bench.data, file);

/** Each instance, with the weight and the bound that 80 rounds of both methods give in their plainest form, untuned. */
const REFERENCE: readonly [name: string, fileOf: (bench: Bench) => string, weight: number, bound: number][] = [
  ['graph, 500,000 edges', (bench) => graphOf(bench, 5e5), 5_560_481, 5_018_315],
  ['graph, 5 million edges', (bench) => graphOf(bench, LARGE_EDGES), 55_254_497, 49_991_784],
  ['random, 10 million pairs', randomSystem, 25_552, 22_788],
  ['heuristic_001', inData('pace2025-hs/heuristic_001.hgr.gz'), 53_000, 52_730],
  ['heuristic_087', inData('pace2025-ds/heuristic_087.gr.gz'), 76_206, 74_681],
  ['NY', inData('road/NY.gr.gz'), 133_456, 128_009],
  ['retail', inData('fimi/retail.dat.gz'), 4703, 4677],
  ['scpnrg1', inData('orlib/scpnrg1.txt.gz'), 177, 157],
  ['rail507', inData('rail/rail507.gz'), 180, 169],
];

const summaryOf = ({ output }: Measured): ResultSummary => JSON.parse(output);

function printQuotient(name: string, ours: number, base: number, target: { most?: number; least?: number }): void {
  printRow(name, ours / base, target, `${ours} against ${base}`, 5);
}

function quality(bench: Bench): void {
  for (const [name, fileOf, weight, bound] of REFERENCE.filter(([name]) => name.includes(bench.only))) {
    const ours = summaryOf(solving(bench, fileOf(bench), '--no-search')());
    printQuotient(`${name}, \`--no-search\`: weight ÷ the reference’s`, ours.weight, weight, { most: 1.003 });
    printQuotient('its bound ÷ the reference’s', ours.lowerBound, bound, { least: 0.99 });
  }
}

function yardstickOn(bench: Bench, file: string): () => Measured {
  return () => measure([bench.yardstick, 'solve', file]);
}

function large(bench: Bench): void {
  const file = graphOf(bench, LARGE_EDGES);
  const [base, ours] = medians(bench.repeats, [yardstickOn(bench, file), solving(bench, file)]);
  const { weight, gap, lowerBound, instance } = summaryOf(ours);
  printQuotient('5 million edges, no flag: weight ÷ the yardstick’s', weight, summaryOf(base).weight, { most: 0.91 });
  printRow('its gap', gap, { most: 0.105 }, `a bound of ${lowerBound}`);
  printRatio('its time ÷ the yardstick’s', ours, base, { most: 12 });
  printRow(
    'its peak memory, bytes a pair',
    ours.bytes / instance.pairs,
    { most: 64 },
    `${Math.round(ours.bytes / 1e6)} MB`,
  );
}

/** The time limit leaves a tenth of the time for starting and for writing the result. */
function race(bench: Bench): void {
  const file = graphOf(bench, LARGE_EDGES);
  const [base] = medians(bench.repeats, [yardstickOn(bench, file)]);
  const theirs = { ...base, seconds: OR_TOOLS.yardsticks * base.seconds };
  const limit = (0.45 * theirs.seconds).toFixed(2);
  const [ours] = medians(bench.repeats, [solving(bench, file, '--threads', '1', '--time-limit', limit)]);
  printQuotient('one thread: weight ÷ OR-Tools’', summaryOf(ours).weight, OR_TOOLS.weight, { most: 1 });
  printRatio(`its time ÷ OR-Tools’, scaled by the yardstick’s ${inSeconds(base)}`, ours, theirs, { most: 0.5 });
}

function threads(bench: Bench): void {
  const file = graphOf(bench, LARGE_EDGES);
  const [alone, paired] = medians(bench.repeats, [staging('rounds', file, 1), staging('rounds', file, 2)]);
  printRatio('the rounds, one thread ÷ two', alone, paired, { least: 1.7 });
}

function growth(bench: Bench): void {
  const [small, big] = [1, 10].map((factor) => solving(bench, graphOf(bench, factor * LARGE_EDGES), '--no-search')());
  printRatio('`--no-search`, 50 million edges ÷ 5 million: time', big, small, { most: 12 });
  printQuotient('peak memory', big.bytes, small.bytes, { most: 12 });
}

/** Past one Lambda the cloud gives what `--no-search` does. */
function withoutSearch(bench: Bench): void {
  const file = graphOf(bench, 2e6);
  const [ours, full] = [solving(bench, file, '--no-search')(), solving(bench, file)()].map(summaryOf);
  printQuotient('2 million edges, `--no-search` ÷ no flag: weight', ours.weight, full.weight, { most: 1.005 });
  printQuotient('bound', ours.lowerBound, full.lowerBound, { least: 0.99 });
}

const PARTS: Readonly<Record<string, (bench: Bench) => void>> = {
  quality,
  large,
  race,
  threads,
  growth,
  'no-search': withoutSearch,
};

const TEXT = { type: 'string' } as const;
const OPTIONS = { yardstick: YARDSTICK, data: DATA, repeats: TEXT, only: TEXT } as const;

export async function run(args: string[]): Promise<void> {
  const { values: flags, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { yardstick, data, only = '' } = flags;
  await inScratch((scratch) => {
    const bench = { yardstick, data, scratch, only, repeats: Number(flags.repeats ?? 3) };
    printTargetsHead();
    for (const part of partsNamed(PARTS, positionals)) part(bench);
  });
}
