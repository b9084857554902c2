// Finds the rows that hold the same ids. Equal rows have equal hashes, so they meet on the partition that owns the
// hash.
import { HashIndex, NOT_FOUND } from '../../base/hash-index.ts';
import { scramble } from '../../base/random.ts';
import { floatAt, forEachRecord, type Inbox, type Outbox, pushFloat, pushRange } from '../../engine/mail.ts';
import { REDUCTIONS } from '../../tuning.ts';
import { itemsOf, type Side } from './state.ts';

function hashOf(items: Int32Array, from: number, to: number): number {
  let hash = to - from;
  for (let i = from; i < to; i++) hash = ((Math.imul(hash, 0x9e3779b1) ^ (hash >>> 15)) + items[i]) | 0;
  return scramble(0, hash);
}

/** The high bits choose the owner, since the low ones choose the place in its table. */
const ownerOf = ({ messages }: Outbox, hash: number) =>
  messages[Math.floor(((hash >>> 0) / 2 ** 32) * messages.length)];

/** Of a short row's hash, these bits say whether it is in the sample. A row's copies are in it, or not, together. */
const isSampled = (hash: number): boolean => (scramble(1, hash) >>> 0) % REDUCTIONS.sampleRate === 0;

/**
 * Mails the hashes of a sample of the rows, each with the items that it stands for. Returns the items of all the rows.
 */
export function sendSample(side: Side, outbox: Outbox): number {
  const { start, items } = side;
  let total = 0;
  for (let row = 0; row < start.length - 1; row++) {
    if (!side.takesPart(row)) continue;
    const hash = hashOf(items, start[row], start[row + 1]);
    const size = itemsOf(side, row);
    const isLong = size >= REDUCTIONS.alwaysSampled;
    total += size;
    if (!isLong && !isSampled(hash)) continue;
    const message = ownerOf(outbox, hash);
    message.push(hash);
    message.push(isLong ? size : REDUCTIONS.sampleRate * size);
  }
  return total;
}

/** From a sample: about how many items there would be without the copies. */
export function distinctItems(sample: Inbox): number {
  const seen = new HashIndex();
  let total = 0;
  for (const message of sample) {
    for (let i = 0; i < message.length; i += 2) {
      let known = seen.first(message[i]);
      while (known !== NOT_FOUND && known !== message[i + 1]) known = seen.next();
      if (known !== NOT_FOUND) continue;
      seen.add(message[i + 1]);
      total += message[i + 1];
    }
  }
  return total;
}

/** A row, wherever it lies. */
interface Row {
  readonly id: number;
  readonly weight: number;
  readonly hash: number;
  readonly items: Int32Array;
  readonly from: number;
  readonly to: number;
}

function areEqual(one: Row, other: Row): boolean {
  if (one.to - one.from !== other.to - other.from) return false;
  const shift = other.from - one.from;
  for (let i = one.from; i < one.to; i++) if (one.items[i] !== other.items[i + shift]) return false;
  return true;
}

/**
 * Of equal rows the lightest stays, and the first of those. `rowAt` gives the row at a place, and places come in the
 * order of the ids. Calls `drop` with each other one's id.
 */
class Copies {
  private readonly classes = new HashIndex();
  /** For each class of equal rows, the place of the one that stays. */
  readonly kept: number[] = [];

  constructor(
    private readonly rowAt: (place: number) => Row,
    private readonly drop: (id: number) => void,
  ) {}

  add(place: number): void {
    const { classes, kept } = this;
    const row = this.rowAt(place);
    for (let found = classes.first(row.hash); found !== NOT_FOUND; found = classes.next()) {
      const rival = this.rowAt(kept[found]);
      if (!areEqual(row, rival)) continue;
      if (row.weight < rival.weight) kept[found] = place;
      this.drop(row.weight < rival.weight ? rival.id : row.id);
      return;
    }
    classes.add(kept.length);
    kept.push(place);
  }
}

/** A record's header is a row's id, its hash and its weight. */
const HEADER = 4;

/** Marks the copies among a partition's own rows, and mails the other rows to the owners of their hashes. */
export function sendRows(side: Side, marks: Uint8Array, outbox: Outbox): void {
  const { start, items, first } = side;
  const hashes = new Int32Array(marks.length);
  const copies = new Copies(
    (row) => ({ id: row, weight: side.weightOf(row), hash: hashes[row], items, from: start[row], to: start[row + 1] }),
    (row) => {
      marks[row] = 1;
    },
  );
  for (let row = 0; row < marks.length; row++) {
    if (marks[row] === 1 || !side.takesPart(row)) continue;
    hashes[row] = hashOf(items, start[row], start[row + 1]);
    copies.add(row);
  }
  if (outbox.messages.length === 1) return;
  for (const row of copies.kept) {
    const message = ownerOf(outbox, hashes[row]);
    message.push(first + row);
    message.push(hashes[row]);
    pushFloat(message, side.weightOf(row));
    message.push(start[row + 1] - start[row]);
    pushRange(message, items, start[row], start[row + 1]);
  }
}

/** Tells the owner of each row that is a copy of another partition's. No partition has sent two that are equal. */
export function compareRows(inbox: Inbox, span: number, outbox: Outbox): void {
  const rowAt = (place: number): Row => {
    const items = inbox[place % inbox.length];
    const at = Math.floor(place / inbox.length);
    const from = at + HEADER + 1;
    return {
      id: items[at],
      hash: items[at + 1],
      weight: floatAt(items, at + 2),
      items,
      from,
      to: from + items[from - 1],
    };
  };
  const copies = new Copies(rowAt, (id) => outbox.to(id, span).push(id));
  inbox.forEach((message, sender) => {
    forEachRecord([message], HEADER, (_, at) => copies.add(at * inbox.length + sender));
  });
}
