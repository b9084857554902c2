import { IntList } from '../../base/arrays.ts';
import { NameTable } from '../../model/name-table.ts';
import type { Names } from '../../model/names.ts';
import { mismatch, quote } from '../faults.ts';
import type { Lines } from './lines.ts';

/** Labels below this are looked up directly. The table's pages take no memory until they are used. */
const DIRECT_LABELS = 2 ** 22;

/** Numbers a file's labels in order of first appearance, and makes no string while all of them are small numbers. */
export class Labels {
  private readonly allowsText: boolean;
  private readonly values = new IntList();
  /** For each label, its index plus 1, or 0. */
  private readonly direct = new Int32Array(DIRECT_LABELS);
  private hashedCount = 0;
  /** Open addressing, for larger labels: each slot is a label, then its index plus 1, or 0 if free. */
  private slots = new Int32Array(2 * 64);
  private table?: NameTable;

  constructor(allowsText: boolean) {
    this.allowsText = allowsText;
  }

  get size(): number {
    return this.table?.size ?? this.values.length;
  }

  /** The index of the label that is the line's token `index`. */
  intern(lines: Lines, line: number, index: number): number {
    const token = lines.tokens[index];
    if (token >= 0 && !this.table) return this.internNumber(token);
    const label = lines.text(index);
    if (token < 0 && !this.allowsText && !/^\d+$/.test(label)) {
      throw mismatch(quote(label), 'a whole number: ids may be any text once --format is given', lines.numberOf(line));
    }
    if (!this.table) {
      this.table = new NameTable();
      for (const value of this.values.view()) this.table.intern(String(value));
    }
    return this.table.intern(label);
  }

  names(): Names {
    return this.table?.names() ?? { kind: 'numbers', values: this.values.view() };
  }

  private internNumber(value: number): number {
    if (value < DIRECT_LABELS) {
      this.direct[value] ||= this.append(value);
      return this.direct[value] - 1;
    }
    const slot = this.slotOf(value);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    this.slots[slot] = value;
    this.slots[slot + 1] = this.append(value);
    if (4 * ++this.hashedCount > this.slots.length) this.grow();
    return this.values.length - 1;
  }

  /** Returns the new label's index plus 1. */
  private append(value: number): number {
    this.values.push(value);
    return this.values.length;
  }

  private slotOf(value: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(value, 0x9e3779b1);
    let slot = ((hash ^ (hash >>> 15)) << 1) & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== value) slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      const slot = this.slotOf(old[i]);
      this.slots[slot] = old[i];
      this.slots[slot + 1] = old[i + 1];
    }
  }
}
