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

/** What the certificate proves. The excess is measured against the bound, so it is a little more than the gap. */
export function verdict({
  status,
  weight,
  lowerBound,
}: Pick<ResultSummary, 'status' | 'weight' | 'lowerBound'>): string {
  if (status === 'optimal') return 'proven optimal';
  if (lowerBound <= 0) return 'with no lower bound proven';
  return `at most ${formatPercent((weight - lowerBound) / lowerBound)} above the optimum`;
}

/** A share in tenths of a percent, rounded down so that 100% means all. */
export const formatShare = (part: number, whole: number): string =>
  `${part >= whole ? 100 : Math.min(999, Math.floor((1000 * part) / whole + 1e-9)) / 10}%`;

/** "66 sets, weight 429, proven optimal", with what they cover where that is not everything. */
export function headline(summary: AnySummary): string {
  const { covered, whole } = summary;
  const { status, gap } = provenOf(summary);
  const chosen = `${counted(summary.coverSize, 'set')}, weight ${formatWeight(summary.weight)}`;
  const quality = verdict({ ...summary, ...provenOf(summary) });
  const ofWhole = whole && `${formatShare(whole.share, 1)} of the whole ${formatWeight(whole.value)}`;
  if (!covered) return ofWhole ? `${chosen}, covering ${ofWhole}, ${quality}` : `${chosen}, ${quality}`;
  const { value, totalValue, upperBound } = covered;
  const shares = formatShare(value, totalValue) + (ofWhole ? `, and ${ofWhole}` : '');
  const reach = `covering ${formatWeight(value)} of ${formatWeight(totalValue)} (${shares})`;
  const isOpen = upperBound !== undefined && status !== 'optimal';
  return `${chosen}, ${reach}, ${isOpen ? `at most ${formatPercent(gap)} below the optimum` : quality}`;
}

/** "200 elements, 1,000 sets, 4,009 pairs" */
export function sizeInWords({ elements, sets, pairs }: ResultSummary['instance']): string {
  return `${counted(elements, 'element')}, ${counted(sets, 'set')}, ${counted(pairs, 'pair')}`;
}
