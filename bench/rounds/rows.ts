import type { Measured } from '../speed/process.ts';

export interface Target {
  readonly most?: number;
  readonly least?: number;
}

export const TABLE_HEAD = '| Measure | Target | Measured | | From |\n|---|---|---|---|---|';

export const inSeconds = ({ seconds }: Measured): string => `${seconds.toFixed(seconds < 1 ? 3 : 2)} s`;

export function printRow(name: string, value: number, target: Target, from: string, digits = 3): void {
  const { most = Number.POSITIVE_INFINITY, least = 0 } = target;
  const wanted = target.most === undefined ? `≥ ${least}` : `≤ ${most}`;
  const verdict = value <= most && value >= least ? 'met' : '**missed**';
  console.log(`| ${name} | ${wanted} | ${value.toPrecision(digits)} | ${verdict} | ${from} |`);
}

export function printRatio(name: string, ours: Measured, base: Measured, target: Target): void {
  printRow(name, ours.seconds / base.seconds, target, `${inSeconds(ours)} against ${inSeconds(base)}`);
}
