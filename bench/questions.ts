// Budgets, shares and demands on large instances of several shapes, each beside a plain cover of the same instance.
// Arguments: any of the parts named in PARTS; all by default. Options: --shapes FILE, the script that writes the instances.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { ResultSummary } from '../core/result/summary.ts';
import { type Run, SHAPES, SHAPES_SCRIPT, type Shop, shapeFile, solve } from './support/shapes.ts';
import { percent, printTable, tableRow } from './support/table.ts';
import { CLI, inScratch, partsNamed } from './support/workshop.ts';

/** A budget is this part of what a plain cover weighs. */
const BUDGET_SHARE = 0.3;
const SECONDS_BEFORE_CTRL_C = [3, 6];

interface Trial {
  readonly shape: string;
  readonly file: string;
  readonly question: readonly string[];
  /** The plain cover, with the same `flags`. */
  readonly plain: Run;
}

function* trials(shop: Shop, pairs: number, flags: readonly string[]): Generator<Trial> {
  for (const shape of SHAPES) {
    const { file } = shapeFile(shop, shape, pairs);
    const plain = solve(file, flags);
    const budget = Math.round(BUDGET_SHARE * plain.result.weight);
    for (const question of [`--budget ${budget}`, '--cover 90%', '--demand 2 --cap-demands']) {
      yield { shape, file, question: question.split(' '), plain };
    }
  }
}

const objectiveOf = ({ budget, covered, weight }: ResultSummary): number =>
  Number((budget === undefined ? weight : (covered?.value ?? 0)).toPrecision(9));

function ratios(shop: Shop, pairs: number): void {
  printTable([`${pairs} pairs, no flag`, 'Question', 'Answer', 'Gap', 'Seconds', 'Time ÷ plain', 'Memory ÷ plain']);
  for (const { shape, file, question, plain } of trials(shop, pairs, [])) {
    const { seconds, bytes, result } = solve(file, question);
    const figures = [seconds, seconds / plain.seconds, bytes / plain.bytes].map((figure) => figure.toFixed(2));
    tableRow(shape, question.join(' '), objectiveOf(result), percent(result.proven.gap), ...figures);
  }
}

async function secondsToStop(file: string, question: readonly string[], after: number): Promise<number> {
  const child = spawn(process.execPath, [CLI, 'solve', file, '--json', '--time-limit', '60', ...question], {
    stdio: 'ignore',
  });
  const ended = once(child, 'exit');
  await Promise.race([sleep(1000 * after), ended]);
  const pressedAt = performance.now();
  child.kill('SIGINT');
  const [status] = await ended;
  return status === 0 ? (performance.now() - pressedAt) / 1000 : Number.NaN;
}

async function deadlines(shop: Shop): Promise<void> {
  const limit = ['--time-limit', '5'];
  const presses = SECONDS_BEFORE_CTRL_C.map((seconds) => `Ctrl-C at ${seconds} s`);
  printTable(['10^7 pairs, 5 s', 'Question', 'Answer', 'Gap', 'Seconds', 'A plain cover’s', ...presses]);
  for (const { shape, file, question, plain } of trials(shop, 1e7, limit)) {
    const { seconds, result } = solve(file, [...question, ...limit]);
    const times = [seconds, plain.seconds];
    for (const after of SECONDS_BEFORE_CTRL_C) times.push(await secondsToStop(file, question, after));
    const figures = times.map((figure) => figure.toFixed(2));
    tableRow(shape, question.join(' '), objectiveOf(result), percent(result.proven.gap), ...figures);
  }
}

const PARTS: Readonly<Record<string, (shop: Shop) => void | Promise<void>>> = {
  million: (shop) => ratios(shop, 1e6),
  large: (shop) => ratios(shop, 1e7),
  deadlines,
};

export async function run(args: string[]): Promise<void> {
  const options = { shapes: SHAPES_SCRIPT };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  await inScratch(async (scratch) => {
    for (const part of partsNamed(PARTS, positionals)) await part({ ...values, scratch });
  });
}
