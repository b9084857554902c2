// Reliability branching (Achterberg, Koch and Martin): try a column's two branches until its pseudo-costs can be trusted.
import type { Work } from '../../base/work.ts';
import { TREE } from '../../tuning.ts';
import { Basis } from '../lp/basis.ts';
import type { Simplex } from '../lp/simplex.ts';

const WHOLE_WITHIN = 1e-6;

export class Branching {
  /** At 2 · column + value: the sum of the objective's gains for each unit that the column moved, and their count. */
  private readonly gains: Float64Array;
  private readonly counts: Int32Array;
  private readonly allGains = [0, 0];
  private readonly allCounts = [0, 0];
  private readonly saved: Basis;

  constructor(private readonly lp: Simplex) {
    this.gains = new Float64Array(2 * lp.columnCount);
    this.counts = new Int32Array(2 * lp.columnCount);
    this.saved = new Basis(lp.columnCount);
  }

  /** Notes that moving a column from x to `value` raised the objective by `gain`. */
  learn(column: number, x: number, value: number, gain: number): void {
    const perUnit = Math.max(0, gain) / Math.max(0.01, Math.abs(value - x));
    this.gains[2 * column + value] += perUnit;
    this.counts[2 * column + value]++;
    this.allGains[value] += perUnit;
    this.allCounts[value]++;
  }

  /** The fractional column whose branches promise most; nothing if the LP's solution is whole. */
  *choose(cutoff: number): Work<number | undefined> {
    const { lp } = this;
    const gap = cutoff - lp.basis.objective;
    const scoreOf = (down: number, up: number): number =>
      Math.max(1e-4 * gap, Math.min(gap, down)) * Math.max(1e-4 * gap, Math.min(gap, up));
    const candidates = this.fractionalColumns()
      .map((column) => ({ column, score: scoreOf(this.estimate(column, 0), this.estimate(column, 1)) }))
      .sort((a, b) => b.score - a.score || a.column - b.column);
    lp.work += 100 * candidates.length;
    let best: { column: number; score: number } | undefined;
    let isSaved = false;
    let sinceBest = 0;
    for (const candidate of candidates) {
      const { column } = candidate;
      if (Math.min(this.counts[2 * column], this.counts[2 * column + 1]) < TREE.reliableAfter) {
        if (!isSaved) lp.save(this.saved);
        isSaved = true;
        const [down, up] = [this.tryBranch(column, 0, cutoff), this.tryBranch(column, 1, cutoff)];
        if (Math.max(down, up) >= gap) return column;
        candidate.score = scoreOf(down, up);
        yield lp.takeWork();
      }
      if (!best || candidate.score > best.score) {
        best = candidate;
        sinceBest = 0;
      } else if (++sinceBest >= TREE.lookahead) break;
    }
    return best?.column;
  }

  private fractionalColumns(): number[] {
    const { basic, value, isFixed } = this.lp.basis;
    const isFractional = (position: number): boolean => Math.abs(value[position] - 0.5) < 0.5 - WHOLE_WITHIN;
    return basic.filter(
      (variable, position) => variable < isFixed.length && !isFixed[variable] && isFractional(position),
    );
  }

  private estimate(column: number, value: number): number {
    const at = 2 * column + value;
    const average = (this.allGains[value] + 1e-3) / (this.allCounts[value] + 1);
    return (
      Math.abs(value - this.lp.valueOf(column)) * (this.counts[at] > 0 ? this.gains[at] / this.counts[at] : average)
    );
  }

  private tryBranch(column: number, value: number, cutoff: number): number {
    const { lp, saved } = this;
    const x = lp.valueOf(column);
    lp.fix(column, value);
    let outcome = lp.step(cutoff);
    for (let pivots = 1; outcome === 'unfinished' && pivots < TREE.trialPivots; pivots++) outcome = lp.step(cutoff);
    const gain = (outcome === 'cutoff' ? cutoff : lp.basis.objective) - saved.objective;
    lp.restore(saved);
    this.learn(column, x, value, gain);
    return gain;
  }
}
