import { gather, positionsOf } from '../base/arrays.ts';
import type { Rows } from '../base/rows.ts';
import { forEach, repeat, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { assemble } from '../model/subsystem.ts';
import { Confinement } from './confinement.ts';
import { DynamicRows } from './dynamic-rows.ts';
import { neighboursOf } from './graph.ts';
import { type Kernel, PostsolveStack } from './postsolve.ts';
import { Struction } from './struction.ts';

/** The rules may cost this much, and earn more for each vertex that goes. */
const FIRST_ALLOWANCE = 1e7;
const ALLOWANCE_PER_VERTEX = 1000;
/** How many more edges a struction may leave than it found: the harmless ones are used up first. */
const EDGE_GROWTHS = [0, 20];

/** The reductions for vertex cover, with or without weights. */
class GraphRules {
  readonly graph: DynamicRows;
  readonly weight: Float64Array;
  readonly postsolve: PostsolveStack;
  private readonly struction: Struction;
  private readonly confinement: Confinement;
  private allowance = FIRST_ALLOWANCE;
  private applied = 0;

  constructor(neighbours: Rows, weight: Float64Array) {
    const capacity = 2 * weight.length + 1024;
    this.graph = new DynamicRows(neighbours, capacity);
    this.weight = new Float64Array(capacity);
    this.weight.set(weight);
    this.postsolve = new PostsolveStack(capacity);
    this.struction = new Struction(this.graph, this.weight, this.postsolve);
    this.confinement = new Confinement(this.graph, this.weight);
  }

  *apply(): Work {
    yield* this.pass(0, 2);
    for (const moreEdges of EDGE_GROWTHS) {
      // A change can open a rule two edges away, further than waking reaches.
      let before: number;
      do {
        before = this.applied;
        yield* this.pass(moreEdges, Number.POSITIVE_INFINITY);
      } while (this.applied - before > this.graph.count >> 10);
    }
  }

  /** Tries every vertex up to a degree, and again whenever its neighbourhood changes. */
  private *pass(moreEdges: number, mostDegree: number): Work {
    const { graph } = this;
    for (let vertex = 0; vertex < graph.count; vertex++) {
      if (graph.alive[vertex] === 1 && graph.size[vertex] <= mostDegree) graph.wake(vertex);
    }
    yield graph.count;
    yield* repeat(
      () => graph.waitingCount > 0,
      () => {
        const vertex = graph.takeWaiting();
        if (graph.alive[vertex] === 0 || graph.size[vertex] > mostDegree) return 0;
        const before = graph.work;
        if (this.reduce(vertex, moreEdges)) {
          this.applied++;
          this.allowance += ALLOWANCE_PER_VERTEX;
        }
        return 10 + 2 * (graph.work - before);
      },
    );
  }

  private reduce(vertex: number, moreEdges: number): boolean {
    const { graph } = this;
    if (graph.work > this.allowance && graph.size[vertex] > 1) return false;
    if (this.leaveOutIfHeavy(vertex)) return true;
    if (graph.size[vertex] <= 2 && this.struction.tryAt(vertex, moreEdges)) return true;
    if (this.weight[vertex] === 0 || this.confinement.isUnconfined(vertex)) {
      graph.delete(vertex);
      return true;
    }
    return this.mergeTwin(vertex) || (graph.size[vertex] > 2 && this.struction.tryAt(vertex, moreEdges));
  }

  /** A vertex that weighs as much as all its neighbours gives way to them. */
  private leaveOutIfHeavy(vertex: number): boolean {
    const { graph, weight } = this;
    let spare = weight[vertex];
    for (let i = graph.start[vertex], to = graph.tidy(vertex); i < to && spare >= 0; i++)
      spare -= weight[graph.items[i]];
    if (spare < 0) return false;
    for (const neighbour of graph.list(vertex)) graph.delete(neighbour);
    graph.delete(vertex);
    this.postsolve.drop(vertex);
    return true;
  }

  /** Two vertices with the same neighbours go together, so they are one. */
  private mergeTwin(vertex: number): boolean {
    const { graph } = this;
    const { items, size } = graph;
    const from = graph.start[vertex];
    const to = graph.tidy(vertex);
    let rarest = items[from];
    for (let i = from + 1; i < to; i++) if (size[items[i]] < size[rarest]) rarest = items[i];
    graph.work += size[vertex] + size[rarest];
    for (let i = graph.start[rarest], end = graph.tidy(rarest); i < end; i++) {
      const twin = items[i];
      if (twin === vertex || size[twin] !== size[vertex]) continue;
      let shared = from;
      while (shared < to && graph.holds(twin, items[shared])) shared++;
      if (shared < to) continue;
      this.weight[twin] += this.weight[vertex];
      this.postsolve.twin(vertex, twin);
      graph.delete(vertex);
      graph.wake(twin);
      return true;
    }
    return false;
  }
}

/** Reduces a graph with whole weights. What is left is a graph too, and may have weights where the whole had none. */
export function* reduceGraph(system: SetSystem): Work<Kernel> {
  const rules = new GraphRules(yield* neighboursOf(system), system.weight);
  yield* rules.apply();
  const { graph, postsolve } = rules;
  const kept = positionsOf(graph.alive);
  const renumbered = new Int32Array(graph.count);
  for (let i = 0; i < kept.length; i++) renumbered[kept[i]] = i;
  const pairCount = kept.reduce((total, vertex) => total + graph.size[vertex], 0);
  const start = new Int32Array(pairCount / 2 + 1).map((_, edge) => 2 * edge);
  const items = new Int32Array(pairCount);
  let at = 0;
  yield* forEach(kept.length, (index) => {
    const vertex = kept[index];
    for (let i = graph.start[vertex], to = graph.tidy(vertex); i < to; i++) {
      if (graph.items[i] < vertex) continue;
      items[at++] = index;
      items[at++] = renumbered[graph.items[i]];
    }
    return graph.size[vertex];
  });
  return {
    system: yield* assemble(gather(rules.weight, kept), { start, items }),
    lift: (cover) => postsolve.lift(kept, cover).slice(0, system.setCount),
  };
}
