import type { Random } from '../../base/random.ts';
import type { Rows } from '../../base/rows.ts';
import { forEach, repeat, type Work } from '../../base/work.ts';
import { Checkpoint } from '../../model/checkpoint.ts';
import { ANNEALING } from '../../tuning.ts';
import type { HeuristicContext } from '../context.ts';
import { NOISE_RUN, noiseTable, randomNoisePlace } from './noise.ts';

const LEFT_OUT = Number.NEGATIVE_INFINITY;

/**
 * Simulated annealing among vertex covers: a vertex leaves the cover, and those of its neighbours that were out come
 * in. It sweeps over the vertices in order, so refusing a move costs one comparison. Every state is a cover, so it needs
 * no `CoverState`, and reads no array of elements.
 */
export class GraphAnnealer {
  readonly chosen: Uint8Array;
  /** For a vertex in the cover, how much lighter its leaving would make it. */
  readonly saving: Float64Array;
  readonly best: Checkpoint;
  coverWeight: number;
  private readonly noise = noiseTable();
  private next = 0;

  constructor(
    private readonly neighbours: Rows,
    private readonly weight: Float64Array,
    private readonly random: Random,
  ) {
    this.chosen = new Uint8Array(weight.length).fill(1);
    this.saving = weight.slice();
    this.best = new Checkpoint(this.chosen);
    this.coverWeight = weight.reduce((total, value) => total + value, 0);
  }

  /** Begins again from a cover, and forgets the best. */
  *restart(cover: Uint8Array): Work {
    yield* forEach(cover.length, (vertex) => (cover[vertex] < this.chosen[vertex] ? this.leave(vertex) : 0));
    this.best.weight = Number.POSITIVE_INFINITY;
  }

  /** Cools evenly from one temperature to another in the course of `effort` units of work. */
  cool(hot: number, cold: number, effort: number): Work {
    let done = 0;
    return repeat(
      () => done < effort,
      () => {
        const work = this.sweep(hot + ((cold - hot) * done) / effort);
        done += work;
        return work;
      },
    );
  }

  /** Offers a move to each of the next run of vertices. Returns the work done. */
  private sweep(temperature: number): number {
    const { saving, noise, best, next: from } = this;
    const to = Math.min(saving.length, from + NOISE_RUN);
    const shift = randomNoisePlace(this.random) - from;
    let work = 4 + ((to - from) >> 1);
    for (let vertex = from; vertex < to; vertex++) {
      if (saving[vertex] + temperature * noise[vertex + shift] <= 0) continue;
      if (saving[vertex] < 0 && this.coverWeight < best.weight) best.save(this.coverWeight);
      work += this.leave(vertex);
    }
    if (this.coverWeight < best.weight) best.save(this.coverWeight);
    this.next = to === saving.length ? 0 : to;
    return work;
  }

  private leave(vertex: number): number {
    const { saving, chosen } = this;
    const { start, items } = this.neighbours;
    const weight = this.weight[vertex];
    let work = ANNEALING.moveWork + start[vertex + 1] - start[vertex];
    this.coverWeight -= saving[vertex];
    for (let i = start[vertex], to = start[vertex + 1]; i < to; i++) {
      const neighbour = items[i];
      if (chosen[neighbour] === 0) work += this.enter(neighbour);
      saving[neighbour] -= weight;
    }
    saving[vertex] = LEFT_OUT;
    chosen[vertex] = 0;
    this.best.touch(vertex);
    return work;
  }

  private enter(vertex: number): number {
    const { saving } = this;
    const { start, items } = this.neighbours;
    const weight = this.weight[vertex];
    for (let i = start[vertex], to = start[vertex + 1]; i < to; i++) saving[items[i]] += weight;
    saving[vertex] = weight;
    this.chosen[vertex] = 1;
    this.best.touch(vertex);
    return ANNEALING.moveWork + start[vertex + 1] - start[vertex];
  }
}

/** Reheats a graph's incumbent and cools it, ever more slowly. */
export function* anneal({ system, neighbours, incumbent, random, offer }: HeuristicContext): Work {
  if (!neighbours) return;
  const annealer = new GraphAnnealer(neighbours, system.weight, random);
  const medianWeight = Float64Array.from({ length: 101 }, () => random.pick(system.weight)).sort()[50];
  let heat = ANNEALING.heats[1];
  for (let passes = ANNEALING.firstPasses; ; passes *= ANNEALING.growth) {
    yield* annealer.restart(incumbent.chosen);
    yield* annealer.cool(heat * medianWeight, (heat * medianWeight) / 3, passes * system.setElements.length);
    yield* annealer.cool(0, 0, 4 * system.setCount);
    yield* offer(annealer.best.chosen.slice());
    heat = random.pick(ANNEALING.heats);
  }
}
