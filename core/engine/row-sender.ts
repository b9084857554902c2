import type { IntList } from '../base/arrays.ts';
import type { Rows } from '../base/rows.ts';
import type { Outbox } from './mail.ts';

const BATCH = 512;

interface RowOptions {
  /** With the global id of row 0, each id is followed by its row's. */
  readonly firstRow?: number;
  /** With these, each id is followed by its row's label. */
  readonly labels?: Int32Array;
  readonly rowLength?: number;
}

/**
 * Sends the ids in many rows to their owners. Rows lie far apart in memory, so they are fetched a batch at a time, in
 * loops whose loads do not wait for one another.
 */
export class RowSender {
  private readonly messages: readonly IntList[];
  private readonly start: Int32Array;
  private readonly items: Int32Array;
  /** The length of every row where all have the same, as a graph's edges do; it spares a miss of the cache. */
  private readonly rowLength: number;
  private readonly span: number;
  private readonly firstRow: number;
  private readonly labels: Int32Array | undefined;
  private readonly stride: number;
  private readonly rows = new Int32Array(BATCH);
  /** Each row's first position, its end, and its first id. */
  private readonly fetched = new Int32Array(3 * BATCH);
  private count = 0;
  /** How many ids have been sent. */
  sent = 0;

  constructor(
    outbox: Outbox,
    { start, items }: Rows,
    span: number,
    { firstRow = -1, labels, rowLength = 0 }: RowOptions = {},
  ) {
    this.labels = labels;
    this.stride = labels || firstRow >= 0 ? 2 : 1;
    this.rowLength = rowLength;
    this.messages = outbox.messages;
    this.start = start;
    this.items = items;
    this.span = span;
    this.firstRow = firstRow;
  }

  add(row: number): void {
    this.rows[this.count++] = row;
    if (this.count === BATCH) this.flush();
  }

  flush(): void {
    const total = this.fetch();
    if (this.messages.length === 1 && this.stride === 1) this.copy(this.messages[0], total);
    else this.route();
    this.sent += total;
    this.count = 0;
  }

  private fetch(): number {
    const { start, items, rows, fetched, count, rowLength } = this;
    let total = 0;
    for (let i = 0; i < count; i++) {
      fetched[3 * i] = rowLength > 0 ? start[0] + rowLength * rows[i] : start[rows[i]];
      fetched[3 * i + 1] = rowLength > 0 ? fetched[3 * i] + rowLength : start[rows[i] + 1];
    }
    for (let i = 0; i < count; i++) {
      const length = fetched[3 * i + 1] - fetched[3 * i];
      // Reading the first id brings the row into the cache.
      if (length > 0) fetched[3 * i + 2] = items[fetched[3 * i]];
      total += length;
    }
    return total;
  }

  private copy(message: IntList, total: number): void {
    const { items, fetched, count } = this;
    message.reserve(total);
    const { data } = message;
    let length = message.length;
    for (let i = 0; i < count; i++) {
      for (let at = fetched[3 * i], to = fetched[3 * i + 1]; at < to; at++) data[length++] = items[at];
    }
    message.length = length;
  }

  private route(): void {
    const { messages, items, rows, fetched, count, span, firstRow, labels, stride } = this;
    for (let i = 0; i < count; i++) {
      const follower = labels ? labels[rows[i]] : firstRow + rows[i];
      for (let at = fetched[3 * i], to = fetched[3 * i + 1]; at < to; at++) {
        const id = items[at];
        const message = messages[(id / span) | 0];
        const { length } = message;
        if (length + 2 > message.data.length) message.reserve(2);
        // The second word counts only where ids are followed by something.
        message.data[length] = id;
        message.data[length + 1] = follower;
        message.length = length + stride;
      }
    }
  }
}
