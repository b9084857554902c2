import { isSingle, lowestBit } from '../base/bits.ts';
import { Marks } from '../base/marks.ts';
import { PRESOLVE } from '../tuning.ts';
import type { DynamicRows } from './dynamic-rows.ts';
import type { PostsolveStack } from './postsolve.ts';

/** A neighbourhood must fit the bits of a small integer. */
const MOST_NEIGHBOURS = 16;

/**
 * The weighted struction of Gellner, Lamm, Schulz, Strash and Zaválnij. A cover leaves out either a vertex or some
 * independent set of its neighbours that outweighs it. The vertex and its neighbours make way for a clique with one
 * host for each such set. The rules for degrees 1 and 2, simplicial vertices and funnels are its smallest cases.
 */
export class Struction {
  private neighbours: number[] = [];
  /** For each neighbour, the mask of those adjacent to it. */
  private readonly conflicts = new Int32Array(MOST_NEIGHBOURS);
  /** The independent sets that outweigh the vertex, and by how much. */
  private masks: number[] = [];
  private surpluses: number[] = [];
  private tried = 0;
  /** The vertex and its neighbours. */
  private readonly inside: Marks;
  /** A neighbour's position in `neighbours`. */
  private readonly position: Uint8Array;
  private readonly reached: Marks;

  constructor(
    private readonly graph: DynamicRows,
    private readonly weight: Float64Array,
    private readonly postsolve: PostsolveStack,
  ) {
    this.inside = new Marks(weight.length);
    this.reached = new Marks(weight.length);
    this.position = new Uint8Array(weight.length);
  }

  /** Applies it if the graph loses a vertex and gains at most `moreEdges`, and says whether it did. */
  tryAt(vertex: number, moreEdges: number): boolean {
    const { graph } = this;
    const degree = graph.size[vertex];
    if (degree > MOST_NEIGHBOURS) return false;
    this.survey(vertex);
    const mostHosts = Math.min(degree, this.weight.length - graph.count);
    const found = this.collect(0, (1 << degree) - 1, -this.weight[vertex], mostHosts);
    graph.work += 4 * this.tried;
    if (!found) return false;
    const hosts = this.assignHosts();
    const links = hosts.map((host, i) => this.newNeighbours(host, this.masks[i]));
    if (degree > 1 && this.edgeGrowth(hosts, links) > moreEdges) return false;
    this.replace(vertex, hosts, links);
    return true;
  }

  private survey(vertex: number): void {
    const { graph, inside, position, conflicts } = this;
    const neighbours = graph.list(vertex);
    let largest = 0;
    inside.clear();
    for (let i = 0; i < neighbours.length; i++) {
      inside.add(neighbours[i]);
      position[neighbours[i]] = i;
      conflicts[i] = 0;
      if (graph.size[neighbours[i]] > graph.size[neighbours[largest]]) largest = i;
    }
    // Each edge shows from both ends, so the longest list need not be read.
    for (let i = 0; i < neighbours.length; i++) if (i !== largest) this.noteConflicts(i, neighbours[i]);
    inside.add(vertex);
    this.neighbours = neighbours;
    this.masks = [];
    this.surpluses = [];
    this.tried = 0;
  }

  private noteConflicts(index: number, neighbour: number): void {
    const { graph, inside, position, conflicts } = this;
    for (let i = graph.start[neighbour], to = graph.tidy(neighbour); i < to; i++) {
      const other = graph.items[i];
      if (!inside.has(other)) continue;
      conflicts[index] |= 1 << position[other];
      conflicts[position[other]] |= 1 << index;
    }
    graph.work += 4 + graph.size[neighbour];
  }

  /** Extends the independent set `mask` by the neighbours in `open`. False if there are too many results. */
  private collect(mask: number, open: number, surplus: number, most: number): boolean {
    if (surplus > 0) {
      this.masks.push(mask);
      this.surpluses.push(surplus);
    }
    if (this.masks.length > most || ++this.tried > PRESOLVE.structionTries) return false;
    for (let rest = open; rest !== 0; ) {
      const next = lowestBit(rest);
      rest &= rest - 1;
      const larger = surplus + this.weight[this.neighbours[next]];
      if (!this.collect(mask | (1 << next), rest & ~this.conflicts[next], larger, most)) return false;
    }
    return true;
  }

  /** A set takes over its member of highest degree if it can, which saves copying edges; -1 asks for a new vertex. */
  private assignHosts(): number[] {
    const { masks, neighbours } = this;
    const { size } = this.graph;
    let taken = masks.reduce((all, mask) => (isSingle(mask) ? all | mask : all), 0);
    return masks.map((mask) => {
      if (isSingle(mask)) return neighbours[lowestBit(mask)];
      let best = -1;
      for (let rest = mask & ~taken; rest !== 0; rest &= rest - 1) {
        if (best < 0 || size[neighbours[lowestBit(rest)]] > size[neighbours[best]]) best = lowestBit(rest);
      }
      if (best < 0) return -1;
      taken |= 1 << best;
      return neighbours[best];
    });
  }

  /** The vertices outside that are adjacent to a member of the set, but not yet to its host. */
  private newNeighbours(host: number, mask: number): number[] {
    const { graph, inside, reached } = this;
    const found: number[] = [];
    reached.clear();
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const member = this.neighbours[lowestBit(rest)];
      if (member === host) continue;
      for (const other of graph.list(member)) {
        if (inside.has(other) || reached.has(other)) continue;
        reached.add(other);
        if (host < 0 || !graph.holds(host, other)) found.push(other);
      }
    }
    return found;
  }

  private edgeGrowth(hosts: readonly number[], links: readonly number[][]): number {
    let growth = (hosts.length * (hosts.length - 1)) / 2;
    for (const added of links) growth += added.length;
    this.neighbours.forEach((neighbour, i) => {
      let within = 0;
      for (let rest = this.conflicts[i]; rest !== 0; rest &= rest - 1) within++;
      growth -= hosts.includes(neighbour) ? 1 + within / 2 : this.graph.size[neighbour] - within / 2;
    });
    return growth;
  }

  private replace(vertex: number, wanted: readonly number[], links: readonly number[][]): void {
    const { graph, neighbours } = this;
    const hosts = wanted.map((host) => (host < 0 ? graph.create() : host));
    this.postsolve.struction(vertex, neighbours, hosts, this.masks);
    graph.delete(vertex);
    for (const neighbour of neighbours) if (!hosts.includes(neighbour)) graph.delete(neighbour);
    hosts.forEach((host, i) => {
      this.weight[host] = this.surpluses[i];
      graph.wake(host);
      for (const other of links[i]) graph.link(host, other);
      for (let j = 0; j < i; j++) if (!graph.holds(host, hosts[j])) graph.link(host, hosts[j]);
    });
  }
}
