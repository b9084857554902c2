// Time and memory to read each format, at one size and at ten times that. Arguments: a scale for both sizes, then
// the formats to measure. The name `export` stands for a large CSV, against DuckDB and Parquet.
import { createWriteStream } from 'node:fs';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { createGzip } from 'node:zlib';
import { build } from 'esbuild';
import { type OutputFormat, writeInstance } from '../core/formats/write/convert.ts';
import { compareWithDuckDb } from './reading/export.ts';
import { coverage, graph, type Maker, system, weightedGraph, weightedSystem } from './reading/instances.ts';
import type { Cost } from './reading/read-once.ts';
import { measure } from './support/process.ts';
import { fromRoot } from './support/python.ts';

interface Case {
  readonly format: OutputFormat;
  readonly make: Maker;
  /** At the smaller size. */
  readonly pairs: number;
  readonly gzip?: boolean;
}

const CASES: readonly Case[] = [
  { format: 'dimacs', make: weightedGraph, pairs: 1e6 },
  { format: 'dimacs', make: weightedGraph, pairs: 1e6, gzip: true },
  { format: 'metis', make: weightedGraph, pairs: 1e6 },
  { format: 'snap', make: graph, pairs: 1e6 },
  { format: 'orlib', make: weightedSystem, pairs: 1e6 },
  { format: 'rail', make: weightedSystem, pairs: 1e6 },
  { format: 'hmetis', make: weightedSystem, pairs: 1e6 },
  { format: 'fimi', make: system, pairs: 1e6 },
  { format: 'mtx', make: system, pairs: 1e6 },
  { format: 'binary', make: weightedSystem, pairs: 1e6 },
  { format: 'json', make: weightedSystem, pairs: 2e5 },
  { format: 'csv', make: weightedSystem, pairs: 2e5 },
  { format: 'lcov', make: coverage, pairs: 2e5 },
  { format: 'lp', make: weightedSystem, pairs: 2e5 },
  { format: 'mps', make: weightedSystem, pairs: 2e5 },
];
const MAX_RATIO = 12;
const RUNS = 2;

/** The quickest of a few runs. */
async function costOf(reader: string, { format, make, gzip }: Case, pairs: number): Promise<Cost> {
  const path = `${reader}.input`;
  const packer = gzip ? createGzip({ level: 1 }) : new PassThrough();
  await pipeline(await writeInstance(make(pairs), format), packer, createWriteStream(path));
  const readOnce = (): Cost => JSON.parse(measure([reader, path], { memory: true }).output);
  const [cost] = Array.from({ length: RUNS }, readOnce).sort((one, other) => one.seconds - other.seconds);
  if (cost.format !== format) throw new Error(`a ${format} file was read as ${cost.format}`);
  return cost;
}

function tableRow({ format, gzip }: Case, small: Cost, large: Cost): string {
  const ratios = [large.seconds / small.seconds, large.bytes / small.bytes];
  const cells = [
    gzip ? `${format}, gzipped` : format,
    large.pairs.toLocaleString('en'),
    large.seconds.toFixed(2),
    (large.bytes / large.pairs).toFixed(0),
    ...ratios.map((ratio) => ratio.toFixed(1)),
    ratios.every((ratio) => ratio <= MAX_RATIO) ? 'yes' : 'no',
  ];
  return `| ${cells.join(' | ')} |`;
}

export async function run([scale = '1', ...formats]: string[]): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'snc-reading-'));
  const reader = join(folder, 'read-once.mjs');
  try {
    const entryPoints = [fileURLToPath(new URL('reading/read-once.ts', import.meta.url))];
    const banner = {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    };
    await build({ entryPoints, outfile: reader, bundle: true, platform: 'node', format: 'esm', banner });
    for (const name of ['worker.js', 'vendor'])
      await cp(fromRoot(`dist/${name}`), join(folder, name), { recursive: true });
    console.log(
      `| Format | Pairs | Seconds | Bytes a pair | Time ÷ a tenth's | Memory ÷ a tenth's | At most ${MAX_RATIO} |`,
    );
    console.log('|---|--:|--:|--:|--:|--:|---|');
    for (const entry of CASES.filter(({ format }) => formats.length === 0 || formats.includes(format))) {
      const pairs = entry.pairs * Number(scale);
      console.log(tableRow(entry, await costOf(reader, entry, pairs), await costOf(reader, entry, 10 * pairs)));
    }
    if (formats.length === 0 || formats.includes('export')) await compareWithDuckDb(reader);
  } finally {
    await rm(folder, { recursive: true });
  }
}
