import { IntList } from '../../base/arrays.ts';
import { Byte } from '../input/tokenize.ts';
import { MAX_LINE_BYTES, tooLarge } from '../limits.ts';
import type { Texts } from '../tables/cells/row.ts';

/** Texts, written end to end. Each is open until `end` is called. */
export class TextList {
  bytes = Buffer.allocUnsafeSlow(1024);
  length = 0;
  private readonly start = new IntList();

  constructor() {
    this.start.push(0);
  }

  get count(): number {
    return this.start.length - 1;
  }

  /** Makes room for this many more bytes. */
  reserve(more: number): void {
    const length = this.length + more;
    if (length <= this.bytes.length) return;
    if (length > 2 * MAX_LINE_BYTES) throw tooLarge(`found a page or a list of more than ${2 * MAX_LINE_BYTES} bytes`);
    const larger = Buffer.allocUnsafeSlow(2 * length);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  /** For numbers and dates. A call of Node's encoder would take longer than the copy. */
  writeAscii(text: string): this {
    this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
    return this;
  }

  write(text: string): this {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
    return this;
  }

  writeByte(byte: number): this {
    this.reserve(1);
    this.bytes[this.length++] = byte;
    return this;
  }

  writeBytes(source: Uint8Array, from: number, to: number): this {
    this.reserve(to - from);
    const { bytes } = this;
    for (let at = from; at < to; at++) bytes[this.length++] = source[at];
    return this;
  }

  /**
   * A whole number from 0 to 2^31 - 1, with the `mark` before its last `scale` digits. No string is made, since such
   * ids and weights come by the million.
   */
  writeDigits(whole: number, scale: number, mark: number): this {
    let digits = 1;
    for (let power = 10; power <= whole; power *= 10) digits++;
    digits = Math.max(digits, scale + 1);
    this.reserve(digits + 1);
    this.length += digits + Number(scale > 0);
    for (let at = this.length - 1, place = 1, rest = whole; place <= digits; place++, rest = (rest / 10) | 0) {
      this.bytes[at--] = Byte.Zero + (rest % 10);
      if (place === scale) this.bytes[at--] = mark;
    }
    return this;
  }

  end(): void {
    this.start.push(this.length);
  }

  texts(): Texts {
    const start = this.start.view();
    return { bytes: this.bytes.subarray(0, this.length), from: start.subarray(0, -1), to: start.subarray(1) };
  }
}
