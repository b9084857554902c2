const ABSENT = Number.NEGATIVE_INFINITY;
/** A key grows by this share for each step later that its set entered, which breaks ties and little else. */
const PER_STEP = 2 ** -50;

/**
 * Sets by loss per weight, the longest unchanged first among equals. It is a heap that hears only of falling losses:
 * a set whose loss has risen stays filed too early until it reaches the top, which most never do.
 */
export class RemovalQueue {
  size = 0;
  /** [m] */
  private readonly sets: Int32Array;
  /** [m] what each set's loss is multiplied by to give its key */
  private readonly factor: Float64Array;
  /** [m + 1] the key at each place in the heap */
  private readonly keys: Float64Array;
  /** [m] the key that each set is filed under, never more than its true one */
  private readonly filedUnder: Float64Array;
  /** [m] */
  private readonly place: Int32Array;

  constructor(
    private readonly loss: Float64Array,
    private readonly perWeight: Float64Array,
    private readonly changedAt: Float64Array,
  ) {
    this.sets = new Int32Array(loss.length);
    this.factor = new Float64Array(loss.length);
    this.keys = new Float64Array(loss.length + 1);
    this.filedUnder = new Float64Array(loss.length).fill(ABSENT);
    this.place = new Int32Array(loss.length);
  }

  clear(): void {
    this.size = 0;
    this.filedUnder.fill(ABSENT);
  }

  insert(set: number): void {
    this.factor[set] = this.perWeight[set] * (1 + PER_STEP * this.changedAt[set]);
    this.file(set);
    this.rise(set, this.size++);
  }

  delete(set: number): void {
    const at = this.place[set];
    const last = this.sets[--this.size];
    this.filedUnder[set] = ABSENT;
    if (last === set) return;
    if (this.filedUnder[last] < this.keys[at]) this.rise(last, at);
    else this.sink(last, at);
  }

  /** Hears that the first `count` of `sets` may have lower losses. It ignores those that it does not hold. */
  lower(sets: Int32Array, count: number): void {
    const { loss, factor, filedUnder } = this;
    for (let i = 0; i < count; i++) {
      const set = sets[i];
      if (loss[set] * factor[set] >= filedUnder[set]) continue;
      this.file(set);
      this.rise(set, this.place[set]);
    }
  }

  /** The queue must not be empty. */
  first(): number {
    for (;;) {
      const set = this.sets[0];
      this.file(set);
      if (this.filedUnder[set] === this.keys[0]) return set;
      this.sink(set, 0);
    }
  }

  private file(set: number): void {
    this.filedUnder[set] = this.loss[set] * this.factor[set];
  }

  private rise(set: number, from: number): void {
    const { sets, keys, place } = this;
    const key = this.filedUnder[set];
    let at = from;
    for (let parent = (at - 1) >> 1; at > 0 && key < keys[parent]; parent = (at - 1) >> 1) {
      const moved = sets[parent];
      sets[at] = moved;
      keys[at] = keys[parent];
      place[moved] = at;
      at = parent;
    }
    this.put(set, at);
  }

  private sink(set: number, from: number): void {
    const { sets, keys, place, size } = this;
    const key = this.filedUnder[set];
    let at = from;
    keys[size] = Number.POSITIVE_INFINITY;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      // Arithmetic, because a branch here would be mispredicted half the time.
      child += +(keys[child + 1] < keys[child]);
      if (key <= keys[child]) break;
      const moved = sets[child];
      sets[at] = moved;
      keys[at] = keys[child];
      place[moved] = at;
      at = child;
    }
    this.put(set, at);
  }

  private put(set: number, at: number): void {
    this.sets[at] = set;
    this.keys[at] = this.filedUnder[set];
    this.place[set] = at;
  }
}
