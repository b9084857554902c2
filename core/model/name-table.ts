import { IntList } from '../base/arrays.ts';
import { SncCoverError } from '../base/errors.ts';
import { HashIndex, NOT_FOUND } from '../base/hash-index.ts';
import type { Names } from './names.ts';
import { MAX_COUNT } from './set-system.ts';

export const viewOf = (bytes: ArrayBufferView): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** A multiplicative hash, four bytes at a time. */
export function hashOf(text: DataView, from: number, to: number): number {
  let hash = to - from;
  let at = from;
  for (; at + 4 <= to; at += 4) {
    hash = Math.imul(hash ^ text.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  for (; at < to; at++) hash = Math.imul(hash ^ text.getUint8(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

/** Copies `text[from..to)` to `target`, from `first` on. For a short text this is quicker than a view of it. */
export function copyText(text: DataView, from: number, to: number, target: DataView, first: number): void {
  const shift = first - from;
  let at = from;
  for (; at + 4 <= to; at += 4) target.setInt32(at + shift, text.getInt32(at, true), true);
  for (; at < to; at++) target.setUint8(at + shift, text.getUint8(at));
}

/** Numbers text ids in order of first appearance. An id may be a string, or a range of UTF-8 of which none is made. */
export class NameTable {
  private bytes = Buffer.allocUnsafeSlow(1024);
  private view = viewOf(this.bytes);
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
    const found = this.lookUp(this.view, from, to);
    return found === NOT_FOUND ? this.keep(to) : found;
  }

  internBytes(text: DataView, from: number, to: number): number {
    const found = this.lookUp(text, from, to);
    if (found !== NOT_FOUND) return found;
    const end = this.start.data[this.size];
    this.reserve(end + to - from);
    copyText(text, from, to, this.view, end);
    return this.keep(end + to - from);
  }

  /** The name's index, or -1. */
  find(name: string): number {
    const from = this.start.data[this.size];
    const to = this.stage(name, from);
    return this.lookUp(this.view, from, to);
  }

  /**
   * Writes to `found` the index of each of many names, or -1 where it is not sure of one. A large table is slow for
   * its cache misses, three to a name. Here each step has a loop of its own, so that the misses of many names overlap.
   */
  findMany(text: DataView, froms: Int32Array, tos: Int32Array, found: Int32Array): void {
    const { index, bytes } = this;
    const starts = this.start.data;
    const { length } = found;
    for (let i = 0; i < length; i++) found[i] = hashOf(text, froms[i], tos[i]);
    index.firstOfEach(found);
    // These two loops could be one with the last, but they bring the names into the cache.
    for (let i = 0; i < length; i++)
      if (found[i] >= 0 && starts[found[i] + 1] - starts[found[i]] !== tos[i] - froms[i]) found[i] = NOT_FOUND;
    for (let i = 0; i < length; i++) {
      if (found[i] < 0 || tos[i] === froms[i]) continue;
      const differs =
        (bytes[starts[found[i]]] ^ text.getUint8(froms[i])) |
        (bytes[starts[found[i] + 1] - 1] ^ text.getUint8(tos[i] - 1));
      if (differs !== 0) found[i] = NOT_FOUND;
    }
    for (let i = 0; i < length; i++)
      if (found[i] >= 0 && !this.equals(found[i], text, froms[i], tos[i])) found[i] = NOT_FOUND;
  }

  /** Whether the name with this index has these bytes. */
  equals(index: number, text: DataView, from: number, to: number): boolean {
    const { view } = this;
    const shift = this.start.data[index] - from;
    if (this.start.data[index + 1] !== to + shift) return false;
    let at = from;
    for (; at + 4 <= to; at += 4) if (view.getInt32(at + shift, true) !== text.getInt32(at, true)) return false;
    for (; at < to; at++) if (view.getUint8(at + shift) !== text.getUint8(at)) return false;
    return true;
  }

  names(): Names {
    return { kind: 'text', bytes: this.bytes.subarray(0, this.start.data[this.size]), start: this.start.view() };
  }

  private lookUp(text: DataView, from: number, to: number): number {
    const { index } = this;
    let found = index.first(hashOf(text, from, to));
    while (found !== NOT_FOUND && !this.equals(found, text, from, to)) found = index.next();
    return found;
  }

  /** Keeps the name that was just looked up in vain, and that now stands behind the last one, up to `end`. */
  private keep(end: number): number {
    this.index.add(this.size);
    this.start.push(end);
    return this.size - 1;
  }

  private reserve(length: number): void {
    if (length <= this.bytes.length) return;
    if (length > MAX_COUNT) throw new SncCoverError('TOO_LARGE', 'the ids take more than 2 GiB: use numbers as ids');
    const larger = Buffer.allocUnsafeSlow(Math.min(2 * length, MAX_COUNT));
    this.bytes.copy(larger, 0, 0, this.start.data[this.size]);
    this.bytes = larger;
    this.view = viewOf(larger);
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
