// Who is served by whom. One process works this out for all sets and elements, and a shard for its own.

/** For each of some elements, the chosen set that serves it. */
export class Assignments {
  /** -1 where none does. */
  readonly set: Int32Array;
  /** How many chosen sets hold it. */
  readonly holders: Int32Array;
  readonly distance?: Float64Array;

  constructor(count: number, hasDistances: boolean) {
    this.set = new Int32Array(count).fill(-1);
    this.holders = new Int32Array(count);
    this.distance = hasDistances ? new Float64Array(count).fill(Number.NaN) : undefined;
  }

  /**
   * Call for each chosen set that holds the element, in the sets' order. Of those that `mayServe` it, the nearest does,
   * and else the first.
   */
  offer(element: number, set: number, distance = 0, mayServe = true): void {
    this.holders[element]++;
    const isNearer = this.distance !== undefined && distance < this.distance[element];
    if (!mayServe || (this.set[element] >= 0 && !isNearer)) return;
    this.set[element] = set;
    if (this.distance) this.distance[element] = distance;
  }
}

/** What each of some chosen sets holds and serves. */
export class Loads {
  readonly elements: Int32Array;
  /** The elements that no other chosen set holds. */
  readonly alone: Int32Array;
  readonly assigned: Int32Array;
  readonly assignedValue: Float64Array;
  /** The sum of value × distance. */
  readonly travel: Float64Array;
  readonly farthest: Float64Array;

  constructor(count: number) {
    [this.elements, this.alone, this.assigned] = [0, 1, 2].map(() => new Int32Array(count));
    [this.assignedValue, this.travel, this.farthest] = [0, 1, 2].map(() => new Float64Array(count));
  }

  /** Call in the elements' order, so that the sums round alike wherever they are made. */
  assign(set: number, holders: number, value: number, distance = 0): void {
    this.assigned[set]++;
    if (holders === 1) this.alone[set]++;
    this.assignedValue[set] += value;
    this.travel[set] += value * distance;
    this.farthest[set] = Math.max(this.farthest[set], distance);
  }
}
