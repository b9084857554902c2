import { spawnSync } from 'node:child_process';
import { fromRoot } from './python.ts';

export interface Measured {
  readonly seconds: number;
  /** Peak resident memory; 0 unless asked for. */
  readonly bytes: number;
  readonly output: string;
}

/** On Linux a child's peak memory starts at its parent's, so a small shell stands between. */
const REPORTING_MEMORY = [
  'sh',
  '-c',
  '"$@"; exit',
  'sh',
  process.execPath,
  '--require',
  fromRoot('bench/support/peak-memory.cjs'),
];

/** Runs Node with these arguments, as a whole process. */
export function measure(args: readonly string[], { memory = false } = {}): Measured {
  const [command, ...before] = memory ? REPORTING_MEMORY : [process.execPath];
  const began = performance.now();
  const { status, output } = spawnSync(command, [...before, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    // Loading certificates would pad every start, and flatter each ratio.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
  });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed: ${output[2]}`);
  return { seconds, bytes: 1024 * Number(output[3]), output: output[1] ?? '' };
}

/** Each trial's median run. They take turns, so that a slow spell of the machine falls on all alike. */
export function medians(repeats: number, trials: readonly (() => Measured)[]): Measured[] {
  const runs = Array.from({ length: repeats }, () => trials.map((trial) => trial()));
  return trials.map((_, i) => runs.map((run) => run[i]).sort((a, b) => a.seconds - b.seconds)[(repeats - 1) >> 1]);
}
