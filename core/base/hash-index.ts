export const NOT_FOUND = -1;

/**
 * A hash table from 32-bit hashes to numbers, by open addressing. The caller keeps the keys: it goes through `first`
 * and `next` until it recognises its key, and may `add` one if it does not. Unlike a `Map`, it holds over 2^24 keys.
 */
export class HashIndex {
  /** Each slot is a hash, then its number plus 1, or 0 if free. */
  private slots = new Int32Array(2 * 64);
  private size = 0;
  private hash = 0;
  private slot = 0;

  /** The first number that is filed under a hash, whose low bits must be well mixed. */
  first(hash: number): number {
    this.hash = hash;
    this.slot = (hash << 1) - 2;
    return this.next();
  }

  /** Replaces each hash by the first number that is filed under it. */
  firstOfEach(hashes: Int32Array): void {
    const { slots } = this;
    const mask = slots.length - 1;
    // A loop with no branch on what it loads lets the cache misses overlap.
    for (let i = 0; i < hashes.length; i++) this.slot ^= slots[(hashes[i] << 1) & mask];
    for (let i = 0; i < hashes.length; i++) hashes[i] = this.first(hashes[i]);
  }

  next(): number {
    const { slots, hash } = this;
    const mask = slots.length - 1;
    let slot = (this.slot + 2) & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== hash) slot = (slot + 2) & mask;
    this.slot = slot;
    return slots[slot + 1] - 1;
  }

  /** Files a number under the hash for which `first` or `next` has just given `NOT_FOUND`. */
  add(value: number): void {
    this.slots[this.slot] = this.hash;
    this.slots[this.slot + 1] = value + 1;
    if (4 * ++this.size > this.slots.length) this.grow();
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      let slot = (old[i] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
    this.slots = slots;
  }
}
