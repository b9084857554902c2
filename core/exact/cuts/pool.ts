// A component's constraints: its own rows, and the cuts that have been of use lately.
import { Random, scramble } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import { CUTS } from '../../tuning.ts';
import type { Component, Constraint } from '../kernel.ts';
import { Matrix } from '../lp/matrix.ts';
import type { ProofLog } from '../proof/log.ts';
import { Cliques } from './cliques.ts';
import { ZeroHalf } from './zero-half.ts';

/** A hash that ignores the order of the columns. Two cuts that collide only lose one of them. */
function keyOf({ columns, coefficients, least }: Constraint): number {
  return columns.reduce((key, column, i) => (key + scramble(coefficients[i], column << 4)) | 0, least) >> 1;
}

export class CutPool {
  /** A retired cut leaves a hole, which a later one fills. So a row keeps its number. */
  private constraints: (Constraint | undefined)[] = [];
  private readonly lastUsedIn: number[] = [];
  private readonly keys = new Set<number>();
  private readonly cliques: Cliques;
  private readonly random = new Random(1);
  /** The first so many rows state the component. The rest are cuts. */
  ownCount = 0;
  private round = 0;

  constructor(
    private readonly component: Component,
    private readonly log: ProofLog,
  ) {
    this.cliques = new Cliques(component.constraints, component.cost.length, log);
  }

  /** Where columns far outnumber rows, cuts are dense and weak. */
  get isWorthCutting(): boolean {
    return this.component.cost.length <= CUTS.mostColumnsPerRow * this.component.constraints.length;
  }

  *fill(): Work {
    this.constraints = yield* this.cliques.strengthened();
    this.ownCount = this.constraints.length;
  }

  matrix(isDropped?: Uint8Array): Matrix {
    return new Matrix(this.constraints.slice(), this.component.cost.length, isDropped);
  }

  /** Retires the cuts that have not been in use for this many rounds. */
  retire(isInUse: (row: number) => boolean, mostIdleRounds = CUTS.mostIdleRounds): void {
    for (let row = this.ownCount; row < this.constraints.length; row++) {
      const cut = this.constraints[row];
      if (isInUse(row)) this.lastUsedIn[row - this.ownCount] = this.round;
      else if (cut && this.round - this.lastUsedIn[row - this.ownCount] >= mostIdleRounds) {
        this.keys.delete(keyOf(cut));
        this.constraints[row] = undefined;
      }
    }
  }

  /** Adds cuts that x violates, and returns how many. */
  *separate(matrix: Matrix, x: Float64Array): Work<number> {
    const regionSize = CUTS.regionSizes[this.round++ % CUTS.regionSizes.length];
    const cliques = yield* this.cliques.violatedBy(x, this.random);
    const zeroHalves = yield* new ZeroHalf(matrix, x, this.component.variables, this.log).cuts(regionSize, this.random);
    let row = this.ownCount;
    let count = 0;
    for (const cut of [...cliques, ...zeroHalves]) {
      const key = keyOf(cut);
      if (this.keys.has(key)) continue;
      while (this.constraints[row]) row++;
      this.keys.add(key);
      this.constraints[row] = cut;
      this.lastUsedIn[row - this.ownCount] = this.round;
      count++;
    }
    yield 4 * matrix.size + 50 * (cliques.length + zeroHalves.length);
    return count;
  }
}
