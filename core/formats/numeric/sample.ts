import type { InputError } from '../../base/errors.ts';
import { mismatch, quote } from '../faults.ts';
import { Byte } from '../input/tokenize.ts';
import { wholeLinesLength } from '../input/whole-lines.ts';
import { checkCount } from '../limits.ts';
import { DECIMAL } from '../weight-list.ts';
import { Lines } from './lines.ts';

/** Detection reads no further than this, so that its cost does not grow with the file. */
const MAX_ROWS = 400;
const MAX_NUMBERS = 4000;
const MAX_TEXTS = 32;
const MAX_TEXT_BYTES = 2 ** 14;

/** The start of a text file, from which its format and its header are read. */
export interface Sample {
  /** The comment lines above the first line of data. */
  readonly comments: readonly string[];
  /** The first line of data; empty if there is none. */
  readonly words: readonly string[];
  /** That line's number. */
  readonly line: number;
  /** The lines after it, blank ones too but no comments. A word that is no number is NaN. */
  readonly rows: readonly (readonly number[])[];
  /** Whether `rows` runs to the end of the file. */
  readonly complete: boolean;
  /** Whether more bytes would add nothing to `rows`. */
  readonly isCapped: boolean;
  /** Whether any of `rows` starts with a letter. */
  readonly lettered: boolean;
  /** The first few lines of data as they are written, `words`' line among them. */
  readonly texts: readonly string[];
}

export const numberOf = (word: string): number => (DECIMAL.test(word) ? Number(word) : Number.NaN);

function numbersOf(lines: Lines, line: number): number[] {
  const numbers: number[] = [];
  for (let i = lines.start[line]; i < lines.start[line + 1] && numbers.length < MAX_NUMBERS; i++) {
    numbers.push(lines.tokens[i] >= 0 ? lines.tokens[i] : numberOf(lines.text(i)));
  }
  return numbers;
}

/** Whether a line that holds data is a comment of DIMACS or PACE, where any line that starts with a `c` is one. */
export const isLetterComment = (lines: Lines, line: number): boolean =>
  lines.letter(lines.start[line]) === Byte.C || /^c/i.test(lines.text(lines.start[line]));

function firstDataLine(lines: Lines): number {
  let first = 0;
  while (first < lines.count && !lines.holdsData(first)) first++;
  let next = first;
  while (next < lines.count && (!lines.holdsData(next) || isLetterComment(lines, next))) next++;
  if (next === lines.count) return first < next && lines.letter(lines.start[first]) === Byte.C ? next : first;
  return /^[pen]$/i.test(lines.text(lines.start[next])) ? next : first;
}

function textsOf(bytes: Buffer): string[] {
  const lines = bytes.toString('utf8', 0, MAX_TEXT_BYTES).split(/[\r\n]+/, MAX_ROWS);
  if (bytes.length > MAX_TEXT_BYTES) lines.pop();
  return lines
    .map((line) => line.trim())
    .filter((line) => /^[^#%]/.test(line))
    .slice(0, MAX_TEXTS);
}

/** The first line of data and those after it, without the blank ones. */
export const filledRows = ({ words, rows }: Sample): (readonly number[])[] =>
  [words.map(numberOf), ...rows].filter((row) => row.length > 0);

/** `whole` says that `head` is all of the file. */
export function sampleOf(head: Buffer, whole: boolean): Sample {
  const lines = new Lines();
  const length = whole ? head.length : wholeLinesLength(head) || head.length;
  const text = head.subarray(0, length);
  lines.scan(text.at(-1) === Byte.LF ? text : Buffer.concat([text, Buffer.of(Byte.LF)]));
  const first = firstDataLine(lines);
  const comments: string[] = [];
  for (let line = 0; line < first && comments.length < MAX_ROWS; line++) {
    if (lines.start[line] < lines.start[line + 1]) comments.push(lines.words(line).join(' '));
  }
  const rows: number[][] = [];
  let lettered = false;
  let line = first + 1;
  for (let numbers = 0; line < lines.count && rows.length < MAX_ROWS && numbers < MAX_NUMBERS; line++) {
    if (lines.isComment(line)) continue;
    const row = numbersOf(lines, line);
    lettered ||= Number.isNaN(row[0]) && !isLetterComment(lines, line);
    numbers += row.length;
    rows.push(row);
  }
  const words = first < lines.count ? lines.words(first) : [];
  const isCapped = line < lines.count;
  return {
    comments,
    words,
    line: first + 1,
    rows,
    complete: whole && !isCapped,
    isCapped,
    lettered,
    texts: textsOf(text),
  };
}

export const saysDirected = ({ comments }: Sample): boolean =>
  comments.some((line) => /\b(directed|asym)\b/i.test(line));

export function unexpectedHeader({ words, line }: Sample, expected: string): InputError {
  return mismatch(words.length > 0 ? quote(words.join(' ')) : 'the end of the file', `the header "${expected}"`, line);
}

/**
 * The counts in a header that `expected` spells out, such as `p hs vertices edges`. They are the words from position
 * `from` on; those in brackets are optional, and the caller's to read.
 */
export function headerCounts(sample: Sample, expected: string, from = 0): number[] {
  const names = expected.split(' ');
  const nouns = names.filter((name) => !name.startsWith('['));
  const { words } = sample;
  const fits = words.length >= nouns.length && words.length <= names.length;
  if (!fits || !words.slice(from).every((word) => /^\d+$/.test(word))) throw unexpectedHeader(sample, expected);
  return nouns.slice(from).map((noun, i) => {
    const count = Number(words[from + i]);
    checkCount(count, `${noun} in the header`, sample.line);
    return count;
  });
}
