// What the fan-out uses, counted with the real handlers on a bucket on disk, and what that projects to on AWS. Linux only.
// Arguments: any of the parts named in PARTS; all by default. Options: --yardstick FILE.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parseSolveOptions } from '../core/options.ts';
import { ROUNDS } from '../core/tuning.ts';
import { type Estimate, estimateAlone, estimateSharded } from '../functions/cost/estimate.ts';
import { DEFAULT_MEMORY, type Size, shardCount } from '../functions/run/sizing.ts';
import { type Counted, type Counts, countRun } from './cloud/count.ts';
import { measure } from './support/process.ts';
import { printRow, printTable, printTargetsHead, tableRow } from './support/table.ts';
import { CLI, graphOf, inScratch, partsNamed, type Workshop, YARDSTICK } from './support/workshop.ts';

const PAPER = ['weights', 'layers', 'forward', 'deletion'];
/** Small, so that one machine can play 256 of them. */
const PAIRS_IN_SHARD = 4000;
const SETTINGS = parseSolveOptions({});
const LIMITS = { ...DEFAULT_MEMORY, concurrency: 1000 };

/** A row of the table of targets. */
type Finding = Parameters<typeof printRow>;

const graphSize = (pairs: number): Size => ({ pairs, elements: pairs / 2, sets: pairs / 10 });
const rounded = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 2 });

function total({ phases }: Counts, units: readonly (keyof Counted)[], only = Object.keys(phases)): number {
  return only.flatMap((phase) => units.map((unit) => phases[phase]?.[unit] ?? 0)).reduce((sum, count) => sum + count);
}

type Options = Partial<Readonly<Record<'shards' | 'epsilon' | 'cover' | 'required', string>>> & {
  readonly apart?: boolean;
};

/** Solves and verifies a graph, and prints what each phase used. Without `shards`, the stack chooses. */
async function counted(shop: Workshop, pairs: number, { apart, ...options }: Options): Promise<Counts> {
  const [file, folder] = [graphOf(shop, pairs / 2), mkdtempSync(join(shop.scratch, 'bucket-'))];
  const metadata = { search: 'false', ...options };
  const counts = await countRun({ file, folder, metadata, apart, ...DEFAULT_MEMORY });
  const { output } = measure([CLI, 'verify', file, counts.resultFolder]);
  rmSync(folder, { recursive: true });
  printPhases(counts, pairs, output.trim());
  return counts;
}

function printPhases(counts: Counts, pairs: number, verdict: string): void {
  console.log(`\n${rounded(pairs)} pairs, ${counts.shards} shards, ${counts.failedBatches} failed batches. ${verdict}`);
  printTable(['Phase', 'Hops', 'Steps', 'Reads', 'Polls', 'Writes', 'Read, a pair', 'Written, a pair', 'CPU, s']);
  for (const [phase, used] of Object.entries(counts.phases)) {
    const { hops, steps, reads, polls, writes, bytesRead, bytesWritten, cpuSeconds } = used;
    const figures = [bytesRead / pairs, bytesWritten / pairs, cpuSeconds].map((figure) => figure.toFixed(1));
    tableRow(phase, hops, steps, reads, polls, writes, ...figures);
  }
}

async function hops(shop: Workshop): Promise<Finding[]> {
  const counts = await counted(shop, 1e7, { shards: '16' });
  const bytes = (phases?: string[]): number => total(counts, ['bytesRead', 'bytesWritten'], phases) / 1e7;
  return [
    [
      'Lambda hops, 10^7 pairs on 16 shards',
      total(counts, ['hops']),
      { most: 330 },
      `the rounds add ${counts.phases.rounds.hops}`,
    ],
    [
      'bytes through S3 for each pair, the paper’s stages',
      bytes(PAPER),
      { most: 500 },
      `${rounded(bytes())} for all stages`,
    ],
  ];
}

/** Both have the rounds that a large instance gets, and a large ε, as one machine takes seconds for a step of 256. */
async function growth(shop: Workshop): Promise<Finding[]> {
  const tuned = { ...ROUNDS };
  ROUNDS.mostDefaultRounds = ROUNDS.graph.fewestRounds;
  const requests: number[] = [];
  for (const shards of [64, 256]) {
    requests.push(
      total(await counted(shop, shards * PAIRS_IN_SHARD, { shards: String(shards), epsilon: '0.4' }), [
        'reads',
        'writes',
      ]),
    );
  }
  Object.assign(ROUNDS, tuned);
  const [fewer, more] = requests;
  return [['S3 requests, 256 shards ÷ 64', more / fewer, { most: 9 }, `${more} against ${fewer}, without polls`]];
}

async function largest(shop: Workshop): Promise<Finding[]> {
  const { peakBytes } = await counted(shop, 1e8, { apart: true });
  const megabytes = (name: string): number => Math.ceil(peakBytes[name] / 2 ** 20);
  return [
    ['10^8 pairs, verified: a shard’s peak, MB', megabytes('shard'), { most: LIMITS.shardMemoryMb }, 'resident', 4],
    ['the publisher’s', megabytes('publish'), { most: LIMITS.memoryMb }, 'resident', 4],
  ];
}

/** A required set makes the shards deal the open elements out again. */
async function share(shop: Workshop): Promise<Finding[]> {
  const { peakBytes } = await counted(shop, 1e7, { shards: '4', cover: '95%', required: '1', apart: true });
  const megabytes = Math.ceil(peakBytes.shard / 2 ** 20);
  return [['a share of 10^7 pairs on 4 shards: a shard’s peak, MB', megabytes, { most: 512 }, 'resident', 4]];
}

function estimateFor(pairs: number): Estimate {
  const size = graphSize(pairs);
  const shards = shardCount(size, LIMITS);
  return shards === 1
    ? estimateAlone(size, SETTINGS, LIMITS.memoryMb)
    : estimateSharded(size, SETTINGS, { ...LIMITS, shards });
}

async function projected(): Promise<Finding[]> {
  printTable(['Pairs', 'Shards', 'Invocations', 'S3 requests', 'GB-seconds', 'Seconds', 'US dollars']);
  for (const exponent of [6, 7, 8, 9]) {
    const { shards, usage, seconds, usd } = estimateFor(10 ** exponent);
    const figures = [usage.invocations, usage.s3Reads + usage.s3Writes, usage.gbSeconds, seconds, usd];
    tableRow(`10^${exponent}`, shards, ...figures.map(rounded));
  }
  const [tenth, billion] = [1e8, 1e9].map(estimateFor);
  return [
    ['projected, 10^9 pairs: minutes', billion.seconds / 60, { most: 10 }, `${billion.shards} shards`],
    ['US dollars', billion.usd, { most: 4 }, ''],
    ['projected, 10^9 ÷ 10^8: time', billion.seconds / tenth.seconds, { most: 2 }, `${tenth.shards} shards for 10^8`],
    ['price', billion.usd / tenth.usd, { most: 15 }, ''],
  ];
}

const PARTS: Readonly<Record<string, (shop: Workshop) => Promise<Finding[]>>> = {
  hops,
  growth,
  projected,
  largest,
  share,
};

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: { yardstick: YARDSTICK }, allowPositionals: true });
  const findings: Finding[] = [];
  await inScratch(async (scratch) => {
    for (const part of partsNamed(PARTS, positionals)) findings.push(...(await part({ ...values, scratch })));
  });
  printTargetsHead();
  for (const finding of findings) printRow(...finding);
}
