import { IntList, lowerBound } from '../../base/arrays.ts';
import { HashIndex, NOT_FOUND } from '../../base/hash-index.ts';
import { scramble } from '../../base/random.ts';
import type { SetSystem } from '../../model/set-system.ts';

const NONE = -1;

/**
 * A pair's record has two sides, one for each set, with these fields. A side's witness is a remaining element of its
 * set that the other set lacks; the sides that have one witness form a list.
 */
const SET = 0;
const WITNESS_AT = 1;
const NEXT_SIDE = 2;
/** On the first side, the first element that waits for the pair; on the second, whether the pair is nested. */
const STATE = 3;
const SIDE = 4;
/** Search the other set by halving when it is this many times longer. */
const FAR_LONGER = 8;

/**
 * Tells whether two sets are nested, counting only the elements that remain, and wakes the elements that wait for
 * that. Nested sets stay nested as elements leave, so each pair is scanned once in all.
 */
export class Nesting {
  /** Elements that wait for no pair. */
  readonly awake = new IntList();
  /** The work done so far. */
  work = 0;
  private readonly removed: Uint8Array;
  /** [n] the first side that each element is the witness of */
  private readonly firstSide: Int32Array;
  /** [n] the next element that waits for the same pair */
  private readonly nextWaiting: Int32Array;
  private readonly records = new IntList();
  /** Where each pair's record begins. */
  private readonly pairs = new HashIndex();

  /** Only the elements below `limit` count. */
  constructor(
    private readonly system: SetSystem,
    private readonly limit: number,
  ) {
    this.removed = new Uint8Array(limit);
    this.firstSide = new Int32Array(limit).fill(NONE);
    this.nextWaiting = new Int32Array(limit);
  }

  /** If the sets are not nested, `element` waits until they are. */
  isNestedElseWait(set: number, other: number, element: number): boolean {
    const pair = this.pairOf(Math.min(set, other), Math.max(set, other));
    const { data } = this.records;
    if (data[pair + SIDE + STATE] === 1) return true;
    this.nextWaiting[element] = data[pair + STATE];
    data[pair + STATE] = element;
    return false;
  }

  remove(element: number): void {
    const { data } = this.records;
    this.removed[element] = 1;
    let side = this.firstSide[element];
    while (side !== NONE) {
      const next = data[side + NEXT_SIDE];
      this.findWitness(side);
      side = next;
    }
  }

  private pairOf(low: number, high: number): number {
    const { records, pairs } = this;
    const { setStart } = this.system;
    let pair = pairs.first(scramble(scramble(0, low), high));
    // For one `low`, no two values of `high` have the same hash.
    while (pair !== NOT_FOUND && records.data[pair + SET] !== low) pair = pairs.next();
    this.work += 4;
    if (pair !== NOT_FOUND) return pair;
    pair = records.length;
    pairs.add(pair);
    for (const field of [low, setStart[low], NONE, NONE, high, setStart[high], NONE, 0]) records.push(field);
    this.work += 32;
    this.findWitness(pair);
    this.findWitness(pair + SIDE);
    return pair;
  }

  /** Moves a side on to its next witness. If it has none, the pair is nested. */
  private findWitness(side: number): void {
    const { data } = this.records;
    const pair = side & ~SIDE;
    if (data[pair + SIDE + STATE] === 1) return;
    const witness = this.scan(side);
    if (witness !== NONE) {
      data[side + NEXT_SIDE] = this.firstSide[witness];
      this.firstSide[witness] = side;
      return;
    }
    data[pair + SIDE + STATE] = 1;
    for (let element = data[pair + STATE]; element !== NONE; element = this.nextWaiting[element]) {
      this.awake.push(element);
    }
  }

  private scan(side: number): number {
    const { removed, limit } = this;
    const { data } = this.records;
    const { setStart, setElements } = this.system;
    const other = data[(side ^ SIDE) + SET];
    const from = data[side + WITNESS_AT];
    const to = setStart[data[side + SET] + 1];
    const otherEnd = setStart[other + 1];
    const halves = otherEnd - setStart[other] > FAR_LONGER * (to - from);
    let there = lowerBound(setElements, setElements[from], setStart[other], otherEnd);
    let at = from;
    for (; at < to && setElements[at] < limit; at++) {
      const element = setElements[at];
      if (removed[element] === 1) continue;
      if (halves) there = lowerBound(setElements, element, there, otherEnd);
      else while (there < otherEnd && setElements[there] < element) there++;
      if (there === otherEnd || setElements[there] !== element) break;
    }
    this.work += 4 + at - from;
    data[side + WITNESS_AT] = at;
    return at < to && setElements[at] < limit ? setElements[at] : NONE;
  }
}
