import { IntList } from '../base/arrays.ts';
import type { SetSystem } from '../model/set-system.ts';

/** What reductions leave of a system. A lifted cover outweighs its source by a constant, and the optima correspond. */
export interface Kernel {
  readonly system: SetSystem;
  lift(cover: Uint8Array): Uint8Array;
  /** Each set's number in the whole system. One that a reduction made has a number beyond those. */
  readonly sets: Int32Array;
}

const FOLD = 0;
const TWIN = 1;
const STRUCTION = 2;
const CHOICE = 3;

/** What the reductions did, so that a cover of what is left can be turned into a cover of the whole. */
export class PostsolveStack {
  /** Entries end to end, each followed by its length and its kind, to be read backward. */
  private readonly entries = new IntList();
  /** Every set's state before any entry is undone: 1 unless it was dropped. */
  private readonly settled: Uint8Array;

  constructor(capacity: number) {
    this.settled = new Uint8Array(capacity).fill(1);
  }

  /** A deleted set is in the cover unless it is dropped or an entry says otherwise. */
  drop(set: number): void {
    this.settled[set] = 0;
  }

  /** `partner` is chosen if any of `others` is, and `set` if none is. */
  fold(set: number, partner: number, others: readonly number[]): void {
    this.write(FOLD, [set, partner, ...others]);
  }

  /** One of `sets` is chosen: that whose partner is not, if there is such a one. */
  choice(sets: readonly number[], partners: readonly number[]): void {
    this.write(
      CHOICE,
      sets.flatMap((set, i) => [set, partners[i]]),
    );
  }

  /** `set` is chosen exactly when `twin` is. */
  twin(set: number, twin: number): void {
    this.write(TWIN, [set, twin]);
  }

  /**
   * At most one host is left out of the cover. If one is, the neighbours in its mask are left out in its place;
   * if none is, `vertex` is.
   */
  struction(vertex: number, neighbours: readonly number[], hosts: readonly number[], masks: readonly number[]): void {
    this.write(STRUCTION, [vertex, hosts.length, ...hosts, ...masks, ...neighbours]);
  }

  /** The state of every set, given that of the sets that were left, which `kept` lists. */
  lift(kept: Int32Array, cover: Uint8Array): Uint8Array {
    const chosen = this.settled.slice();
    for (let i = 0; i < kept.length; i++) chosen[kept[i]] = cover[i];
    const { data } = this.entries;
    for (let end = this.entries.length; end > 0; ) {
      const kind = data[end - 1];
      const to = end - 2;
      const from = to - data[to];
      if (kind === FOLD) undoFold(chosen, data, from, to);
      else if (kind === TWIN) chosen[data[from]] = chosen[data[from + 1]];
      else if (kind === CHOICE) undoChoice(chosen, data, from, to);
      else undoStruction(chosen, data, from, to);
      end = from;
    }
    return chosen;
  }

  private write(kind: number, values: readonly number[]): void {
    for (const value of values) this.entries.push(value);
    this.entries.push(values.length);
    this.entries.push(kind);
  }
}

function undoFold(chosen: Uint8Array, data: Int32Array, from: number, to: number): void {
  let anyChosen = 0;
  for (let i = from + 2; i < to; i++) anyChosen |= chosen[data[i]];
  chosen[data[from]] = 1 - anyChosen;
  chosen[data[from + 1]] = anyChosen;
}

function undoChoice(chosen: Uint8Array, data: Int32Array, from: number, to: number): void {
  let picked = from;
  for (let i = from; i < to; i += 2) if (chosen[data[i + 1]] === 0) picked = i;
  for (let i = from; i < to; i += 2) chosen[data[i]] = i === picked ? 1 : 0;
}

function undoStruction(chosen: Uint8Array, data: Int32Array, from: number, to: number): void {
  const hostCount = data[from + 1];
  const hostsFrom = from + 2;
  const neighboursFrom = hostsFrom + 2 * hostCount;
  let mask = 0;
  for (let i = hostsFrom; i < hostsFrom + hostCount; i++) if (chosen[data[i]] === 0) mask = data[i + hostCount];
  for (let i = neighboursFrom; i < to; i++) chosen[data[i]] = 1 - ((mask >> (i - neighboursFrom)) & 1);
  chosen[data[from]] = mask === 0 ? 0 : 1;
}
