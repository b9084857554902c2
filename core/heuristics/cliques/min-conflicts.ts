import { lowestBit } from '../../base/bits.ts';
import type { Random } from '../../base/random.ts';
import type { Rows } from '../../base/rows.ts';
import { forEach, SLICE, type Work } from '../../base/work.ts';
import { CLIQUES } from '../../tuning.ts';

/** Conflicts are counted up to this many. */
const MANY = 4;
const WORD = 30;

/** How many words of bits the table of a {@link MinConflicts} takes. */
export function tableSize({ start, items }: Rows): number {
  return wordsFor(start) * (start.length - 1) * items.length;
}

function wordsFor(start: Int32Array): number {
  let largest = 1;
  for (let clique = 1; clique < start.length; clique++) largest = Math.max(largest, start[clique] - start[clique - 1]);
  return Math.ceil(largest / WORD);
}

/**
 * For an unweighted graph split into cliques: picks one vertex of each to leave out, and moves toward picks of which
 * few are adjacent, by the rule of Rosin's ULSA. Vertices go by their place in `cliques.items`.
 */
export class MinConflicts {
  /** The most vertices that a cover found so far leaves out. */
  mostLeftOut = 0;
  readonly pick: Int32Array;
  /** Pairs of cliques whose picks are adjacent. */
  readonly conflicts: number[] = [];
  /** How many conflicts each clique has. */
  readonly conflictCount: Int32Array;
  private bestLeftOut: Int32Array = new Int32Array(0);
  private readonly words: number;
  /** For each word of each clique, and each vertex outside it, which of the clique's members that vertex meets. */
  private readonly meets: Int32Array;
  /** For each clique, the others that an edge joins it to. */
  private readonly linked: Int32Array[] = [];
  private readonly changedAt: Float64Array;
  private readonly droppedAt: Float64Array;
  private stepCount = 0;
  /** The best change that `consider` has seen in this step. */
  private bestChange = 0;
  private bestClique = 0;
  private bestVertex = 0;
  private ties = 0;

  constructor(
    private readonly cliques: Rows,
    private readonly random: Random,
  ) {
    const count = cliques.start.length - 1;
    this.words = wordsFor(cliques.start);
    this.meets = new Int32Array(tableSize(cliques));
    this.pick = cliques.start.slice(0, count);
    this.conflictCount = new Int32Array(count);
    this.changedAt = new Float64Array(count);
    this.droppedAt = new Float64Array(count);
  }

  *prepare(neighbours: Rows): Work {
    const { start, items: members } = this.cliques;
    const placeOf = new Int32Array(members.length);
    const cliqueOf = new Int32Array(members.length);
    for (let place = 0, clique = 0; place < members.length; place++) {
      if (place === start[clique + 1]) clique++;
      placeOf[members[place]] = place;
      cliqueOf[members[place]] = clique;
    }
    yield* forEach(this.pick.length, (clique) => {
      const linked = new Set<number>();
      let work = 0;
      for (let bit = 0; bit < start[clique + 1] - start[clique]; bit++) {
        const vertex = members[start[clique] + bit];
        const row = this.rowOf(clique, Math.floor(bit / WORD));
        for (const other of neighbours.items.subarray(neighbours.start[vertex], neighbours.start[vertex + 1])) {
          this.meets[row + placeOf[other]] |= 1 << (bit % WORD);
          linked.add(cliqueOf[other]);
          work += 4;
        }
      }
      linked.delete(clique);
      this.linked.push(Int32Array.from(linked));
      return work;
    });
    yield* forEach(this.pick.length, (clique) => this.change(clique, this.pick[clique]));
  }

  /** Whether it leaves out a vertex of every clique, which no cover can better. */
  get isPerfect(): boolean {
    return this.mostLeftOut === this.pick.length;
  }

  bestCover(): Uint8Array {
    const cover = new Uint8Array(this.cliques.items.length).fill(1);
    for (const place of this.bestLeftOut) cover[this.cliques.items[place]] = 0;
    return cover;
  }

  /** Goes on for one slice of work, which it returns. */
  advance(): number {
    let work = 0;
    while (work < SLICE && !this.isPerfect) {
      this.stepCount++;
      if (this.conflicts.length <= 4 * (this.pick.length - this.mostLeftOut)) this.keepIfBest();
      if (this.conflicts.length > 0) work += this.step();
    }
    return work;
  }

  /** Changes the older end of a random conflict, or either end if that would add conflicts. */
  private step(): number {
    const { conflicts, changedAt } = this;
    const at = this.random.below(conflicts.length);
    const flip = changedAt[conflicts[at]] <= changedAt[conflicts[at ^ 1]] ? 0 : 1;
    const older = conflicts[at ^ flip];
    const newer = conflicts[at ^ flip ^ 1];
    this.bestChange = 2 * MANY;
    this.bestClique = older;
    this.bestVertex = this.pick[older];
    let work = CLIQUES.stepWork + this.consider(older);
    if (this.bestChange > 0 && changedAt[newer] !== this.stepCount - 1) work += this.consider(newer);
    return work + this.change(this.bestClique, this.bestVertex);
  }

  private rowOf(clique: number, word: number): number {
    return (clique * this.words + word) * this.cliques.items.length;
  }

  /** Counts the conflicts of a word of members at once: a bit of `twice` is set for a member with two or more. */
  private consider(clique: number): number {
    const { meets, pick } = this;
    const linked = this.linked[clique];
    const end = this.cliques.start[clique + 1];
    for (let word = 0, first = this.cliques.start[clique]; first < end; word++, first += WORD) {
      const row = this.rowOf(clique, word);
      let once = 0;
      let twice = 0;
      let thrice = 0;
      let many = 0;
      for (let i = 0; i < linked.length; i++) {
        const met = meets[row + pick[linked[i]]];
        many |= thrice & met;
        thrice |= twice & met;
        twice |= once & met;
        once |= met;
      }
      const own = pick[clique] - first;
      const open = ((1 << Math.min(WORD, end - first)) - 1) & (own >= 0 && own < WORD ? ~(1 << own) : -1);
      if (open & ~once) this.offer(clique, first, open & ~once, 0);
      else if (open & ~twice) this.offer(clique, first, open & ~twice, 1);
      else if (open & ~thrice) this.offer(clique, first, open & ~thrice, 2);
      else if (open & ~many) this.offer(clique, first, open & ~many, 3);
      else if (open) this.offer(clique, first, open, MANY);
    }
    return linked.length * this.words;
  }

  private offer(clique: number, first: number, members: number, conflicts: number): void {
    const change = conflicts - this.conflictCount[clique];
    if (change > this.bestChange) return;
    if (change < this.bestChange) this.ties = 0;
    this.bestChange = change;
    for (let rest = members; rest !== 0; rest &= rest - 1) {
      if (++this.ties > 1 && this.random.below(this.ties) > 0) continue;
      this.bestClique = clique;
      this.bestVertex = first + lowestBit(rest);
    }
  }

  private change(clique: number, vertex: number): number {
    const { meets, pick, conflicts, conflictCount } = this;
    for (let at = conflicts.length - 2; conflictCount[clique] > 0; at -= 2) {
      if (conflicts[at] !== clique && conflicts[at + 1] !== clique) continue;
      conflictCount[conflicts[at]]--;
      conflictCount[conflicts[at + 1]]--;
      conflicts[at] = conflicts[conflicts.length - 2];
      conflicts[at + 1] = conflicts[conflicts.length - 1];
      conflicts.pop();
      conflicts.pop();
    }
    pick[clique] = vertex;
    this.changedAt[clique] = this.stepCount;
    const member = vertex - this.cliques.start[clique];
    const row = this.rowOf(clique, (member / WORD) | 0);
    const bit = 1 << (member % WORD);
    const linked = this.linked[clique];
    for (let i = 0; i < linked.length; i++) {
      const other = linked[i];
      if ((meets[row + pick[other]] & bit) === 0) continue;
      conflicts.push(clique, other);
      conflictCount[clique]++;
      conflictCount[other]++;
    }
    return linked.length;
  }

  /** Gives up one pick of each conflict, the one with more of them, and sees whether the rest is a record. */
  private keepIfBest(): void {
    const { conflicts, conflictCount, droppedAt, stepCount } = this;
    let left = this.pick.length;
    for (let at = 0; at < conflicts.length && left > this.mostLeftOut; at += 2) {
      const one = conflicts[at];
      const other = conflicts[at + 1];
      if (droppedAt[one] === stepCount || droppedAt[other] === stepCount) continue;
      droppedAt[conflictCount[one] >= conflictCount[other] ? one : other] = stepCount;
      left--;
    }
    if (left <= this.mostLeftOut) return;
    this.mostLeftOut = left;
    this.bestLeftOut = this.pick.filter((_, clique) => droppedAt[clique] !== stepCount);
  }
}
