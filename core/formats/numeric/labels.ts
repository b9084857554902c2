import { IntList } from '../../base/arrays.ts';
import { HashIndex, NOT_FOUND } from '../../base/hash-index.ts';
import { option, phrase } from '../../base/phrase.ts';
import { scramble } from '../../base/random.ts';
import { NameTable } from '../../model/name-table.ts';
import type { Names } from '../../model/names.ts';
import { mismatch, quote } from '../faults.ts';
import type { Lines } from './lines.ts';

/** Labels below this are looked up directly. The table's pages take no memory until they are used. */
const DIRECT_LABELS = 2 ** 22;

/** Numbers a file's labels in order of first appearance, and makes no string while all of them are small numbers. */
export class Labels {
  private readonly format: string;
  private readonly allowsText: boolean;
  private readonly values = new IntList();
  /** For each label, its index plus 1, or 0. */
  private readonly direct = new Int32Array(DIRECT_LABELS);
  /** The larger labels, by a hash that no two of them share. */
  private readonly hashed = new HashIndex();
  private table?: NameTable;

  constructor(format: string, allowsText: boolean) {
    this.format = format;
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
      throw mismatch(
        quote(label),
        phrase`a whole number: if it is an id, add ${option('format', this.format)}`,
        lines.numberOf(line),
      );
    }
    return this.internText(label);
  }

  internText(label: string): number {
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
    const found = this.hashed.first(scramble(0, value));
    if (found !== NOT_FOUND) return found;
    this.hashed.add(this.values.length);
    return this.append(value) - 1;
  }

  /** Returns the new label's index plus 1. */
  private append(value: number): number {
    this.values.push(value);
    return this.values.length;
  }
}
