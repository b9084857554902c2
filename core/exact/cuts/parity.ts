// Gaussian elimination modulo 2, which finds the sums of rows that make zero-half cuts.
import type { Random } from '../../base/random.ts';

export interface ParityRow {
  readonly row: number;
  /** The columns with an odd coefficient. */
  readonly odd: readonly number[];
  /** Of the right side. */
  readonly parity: number;
  /** What using the row takes from a cut's violation. */
  readonly cost: number;
}

/** Each line has a bit for each column that is odd, one for the right side, and one for each row that went into it. */
class BitLines {
  readonly words: number;
  private readonly bits: Int32Array;

  constructor(lines: number, length: number) {
    this.words = (length + 31) >> 5;
    this.bits = new Int32Array(lines * this.words);
  }

  set(line: number, bit: number): void {
    this.bits[line * this.words + (bit >> 5)] |= 1 << bit;
  }

  has(line: number, bit: number): boolean {
    return (this.bits[line * this.words + (bit >> 5)] & (1 << bit)) !== 0;
  }

  add(line: number, source: number): void {
    const { bits, words } = this;
    for (let i = 0; i < words; i++) bits[line * words + i] ^= bits[source * words + i];
  }

  list(line: number): number[] {
    const found: number[] = [];
    for (let i = 0; i < this.words; i++) {
      for (let word = this.bits[line * this.words + i]; word !== 0; word &= word - 1) {
        found.push(32 * i + 31 - Math.clz32(word & -word));
      }
    }
    return found;
  }
}

/** Clears one column after another with the cheapest line that has it. Among equals, one with few rows in it. */
function eliminate(lines: BitLines, penalty: Float64Array, order: readonly number[]): number {
  const isUsed = new Uint8Array(penalty.length);
  const holders = new Int32Array(penalty.length);
  let work = 0;
  for (const column of order) {
    let count = 0;
    let pivot = -1;
    for (let line = 0; line < penalty.length; line++) {
      if (!lines.has(line, column)) continue;
      holders[count++] = line;
      if (!isUsed[line] && (pivot < 0 || penalty[line] < penalty[pivot])) pivot = line;
    }
    work += (penalty.length + count * lines.words) >> 1;
    if (pivot < 0) continue;
    isUsed[pivot] = 1;
    for (let i = 0; i < count; i++) {
      if (holders[i] === pivot) continue;
      lines.add(holders[i], pivot);
      penalty[holders[i]] += penalty[pivot];
    }
  }
  return work;
}

/** Lists of rows whose sum has an odd right side and costs less than `mostCost`: the strongest for its size first. */
export function oddCombinations(
  rows: readonly ParityRow[],
  columnCosts: readonly number[],
  mostCost: number,
  random: Random,
): { combinations: number[][]; work: number } {
  const rightSide = columnCosts.length;
  const lines = new BitLines(rows.length, rightSide + 1 + rows.length);
  rows.forEach(({ odd, parity }, line) => {
    for (const column of odd) lines.set(line, column);
    if (parity === 1) lines.set(line, rightSide);
    lines.set(line, rightSide + 1 + line);
  });
  const penalty = Float64Array.from(rows, ({ cost, odd }) => cost + (odd.length + random.below(3)) / 1000);
  const order = columnCosts.map((_, column) => column).sort((a, b) => columnCosts[b] - columnCosts[a] || a - b);
  let work = eliminate(lines, penalty, order);
  const costs = [...columnCosts, 0, ...rows.map(({ cost }) => cost)];
  const found: { used: number[]; score: number }[] = [];
  for (let line = 0; line < rows.length; line++) {
    if (!lines.has(line, rightSide)) continue;
    const bits = lines.list(line);
    const cost = bits.reduce((sum, bit) => sum + costs[bit], 0);
    work += 10 + 4 * bits.length;
    if (cost >= mostCost) continue;
    const used = bits.filter((bit) => bit > rightSide).map((bit) => rows[bit - rightSide - 1].row);
    found.push({ used, score: (1 - cost) / Math.sqrt(used.length) });
  }
  return { combinations: found.sort((a, b) => b.score - a.score).map(({ used }) => used), work };
}
