import type { InputError } from '../../base/errors.ts';
import type { Phrase } from '../../base/phrase.ts';
import { mismatch, quote } from '../faults.ts';
import { Byte, isGap, tokenize } from '../input/tokenize.ts';
import { EXPECTED_WEIGHT, weightFromText } from '../weight-list.ts';

/** With at most 15 digits both sides of the division are exact, so it rounds as `Number` does. */
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** A block of lines, cut into tokens. Those that are not plain numbers are negative. */
export class Lines {
  tokens = new Int32Array(0);
  /** Line l holds `tokens[start[l]..start[l + 1])`. */
  start = new Int32Array(1);
  count = 0;
  /** How many lines the earlier blocks held. */
  before = 0;
  private bytes: Buffer = Buffer.alloc(0);

  /** Moves on to the next block, which must end with a line end. */
  scan(bytes: Buffer): void {
    if (this.start.length <= bytes.length) {
      this.start = new Int32Array(2 * bytes.length);
      this.tokens = new Int32Array(bytes.length);
    }
    this.before += this.count;
    this.bytes = bytes;
    this.count = tokenize(bytes, this.tokens, this.start);
  }

  /** A line's number in the file. */
  numberOf(line: number): number {
    return this.before + line + 1;
  }

  /** Whether the line starts with `#` or `%`. */
  isComment(line: number): boolean {
    const first = this.start[line];
    if (first === this.start[line + 1] || this.tokens[first] >= 0) return false;
    const mark = this.bytes[~this.tokens[first]];
    return mark === Byte.Hash || mark === Byte.Percent;
  }

  /** Whether the line is neither blank nor a comment. */
  holdsData(line: number): boolean {
    return this.start[line] < this.start[line + 1] && !this.isComment(line);
  }

  /** The code of a token of one letter, in lower case; else 0. */
  letter(index: number): number {
    const at = ~this.tokens[index];
    return at >= 0 && this.bytes[at + 1] <= Byte.Space ? this.bytes[at] | Byte.Space : 0;
  }

  text(index: number): string {
    const token = this.tokens[index];
    if (token >= 0) return String(token);
    let end = ~token;
    while (!isGap(this.bytes[end])) end++;
    return this.bytes.toString('utf8', ~token, end);
  }

  words(line: number): string[] {
    const first = this.start[line];
    return Array.from({ length: this.start[line + 1] - first }, (_, i) => this.text(first + i));
  }

  /** The token as a whole number, however it is padded; NaN if it is none. */
  whole(index: number): number {
    if (this.tokens[index] >= 0) return this.tokens[index];
    const text = this.text(index);
    return /^\+?\d+(\.0*)?$/.test(text) ? Number(text) : Number.NaN;
  }

  /** The token as one of `count` ids that count from 1, counted from 0. */
  id(index: number, line: number, count: number, noun: string): number {
    const id = this.whole(index);
    if (id >= 1 && id <= count) return id - 1;
    const found = Number.isNaN(id)
      ? quote(this.text(index))
      : `${noun} ${this.text(index)}, but there is no such ${noun}`;
    throw mismatch(found, `${noun} numbers from 1 to ${count}`, this.numberOf(line));
  }

  weight(index: number, line: number): number {
    const token = this.tokens[index];
    if (token >= 0) return token;
    const weight = shortDecimal(this.bytes, ~token) || weightFromText(this.text(index));
    if (Number.isNaN(weight)) throw mismatch(quote(this.text(index)), EXPECTED_WEIGHT, this.numberOf(line));
    return weight;
  }

  /** The error for a line that as a whole is not what was expected. */
  unexpected(line: number, expected: Phrase): InputError {
    return mismatch(quote(this.words(line).join(' ')), expected, this.numberOf(line));
  }
}

/** The value of a short number such as 14.7531, read without making a string; NaN for any other token. */
function shortDecimal(bytes: Buffer, from: number): number {
  let mantissa = 0;
  let point = -1;
  let at = from;
  for (; !isGap(bytes[at]); at++) {
    const digit = bytes[at] - Byte.Zero;
    if (digit >>> 0 < 10) mantissa = 10 * mantissa + digit;
    else if (bytes[at] === Byte.Point && point < 0) point = at;
    else return Number.NaN;
  }
  if (point < 0 || at - from > POWERS_OF_TEN.length) return Number.NaN;
  return mantissa / POWERS_OF_TEN[at - point - 1];
}
