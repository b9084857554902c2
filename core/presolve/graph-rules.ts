import { gather, positionsOf } from '../base/arrays.ts';
import type { Rows } from '../base/rows.ts';
import { Statistics } from '../base/statistics.ts';
import { forEach, repeat, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { assemble } from '../model/subsystem.ts';
import { PRESOLVE } from '../tuning.ts';
import { Confinement } from './confinement.ts';
import { DynamicRows } from './dynamic-rows.ts';
import { neighboursOf } from './graph.ts';
import { type Kernel, PostsolveStack } from './postsolve.ts';
import { Struction } from './struction.ts';

/** A visit to a row that can change takes this many units. */
const WORK_PER_VISIT = 2;

/** The reductions for vertex cover, with or without weights. */
class GraphRules {
  readonly graph: DynamicRows;
  readonly weight: Float64Array;
  readonly postsolve: PostsolveStack;
  private readonly rules: Record<'heavy' | 'struction' | 'unconfined' | 'twin', (vertex: number) => boolean>;
  /** How many more edges a struction may leave than it found. */
  private moreEdges = 0;
  private allowance = PRESOLVE.graphAllowance;
  private applied = 0;

  constructor(
    neighbours: Rows,
    weight: Float64Array,
    statistics: Statistics,
    private readonly mostWork: number,
  ) {
    const capacity = 2 * weight.length + 1024;
    this.graph = new DynamicRows(neighbours, capacity);
    this.weight = new Float64Array(capacity);
    this.weight.set(weight);
    this.postsolve = new PostsolveStack(capacity);
    const struction = new Struction(this.graph, this.weight, this.postsolve);
    const confinement = new Confinement(this.graph, this.weight);
    this.rules = {
      heavy: statistics.rule('heavy vertices', this.graph, (vertex) => this.leaveOutIfHeavy(vertex)),
      struction: statistics.rule('structions', this.graph, (vertex) => struction.tryAt(vertex, this.moreEdges)),
      unconfined: statistics.rule('unconfined vertices', this.graph, (vertex) => confinement.isUnconfined(vertex)),
      twin: statistics.rule('twins', this.graph, (vertex) => this.mergeTwin(vertex)),
    };
  }

  *apply(): Work {
    yield* this.pass(2);
    for (const moreEdges of PRESOLVE.edgeGrowths) {
      this.moreEdges = moreEdges;
      // A change can open a rule two edges away, further than waking reaches.
      let before: number;
      do {
        before = this.applied;
        yield* this.pass(Number.POSITIVE_INFINITY);
      } while (this.applied - before > this.graph.count >> 10);
    }
  }

  /** Tries every vertex up to a degree, and again whenever its neighbourhood changes. */
  private *pass(mostDegree: number): Work {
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
        if (this.reduce(vertex)) {
          this.applied++;
          this.allowance += PRESOLVE.allowancePerVertex;
        }
        return 10 + WORK_PER_VISIT * (graph.work - before);
      },
    );
  }

  private reduce(vertex: number): boolean {
    const { graph, rules } = this;
    const isSpent = graph.work > this.allowance || WORK_PER_VISIT * graph.work > this.mostWork;
    if (isSpent && graph.size[vertex] > 1) return false;
    if (rules.heavy(vertex)) return true;
    if (graph.size[vertex] <= 2 && rules.struction(vertex)) return true;
    if (this.weight[vertex] === 0 || rules.unconfined(vertex)) {
      graph.delete(vertex);
      return true;
    }
    return rules.twin(vertex) || (graph.size[vertex] > 2 && rules.struction(vertex));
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
export function* reduceGraph(
  system: SetSystem,
  statistics = new Statistics(),
  mostWork = Number.POSITIVE_INFINITY,
): Work<Kernel> {
  const rules = new GraphRules(yield* neighboursOf(system), system.weight, statistics, mostWork);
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
    sets: kept,
    lift: (cover) => postsolve.lift(kept, cover).slice(0, system.setCount),
  };
}
