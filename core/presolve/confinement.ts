import { Marks } from '../base/marks.ts';
import { PRESOLVE } from '../tuning.ts';
import type { DynamicRows } from './dynamic-rows.ts';

const REFUTED = -1;
const NOTHING_FOLLOWS = -2;

/**
 * The test for unconfined vertices of Xiao and Nagamochi, with weights; domination is its first step. Suppose that
 * every lightest cover leaves a vertex out. If a neighbour could be left out instead at no loss, that is refuted. If
 * only one further vertex stands in the way, it is always left out too, and the argument goes on.
 */
export class Confinement {
  /** The supposed vertices and their neighbours. */
  private readonly near: Marks;
  /** For each of those neighbours, the weight of the supposed vertices beside it. */
  private readonly displaced: Float64Array;
  private readonly frontier: Int32Array;
  private frontierSize = 0;

  constructor(
    private readonly graph: DynamicRows,
    private readonly weight: Float64Array,
  ) {
    this.near = new Marks(weight.length);
    this.displaced = new Float64Array(weight.length);
    this.frontier = new Int32Array(weight.length);
  }

  /** Whether some lightest cover holds the vertex. */
  isUnconfined(vertex: number): boolean {
    this.near.clear();
    this.frontierSize = 0;
    let next = vertex;
    for (let supposed = 0; supposed < PRESOLVE.confinementDepth && next >= 0; supposed++) {
      this.suppose(next);
      next = NOTHING_FOLLOWS;
      for (let i = 0; i < this.frontierSize && next !== REFUTED; i++) {
        const outcome = this.consequenceOf(this.frontier[i]);
        if (outcome !== NOTHING_FOLLOWS) next = outcome;
      }
      this.graph.work += 2 * this.frontierSize;
    }
    return next === REFUTED;
  }

  private suppose(vertex: number): void {
    const { graph, near, displaced } = this;
    near.add(vertex);
    for (let i = graph.start[vertex], to = graph.tidy(vertex); i < to; i++) {
      const neighbour = graph.items[i];
      if (!near.has(neighbour)) {
        near.add(neighbour);
        displaced[neighbour] = 0;
        this.frontier[this.frontierSize++] = neighbour;
      }
      displaced[neighbour] += this.weight[vertex];
    }
  }

  /** The one vertex that stops `rival` from being left out instead, or one of the two other outcomes. */
  private consequenceOf(rival: number): number {
    const { graph, near, weight } = this;
    let spare = weight[rival] - this.displaced[rival];
    if (spare < 0) return NOTHING_FOLLOWS;
    let obstacle = REFUTED;
    let obstacles = 0;
    for (let i = graph.start[rival], to = graph.tidy(rival); i < to; i++) {
      const other = graph.items[i];
      graph.work++;
      if (near.has(other)) continue;
      obstacle = other;
      spare -= weight[other];
      if (++obstacles > 1 && spare < 0) return NOTHING_FOLLOWS;
    }
    return spare >= 0 ? REFUTED : obstacle;
  }
}
