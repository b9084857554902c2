// The benchmarks print Markdown tables.
import type { Measured } from './process.ts';

type Cells = readonly (string | number)[];

export interface Target {
  readonly most?: number;
  readonly least?: number;
}

export const percent = (part: number): string => `${(100 * part).toFixed(2)}%`;
export const inSeconds = ({ seconds }: Measured): string => `${seconds.toFixed(seconds < 1 ? 3 : 2)} s`;

export const tableRow = (...cells: Cells): void => console.log(`| ${cells.join(' | ')} |`);

/** After an empty line. More rows may follow. */
export function printTable(heads: readonly string[], rows: readonly Cells[] = []): void {
  console.log();
  for (const cells of [heads, heads.map(() => '---'), ...rows]) tableRow(...cells);
}

/** Starts a table for {@link printRow}. */
export const printTargetsHead = (): void => printTable(['Measure', 'Target', 'Measured', '', 'From']);

export function printRow(name: string, value: number, target: Target, from: string, digits = 3): void {
  const { most = Number.POSITIVE_INFINITY, least = 0 } = target;
  const wanted = target.most === undefined ? `≥ ${least}` : `≤ ${most}`;
  tableRow(name, wanted, value.toPrecision(digits), value <= most && value >= least ? 'met' : '**missed**', from);
}

export function printRatio(name: string, ours: Measured, base: Measured, target: Target): void {
  printRow(name, ours.seconds / base.seconds, target, `${inSeconds(ours)} against ${inSeconds(base)}`);
}
