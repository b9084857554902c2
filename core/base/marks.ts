/** A set of small integers that empties in one step. */
export class Marks {
  private readonly stamps: Int32Array;
  private stamp = 1;

  constructor(limit: number) {
    this.stamps = new Int32Array(limit);
  }

  clear(): void {
    if (++this.stamp < 2 ** 30) return;
    this.stamps.fill(0);
    this.stamp = 1;
  }

  add(value: number): void {
    this.stamps[value] = this.stamp;
  }

  has(value: number): boolean {
    return this.stamps[value] === this.stamp;
  }
}
