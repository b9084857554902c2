import { IntList } from '../../base/arrays.ts';
import { NameTable } from '../../model/name-table.ts';
import { nameOf } from '../../model/names.ts';
import { mismatch, quote } from '../faults.ts';
import { EXPECTED_WEIGHT, WeightList } from '../weight-list.ts';
import type { WeightCells } from './weight-cells.ts';

const UNWEIGHED = -1;

/** The sets that a table names. Any of a set's rows may give its weight, and those that do must agree. */
export class WeighedSets {
  readonly ids = new NameTable();
  private readonly cells: WeightCells;
  private readonly weights = new WeightList();
  /** The line of each set's weight, or else of its first row. */
  private readonly lines = new IntList();

  constructor(cells: WeightCells) {
    this.cells = cells;
  }

  /** Returns the set's index. */
  add(id: string, weightCell: string | undefined, line: number): number {
    const set = this.ids.intern(id);
    if (set === this.weights.length) {
      this.weights.push(UNWEIGHED);
      this.lines.push(line);
    }
    if (!weightCell) return set;
    const weight = this.cells.read(weightCell, line, id);
    const earlier = this.weights.data[set];
    if (earlier === UNWEIGHED) {
      this.weights.data[set] = weight;
      this.lines.data[set] = line;
    } else if (earlier !== weight) {
      throw mismatch(
        `the weight ${weight} for set ${quote(id)}`,
        `${earlier}, as on line ${this.lines.data[set]}`,
        line,
      );
    }
    return set;
  }

  lineOf(set: number): number {
    return this.lines.data[set];
  }

  /** Sets weigh 1 if none has a weight. If only some have, the rest were forgotten, unless `allowsGaps`. */
  finish(allowsGaps: boolean): Float64Array {
    this.cells.checkCertain();
    const weights = this.weights.view();
    const set = weights.indexOf(UNWEIGHED);
    if (set >= 0 && !allowsGaps && weights.some((weight) => weight !== UNWEIGHED)) {
      throw mismatch(`no weight for set ${quote(nameOf(this.ids.names(), set))}`, EXPECTED_WEIGHT, this.lineOf(set));
    }
    for (let i = 0; i < weights.length; i++) if (weights[i] === UNWEIGHED) weights[i] = 1;
    return weights;
  }
}
