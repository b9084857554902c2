// What the fan-out uses, counted with the real handlers on a bucket on disk, and what that projects to on AWS. Linux only.
// Arguments: any of the parts named in PARTS; all by default. Options: --yardstick FILE, --shapes FILE.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parseSolveOptions } from '../core/options.ts';
import { ROUNDS } from '../core/tuning.ts';
import { priceOf } from '../functions/bill.ts';
import { type Estimate, estimateAlone, estimateLoads, estimateSharded } from '../functions/cost/estimate.ts';
import { COUNTED } from '../functions/cost/figures.ts';
import type { Load } from '../functions/cost/loads.ts';
import { DEFAULT_MEMORY, type LikelySize, type Size, shardCount } from '../functions/run/sizing.ts';
import { type Counted, type Counts, countRun } from './cloud/count.ts';
import { measure } from './support/process.ts';
import { SHAPES_SCRIPT, type Shop, shapeFile } from './support/shapes.ts';
import { printRow, printTable, printTargetsHead, tableRow } from './support/table.ts';
import { exportDay, jobFor, proofInSql } from './support/warehouse.ts';
import { CLI, graphOf, inScratch, partsNamed, type Workshop, YARDSTICK } from './support/workshop.ts';

const PAPER = ['weights', 'layers', 'forward', 'deletion'];
/** Small, so that one machine can play 256 of them. */
const PAIRS_IN_SHARD = 4000;
const SETTINGS = parseSolveOptions({});
const LIMITS = { ...DEFAULT_MEMORY, concurrency: 1000, paysKms: false };

/** A row of the table of targets. */
type Finding = Parameters<typeof printRow>;

const graphSize = (pairs: number): Size => ({ pairs, elements: pairs / 2, sets: pairs / 10 });
const rounded = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 2 });

function total({ phases }: Counts, units: readonly (keyof Counted)[], only = Object.keys(phases)): number {
  return only.flatMap((phase) => units.map((unit) => phases[phase]?.[unit] ?? 0)).reduce((sum, count) => sum + count);
}

type Options = Partial<Readonly<Record<'shards' | 'epsilon' | 'cover' | 'required' | 'search', string>>> & {
  readonly apart?: boolean;
};

/** Solves and verifies a file, and prints what each phase used. Without `shards`, the stack chooses. */
async function counted(
  shop: Workshop,
  pairs: number,
  { apart, ...options }: Options,
  file = graphOf(shop, pairs / 2),
): Promise<Counts> {
  const folder = mkdtempSync(join(shop.scratch, 'bucket-'));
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

/** The phases `survey` and `regions` are two sweeps together. */
async function map(shop: Workshop & Shop): Promise<Finding[]> {
  const { file } = shapeFile(shop, 'geometric', 1e7);
  const { peakBytes } = await counted(shop, 1e7, { shards: '4', search: 'true', apart: true }, file);
  const megabytes = Math.ceil(peakBytes.shard / 2 ** 20);
  return [['a map of 10^7 pairs on 4 shards: a shard’s peak, MB', megabytes, { most: 512 }, 'resident', 4]];
}

/** What a run's phases were counted to do, as the model would be told it. Mail is what was both written and read. */
function loadsOf({ phases, shards }: Counts): Load[] {
  return Object.values(phases)
    .filter(({ steps }) => steps > 0)
    .map(({ steps, bytesRead, bytesWritten, cpuSeconds }) => ({
      steps,
      mailBytes: Math.min(bytesRead, bytesWritten),
      ownBytes: Math.abs(bytesRead - bytesWritten),
      cpuSeconds: cpuSeconds - steps * shards * COUNTED.cpuPerStep,
    }));
}

const JOB_WORK = { isPlain: false, tables: ['parquet'], joins: ['weight', 'value'] } as const;

/** The job of docs/nightly-job.md, as `exportDay` makes its tables. */
function jobSize(pairs: number): LikelySize {
  const [sets, elements] = [pairs / 400, pairs / 10];
  const ids = [
    { count: sets, bytes: 12, perRow: 1 },
    { count: elements, bytes: 36, perRow: 1 },
  ];
  return { pairs, sets, elements, table: { rows: pairs, ids, storedBytes: 46 * pairs, secondBytes: 4 * pairs } };
}

async function job({ scratch }: Workshop): Promise<Finding[]> {
  const pairs = 1e8;
  const [data, folder] = ['data-', 'bucket-'].map((name) => mkdtempSync(join(scratch, name)));
  const [local, file] = ['local.json', 'job.json'].map((name) => join(data, name));
  await exportDay(data, { pairs, parts: 20 });
  writeFileSync(local, JSON.stringify(jobFor('')));
  writeFileSync(file, JSON.stringify(jobFor('data/')));
  // The job has no local structure, so the estimate to compare with is the one without the regions.
  const estimate = JSON.parse(measure([CLI, 'cloud', 'estimate', local, '--no-search', '--json', '--quiet']).output);
  const counts = await countRun({ file, data, folder, metadata: {}, apart: true, ...DEFAULT_MEMORY });
  const { weight, lowerBound, multiplier, instance } = JSON.parse(
    readFileSync(join(counts.resultFolder, 'result.json'), 'utf8'),
  );
  const proof = await proofInSql(data, counts.resultFolder, { share: 0.95, multiplier });
  if (proof.share_covered < 0.95 || proof.weight !== weight || Math.abs(proof.lower_bound / lowerBound - 1) > 1e-6)
    throw new Error(
      `the SQL gives ${JSON.stringify(proof)}, against a weight of ${weight} and a bound of ${lowerBound}`,
    );
  printPhases(counts, pairs, `Checked by the SQL: weight ${weight}, lower bound ${lowerBound}.`);

  // The seconds of a run on two cores say nothing of AWS, so the counts are timed as the model would time them.
  const timed = estimateLoads(loadsOf(counts), pairs, { ...LIMITS, shards: counts.shards });
  const usd = priceOf(
    {
      ...timed.usage,
      s3Reads: total(counts, ['reads', 'polls']),
      s3Writes: total(counts, ['writes']),
    },
    LIMITS,
  );
  const errorOf = (name: string, guess: number, found: number): Finding => [
    `the estimate's error in ${name}`,
    Math.abs(guess / found - 1),
    { most: 0.3 },
    `${rounded(guess)} against ${rounded(found)}`,
  ];
  const megabytes = (name: string): number => Math.ceil(counts.peakBytes[name] / 2 ** 20);
  return [
    ['a job of 10^8 pairs: a shard’s peak, MB', megabytes('shard'), { most: LIMITS.shardMemoryMb }, 'resident', 4],
    ['the first Lambda’s', megabytes('start'), { most: LIMITS.memoryMb }, 'resident', 4],
    ['the publisher’s', megabytes('publish'), { most: LIMITS.memoryMb }, 'resident', 4],
    errorOf('sets', estimate.instance.sets, instance.sets),
    errorOf('elements', estimate.instance.elements, instance.elements),
    errorOf('seconds', estimate.seconds, timed.seconds),
    errorOf('dollars', estimate.estimatedUsd, usd),
  ];
}

/** Neither the graph nor the job has local structure. */
function estimateFor(size: LikelySize, isLocal = false): Estimate {
  const shards = shardCount(size, LIMITS);
  const work = { ...(size.table && JOB_WORK), isLocal };
  return shards === 1
    ? estimateAlone(size, SETTINGS, LIMITS, work)
    : estimateSharded(size, SETTINGS, { ...LIMITS, shards }, work);
}

async function projected(): Promise<Finding[]> {
  const units = ['Invocations', 'S3 requests', 'GB-seconds', 'Seconds', 'US dollars'];
  printTable(['Input', 'Pairs', 'Shards', ...units, 'Seconds with regions', 'US dollars with regions']);
  for (const size of [...[1e6, 1e7, 1e8, 1e9].map(graphSize), ...[1e8, 1e9].map(jobSize)] as LikelySize[]) {
    const { shards, usage, seconds, usd } = estimateFor(size);
    const local = estimateFor(size, true);
    const requests = usage.s3Reads + usage.s3Writes;
    const figures = [usage.invocations, requests, usage.gbSeconds, seconds, usd, local.seconds, local.usd];
    tableRow(size.table ? 'job' : 'graph', `10^${Math.log10(size.pairs)}`, shards, ...figures.map(rounded));
  }
  const [tenth, billion, nightly] = [graphSize(1e8), graphSize(1e9), jobSize(1e9)].map((size) => estimateFor(size));
  return [
    ['projected, 10^9 pairs: minutes', billion.seconds / 60, { most: 10 }, `${billion.shards} shards`],
    ['US dollars', billion.usd, { most: 4 }, ''],
    ['projected, 10^9 ÷ 10^8: time', billion.seconds / tenth.seconds, { most: 2 }, `${tenth.shards} shards for 10^8`],
    ['price', billion.usd / tenth.usd, { most: 15 }, ''],
    ['projected, a job of 10^9 pairs: minutes', nightly.seconds / 60, { most: 10 }, `${nightly.shards} shards`],
    ['US dollars', nightly.usd, { most: 5 }, ''],
  ];
}

const PARTS: Readonly<Record<string, (shop: Workshop & Shop) => Promise<Finding[]>>> = {
  hops,
  growth,
  projected,
  largest,
  share,
  map,
  job,
};

export async function run(args: string[]): Promise<void> {
  const options = { yardstick: YARDSTICK, shapes: SHAPES_SCRIPT };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const findings: Finding[] = [];
  await inScratch(async (scratch) => {
    for (const part of partsNamed(PARTS, positionals)) findings.push(...(await part({ ...values, scratch })));
  });
  printTargetsHead();
  for (const finding of findings) printRow(...finding);
}
