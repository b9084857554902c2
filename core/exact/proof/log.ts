// Writes the steps of a proof. docs/proofs.md describes them, and core/verify/proof/ checks them.
import { createHash } from 'node:crypto';
import type { CoverProblem } from '../../model/problem.ts';
import { Bytes } from './bytes.ts';
import type { WholeKnapsack } from './costs.ts';

const MAGIC = 'SNCPROOF';
const VERSION = { plain: 1, withLimit: 2 };
const STEP = { define: 0, cut: 1, cases: 2, tree: 3, conclude: 4 };
export const NODE = { branch: 0, fix: 1, leaf: 2 };

/** Σ coefficients[i] · x[variables[i]] ≥ least */
export interface Inequality {
  readonly variables: readonly number[];
  readonly coefficients: readonly number[];
  readonly least: number;
}

/** A variable that the proof has defined. */
export interface Definition {
  readonly variable: number;
  /** The row that makes it 1 if any of its literals holds. */
  readonly ifAny: number;
  /** The row that makes it 0 if none does. */
  readonly onlyThen: number;
}

/** A row that says that the variables in it cost at least so much, with the tree that proves it. */
export interface Lemma {
  readonly claim: Inequality;
  readonly tree: Uint8Array;
  /** How many times the conclusion adds it. */
  readonly multiplier: number;
}

/** Each method writes one step, and returns the number of the row that it adds. */
export class ProofLog {
  private readonly steps = new Bytes();
  private readonly definitions: { variables: readonly number[]; values: readonly number[] }[] = [];
  /** The rows that, added up, turn the objective into that of the presolved problem. */
  private readonly costRows: number[] = [];
  private rowCount: number;
  /** The variables that come before the defined ones. */
  private readonly givenCount: number;

  constructor(
    private readonly problem: CoverProblem,
    private readonly scale: number,
    private readonly knapsack?: WholeKnapsack,
  ) {
    this.rowCount = problem.elementCount + (knapsack ? 1 : 0);
    this.givenCount = knapsack?.use.length ?? problem.setCount;
  }

  get byteCount(): number {
    return this.steps.length;
  }

  /** A variable that is 1 exactly where some `variables[i]` has `values[i]`. */
  define(variables: readonly number[], values: readonly number[]): Definition {
    this.steps.natural(STEP.define);
    this.steps.terms(variables, values);
    const variable = this.givenCount + this.definitions.push({ variables, values }) - 1;
    return { variable, ifAny: this.rowCount++, onlyThen: this.rowCount++ };
  }

  /** A cover's value for every variable, the defined ones included. */
  evaluate(chosen: Uint8Array): Uint8Array {
    const value = new Uint8Array(chosen.length + this.definitions.length);
    value.set(chosen);
    this.definitions.forEach(({ variables, values }, index) => {
      value[chosen.length + index] = Number(variables.some((variable, i) => value[variable] === values[i]));
    });
    return value;
  }

  /** Adds up multiples of rows, and −x ≥ −1 for each of `lowered`; then divides, and rounds up. */
  cut(rows: readonly number[], multipliers: readonly number[], lowered: readonly number[], divisor: number): number {
    this.steps.natural(STEP.cut);
    this.steps.terms(rows, multipliers);
    this.steps.terms(
      lowered,
      lowered.map(() => 1),
    );
    this.steps.natural(divisor);
    return this.rowCount++;
  }

  /** A claim that follows from the hinted rows by unit propagation, for all values of the `split` variables. */
  cases(claim: Inequality, hints: readonly number[], split: readonly number[] = []): number {
    this.steps.natural(STEP.cases);
    writeRow(this.steps, claim);
    this.steps.list(hints);
    this.steps.list(split);
    return this.rowCount++;
  }

  /** Records a row of the form "old costs − new costs ≥ a constant", for the conclusion to add. */
  addCostRow(row: number): void {
    this.costRows.push(row);
  }

  /** The whole file, which concludes from the cost rows and the lemmas that every cover costs `least` or more. */
  file(lemmas: readonly Lemma[], least: number): Uint8Array {
    const ending = new Bytes();
    for (const { claim, tree } of lemmas) {
      ending.natural(STEP.tree);
      writeRow(ending, claim);
      ending.append(tree);
    }
    for (const number of [STEP.conclude, least, NODE.leaf, 1]) ending.natural(number);
    ending.terms(
      [...this.costRows, ...lemmas.map((_, i) => this.rowCount + i)],
      [...this.costRows.map(() => 1), ...lemmas.map(({ multiplier }) => multiplier)],
    );
    const parts = [...this.header(), this.steps.view(), ending.view()];
    const checksum = parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
    return Buffer.concat([...parts, checksum]);
  }

  private header(): Uint8Array[] {
    const { scale, knapsack } = this;
    const numbers = knapsack ? [scale, knapsack.scale, knapsack.most] : [scale];
    const floats = Buffer.alloc(8 * numbers.length);
    for (const [i, number] of numbers.entries()) floats.writeDoubleLE(number, 8 * i);
    return [Buffer.from(MAGIC), Buffer.of(knapsack ? VERSION.withLimit : VERSION.plain), this.problemDigest(), floats];
  }

  private problemDigest(): Buffer {
    const { weight, elementCount, elementStart, elementSets, demand, value } = this.problem;
    const arrays = [
      weight,
      elementStart,
      elementSets.subarray(0, elementStart[elementCount]),
      demand ?? new Int32Array(elementCount).fill(1),
      ...(value ? [value] : []),
    ];
    return arrays.reduce((hash, array) => hash.update(array), createHash('sha256')).digest();
  }
}

function writeRow(bytes: Bytes, { variables, coefficients, least }: Inequality): void {
  bytes.terms(variables, coefficients, 'integer');
  bytes.integer(least);
}

/** "At least one of these variables is 1." */
export function clause(variables: readonly number[]): Inequality {
  return { variables, coefficients: variables.map(() => 1), least: 1 };
}
