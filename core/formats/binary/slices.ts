// Validated pieces of a binary file. The whole of it is read as one piece of each kind.
import { isUtf8 } from 'node:buffer';
import { lowerBound } from '../../base/arrays.ts';
import type { Rows } from '../../base/rows.ts';
import type { Goal } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import type { Names } from '../../model/names.ts';
import { MAX_WEIGHT } from '../../model/set-system.ts';
import { EXPECTED_WEIGHT } from '../weight-list.ts';
import { type BinaryHeader, damaged, isNamed, offsetOf, type Section } from './layout.ts';

/** Gives the file's bytes from `from` up to `to`, in memory aligned as they are in the file. */
export type Load = (from: number, to: number) => Promise<Uint8Array>;

export class BinarySlices {
  private readonly header: BinaryHeader;
  private readonly load: Load;

  constructor(header: BinaryHeader, load: Load) {
    this.header = header;
    this.load = load;
  }

  /** The weights of sets `from` up to `to`. */
  weights(from: number, to: number): Promise<Float64Array> {
    return this.floats('weight', from, to, EXPECTED_WEIGHT);
  }

  /** The share or the budget, and the demands and values of elements `from` up to `to`, as far as the file has them. */
  async goal(from: number, to: number): Promise<Goal> {
    const { hasDemands, hasValues, ...limit } = this.header.goal ?? {};
    const demand = hasDemands ? await this.ints('demand', from, to) : undefined;
    const negative = demand?.find((count) => count < 0);
    if (negative !== undefined) throw damaged(String(negative), 'a demand: a whole number from 0');
    const value = hasValues && (await this.floats('value', from, to, `a value: a number from 0 to ${MAX_WEIGHT}`));
    return { ...limit, ...(demand && { demand }), ...(value && { value }) };
  }

  /** The sets of elements `from` up to `to`. */
  async rows(from: number, to: number): Promise<Rows> {
    const { elementCount, pairCount } = this.header;
    const { start, first } = await this.starts('elementStart', from, to, elementCount, pairCount);
    return { start, items: await this.sets('elementSets', first, first + start[to - from]) };
  }

  async constraints(): Promise<Pick<Instance, 'required' | 'forbidden'>> {
    const required = await this.constraint('required');
    const forbidden = await this.constraint('forbidden');
    const both = forbidden && required?.find((set) => forbidden[lowerBound(forbidden, set)] === set);
    if (both !== undefined) throw damaged(`set ${both} both required and forbidden`, 'it to be one of the two');
    return { required, forbidden };
  }

  private async constraint(section: 'required' | 'forbidden'): Promise<Int32Array | undefined> {
    const sets = await this.sets(section, 0, this.header[`${section}Count`]);
    if (sets.some((set, i) => i > 0 && set <= sets[i - 1])) throw damaged(`${section} sets out of order`, 'ascending');
    return sets.length > 0 ? sets : undefined;
  }

  /** The names of sets or elements `from` up to `to`. */
  async names(of: 'set' | 'element', from: number, to: number): Promise<Names> {
    const byteCount = this.header[`${of}NameBytes`];
    if (!isNamed(this.header, of)) return { kind: 'counted', first: from + 1 };
    const { start, first } = await this.starts(`${of}NameStart`, from, to, this.header[`${of}Count`], byteCount);
    const bytes = await this.bytes(`${of}Names`, first, first + start[to - from]);
    if (!isUtf8(bytes)) throw damaged('ids that are not text', 'UTF-8');
    return { kind: 'text', bytes, start };
  }

  private bytes(section: Section, from: number, to: number): Promise<Uint8Array> {
    const offset = offsetOf(this.header, section);
    return this.load(offset + from, offset + to);
  }

  private async floats(section: Section, from: number, to: number, expected: string): Promise<Float64Array> {
    const { buffer, byteOffset } = await this.bytes(section, 8 * from, 8 * to);
    const floats = new Float64Array(buffer, byteOffset, to - from);
    for (let i = 0; i < floats.length; i++) {
      if (!(floats[i] >= 0 && floats[i] <= MAX_WEIGHT)) throw damaged(String(floats[i]), expected);
    }
    return floats;
  }

  private async ints(section: Section, from: number, to: number): Promise<Int32Array> {
    const { buffer, byteOffset } = await this.bytes(section, 4 * from, 4 * to);
    return new Int32Array(buffer, byteOffset, to - from);
  }

  private async sets(section: Section, from: number, to: number): Promise<Int32Array> {
    const sets = await this.ints(section, from, to);
    const { setCount } = this.header;
    for (let i = 0; i < sets.length; i++) {
      if (sets[i] >>> 0 >= setCount) throw damaged(`set ${sets[i]} in ${section}`, `0 to ${setCount - 1}`);
    }
    return sets;
  }

  /** Where some of `count` rows start among `total` items, counted from the first of those rows. */
  private async starts(
    section: Section,
    from: number,
    to: number,
    count: number,
    total: number,
  ): Promise<{ start: Int32Array; first: number }> {
    const start = await this.ints(section, from, to + 1);
    const first = start[0];
    const last = start[to - from];
    let isSound = (from === 0 ? first === 0 : first >= 0) && (to === count ? last === total : last <= total);
    for (let i = 1; i < start.length; i++) isSound &&= start[i - 1] <= start[i];
    if (!isSound) throw damaged(`other positions in ${section}`, `them to rise from 0 to ${total}`);
    if (first > 0) for (let i = 0; i < start.length; i++) start[i] -= first;
    return { start, first };
  }
}
