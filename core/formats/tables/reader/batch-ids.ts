// The ids in one column of a batch of rows, looked up together. That hides the wait for ids that are not in the cache.
import type { NameTable } from '../../../model/name-table.ts';
import { BATCH_ROWS, type Row } from '../cells/row.ts';
import type { Fact } from './facts.ts';

export class BatchIds {
  private readonly ids: NameTable;
  private readonly column: number;
  private readonly facts: readonly Fact[];
  private readonly froms = new Int32Array(BATCH_ROWS);
  private readonly tos = new Int32Array(BATCH_ROWS);
  private readonly found = new Int32Array(BATCH_ROWS);
  private batch?: readonly Row[];

  /** What the `facts` say of a batch's ids is brought into the cache with them. */
  constructor(ids: NameTable, column: number, facts: readonly Fact[]) {
    this.facts = facts;
    this.ids = ids;
    this.column = column;
  }

  /** The index of the row's id, or -1 if it may be new. */
  of({ batch, position, view }: Row): number {
    if (batch === undefined) return -1;
    if (batch !== this.batch) this.findAll(batch, view);
    return this.found[position];
  }

  private findAll(batch: readonly Row[], text: DataView): void {
    const { column, froms, tos } = this;
    for (let i = 0; i < batch.length; i++) {
      const row = batch[i];
      froms[i] = column < row.length ? row.from[column] : 0;
      tos[i] = froms[i] + row.sizeOf(column);
    }
    this.ids.findMany(text, froms, tos, this.found.subarray(0, batch.length));
    for (const fact of this.facts) fact.prefetch(this.found);
    this.batch = batch;
  }
}
