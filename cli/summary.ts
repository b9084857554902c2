import { listed } from '../core/base/phrase.ts';
import { type Alternative, type AnySummary, provenOf } from '../core/result/summary.ts';
import { formatWeight, headline, objectiveOf, printable } from '../report/words.ts';
import { colours } from './terminal.ts';

const NAMED_SETS = 12;
const BOUND_NAMES = {
  weight: 'lower bound',
  value: 'upper bound',
  radius: 'bound on the radius',
  distance: 'bound on the distance',
};

function answerText(summary: AnySummary): string {
  const text = colours.bold(headline(summary));
  if (provenOf(summary).status === 'optimal') return colours.green(text);
  const { name, bound } = objectiveOf(summary);
  return `${text} (${BOUND_NAMES[name]} ${formatWeight(bound, 9)})`;
}

function alternativeText({ cover, weight, value, radius, distance }: Alternative, index: number): string {
  const sums = Object.entries({ weight, value, radius, distance }).flatMap(([name, sum]) =>
    sum === undefined ? [] : `${name} ${formatWeight(sum)}`,
  );
  return printable(`alternative ${index + 1}, ${sums.join(', ')}: ${listed(cover, cover.length, NAMED_SETS)}`);
}

/** The answer for standard error: a line for each alternative, and then the headline. */
export const summaryText = (summary: AnySummary): string =>
  [...(summary.alternatives ?? []).map(alternativeText), answerText(summary)].join('\n');

/** Notes change what an answer means, so they are said even with `--quiet`. */
export const noteText = (note: string): string => `${colours.yellow('note:')} ${printable(note)}`;
