// How a result is put in words, on the terminal and in the report.
import { type AnySummary, provenOf, type ResultSummary } from '../core/result/summary.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const UNPRINTABLE = /[\u0000-\u0008\u000a-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r' };

/** Spells out the characters that would break a line, steer a terminal or reorder the text around them. */
export function printable(text: string): string {
  const spell = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(UNPRINTABLE, (character) => SHORT_ESCAPES[character] ?? spell(character));
}

/** 1,234,567. `Intl` would do it, but takes longer to load than a small solve takes to run. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** A weight without the noise that summing floats leaves in its last digits. */
export const formatWeight = (weight: number, digits = 12): string =>
  String(Number.isSafeInteger(weight) ? weight : Number(weight.toPrecision(digits)));

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A percentage of two or three digits, rounded up so that "at most" stays true. */
export function formatPercent(fraction: number): string {
  const percent = Math.max(100 * fraction, 0.001);
  const scale = [1000, 100, 10].find((step) => percent * step < 100) ?? 10;
  return fraction === 0 ? '0%' : `${Math.ceil(percent * scale - 1e-9) / scale}%`;
}

/** A share in tenths of a percent, rounded down so that 100% means all. */
export const formatShare = (part: number, whole: number): string =>
  `${part >= whole ? 100 : Math.min(999, Math.floor((1000 * part) / whole + 1e-9)) / 10}%`;

/** An objective as a result reaches it, and the bound that is proven on it. */
export interface Objective {
  readonly name: 'weight' | 'value' | 'radius' | 'distance';
  readonly reached: number;
  readonly bound: number;
}

/** The objective that a result's quality is about: the distance, once the question's own is proven. */
export function objectiveOf(summary: AnySummary): Objective {
  const { weight, radius, distance, covered } = summary;
  const { lowerBound, upperBound, radiusBound = 0, distanceBound = 0 } = provenOf(summary);
  if (radius !== undefined) return { name: 'radius', reached: radius, bound: radiusBound };
  const first: Objective =
    covered && upperBound !== undefined
      ? { name: 'value', reached: covered.value, bound: upperBound }
      : { name: 'weight', reached: weight, bound: lowerBound };
  return distance !== undefined && first.reached === first.bound
    ? { name: 'distance', reached: distance, bound: distanceBound }
    : first;
}

/** How far it may be from the optimum, as a part of its bound; undefined where the bound is 0. */
export const excessOf = ({ reached, bound }: Objective): number | undefined =>
  bound > 0 ? Math.abs(reached - bound) / bound : undefined;

/** What the files prove, after what only HiGHS vouches for. */
function verdict(summary: AnySummary): string {
  if (provenOf(summary).status === 'optimal') return 'proven optimal';
  const objective = objectiveOf(summary);
  const excess = excessOf(objective);
  if (summary.highs?.status === 'optimal') {
    return `optimal according to HiGHS; ${excess === undefined ? 'no bound is proven' : `proven within ${formatPercent(excess)}`}`;
  }
  if (excess === undefined) return 'with no lower bound proven';
  return `at most ${formatPercent(excess)} ${objective.name === 'value' ? 'below' : 'above'} the optimum`;
}

/** What a choice covers, where that is not everything. */
function reachOf({ covered, whole }: AnySummary): string | undefined {
  const ofWhole = whole && `${formatShare(whole.share, 1)} of the whole ${formatWeight(whole.value)}`;
  if (!covered) return ofWhole && `covering ${ofWhole}`;
  const shares = formatShare(covered.value, covered.totalValue) + (ofWhole ? `, and ${ofWhole}` : '');
  return `covering ${formatWeight(covered.value)} of ${formatWeight(covered.totalValue)} (${shares})`;
}

/** "66 sets, weight 429, proven optimal" */
export function headline(summary: AnySummary): string {
  const { coverSize, weight, radius, distance } = summary;
  const parts = [
    counted(coverSize, 'set'),
    `weight ${formatWeight(weight)}`,
    reachOf(summary),
    radius !== undefined && `radius ${formatWeight(radius)}`,
    distance !== undefined && `distance ${formatWeight(distance)}`,
    verdict(summary),
  ];
  return parts.filter(Boolean).join(', ');
}

/** "200 elements, 1,000 sets, 4,009 pairs" */
export function sizeInWords({ elements, sets, pairs }: ResultSummary['instance']): string {
  return `${counted(elements, 'element')}, ${counted(sets, 'set')}, ${counted(pairs, 'pair')}`;
}
