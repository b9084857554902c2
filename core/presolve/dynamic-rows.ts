import type { Rows } from '../base/rows.ts';

/**
 * Rows that can grow and be deleted. Their items are rows of `opposite` (for a graph, of these rows themselves), and
 * each pair is listed from both sides. A deleted row leaves the lists that hold it when they are next tidied.
 */
export class DynamicRows {
  opposite: DynamicRows = this;
  items: Int32Array;
  readonly start: Int32Array;
  /** How many live items each row has. */
  readonly size: Int32Array;
  readonly alive: Uint8Array;
  count: number;
  /** Items visited or moved so far. */
  work = 0;
  /** How many items each row lists, deleted ones included. */
  private readonly listed: Int32Array;
  private readonly room: Int32Array;
  private used: number;
  /** A ring of the rows that changed since they were last taken. */
  private readonly waiting: Int32Array;
  private readonly isWaiting: Uint8Array;
  private nextWaiting = 0;
  waitingCount = 0;

  /** Copies `rows`, and leaves room for `capacity` rows in all. */
  constructor({ start, items }: Rows, capacity = start.length - 1) {
    this.count = start.length - 1;
    this.used = items.length;
    this.items = new Int32Array(items.length + (items.length >> 2));
    this.items.set(items);
    this.start = new Int32Array(capacity);
    this.start.set(start.subarray(0, this.count));
    this.size = new Int32Array(capacity);
    for (let row = 0; row < this.count; row++) this.size[row] = start[row + 1] - start[row];
    this.listed = this.size.slice();
    this.room = this.size.slice();
    this.alive = new Uint8Array(capacity).fill(1, 0, this.count);
    this.waiting = new Int32Array(capacity);
    this.isWaiting = new Uint8Array(capacity);
  }

  /** Makes `items[start[row]..end)` the row's live items, and returns that end. */
  tidy(row: number): number {
    const from = this.start[row];
    if (this.listed[row] !== this.size[row]) {
      const { items } = this;
      const { alive } = this.opposite;
      let kept = from;
      for (let i = from, to = from + this.listed[row]; i < to; i++) if (alive[items[i]] === 1) items[kept++] = items[i];
      this.listed[row] = this.size[row];
    }
    return from + this.size[row];
  }

  /** Where each row's list ends. It may still hold deleted items. */
  ends(): Int32Array {
    return this.start.map((start, row) => start + this.listed[row]);
  }

  /** A copy of a row's live items. */
  list(row: number): number[] {
    const copy: number[] = [];
    for (let i = this.start[row], to = this.tidy(row); i < to; i++) copy.push(this.items[i]);
    this.work += 4 + copy.length;
    return copy;
  }

  /** The other item of a row that has two. */
  otherOf(row: number, item: number): number {
    const end = this.tidy(row);
    return this.items[end - 1] ^ this.items[end - 2] ^ item;
  }

  /** Whether two live rows are paired. It reads the shorter. */
  holds(row: number, item: number): boolean {
    if (this.opposite.size[item] < this.size[row]) return this.opposite.holds(item, row);
    this.work += this.size[row];
    for (let i = this.start[row], to = this.tidy(row); i < to; i++) if (this.items[i] === item) return true;
    return false;
  }

  /** A new, empty row. */
  create(): number {
    this.alive[this.count] = 1;
    return this.count++;
  }

  link(row: number, item: number): void {
    this.append(row, item);
    this.opposite.append(item, row);
  }

  delete(row: number): void {
    const { opposite, items } = this;
    for (let i = this.start[row], to = this.tidy(row); i < to; i++) {
      opposite.size[items[i]]--;
      opposite.wake(items[i]);
    }
    this.work += 2 * this.size[row];
    this.alive[row] = 0;
  }

  /** Asks for a row to be looked at again. */
  wake(row: number): void {
    if (this.isWaiting[row] === 1) return;
    this.isWaiting[row] = 1;
    this.waiting[(this.nextWaiting + this.waitingCount++) % this.waiting.length] = row;
  }

  /** The row that has waited longest. It may have been deleted since. */
  takeWaiting(): number {
    const row = this.waiting[this.nextWaiting];
    this.nextWaiting = (this.nextWaiting + 1) % this.waiting.length;
    this.waitingCount--;
    this.isWaiting[row] = 0;
    return row;
  }

  private append(row: number, item: number): void {
    if (this.listed[row] === this.room[row]) this.move(row);
    this.items[this.start[row] + this.listed[row]++] = item;
    this.size[row]++;
    this.work += 2;
    this.wake(row);
  }

  private move(row: number): void {
    const end = this.tidy(row);
    const room = 2 * this.size[row] + 2;
    if (room <= this.room[row]) return;
    if (this.used + room > this.items.length) {
      const larger = new Int32Array(Math.ceil(1.5 * (this.used + room)));
      larger.set(this.items);
      this.items = larger;
    }
    this.items.copyWithin(this.used, this.start[row], end);
    this.start[row] = this.used;
    this.room[row] = room;
    this.used += room;
  }
}
