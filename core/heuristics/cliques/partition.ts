import { Marks } from '../../base/marks.ts';
import type { Random } from '../../base/random.ts';
import type { Rows } from '../../base/rows.ts';
import { repeat, type Work } from '../../base/work.ts';

/** Splits a graph into cliques, each grown by the candidate with most neighbours among the others. */
class CliqueSplitter {
  readonly start: number[] = [0];
  readonly members: Int32Array;
  placed = 0;
  private readonly isPlaced: Uint8Array;
  private readonly marks: Marks;
  private candidates: number[] = [];

  constructor(
    private readonly neighbours: Rows,
    private readonly random: Random,
  ) {
    const count = neighbours.start.length - 1;
    this.members = new Int32Array(count);
    this.isPlaced = new Uint8Array(count);
    this.marks = new Marks(count);
  }

  /** Places one vertex, and returns the work done. */
  step(): number {
    const { start } = this.neighbours;
    let work = 0;
    if (this.candidates.length === 0) {
      let seed = this.random.below(this.members.length);
      for (; this.isPlaced[seed] === 1; work++) seed = (seed + 1) % this.members.length;
      this.candidates = this.adjacent(seed, (other) => this.isPlaced[other] === 0);
      this.place(seed);
    } else {
      const { marks, candidates } = this;
      marks.clear();
      for (const candidate of candidates) marks.add(candidate);
      const counts = candidates.map((candidate) => this.markedNeighbours(candidate));
      const best = candidates[counts.indexOf(Math.max(...counts))];
      for (const candidate of candidates) work += start[candidate + 1] - start[candidate];
      this.candidates = this.adjacent(best, (other) => marks.has(other));
      this.place(best);
    }
    if (this.candidates.length === 0) this.start.push(this.placed);
    return work;
  }

  private place(vertex: number): void {
    this.isPlaced[vertex] = 1;
    this.members[this.placed++] = vertex;
  }

  private adjacent(vertex: number, accepts: (other: number) => boolean): number[] {
    const { start, items } = this.neighbours;
    return Array.from(items.subarray(start[vertex], start[vertex + 1])).filter(accepts);
  }

  private markedNeighbours(vertex: number): number {
    const { start, items } = this.neighbours;
    let count = 0;
    for (let i = start[vertex]; i < start[vertex + 1]; i++) if (this.marks.has(items[i])) count++;
    return count;
  }
}

/** The vertices of a graph of modest size, split into cliques, unless that takes more than `most`. */
export function* splitIntoCliques(neighbours: Rows, most: number, random: Random): Work<Rows | undefined> {
  const splitter = new CliqueSplitter(neighbours, random);
  yield* repeat(
    () => splitter.placed < splitter.members.length && splitter.start.length <= most,
    () => splitter.step(),
  );
  if (splitter.placed < splitter.members.length) return undefined;
  return { start: Int32Array.from(splitter.start), items: splitter.members };
}
