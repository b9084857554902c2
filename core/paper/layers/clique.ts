import { lowestBit, setBit } from '../../base/bits.ts';
import { isSpent, type Meter } from './work.ts';

/** A graph as one row of bits for each vertex. */
export interface BitGraph {
  readonly vertices: number;
  readonly words: number;
  /** [vertices × words] */
  readonly adjacency: Int32Array;
}

/**
 * Colours `candidates` greedily with `colours` colours, and returns the vertices left over. A clique of more than
 * `colours` vertices must use one of them.
 */
function leftUncoloured(
  { words, adjacency }: BitGraph,
  candidates: Int32Array,
  colours: number,
  meter: Meter,
): Int32Array {
  const left = candidates.slice();
  const free = new Int32Array(words);
  for (let colour = 0; colour < colours; colour++) {
    free.set(left);
    meter.spent += words;
    for (let word = 0; word < words; word++) {
      while (free[word] !== 0) {
        const bit = free[word] & -free[word];
        const row = (32 * word + lowestBit(bit)) * words;
        free[word] ^= bit;
        left[word] ^= bit;
        for (let other = word; other < words; other++) free[other] &= ~adjacency[row + other];
        meter.spent += words - word + 2;
      }
    }
  }
  return left;
}

function extend(graph: BitGraph, candidates: Int32Array, size: number, meter: Meter): boolean {
  if (size === 0) return true;
  const { words, adjacency } = graph;
  const branches = leftUncoloured(graph, candidates, size - 1, meter);
  const neighbours = new Int32Array(words);
  meter.spent += 100;
  for (let word = 0; word < words; word++) {
    while (branches[word] !== 0 && !isSpent(meter)) {
      const bit = branches[word] & -branches[word];
      const row = (32 * word + lowestBit(bit)) * words;
      for (let other = 0; other < words; other++) neighbours[other] = candidates[other] & adjacency[row + other];
      if (extend(graph, neighbours, size - 1, meter)) return true;
      branches[word] ^= bit;
      candidates[word] ^= bit;
    }
  }
  return false;
}

/** Whether the graph has a clique of `size` vertices. The answer is void once the meter is spent. */
export function hasClique(graph: BitGraph, size: number, meter: Meter): boolean {
  const all = new Int32Array(graph.words);
  for (let vertex = 0; vertex < graph.vertices; vertex++) setBit(all, vertex);
  return extend(graph, all, size, meter);
}
