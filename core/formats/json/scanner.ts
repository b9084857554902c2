import { InputError } from '../../base/errors.ts';
import { SpelledNumber } from './values.ts';

/** Thrown where the bytes so far end inside a value. The caller adds more and reads that value again. */
export const NEEDS_MORE = Symbol('needs more');

const code = (character: string): number => character.charCodeAt(0);
export const [QUOTE, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('",:[]{}', code);
const [SPACE, TAB, LINE_FEED, RETURN, BACKSLASH, MINUS, POINT, ZERO] = Array.from(' \t\n\r\\-.0', code);
export const END = -1;

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;
const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
/** A decimal with no more digits than this survives the trip through a float. */
const EXACT_DIGITS = 15;
/** Below this, a float prints with an exponent. */
const LEAST_PLAIN = 1e-6;
/** Up to this length, joining characters is faster than a call into the decoder. */
const SHORT_TEXT = 12;
const KEY_SLOTS = 64;

const isWordByte = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w.+-]/.test(String.fromCharCode(byte))));

/** Reads JSON's tokens from a window of the file. */
export class Scanner {
  /** The window, then a zero byte that ends every token without a bounds check. */
  private bytes = Buffer.alloc(1);
  private reachesEnd = false;
  private readonly recentKeys: string[] = new Array(KEY_SLOTS).fill('');
  at = 0;
  line = 1;

  get unread(): number {
    return this.bytes.length - 1 - this.at;
  }

  /** Drops what was read and appends the chunks. */
  extend(chunks: readonly Uint8Array[], reachesEnd: boolean): void {
    this.bytes = Buffer.concat([this.bytes.subarray(this.at, -1), ...chunks, new Uint8Array(1)]);
    this.at = 0;
    this.reachesEnd = reachesEnd;
  }

  /** The next byte that is not white space, left unread. */
  peek(): number {
    const { bytes } = this;
    for (; ; this.at++) {
      const byte = bytes[this.at];
      if (byte > SPACE) return byte;
      if (byte === LINE_FEED || (byte === RETURN && bytes[this.at + 1] !== LINE_FEED)) this.line++;
      else if (byte !== SPACE && byte !== TAB && byte !== RETURN) return this.endsAt(this.at) ? END : byte;
    }
  }

  /** Reads `byte` if it comes next. */
  takes(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  /** Fails at the next token. */
  unexpected(expected: string): never {
    if (this.peek() === END) this.fail(`found the end of the file, expected ${expected}: is it cut short?`);
    const [character] = this.bytes.toString('utf8', this.at, this.at + 4);
    const token = this.bytes.toString('latin1', this.at, Math.min(this.wordEnd(), this.at + 40)) || character;
    return this.fail(`found ${token === '"' ? 'a string' : JSON.stringify(token)}, expected ${expected}`);
  }

  fail(reason: string): never {
    throw new InputError(reason, { line: this.line });
  }

  /** A string, a number, true, false or null. */
  scalar(): unknown {
    return this.peek() === QUOTE ? this.string() : this.number();
  }

  /** A key and its colon. Records repeat a few keys, and a string that is reused needs no new look-up as a property. */
  key(): string {
    if (this.peek() !== QUOTE) this.unexpected('a key in double quotes');
    const { bytes, recentKeys } = this;
    const from = this.at + 1;
    const slot = this.unread > 2 ? (bytes[from] * 5 + bytes[from + 1]) % KEY_SLOTS : 0;
    let key = recentKeys[slot];
    let matched = 0;
    while (matched < key.length && bytes[from + matched] === key.charCodeAt(matched)) matched++;
    if (matched === key.length && bytes[from + matched] === QUOTE) {
      this.at = from + matched + 1;
    } else {
      key = this.string();
      const isSpelledAsItIs = this.at - 1 - from === key.length && !key.includes('\ufffd');
      if (isSpelledAsItIs) recentKeys[slot] = key;
    }
    if (!this.takes(COLON)) this.unexpected('a colon');
    return key;
  }

  /** Whether the file ends at `position`. Where only the window does, it asks for more. */
  private endsAt(position: number): boolean {
    if (position < this.bytes.length - 1) return false;
    if (!this.reachesEnd) throw NEEDS_MORE;
    return true;
  }

  private string(): string {
    const { bytes } = this;
    const from = this.at + 1;
    let to = from;
    let isPlain = true;
    for (let byte = bytes[to]; byte !== QUOTE; byte = bytes[++to]) {
      if (byte < SPACE) {
        const found = this.endsAt(to) ? 'the end of the file' : 'a line break or a control character';
        this.fail(`found ${found} in a string, expected a closing quote`);
      }
      if (byte > 127 || byte === BACKSLASH) isPlain = false;
      if (byte === BACKSLASH && bytes[to + 1] >= SPACE) to++;
    }
    this.at = to + 1;
    if (!isPlain) return this.decode(bytes.toString('utf8', from - 1, to + 1));
    if (to - from > SHORT_TEXT) return bytes.toString('latin1', from, to);
    let text = '';
    for (let i = from; i < to; i++) text += String.fromCharCode(bytes[i]);
    return text;
  }

  private decode(quoted: string): string {
    try {
      return JSON.parse(quoted);
    } catch {
      return this.fail(`found a bad escape in ${quoted.slice(0, 40)}, expected a backslash to be written as \\\\`);
    }
  }

  /** A short decimal, spelled as a float would print it, is worked out here. */
  private number(): unknown {
    const { bytes } = this;
    const isNegative = bytes[this.at] === MINUS;
    const first = isNegative ? this.at + 1 : this.at;
    let digits = 0;
    let point = -1;
    let to = first;
    for (; ; to++) {
      const digit = bytes[to] - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (bytes[to] === POINT && point < 0) point = to;
      else break;
    }
    const wholeDigits = (point < 0 ? to : point) - first;
    const hasPlainStart = wholeDigits === 1 || (wholeDigits > 1 && bytes[first] !== ZERO);
    const hasPlainEnd = !isWordByte[bytes[to]] && (point < 0 || bytes[to - 1] > ZERO);
    if (!hasPlainStart || !hasPlainEnd || to - first > EXACT_DIGITS) return this.word();
    let scale = 1;
    for (let i = first + wholeDigits + 1; i < to; i++) scale *= 10;
    const size = digits / scale;
    if (size < LEAST_PLAIN && (isNegative || point >= 0)) return this.word();
    this.endsAt(to);
    this.at = to;
    return isNegative ? -size : size;
  }

  private word(): unknown {
    const to = this.wordEnd();
    const text = this.bytes.toString('latin1', this.at, to);
    const value = NUMBER.test(text) ? new SpelledNumber(text) : WORDS.get(text);
    if (value === undefined) this.unexpected('a JSON value');
    this.at = to;
    return value;
  }

  private wordEnd(): number {
    let to = this.at;
    while (isWordByte[this.bytes[to]]) to++;
    this.endsAt(to);
    return to;
  }
}
