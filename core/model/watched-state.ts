import { forEach, type Work } from '../base/work.ts';
import { DENSE } from '../tuning.ts';
import { CoverState } from './cover-state.ts';
import type { SetSystem } from './set-system.ts';

const NONE = -1;

/** Whether the sets are large, and a cover of this size holds the average element many times over. */
export function isDense(
  { sets, elements, pairs }: Record<'sets' | 'elements' | 'pairs', number>,
  coverSize: number,
): boolean {
  const setSize = pairs / sets;
  return setSize >= DENSE.setSize && coverSize * setSize >= DENSE.holders * elements;
}

/**
 * The cover state for a dense system, where nearly every element has many chosen sets and so counts in no score. As in
 * a SAT solver, such an element watches two of them, and is visited only when one of those leaves. It then turns to the
 * one that has stayed longest, so the sets that come and go are watched by few.
 *
 * `holders` counts up to 2 only. An element with fewer is *critical*, and `rows` lists only those.
 */
export class WatchedState extends CoverState {
  /** [2n] the sets that each element watches */
  private readonly watched: Int32Array;
  /** Each set's watches as a linked list: [m] its first, and [2n] the one after each. */
  private readonly firstWatch: Int32Array;
  private readonly nextWatch: Int32Array;
  /** [m] when each chosen set entered */
  private readonly enteredAt: Float64Array;
  private entries = 0;
  /** [pairs] for each pair of a critical element, its place in `rows`; and for each such place, that pair */
  private readonly placeOfPair: Int32Array;
  private readonly pairAtPlace: Int32Array;

  constructor(system: SetSystem) {
    super(system);
    const { setCount, elementCount, setStart, setElements } = system;
    this.rows = { start: setStart, end: new Int32Array(setCount), items: new Int32Array(setElements.length) };
    this.watched = new Int32Array(2 * elementCount);
    this.firstWatch = new Int32Array(setCount);
    this.nextWatch = new Int32Array(2 * elementCount);
    this.enteredAt = new Float64Array(setCount);
    this.placeOfPair = new Int32Array(setElements.length);
    this.pairAtPlace = new Int32Array(setElements.length);
  }

  override *reset(start: Uint8Array, penaltyOf: (element: number) => number): Work {
    yield* super.reset(start, penaltyOf);
    const { holders, watched, rows } = this;
    const { elementCount, elementStart } = this.system;
    rows.end.set(rows.start.subarray(0, rows.end.length));
    watched.fill(NONE);
    this.firstWatch.fill(NONE);
    yield* forEach(elementCount, (element) => {
      const count = Math.min(2, holders[2 * element]);
      holders[2 * element] = count;
      if (count > 0) this.watch(2 * element, this.oldestHolder(element, NONE));
      if (count > 1) this.watch(2 * element + 1, this.oldestHolder(element, watched[2 * element]));
      else this.list(element);
      return 2 * (elementStart[element + 1] - elementStart[element]);
    });
  }

  override add(set: number): number {
    const { holders, penalty, score, rescored, watched } = this;
    const { start, end, items } = this.rows;
    const gain = score[set];
    let work = 0;
    this.rescoredCount = 0;
    this.enteredAt[set] = ++this.entries;
    // From the end, since an element that leaves the row is replaced by the last.
    for (let i = end[set] - 1; i >= start[set]; i--) {
      const element = items[i];
      this.watch(watched[2 * element] === NONE ? 2 * element : 2 * element + 1, set);
      if (holders[2 * element]++ === 0) {
        holders[2 * element + 1] = set;
        work += this.cover(element);
        continue;
      }
      const other = holders[2 * element + 1];
      score[other] -= penalty[element];
      rescored[this.rescoredCount++] = other;
      work += this.unlist(element);
    }
    this.flip(set, gain);
    return work;
  }

  override remove(set: number): number {
    const { holders, penalty, score, watched, nextWatch } = this;
    const { elementStart } = this.system;
    const loss = score[set];
    let work = 0;
    let following = this.firstWatch[set];
    this.firstWatch[set] = NONE;
    this.flip(set, loss);
    while (following !== NONE) {
      const watch = following;
      const element = watch >> 1;
      const other = watched[watch ^ 1];
      following = nextWatch[watch];
      watched[watch] = NONE;
      work += elementStart[element + 1] - elementStart[element];
      const standIn = other === NONE ? NONE : this.oldestHolder(element, other);
      if (standIn !== NONE) this.watch(watch, standIn);
      else if (--holders[2 * element] === 0) work += this.uncover(element);
      else {
        holders[2 * element + 1] = other;
        score[other] += penalty[element];
        work += this.list(element);
      }
    }
    // Each element that it has left uncovered has added to its score once more.
    score[set] = loss;
    return work;
  }

  private watch(watch: number, set: number): void {
    this.watched[watch] = set;
    this.nextWatch[watch] = this.firstWatch[set];
    this.firstWatch[set] = watch;
  }

  /** The element's chosen set that entered first, leaving out `but`. */
  private oldestHolder(element: number, but: number): number {
    const { chosen, enteredAt } = this;
    const { elementStart, elementSets } = this.system;
    let oldest = NONE;
    let earliest = Number.POSITIVE_INFINITY;
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) {
      const set = elementSets[i];
      if (chosen[set] === 0 || set === but || enteredAt[set] >= earliest) continue;
      oldest = set;
      earliest = enteredAt[set];
    }
    return oldest;
  }

  /** Adds an element to the rows of its sets. Returns the work done. */
  private list(element: number): number {
    const { placeOfPair, pairAtPlace } = this;
    const { end, items } = this.rows;
    const { elementStart, elementSets } = this.system;
    for (let pair = elementStart[element], to = elementStart[element + 1]; pair < to; pair++) {
      const place = end[elementSets[pair]]++;
      items[place] = element;
      placeOfPair[pair] = place;
      pairAtPlace[place] = pair;
    }
    return 2 * (elementStart[element + 1] - elementStart[element]);
  }

  private unlist(element: number): number {
    const { placeOfPair, pairAtPlace } = this;
    const { end, items } = this.rows;
    const { elementStart, elementSets } = this.system;
    for (let pair = elementStart[element], to = elementStart[element + 1]; pair < to; pair++) {
      const place = placeOfPair[pair];
      const last = --end[elementSets[pair]];
      items[place] = items[last];
      pairAtPlace[place] = pairAtPlace[last];
      placeOfPair[pairAtPlace[last]] = place;
    }
    return 2 * (elementStart[element + 1] - elementStart[element]);
  }
}
