import { IntList } from '../base/arrays.ts';
import { SncCoverError } from '../base/errors.ts';
import type { Names } from './names.ts';
import { MAX_COUNT } from './set-system.ts';

/** Numbers text ids in order of first appearance. Unlike a `Map`, it has no ceiling at 2^24 keys. */
export class NameTable {
  private bytes = Buffer.allocUnsafeSlow(1024);
  private readonly start = new IntList();
  /** Open addressing: each slot is a hash, then the name's index plus 1, or 0 if free. */
  private slots = new Int32Array(2 * 64);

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
    const { bytes, slots } = this;
    let hash = 0x811c9dc5 | 0;
    for (let i = from; i < to; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    hash ^= hash >>> 15;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.equals(slots[slot + 1] - 1, from, to)) return slots[slot + 1] - 1;
    }
    if (!add) return -1;
    this.start.push(to);
    slots[slot] = hash;
    slots[slot + 1] = this.size;
    if (4 * this.size > slots.length) this.grow();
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

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      let slot = (old[i] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
    this.slots = slots;
  }
}
