// Clique cuts. Rows of two sets are the edges of a graph, and a cover leaves out at most one vertex of a clique.
import { lowerBound } from '../../base/arrays.ts';
import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import { CUTS } from '../../tuning.ts';
import { type Constraint, rowOf } from '../kernel.ts';
import { Matrix } from '../lp/matrix.ts';
import type { ProofLog } from '../proof/log.ts';

/** Up to this many vertices, adjacency is a matrix of bits, of at most 8 MB. */
const MOST_IN_BITS = 8192;

const isEdge = ({ columns, least }: Constraint): boolean => columns.length === 2 && least === 1;

export class Cliques {
  private readonly edges: Constraint[];
  /** Each vertex's neighbours in ascending order, and the edge to each. */
  private readonly start: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly edgeTo: Int32Array;
  private readonly bits: Int32Array | undefined;
  private work = 0;

  constructor(
    private readonly constraints: readonly Constraint[],
    private readonly vertexCount: number,
    private readonly log: ProofLog,
  ) {
    this.edges = constraints.filter(isEdge);
    const { columnStart, columnRows } = new Matrix(this.edges, vertexCount);
    this.start = columnStart;
    this.neighbours = new Int32Array(columnRows.length);
    this.edgeTo = new Int32Array(columnRows.length);
    const hasBits = this.edges.length > 0 && vertexCount <= MOST_IN_BITS;
    this.bits = hasBits ? new Int32Array(((vertexCount * vertexCount) >> 5) + 1) : undefined;
    const filled = columnStart.slice();
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let i = columnStart[vertex]; i < columnStart[vertex + 1]; i++) {
        const { columns } = this.edges[columnRows[i]];
        const other = columns[0] + columns[1] - vertex;
        this.neighbours[filled[other]] = vertex;
        this.edgeTo[filled[other]++] = columnRows[i];
        if (this.bits) this.bits[(vertex * vertexCount + other) >> 5] |= 1 << (vertex * vertexCount + other);
      }
    }
  }

  /**
   * The same constraints, with the edges replaced by maximal cliques that hold them all. Large cliques come first, as
   * small ones could hold all their edges and so hide them.
   */
  *strengthened(): Work<Constraint[]> {
    const result = this.constraints.filter((constraint) => !isEdge(constraint));
    const isHeld = new Uint8Array(this.edges.length);
    const cliqueSize = new Int32Array(this.vertexCount);
    const keep = (clique: number[]): void => {
      for (const [i, member] of clique.entries()) {
        for (let j = 0; j < i; j++) isHeld[this.edgeBetween(member, clique[j])] = 1;
        cliqueSize[member] = Math.max(cliqueSize[member], clique.length);
      }
      result.push(this.constraintOf(clique));
      this.work += 4 * clique.length * clique.length;
    };
    for (let vertex = 0; vertex < this.vertexCount; vertex++) {
      const neighbours = this.neighboursOf(vertex);
      if (neighbours.length < CUTS.denseDegrees[0] || neighbours.length > CUTS.denseDegrees[1]) continue;
      // A vertex that is in a clique already seldom has a larger one, so only every third looks again.
      if (cliqueSize[vertex] > 0 && vertex % 3 > 0) continue;
      const [closest] = this.byLinks(neighbours);
      const clique = this.around([vertex, closest]);
      if (clique.length > Math.max(2, cliqueSize[vertex])) keep(clique);
      yield this.takeWork();
    }
    for (let edge = 0; edge < this.edges.length; edge++) {
      if (isHeld[edge]) continue;
      keep(this.around(this.edges[edge].columns));
      yield this.takeWork();
    }
    return result;
  }

  /** Grows a clique from each fractional vertex, preferring those that x leaves out most. */
  *violatedBy(x: Float64Array, random: Random): Work<Constraint[]> {
    const cuts: Constraint[] = [];
    if (this.edges.length === 0) return cuts;
    const rank = x.map((value) => (value > 0.99 ? 2 : value) + random.below(256) / 1024);
    for (let vertex = 0; vertex < this.vertexCount; vertex++) {
      if (x[vertex] < 0.01 || x[vertex] > 0.99) continue;
      const candidates = this.neighboursOf(vertex).sort((a, b) => rank[a] - rank[b] || a - b);
      for (let first = 0; first < Math.min(candidates.length, CUTS.cliqueTries); first++) {
        const clique = this.grow([vertex, candidates[first]], candidates);
        const leftOut = clique.reduce((sum, member) => sum + 1 - x[member], 0);
        if (clique.length > 2 && leftOut > 1 + CUTS.leastViolation) cuts.push(this.constraintOf(clique));
      }
      yield this.takeWork() + 20 * candidates.length;
    }
    return cuts;
  }

  private takeWork(): number {
    const work = 50 + this.work;
    this.work = 0;
    return work;
  }

  private neighboursOf(vertex: number): number[] {
    const neighbours: number[] = [];
    for (let i = this.start[vertex]; i < this.start[vertex + 1]; i++) neighbours.push(this.neighbours[i]);
    return neighbours;
  }

  /** The edge's index, or -1. */
  private edgeBetween(a: number, b: number): number {
    const at = lowerBound(this.neighbours, b, this.start[a], this.start[a + 1]);
    return at < this.start[a + 1] && this.neighbours[at] === b ? this.edgeTo[at] : -1;
  }

  private areAdjacent(a: number, b: number): boolean {
    this.work += this.bits ? 1 : 4;
    if (!this.bits) return this.edgeBetween(a, b) >= 0;
    const bit = a * this.vertexCount + b;
    return (this.bits[bit >> 5] & (1 << bit)) !== 0;
  }

  private grow(clique: number[], candidates: readonly number[]): number[] {
    for (const candidate of candidates) {
      let size = clique.length;
      while (size > 0 && this.areAdjacent(candidate, clique[size - 1])) size--;
      if (size === 0) clique.push(candidate);
    }
    return clique;
  }

  /** A large clique around an edge. */
  private around([a, b]: readonly number[]): number[] {
    const isSmaller = this.start[a + 1] - this.start[a] < this.start[b + 1] - this.start[b];
    const common = this.neighboursOf(isSmaller ? a : b).filter((vertex) => this.areAdjacent(vertex, isSmaller ? b : a));
    return this.grow([a, b], this.byLinks(common));
  }

  /** The vertices that are adjacent to most of the others come first. */
  private byLinks(vertices: readonly number[]): number[] {
    const links = vertices.map(() => 0);
    for (let i = 0; i < vertices.length; i++) {
      for (let j = 0; j < i; j++) {
        if (!this.areAdjacent(vertices[i], vertices[j])) continue;
        links[i]++;
        links[j]++;
      }
    }
    this.work += 20 * vertices.length;
    const order = vertices.map((_, i) => i).sort((i, j) => links[j] - links[i] || i - j);
    return order.map((i) => vertices[i]);
  }

  private constraintOf(clique: number[]): Constraint {
    const edge = (a: number, b: number): Constraint => this.edges[this.edgeBetween(clique[a], clique[b])];
    if (clique.length === 2) return edge(0, 1);
    // k − 1 times the cut of the first k vertices, plus the edges from them to the next one, divided by k.
    const derive = (): number => {
      let row = rowOf(edge(0, 1));
      for (let k = 2; k < clique.length; k++) {
        const spokes = clique.slice(0, k).map((_, i) => rowOf(edge(i, k)));
        row = this.log.cut([row, ...spokes], [k - 1, ...spokes.map(() => 1)], [], k);
      }
      return row;
    };
    return { columns: clique, coefficients: clique.map(() => 1), least: clique.length - 1, derive, row: undefined };
  }
}
