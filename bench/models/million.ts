// Each model with no other flag, against a plain cover of the same million pairs.
import { join } from 'node:path';
import type { ResultSummary } from '../../core/result/summary.ts';
import { measure } from '../support/process.ts';
import { percent, printTable, tableRow } from '../support/table.ts';
import { CLI } from '../support/workshop.ts';

/** The kinds of `generate`, each with the size that gives it about a million pairs. */
const SIZES = { 'set-cover': 25_000, 'vertex-cover': 500_000, rail: 1250 };

function solve(file: string, ...flags: string[]): ResultSummary & { readonly seconds: number } {
  const { seconds, output } = measure([CLI, 'solve', file, '--json', '--quiet', ...flags]);
  return { ...JSON.parse(output), seconds };
}

/** Prints a table, and returns each model's time as a multiple of the plain cover's. */
export function timeMillionPairs(scratch: string): number[] {
  const ratios: number[] = [];
  printTable(['Kind', 'Pairs', 'Flags', 'Gap', 'Seconds', 'Plain, seconds', 'Ratio']);
  for (const [kind, size] of Object.entries(SIZES)) {
    const file = join(scratch, `${kind}.json`);
    measure([CLI, 'generate', kind, '--size', String(size), '--out', file]);
    const plain = solve(file);
    for (const flags of ['--demand 2', '--cover 90%', `--budget ${Math.round(plain.weight / 2)}`]) {
      const { seconds, instance, proven } = solve(file, ...flags.split(' '));
      const times = [seconds, plain.seconds, seconds / plain.seconds].map((figure) => figure.toFixed(2));
      ratios.push(seconds / plain.seconds);
      tableRow(kind, instance.pairs, flags, percent(proven.gap), ...times);
    }
  }
  return ratios;
}
