// Solves a large graph on the emulator's shards, and compares each Lambda's peak memory with one process's. Linux only.
// Options: --yardstick FILE, --edges N, --shards N, --epsilon E. With files as arguments, it solves and verifies those.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { RESULT_FILES } from '../core/result/files.ts';
import type { ResultSummary } from '../core/result/summary.ts';
import type { Bill } from '../functions/bill.ts';
import { launchEmulator, stopEmulator, untilReady } from '../infra/local/emulator.ts';
import { emulatorEnvironment } from '../infra/local/environment.ts';
import { deployTo } from '../infra/local/transient.ts';
import { lambdaPeaks, peakOf } from './cloud/memory.ts';
import { fromRoot } from './peers/python.ts';
import { measure } from './speed/process.ts';

const CLI = fromRoot('dist/cli.js');
const MOST_SHARE = 0.25;

type Solved = ResultSummary & { readonly cloud: Bill; readonly name: string; readonly seconds: number };

interface Bench {
  readonly scratch: string;
  readonly emulatorPid: number;
  /** Uploads a file and waits for its result, which is left in the folder `cloud`. */
  submit(file: string, ...flags: string[]): Promise<Solved>;
}

function submitter(endpoint: string, bucket: string, out: string): Bench['submit'] {
  return async (file, ...flags) => {
    const began = performance.now();
    const args = [CLI, 'cloud', 'submit', file, '--bucket', bucket, '--out', out, '--json', '--quiet', ...flags];
    const { stdout } = await promisify(execFile)(process.execPath, args, { env: emulatorEnvironment(endpoint) });
    return { ...JSON.parse(stdout), name: basename(file), seconds: Math.round((performance.now() - began) / 1000) };
  };
}

const printRow = (...cells: unknown[]): void => console.log(`| ${cells.join(' | ')} |`);

function printHead(...names: string[]): void {
  console.log(`\n| ${names.join(' | ')} |\n|${'---|'.repeat(names.length)}`);
}

function printResults(results: readonly Solved[]): void {
  const counted = ['shards', 'invocations', 's3Reads', 's3Writes', 'transitions'] as const;
  printHead('Input', 'weight', 'bound', 'rounds (layers, forward, deletion)', ...counted, 'emulated seconds');
  for (const { name, weight, lowerBound, rounds, cloud, seconds } of results) {
    printRow(
      name,
      weight,
      lowerBound,
      Object.values(rounds ?? {}).join(', '),
      ...counted.map((unit) => cloud[unit]),
      seconds,
    );
  }
}

const solveArgs = ({ scratch }: Bench, file: string, flags: string[]): string[] =>
  [CLI, 'solve', file, '--out', join(scratch, 'local'), '--quiet'].concat(flags);

/** The last results of the command line and of the cloud must be the same bytes, and must verify. */
function checkResults({ scratch }: Bench, file: string): void {
  for (const name of [RESULT_FILES.cover, RESULT_FILES.certificate]) {
    const [local, cloud] = ['local', 'cloud'].map((folder) => readFileSync(join(scratch, folder, name)));
    if (!local.equals(cloud)) throw new Error(`${file}: the cloud's ${name} is not the command line's`);
  }
  measure([CLI, 'verify', file, join(scratch, 'cloud')]);
}

async function solveFiles(bench: Bench, files: string[], shards: string, flags: string[]): Promise<void> {
  const results: Solved[] = [];
  for (const file of files) {
    results.push(await bench.submit(file, '--shards', shards, ...flags));
    measure(solveArgs(bench, file, flags));
    checkResults(bench, file);
  }
  printResults(results);
}

/** Idle is the same process after a graph of one edge. */
async function compareMemory(bench: Bench, graph: string, shards: string, flags: string[]): Promise<void> {
  const oneEdge = join(bench.scratch, 'edge.dimacs');
  writeFileSync(oneEdge, 'p edge 2 1\ne 1 2\n');
  const [idleAlone, peakAlone] = [oneEdge, graph].map((file) => peakOf(solveArgs(bench, file, flags)));
  const idle = await lambdaPeaks(bench.emulatorPid, bench.submit(oneEdge, '--shards', '2', ...flags));
  const solving = bench.submit(graph, '--shards', shards, ...flags);
  const peaks = await lambdaPeaks(bench.emulatorPid, solving);
  checkResults(bench, graph);
  printResults([await solving]);

  const inMb = (...sizes: number[]): number[] => sizes.map((bytes) => Math.round(bytes / 1e6));
  const needed = peakAlone - idleAlone;
  printHead('Process', 'idle MB', 'peak MB', 'above idle', `share of one process's (≤ ${MOST_SHARE})`);
  printRow('one process', ...inMb(idleAlone, peakAlone, needed), 1);
  for (const [name, least] of idle) {
    const peak = peaks.get(name) ?? least;
    const share = (peak - least) / needed;
    printRow(
      `${name} Lambda`,
      ...inMb(least, peak, peak - least),
      `${share.toFixed(2)}, ${share <= MOST_SHARE ? 'met' : '**missed**'}`,
    );
  }
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals: files } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      yardstick: { type: 'string', default: fromRoot('../shared/tools/yardstick.mjs') },
      edges: { type: 'string', default: '5000000' },
      shards: { type: 'string', default: '16' },
      epsilon: { type: 'string', default: '0.1' },
    },
  });
  const scratch = mkdtempSync(join(tmpdir(), 'snc-cover-bench-'));
  const logFile = join(scratch, 'emulator.log');
  const emulator = await launchEmulator({ logFile });
  try {
    await untilReady(emulator, logFile);
    const { endpoint, bucket } = await deployTo(emulator.endpoint, { schedule: 'none' });
    const bench = { scratch, emulatorPid: emulator.pid, submit: submitter(endpoint, bucket, join(scratch, 'cloud')) };
    const flags = ['--epsilon', values.epsilon];
    if (files.length > 0) return await solveFiles(bench, files, values.shards, flags);
    const graph = join(scratch, `${values.edges}.dimacs`);
    measure([values.yardstick, 'write', graph, values.edges]);
    await compareMemory(bench, graph, values.shards, [...flags, '--no-refine']);
  } finally {
    await stopEmulator(emulator);
    rmSync(scratch, { recursive: true, force: true });
  }
}
