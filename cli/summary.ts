import { type AnySummary, provenOf } from '../core/result/summary.ts';
import { formatWeight, headline, printable } from '../report/words.ts';
import { colours } from './terminal.ts';

/** The answer in one line for standard error. */
export function summaryText(summary: AnySummary): string {
  const text = colours.bold(headline(summary));
  const { status, lowerBound, upperBound } = provenOf(summary);
  if (status === 'optimal') return colours.green(text);
  if (upperBound !== undefined) return `${text} (upper bound ${formatWeight(upperBound, 9)})`;
  return `${text} (lower bound ${formatWeight(lowerBound, 9)})`;
}

/** Notes change what an answer means, so they are said even with `--quiet`. */
export const noteText = (note: string): string => `${colours.yellow('note:')} ${printable(note)}`;
