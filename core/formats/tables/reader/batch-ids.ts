// The ids in one column of a batch of rows, looked up together. That hides the wait for ids that are not in the cache.
import { type NameTable, viewOf } from '../../../model/name-table.ts';
import { BATCH_ROWS, type CodedCells, type Row, type Texts } from '../cells/row.ts';
import type { Fact } from './facts.ts';

export class BatchIds {
  private readonly ids: NameTable;
  private readonly column: number;
  private readonly facts: readonly Fact[];
  private readonly froms = new Int32Array(BATCH_ROWS);
  private readonly tos = new Int32Array(BATCH_ROWS);
  private readonly found = new Int32Array(BATCH_ROWS);
  private batch?: readonly Row[];
  private coded?: CodedCells;
  private dictionary?: Texts;
  private indexOfCode = new Int32Array(0);

  /** What the `facts` say of a batch's ids is brought into the cache with them. */
  constructor(ids: NameTable, column: number, facts: readonly Fact[]) {
    this.facts = facts;
    this.ids = ids;
    this.column = column;
  }

  /** The index of the row's id, or -1 if it may be new. */
  of({ batch, position, view, coded }: Row): number {
    if (batch === undefined) return -1;
    if (batch !== this.batch) {
      this.batch = batch;
      this.coded = coded?.[this.column];
      if (this.coded) this.findCoded(this.coded);
      else this.findAll(batch, view);
      for (const fact of this.facts) fact.prefetch(this.found);
    }
    return this.found[position];
  }

  /** Takes the index of an id that {@link of} did not know, and returns it. */
  learn({ position }: Row, index: number): number {
    if (this.coded) this.indexOfCode[this.coded.codes[position]] = index;
    return index;
  }

  /** A dictionary's ids are looked up once, however many rows have them. */
  private findCoded({ dictionary, codes }: CodedCells): void {
    if (dictionary !== this.dictionary) {
      const { bytes, from, to } = dictionary;
      const text = viewOf(bytes);
      this.dictionary = dictionary;
      this.indexOfCode = new Int32Array(from.length);
      for (let at = 0; at < from.length; at += BATCH_ROWS)
        this.ids.findMany(text, from.subarray(at), to.subarray(at), this.indexOfCode.subarray(at, at + BATCH_ROWS));
    }
    for (let i = 0; i < codes.length; i++) this.found[i] = codes[i] < 0 ? -1 : this.indexOfCode[codes[i]];
  }

  private findAll(batch: readonly Row[], text: DataView): void {
    const { column, froms, tos } = this;
    for (let i = 0; i < batch.length; i++) {
      const row = batch[i];
      froms[i] = column < row.length ? row.from[column] : 0;
      tos[i] = froms[i] + row.sizeOf(column);
    }
    this.ids.findMany(text, froms, tos, this.found.subarray(0, batch.length));
  }
}
