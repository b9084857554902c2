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
    return this.lookUp(name, true);
  }

  /** The name's index, or -1. */
  find(name: string): number {
    return this.lookUp(name, false);
  }

  names(): Names {
    return { kind: 'text', bytes: this.bytes.subarray(0, this.start.data[this.size]), start: this.start.view() };
  }

  private lookUp(name: string, add: boolean): number {
    const from = this.start.data[this.size];
    const to = this.stage(name, from);
    const { bytes, index } = this;
    let hash = 0x811c9dc5 | 0;
    for (let i = from; i < to; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    let found = index.first(hash ^ (hash >>> 15));
    while (found !== NOT_FOUND && !this.equals(found, from, to)) found = index.next();
    if (found !== NOT_FOUND || !add) return found;
    index.add(this.size);
    this.start.push(to);
    return this.size - 1;
  }

  /** Encodes the name behind the last one kept, and returns where it ends. */
  private stage(name: string, from: number): number {
    const needed = from + 3 * name.length;
    if (needed > this.bytes.length) {
      if (needed > MAX_COUNT) throw new SncCoverError('TOO_LARGE', 'the ids take more than 2 GiB: use numbers as ids');
      const larger = Buffer.allocUnsafeSlow(Math.min(2 * needed, MAX_COUNT));
      this.bytes.copy(larger, 0, 0, from);
      this.bytes = larger;
    }
    const { bytes } = this;
    for (let i = 0; i < name.length; i++) {
      const code = name.charCodeAt(i);
      if (code > 127) return from + bytes.write(name, from);
      bytes[from + i] = code;
    }
    return from + name.length;
  }

  private equals(index: number, from: number, to: number): boolean {
    const { bytes } = this;
    const kept = this.start.data[index];
    if (this.start.data[index + 1] - kept !== to - from) return false;
    for (let i = 0; i < to - from; i++) if (bytes[kept + i] !== bytes[from + i]) return false;
    return true;
  }
}
