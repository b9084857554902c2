/** A saved copy of a changing choice of sets. Saving costs as much as the changes since the last, never a full copy. */
export class Checkpoint {
  /** [m] */
  readonly chosen: Uint8Array;
  weight = Number.POSITIVE_INFINITY;
  /** [m] the sets that may differ from the copy */
  private readonly changed: Int32Array;
  private changedCount = 0;
  /** [m] */
  private readonly isChanged: Uint8Array;

  /** `current` is the search's own array; each later change to it must be announced with `touch`. */
  constructor(private readonly current: Uint8Array) {
    this.chosen = current.slice();
    this.changed = new Int32Array(current.length);
    this.isChanged = new Uint8Array(current.length);
  }

  touch(set: number): void {
    if (this.isChanged[set] === 1) return;
    this.isChanged[set] = 1;
    this.changed[this.changedCount++] = set;
  }

  save(weight: number): void {
    const { changed, isChanged, chosen, current } = this;
    for (let i = 0; i < this.changedCount; i++) {
      const set = changed[i];
      chosen[set] = current[set];
      isChanged[set] = 0;
    }
    this.changedCount = 0;
    this.weight = weight;
  }
}
