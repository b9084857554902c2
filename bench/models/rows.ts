// One question with a known optimum: our command and, for a budget, HiGHS beside it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { askHighs, type HighsAnswer, type Rules, summaryIn, timeCommand } from '../support/race.ts';

export interface Row {
  /** From the data folder. */
  readonly file: string;
  readonly flags: string;
  /** The most value under a budget, and else the least weight. */
  readonly optimum: number;
  readonly isBudget: boolean;
}

export interface Finding extends Row {
  readonly seconds: number;
  readonly highs?: HighsAnswer;
  readonly found: number;
  readonly bound: number;
}

export function listRows(folder: string): Row[] {
  const text = readFileSync(join(folder, 'models/index.tsv'));
  const rows: Record<string, string>[] = parse(text, { columns: true, delimiter: '\t', quote: false });
  return rows.map(({ file, flags, best }) => ({
    file,
    flags,
    optimum: Number(best),
    isBudget: flags.includes('--budget'),
  }));
}

/** Throws unless the result verifies. */
export async function solveRow(data: string, row: Row, { limit, scratch, python }: Rules): Promise<Finding> {
  const [file, model, folder] = [join(data, row.file), join(scratch, 'model.mps'), join(scratch, 'result')];
  const question = [file, ...row.flags.split(' ')];
  const isRaced = python !== undefined && row.isBudget;
  if (isRaced) await timeCommand('convert', ...question, '--to', 'mps', '--out', model);
  const [seconds, highs] = await Promise.all([
    timeCommand('solve', ...question, '--time-limit', String(limit), '--threads', '1', '--out', folder),
    isRaced ? askHighs(python, model, limit) : undefined,
  ]);
  await timeCommand('verify', file, folder);
  const { weight, covered, proven } = summaryIn(folder);
  const [found = 0, bound = 0] = row.isBudget ? [covered?.value, covered?.upperBound] : [weight, proven.lowerBound];
  return { ...row, found, bound, seconds, highs };
}
