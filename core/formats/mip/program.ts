// A linear program as an LP or MPS file states it, before anything is asked of its form.
import { IntList } from '../../base/arrays.ts';
import { NameTable } from '../../model/name-table.ts';
import { checkCount } from '../limits.ts';
import { numberOf } from '../numeric/sample.ts';
import { WeightList } from '../weight-list.ts';

/** Solvers write an infinite bound as 1e20 or more. */
const INFINITE_BOUND = 1e20;
/** How our own files give the id of the set that a variable stands for. */
const ID_COMMENT = /^[\\*] (x\d+) is set (".*")\s*$/s;

export interface Variable {
  readonly name: string;
  /** Where it first appears. */
  readonly line: number;
  cost: number;
  lower: number;
  /** Absent until the file states it. */
  upper?: number;
  /** Its upper bound if none is stated. */
  defaultUpper: number;
  isInteger: boolean;
}

/** `lower <= the sum of its terms <= upper` */
export interface Row {
  readonly name: string;
  readonly line: number;
  lower: number;
  upper: number;
}

/** A bound or a right side; NaN if the text is no number. */
export function boundFromText(text: string): number {
  const value = numberOf(text.replace(/^([-+]?)inf(inity)?$/i, (_, sign) => sign + INFINITE_BOUND));
  return Math.abs(value) >= INFINITE_BOUND ? value * Number.POSITIVE_INFINITY : value;
}

export class Program {
  readonly variables: Variable[] = [];
  readonly rows: Row[] = [];
  /** Term t adds `coefficients[t]` times variable `termVariables[t]` to row `termRows[t]`. */
  readonly termRows = new IntList();
  readonly termVariables = new IntList();
  readonly coefficients = new WeightList();
  readonly variableNames = new NameTable();
  /** By variable's name. */
  readonly setIds = new Map<string, string>();
  objectiveName = '';
  /** MPS lists the objective among the rows. It has no terms there. */
  objectiveRow = -1;
  objectiveConstant = 0;
  maximizes = false;

  /** The variable's index. A new name makes a new variable, continuous and not negative. */
  variable(name: string, line: number): number {
    const index = this.variableNames.intern(name);
    this.variables[index] ??= {
      name,
      line,
      cost: 0,
      lower: 0,
      defaultUpper: Number.POSITIVE_INFINITY,
      isInteger: false,
    };
    return index;
  }

  /** Adds a row with no bounds yet, and returns its index. */
  addRow(name: string, line: number): number {
    return this.rows.push({ name, line, lower: Number.NEGATIVE_INFINITY, upper: Number.POSITIVE_INFINITY }) - 1;
  }

  addTerm(row: number, variable: number, coefficient: number): void {
    checkCount(this.termRows.length + 1, 'terms');
    this.termRows.push(row);
    this.termVariables.push(variable);
    this.coefficients.push(coefficient);
  }

  addComment(comment: string): void {
    const [, name, quoted] = ID_COMMENT.exec(comment) ?? [];
    try {
      if (name) this.setIds.set(name, JSON.parse(quoted));
    } catch {
      // Then it is an ordinary comment.
    }
  }
}
