import { IntList } from '../base/arrays.ts';
import { SncCoverError } from '../base/errors.ts';
import { HashIndex, NOT_FOUND } from '../base/hash-index.ts';
import type { Names } from './names.ts';
import { MAX_COUNT } from './set-system.ts';

/** Numbers text ids in order of first appearance. */
export class NameTable {
  private bytes = Buffer.allocUnsafeSlow(1024);
  private readonly start = new IntList();
  private readonly index = new HashIndex();

  constructor() {
    this.start.push(0);
  }

  get size(): number {
    return this.start.length - 1;
  }

  /** The name's index; a new name gets the next one. */
  intern(name: string): number {
    const from = this.start.data[this.size];
    const to = this.stage(name, from);
    return this.internBytes(this.bytes, from, to);
  }

  /** The same for a name in UTF-8, of which no string is made. */
  internBytes(source: Uint8Array, from: number, to: number): number {
    const found = this.lookUp(source, from, to);
    if (found !== NOT_FOUND) return found;
    let end = this.start.data[this.size];
    this.reserve(end + to - from);
    const { bytes } = this;
    for (let i = from; i < to; i++) bytes[end++] = source[i];
    this.index.add(this.size);
    this.start.push(end);
    return this.size - 1;
  }

  /** The name's index, or -1. */
  find(name: string): number {
    const from = this.start.data[this.size];
    const to = this.stage(name, from);
    return this.lookUp(this.bytes, from, to);
  }

  /** Whether the name with this index has these bytes. */
  equals(index: number, source: Uint8Array, from: number, to: number): boolean {
    const { bytes } = this;
    const kept = this.start.data[index];
    if (this.start.data[index + 1] - kept !== to - from) return false;
    for (let i = to - from - 1; i >= 0; i--) if (bytes[kept + i] !== source[from + i]) return false;
    return true;
  }

  names(): Names {
    return { kind: 'text', bytes: this.bytes.subarray(0, this.start.data[this.size]), start: this.start.view() };
  }

  private lookUp(source: Uint8Array, from: number, to: number): number {
    const { index } = this;
    let hash = 0x811c9dc5 | 0;
    for (let i = from; i < to; i++) hash = Math.imul(hash ^ source[i], 0x01000193);
    let found = index.first(hash ^ (hash >>> 15));
    while (found !== NOT_FOUND && !this.equals(found, source, from, to)) found = index.next();
    return found;
  }

  private reserve(length: number): void {
    if (length <= this.bytes.length) return;
    if (length > MAX_COUNT) throw new SncCoverError('TOO_LARGE', 'the ids take more than 2 GiB: use numbers as ids');
    const larger = Buffer.allocUnsafeSlow(Math.min(2 * length, MAX_COUNT));
    this.bytes.copy(larger, 0, 0, this.start.data[this.size]);
    this.bytes = larger;
  }

  /** Encodes the name behind the last one kept, and returns where it ends. */
  private stage(name: string, from: number): number {
    this.reserve(from + 3 * name.length);
    const { bytes } = this;
    for (let i = 0; i < name.length; i++) {
      const code = name.charCodeAt(i);
      if (code > 127) return from + bytes.write(name, from);
      bytes[from + i] = code;
    }
    return from + name.length;
  }
}
