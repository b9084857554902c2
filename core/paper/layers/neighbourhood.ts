import { lowestBit } from '../../base/bits.ts';
import { LAYERS } from '../../tuning.ts';
import { hasClique } from './clique.ts';
import { isSpent, type Meter } from './work.ts';

/** The sets that hold one element, against its neighbours: a column of bits for each neighbour, a bit for each set. */
export interface Neighbourhood {
  readonly words: number;
  /** [neighbours × words] */
  readonly bits: Int32Array;
  /** Where each column starts in `bits`, those in fewest sets first. */
  readonly columns: Int32Array;
}

/** A set, and a neighbour that might be private to it. */
interface Claims {
  readonly set: number[];
  readonly column: number[];
}

const holds = (bits: Int32Array, column: number, set: number): boolean =>
  (bits[column + (set >> 5)] & (1 << set)) !== 0;

function isSubset({ bits, words }: Neighbourhood, inner: number, outer: number, meter: Meter): boolean {
  let word = 0;
  while (word < words && (bits[inner + word] & ~bits[outer + word]) === 0) word++;
  meter.spent += word + 2;
  return word === words;
}

/** Private neighbours' columns never nest, so if the columns fall into τ chains, no τ + 1 sets have one each. */
function fallsIntoChains(matrix: Neighbourhood, tau: number, meter: Meter): boolean {
  const tops: number[] = [];
  for (const column of matrix.columns) {
    let chain = tops.length - 1;
    while (chain >= 0 && !isSubset(matrix, tops[chain], column, meter)) chain--;
    if (chain < 0 && tops.length === tau) return false;
    if (chain >= 0) tops.copyWithin(chain, chain + 1).pop();
    tops.push(column);
  }
  return true;
}

/** Each set's minimal columns: wherever a neighbour is private to a set, so is any whose column lies within its own. */
function minimalClaims(matrix: Neighbourhood, meter: Meter): Claims {
  const { bits, words } = matrix;
  const claims: Claims = { set: [], column: [] };
  const minimal: number[] = [];
  const served = new Int32Array(words);
  for (const column of matrix.columns) {
    if (isSpent(meter)) break;
    served.fill(0);
    for (const smaller of minimal) {
      if (!isSubset(matrix, smaller, column, meter)) continue;
      for (let word = 0; word < words; word++) served[word] |= bits[smaller + word];
    }
    const before = claims.set.length;
    for (let word = 0; word < words; word++) {
      for (let fresh = bits[column + word] & ~served[word]; fresh !== 0; fresh &= fresh - 1) {
        claims.set.push(32 * word + lowestBit(fresh));
        claims.column.push(column);
      }
    }
    if (claims.set.length > before) minimal.push(column);
  }
  return claims;
}

const agree = (bits: Int32Array, { set, column }: Claims, a: number, b: number): boolean =>
  !holds(bits, column[a], set[b]) && !holds(bits, column[b], set[a]);

function greedilyFinds(size: number, { bits }: Neighbourhood, claims: Claims, meter: Meter): boolean {
  const count = claims.set.length;
  for (let start = 0; start < LAYERS.neighbourhoodStarts; start++) {
    const taken: number[] = [];
    for (let step = 0; step < count; step++) {
      const claim = (step + Math.floor((start * count) / LAYERS.neighbourhoodStarts)) % count;
      let agreed = 0;
      while (agreed < taken.length && agree(bits, claims, claim, taken[agreed])) agreed++;
      meter.spent += 2 * agreed + 4;
      if (agreed === taken.length && taken.push(claim) === size) return true;
    }
  }
  return false;
}

function exactlyFinds(size: number, { bits }: Neighbourhood, claims: Claims, meter: Meter): boolean {
  const vertices = claims.set.length;
  const words = (vertices + 31) >> 5;
  meter.spent += vertices * vertices;
  if (isSpent(meter)) return true;
  const adjacency = new Int32Array(vertices * words);
  for (let a = 0; a < vertices; a++) {
    for (let b = 0; b < a; b++) {
      if (!agree(bits, claims, a, b)) continue;
      adjacency[a * words + (b >> 5)] |= 1 << b;
      adjacency[b * words + (a >> 5)] |= 1 << a;
    }
  }
  return hasClique({ vertices, words, adjacency }, size, meter);
}

/**
 * Whether no τ + 1 of the sets each hold a neighbour that the other τ lack. Such sets are a clique of claims that
 * agree. The answer is void once the meter is spent.
 */
export function collapses(matrix: Neighbourhood, tau: number, meter: Meter): boolean {
  if (fallsIntoChains(matrix, tau, meter)) return true;
  const claims = minimalClaims(matrix, meter);
  return !greedilyFinds(tau + 1, matrix, claims, meter) && !exactlyFinds(tau + 1, matrix, claims, meter);
}
