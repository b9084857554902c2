// How the rules add their columns and rows to a program, and what those stand for.
import { IntList } from '../base/arrays.ts';
import { WeightList } from '../formats/weight-list.ts';
import type { Selection } from '../model/rules.ts';
import type { Evaluation } from './evaluation.ts';
import type { IntegerProgram } from './program.ts';
import type { RuledInstance } from './ruled.ts';

/** Columns of one meaning, which lie between 0 and 1 unless they have bounds. */
export interface ColumnBlock {
  /** In an LP file it is followed by a number. */
  readonly name: string;
  readonly count: number;
  readonly lower?: Float64Array;
  readonly upper?: Float64Array;
  readonly mayBeFractional?: boolean;
  /** What a choice makes of the block's column with this index. */
  valueIn(choice: Evaluation, index: number): number;
}

/** Rows of one meaning. Each has a *subject*, such as the element or the group that it is about. */
export interface RowKind {
  /** In an LP file it is followed by the subject's number. */
  readonly name: string;
  /** The row in the user's words. A row that only ties columns together has none. */
  describe?(subject: number): string;
}

/** The subject of a row that is the only one of its kind. */
const ONLY = -1;

/** A sum of columns, as the first column and the coefficients from there on. */
export interface Total {
  readonly name: string;
  readonly first: number;
  readonly coefficients: Float64Array;
}

export class ProgramBuilder {
  /** The first of the columns that say whether each element is covered, and whether each pair is its assignment. */
  covered?: number;
  assigned?: number;
  private readonly blocks: (ColumnBlock & { readonly first: number })[] = [];
  private columnCount = 0;
  private readonly kinds: RowKind[] = [];
  private readonly subjects = new IntList();
  private readonly least = new WeightList();
  private readonly most = new WeightList();
  private readonly start = new IntList();
  private readonly columns = new IntList();
  private readonly coefficients = new WeightList();

  constructor(readonly instance: RuledInstance) {
    this.start.push(0);
  }

  /** The most times that a set is chosen. */
  upperOf(set: number): number {
    return this.blocks[0].upper?.[set] ?? 1;
  }

  /** Returns the first of them. */
  addColumns(block: ColumnBlock): number {
    const first = this.columnCount;
    this.blocks.push({ ...block, first });
    this.columnCount += block.count;
    return first;
  }

  /** Adds to the row that `endRow` ends next. */
  addTerm(column: number, coefficient = 1): void {
    if (coefficient === 0) return;
    this.columns.push(column);
    this.coefficients.push(coefficient);
  }

  endRow(kind: RowKind, subject: number, { least = -Infinity, most = Infinity }): void {
    this.kinds.push(kind);
    this.subjects.push(subject);
    this.least.push(least);
    this.most.push(most);
    this.start.push(this.columns.length);
  }

  /** Adds the only row of its kind, which holds a total within limits. */
  addTotal({ first, coefficients }: Total, kind: RowKind, limits: { least?: number; most?: number }): void {
    for (const [index, coefficient] of coefficients.entries()) this.addTerm(first + index, coefficient);
    this.endRow(kind, ONLY, limits);
  }

  /** The program that minimises a total, or with a `sign` of -1 maximises it. */
  finish(objective: Total, sign = 1): IntegerProgram {
    const cost = new Float64Array(this.columnCount);
    const lower = new Float64Array(this.columnCount);
    const upper = new Float64Array(this.columnCount).fill(1);
    const isWhole = new Uint8Array(this.columnCount).fill(1);
    for (const [index, coefficient] of objective.coefficients.entries())
      cost[objective.first + index] = sign * coefficient;
    for (const block of this.blocks) {
      if (block.lower) lower.set(block.lower, block.first);
      if (block.upper) upper.set(block.upper, block.first);
      if (block.mayBeFractional) isWhole.fill(0, block.first, block.first + block.count);
    }
    const [least, most, coefficients] = [this.least, this.most, this.coefficients].map((list) => list.view());
    const [start, columns] = [this.start, this.columns].map((list) => list.view());
    return { cost, lower, upper, isWhole, least, most, start, columns, coefficients };
  }

  /** A choice as values of the columns. */
  encode(choice: Evaluation): Float64Array {
    const values = new Float64Array(this.columnCount);
    for (const { first, count, valueIn } of this.blocks) {
      for (let index = 0; index < count; index++) values[first + index] = valueIn(choice, index);
    }
    return values;
  }

  /** The choice that some values of the columns stand for. */
  decode(values: Float64Array): Selection {
    const { setCount, elementCount, elementStart, elementSets } = this.instance.system;
    const times = values.slice(0, setCount);
    const block = this.blocks.find(({ first }) => first === this.assigned);
    if (!block || block.mayBeFractional) return { times };
    const assignment = new Int32Array(elementCount).fill(-1);
    for (let element = 0; element < elementCount; element++) {
      for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++) {
        if (values[block.first + pair] === 1) assignment[element] = elementSets[pair];
      }
    }
    return { times, assignment };
  }

  describeRow(row: number): string | undefined {
    return this.kinds[row].describe?.(this.subjects.data[row]);
  }

  rowName(row: number): string {
    const subject = this.subjects.data[row];
    return this.kinds[row].name + (subject === ONLY ? '' : subject + 1);
  }

  columnName(column: number): string {
    const { name, first } = this.blocks.findLast((block) => block.first <= column) as ColumnBlock & { first: number };
    return `${name}${column - first + 1}`;
  }
}
