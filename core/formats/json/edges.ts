// A graph's edges: `[u, v]`, `[u, v, weight]`, `[u, v, {…}]`, or `{ "source", "target" }` as in node-link JSON.
import { IntList } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { scramble } from '../../base/random.ts';
import type { NameTable } from '../../model/name-table.ts';
import { type Fields, isList, isRecord, mismatch, readId, readList, SpelledNumber } from './values.ts';

const EXPECTED = 'a list of two vertices, or { "source", "target" }';
const END_KEYS = [
  ['source', 'target'],
  ['from', 'to'],
  ['u', 'v'],
];

/** NetworkX names the vertices of a grid by tuples, which JSON has as lists. */
export function readVertex(value: unknown, key?: string): string {
  if (!isList(value)) return readId(value, key);
  return `(${Array.from(value, (part) => readVertex(part, key)).join(',')})`;
}

export class Edges {
  readonly ends = new IntList();
  /** Whether some edge has a weight or attributes. */
  hasData = false;
  private readonly vertices: NameTable;
  /** How many numbers each list holds, as the first does. */
  private width = 0;

  constructor(vertices: NameTable) {
    this.vertices = vertices;
  }

  /** Three lists of three zeros and ones, or two of two, are more likely a matrix. */
  get mayBeMatrix(): boolean {
    const { vertices, width } = this;
    return (
      width > 0 &&
      this.ends.length === 2 * width &&
      vertices.size === 2 &&
      ['0', '1'].every((id) => vertices.find(id) >= 0)
    );
  }

  /** Whether each edge is listed from both of its ends, as far as a sum of hashes can tell. */
  isSymmetric(): boolean {
    const ends = this.ends.view();
    let sum = 0;
    for (let i = 0; i < ends.length; i += 2) {
      sum = (sum + scramble(scramble(1, ends[i]), ends[i + 1]) - scramble(scramble(1, ends[i + 1]), ends[i])) | 0;
    }
    return sum === 0;
  }

  join(from: string, to: string): void {
    this.ends.push(this.vertices.intern(from));
    this.ends.push(this.vertices.intern(to));
  }

  add(value: unknown): void {
    if (isRecord(value)) this.addRecord(value);
    else this.addList(Array.isArray(value) ? value : [...readList(value, EXPECTED)]);
  }

  private addRecord(edge: Fields): void {
    const [from, to] = END_KEYS.find(([key]) => key in edge) ?? END_KEYS[0];
    this.join(readVertex(edge[from], from), readVertex(edge[to], to));
    if (edge.directed === true) throw new InputError('found "directed" in an edge, expected it once, beside "edges"');
    this.hasData ||= Object.keys(edge).some((key) => key !== from && key !== to && key !== 'key');
  }

  private addList(edge: readonly unknown[]): void {
    const data = edge[2];
    this.width ||= Math.min(3, Math.max(2, edge.length));
    if (edge.length !== this.width)
      throw new InputError(
        `found a list of ${edge.length}, expected ${this.width === 2 ? EXPECTED : 'two vertices and a weight, as in the first edge'}`,
      );
    if (edge.length === 3) {
      const isWeight = typeof data === 'number' || data instanceof SpelledNumber;
      if (!isWeight && !isRecord(data)) throw mismatch(data, "the edge's weight or attributes");
      this.hasData ||= isWeight || Object.keys(data as Fields).length > 0;
    }
    this.join(readVertex(edge[0]), readVertex(edge[1]));
  }
}
