// Linear inequalities over variables that are 0 or 1, in exact arithmetic: every number is a whole number below 2^53,
// and a step that would leave that range is refused.
import { ProofError, type Terms } from './reader.ts';

/** Σ numbers[i] · x[indexes[i]] ≥ least, with no variable twice. */
export interface Row extends Terms {
  readonly least: number;
}

function exact(value: number): number {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw new ProofError('a sum of rows has a number of 2^53 or more');
}

/** The row that holds exactly where this one fails. */
export function negation({ indexes, numbers, least }: Row): Row {
  return { indexes, numbers: numbers.map((number) => -number), least: exact(1 - least) };
}

/** Adds up multiples of rows. */
export class RowSum {
  private coefficient = new Float64Array(0);
  private isUsed = new Uint8Array(0);
  private used: number[] = [];
  private least = 0;

  /** Makes room for this many variables. The sum must be empty. */
  reserve(variables: number): void {
    if (variables <= this.isUsed.length) return;
    this.coefficient = new Float64Array(2 * variables);
    this.isUsed = new Uint8Array(2 * variables);
  }

  add({ indexes, numbers, least }: Row, multiplier: number): void {
    const { coefficient, isUsed } = this;
    for (let i = 0; i < indexes.length; i++) {
      const variable = indexes[i];
      if (isUsed[variable] === 0) this.used.push(variable);
      isUsed[variable] = 1;
      coefficient[variable] = exact(coefficient[variable] + exact(multiplier * numbers[i]));
    }
    this.least = exact(this.least + exact(multiplier * least));
  }

  /** Empties the sum. Rounding every number up after a division is the Chvátal–Gomory rule. */
  take(divisor = 1): Row {
    const divide = (value: number): number => {
      if (divisor === 1) return value;
      const remainder = value % divisor;
      return (value - remainder) / divisor + (remainder > 0 ? 1 : 0);
    };
    const indexes = this.used;
    const row = { indexes, numbers: indexes.map((at) => divide(this.coefficient[at])), least: divide(this.least) };
    for (const variable of indexes) {
      this.coefficient[variable] = 0;
      this.isUsed[variable] = 0;
    }
    this.used = [];
    this.least = 0;
    return row;
  }
}

export const UNSET = -1;

/** Values of some variables, which can be taken back in reverse order. */
export class Assignment {
  /** 0, 1 or UNSET for each variable. */
  readonly value: number[];
  readonly trail: number[] = [];

  constructor(variables: number) {
    this.value = new Array(variables).fill(UNSET);
  }

  set(variable: number, value: number): void {
    this.value[variable] = value;
    this.trail.push(variable);
  }

  undoTo(length: number): void {
    while (this.trail.length > length) this.value[this.trail.pop() as number] = UNSET;
  }

  /** Returns whether the row can no longer hold. If it can, this sets each variable that it needs. */
  isViolated({ indexes, numbers, least }: Row): boolean {
    const { value } = this;
    // Two rising sums: if `have` is exact, comparing them is right even where `need` has outgrown 2^53.
    let have = Math.max(0, -least);
    let need = Math.max(0, least);
    for (let i = 0; i < indexes.length; i++) {
      if (numbers[i] > 0 && value[indexes[i]] !== 0) have += numbers[i];
      if (numbers[i] < 0 && value[indexes[i]] === 1) need -= numbers[i];
    }
    if (have > Number.MAX_SAFE_INTEGER) return false;
    if (have < need) return true;
    for (let i = 0; i < indexes.length; i++) {
      if (value[indexes[i]] === UNSET && Math.abs(numbers[i]) > have - need)
        this.set(indexes[i], numbers[i] > 0 ? 1 : 0);
    }
    return false;
  }
}
