import { type Names, nameOf } from '../model/names.ts';

/** How a list of ids is spelled. */
export interface IdStyle {
  /** ASCII before and after each id. */
  readonly before: string;
  readonly after: string;
  /** The spelling of an id that has a control character, a quote, a backslash or anything past ASCII. */
  escape(id: string): string;
}

const CHUNK_BYTES = 1 << 18;
const MAX_INT_DIGITS = 10;
const ZERO = 48;

const isPlainByte = (byte: number): boolean => byte >= 0x20 && byte < 0x7f && byte !== 0x22 && byte !== 0x5c;

/** Spells ids straight into bytes: a string for each of a million ids would cost more than finding them did. */
class IdWriter {
  private bytes = Buffer.allocUnsafe(CHUNK_BYTES);
  private length = 0;
  private readonly names: Names;
  private readonly style: IdStyle;

  constructor(names: Names, style: IdStyle) {
    this.names = names;
    this.style = style;
  }

  /** Writes the chosen ids from position `from` until a chunk is full, and returns where it stopped. */
  fill(chosen: ArrayLike<number>, from: number, firstSet: number): number {
    let position = from;
    for (; position < chosen.length && this.length < CHUNK_BYTES / 2; position++) {
      for (let left = chosen[position]; left > 0; left--) {
        this.ascii(this.style.before);
        this.id(firstSet + position);
        this.ascii(this.style.after);
      }
    }
    return position;
  }

  take(): Uint8Array {
    const chunk = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return chunk;
  }

  private id(index: number): void {
    const { names } = this;
    const written =
      names.kind === 'text'
        ? this.plainText(names.bytes, names.start[index], names.start[index + 1])
        : this.smallNumber(names.kind === 'counted' ? names.first + index : names.values[index]);
    if (written) return;
    const text = this.style.escape(nameOf(names, index));
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  private smallNumber(value: number): boolean {
    if ((value | 0) !== value || value < 0) return false;
    this.reserve(MAX_INT_DIGITS);
    let end = this.length + 1;
    for (let power = 10; power <= value; power *= 10) end++;
    for (let at = end - 1, rest = value | 0; at >= this.length; at--) {
      const tenth = (rest / 10) | 0;
      this.bytes[at] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
    this.length = end;
    return true;
  }

  private plainText(source: Uint8Array, from: number, to: number): boolean {
    this.reserve(to - from);
    let end = this.length;
    for (let i = from; i < to; i++) {
      if (!isPlainByte(source[i])) return false;
      this.bytes[end++] = source[i];
    }
    this.length = end;
    return true;
  }

  private ascii(text: string): void {
    this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes.subarray(0, this.length)], 2 * this.length + extra);
  }
}

/** The chosen sets' ids as UTF-8, in chunks that are never empty. Set `firstSet + i` is listed `chosen[i]` times. */
export function* idChunks(
  names: Names,
  chosen: ArrayLike<number>,
  style: IdStyle,
  firstSet = 0,
): Generator<Uint8Array> {
  const writer = new IdWriter(names, style);
  for (let position = 0; position < chosen.length; ) {
    position = writer.fill(chosen, position, firstSet);
    const chunk = writer.take();
    if (chunk.length > 0) yield chunk;
  }
}
