import { IntList } from '../base/arrays.ts';
import { Marks } from '../base/marks.ts';
import { forEach, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { RECOMBINATION } from '../tuning.ts';
import type { SearchContext } from './context.ts';

const NONE = -1;

/**
 * Links between sets of one cover (left) and of another (right), of which at least one end must be kept. The lightest
 * way to do so is a minimum cut, found by sending each left set's weight along the links into the right sets.
 */
class Links {
  /** Link i has ends 2i (left) and 2i + 1 (right). */
  private readonly setAt = new IntList();
  private readonly nextEnd = new IntList();
  private readonly firstEnd: Int32Array;
  private flow = new Float64Array(0);
  /** The weight that a left set has yet to send, or that a right set can still take. */
  private readonly spare: Float64Array;
  /** Sets from which no more can be sent: the left ones are dropped, and the right ones kept. */
  readonly stuck: Uint8Array;
  private readonly seen: Marks;
  private readonly queue: Int32Array;
  /** The end by which a search reached each set. */
  private readonly cameBy: Int32Array;
  work = 0;

  constructor(weight: Float64Array) {
    this.firstEnd = new Int32Array(weight.length).fill(NONE);
    this.spare = weight.slice();
    this.stuck = new Uint8Array(weight.length);
    this.seen = new Marks(weight.length);
    this.queue = new Int32Array(weight.length);
    this.cameBy = new Int32Array(weight.length);
  }

  add(left: number, right: number): void {
    this.addEnd(left);
    this.addEnd(right);
  }

  /** Ends the adding, and counts the links. */
  close(): number {
    this.flow = new Float64Array(this.setAt.length / 2);
    return this.flow.length;
  }

  /** Sends all that can be sent of a left set's weight. */
  send(source: number): void {
    while (this.spare[source] > 0 && this.stuck[source] === 0) {
      const sink = this.findSink(source);
      if (sink !== NONE) this.augment(source, sink);
    }
  }

  private addEnd(set: number): void {
    this.nextEnd.push(this.firstEnd[set]);
    this.firstEnd[set] = this.setAt.length;
    this.setAt.push(set);
  }

  private findSink(source: number): number {
    const { queue, seen, stuck, flow, spare, cameBy } = this;
    const setAt = this.setAt.data;
    const nextEnd = this.nextEnd.data;
    let queued = 0;
    queue[queued++] = source;
    seen.clear();
    seen.add(source);
    for (let at = 0; at < queued; at++) {
      for (let end = this.firstEnd[queue[at]]; end !== NONE; end = nextEnd[end]) {
        const other = setAt[end ^ 1];
        const fromLeft = (end & 1) === 0;
        this.work += 2;
        if (seen.has(other) || stuck[other] === 1 || (!fromLeft && flow[end >> 1] === 0)) continue;
        seen.add(other);
        cameBy[other] = end;
        if (fromLeft && spare[other] > 0) return other;
        queue[queued++] = other;
      }
    }
    for (let at = 0; at < queued; at++) stuck[queue[at]] = 1;
    return NONE;
  }

  private augment(source: number, sink: number): void {
    const { flow, spare, cameBy } = this;
    const setAt = this.setAt.data;
    let amount = Math.min(spare[source], spare[sink]);
    for (let set = sink; set !== source; set = setAt[cameBy[set]]) {
      if ((cameBy[set] & 1) === 1) amount = Math.min(amount, flow[cameBy[set] >> 1]);
    }
    for (let set = sink; set !== source; set = setAt[cameBy[set]]) {
      flow[cameBy[set] >> 1] += (cameBy[set] & 1) === 1 ? -amount : amount;
    }
    spare[source] -= amount;
    spare[sink] -= amount;
  }
}

/** For an element that no set of both covers holds, the first set of `right` that does. */
function standIn(system: SetSystem, element: number, leftSet: number, left: Uint8Array, right: Uint8Array): number {
  const { elementStart, elementSets } = system;
  let found = NONE;
  for (let i = elementStart[element]; i < elementStart[element + 1]; i++) {
    const set = elementSets[i];
    // The element is linked once, from its first set on the left.
    if (left[set] === 1 && (right[set] === 1 || set < leftSet)) return NONE;
    if (right[set] === 1 && found === NONE) found = set;
  }
  return found;
}

/**
 * Joins the better parts of two covers; ties go to `left`. For a graph the result is the lightest cover between
 * their intersection and their union. It is undefined in the rare case that finding it would take too long.
 */
export function* recombine(system: SetSystem, left: Uint8Array, right: Uint8Array): Work<Uint8Array | undefined> {
  const { setCount, setStart, setElements } = system;
  const links = new Links(system.weight);
  yield* forEach(setCount, (set) => {
    if (left[set] <= right[set]) return 0;
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const other = standIn(system, setElements[i], set, left, right);
      if (other !== NONE) links.add(set, other);
    }
    return 4 * (setStart[set + 1] - setStart[set]);
  });
  const mostWork = RECOMBINATION.freeWork + RECOMBINATION.workPerLink * links.close();
  yield* forEach(setCount, (set) => {
    const before = links.work;
    if (left[set] > right[set] && before <= mostWork) links.send(set);
    return links.work - before;
  });
  if (links.work > mostWork) return undefined;
  const joined = left.slice();
  for (let set = 0; set < setCount; set++) joined[set] ^= links.stuck[set];
  return joined;
}

/** Gives the incumbent whatever parts of a cover are better than its own. Returns whether its weight fell. */
export function* absorb({ system, incumbent, statistics }: SearchContext, cover: Uint8Array): Work<boolean> {
  const before = incumbent.chosen;
  const wasLighter = incumbent.offer(cover);
  const joined = statistics.allows('recombination') && (yield* recombine(system, cover, before));
  return (joined instanceof Uint8Array && incumbent.offer(joined)) || wasLighter;
}
