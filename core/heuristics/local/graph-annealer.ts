import type { Random } from '../../base/random.ts';
import type { Rows } from '../../base/rows.ts';
import { forEach, type Work } from '../../base/work.ts';
import { Checkpoint } from '../../model/checkpoint.ts';
import { Annealer } from './annealer.ts';

const LEFT_OUT = Number.NEGATIVE_INFINITY;
const MOVE_WORK = 6;

/** Annealing among vertex covers: a vertex leaves the cover, and those of its neighbours that were out come in. */
export class GraphAnnealer extends Annealer {
  readonly chosen: Uint8Array;
  /** For a vertex in the cover, how much lighter its leaving would make it. */
  readonly saving: Float64Array;
  readonly best: Checkpoint;
  coverWeight = 0;

  constructor(
    private readonly neighbours: Rows,
    private readonly weight: Float64Array,
    random: Random,
  ) {
    super(weight.length, random);
    this.chosen = new Uint8Array(weight.length).fill(1);
    this.saving = weight.slice();
    this.best = new Checkpoint(this.chosen);
    for (let vertex = 0; vertex < weight.length; vertex++) this.coverWeight += weight[vertex];
  }

  *restart(cover: Uint8Array): Work {
    yield* forEach(cover.length, (vertex) => (cover[vertex] < this.chosen[vertex] ? this.leave(vertex) : 0));
    this.best.weight = Number.POSITIVE_INFINITY;
  }

  recordCover(): Uint8Array {
    return this.best.chosen.slice();
  }

  protected sweep(from: number, to: number, shift: number, temperature: number): number {
    const { saving, noise, best } = this;
    let work = (to - from) >> 1;
    for (let vertex = from; vertex < to; vertex++) {
      if (saving[vertex] + temperature * noise[vertex + shift] <= 0) continue;
      if (saving[vertex] < 0 && this.coverWeight < best.weight) best.save(this.coverWeight);
      work += this.leave(vertex);
    }
    if (this.coverWeight < best.weight) best.save(this.coverWeight);
    return work;
  }

  private leave(vertex: number): number {
    const { saving, chosen } = this;
    const { start, items } = this.neighbours;
    const weight = this.weight[vertex];
    const from = start[vertex];
    const to = start[vertex + 1];
    let work = MOVE_WORK + to - from;
    this.coverWeight -= saving[vertex];
    for (let i = from; i < to; i++) {
      const neighbour = items[i];
      if (chosen[neighbour] === 0) work += this.enter(neighbour);
      saving[neighbour] -= weight;
    }
    saving[vertex] = LEFT_OUT;
    this.chosen[vertex] = 0;
    this.best.touch(vertex);
    return work;
  }

  private enter(vertex: number): number {
    const { saving } = this;
    const { start, items } = this.neighbours;
    const weight = this.weight[vertex];
    const from = start[vertex];
    const to = start[vertex + 1];
    for (let i = from; i < to; i++) saving[items[i]] += weight;
    saving[vertex] = weight;
    this.chosen[vertex] = 1;
    this.best.touch(vertex);
    return MOVE_WORK + to - from;
  }
}
