// What a table says of each set or element: its weight, its demand, whether it is required.
import { IntList } from '../../base/arrays.ts';
import { MAX_COUNT, MAX_WEIGHT } from '../../model/set-system.ts';
import { EXPECTED_WEIGHT, WeightList } from '../weight-list.ts';
import { markOf } from './marks.ts';
import { NumberCells, type NumberStyle } from './number-cells.ts';

/** One number for each id. Any of an id's rows may give it, and those that do must agree. */
export class Facts {
  private readonly values = new WeightList();
  private readonly lines = new IntList(0);

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  /** False if the id has another number already. */
  give(index: number, value: number, line: number): boolean {
    while (this.values.length <= index) {
      this.values.push(Number.NaN);
      this.lines.push(0);
    }
    if (this.lines.data[index] > 0) return this.values.data[index] === value;
    this.values.data[index] = value;
    this.lines.data[index] = line;
    return true;
  }

  /** NaN if it has none. */
  of(index: number): number {
    return index < this.values.length ? this.values.data[index] : Number.NaN;
  }

  lineOf(index: number): number {
    return this.lines.data[index];
  }
}

export type FactName = 'weight' | 'radius' | 'value' | 'demand' | 'required' | 'forbidden';

export const EXPECTED: Readonly<Record<FactName, string>> = {
  weight: EXPECTED_WEIGHT,
  radius: 'how far it reaches: a number from 0',
  value: `a value: a number from 0 to ${MAX_WEIGHT}`,
  demand: 'a demand: a whole number of sets',
  required: 'yes or no',
  forbidden: 'yes or no',
};

/** Reads the cells of one kind of fact. Its numbers must all have one currency, or one unit. */
export class FactCells {
  /** Why the last cell was refused, where its fact's {@link EXPECTED} does not say. */
  objection?: string;
  private readonly name: FactName;
  private readonly numbers: NumberCells;
  private currency?: string;
  private first?: { readonly unit?: string; readonly line: number };
  /** A set's rows often repeat its weight. */
  private lastCell = '';
  private lastValue = Number.NaN;

  constructor(name: FactName, style: NumberStyle) {
    this.name = name;
    this.numbers = new NumberCells(style);
  }

  get unit(): string | undefined {
    return this.first?.unit;
  }

  /** NaN if the cell holds no such fact. */
  read(cell: string, line: number): number {
    if (cell !== this.lastCell) this.lastValue = this.parse(cell, line);
    this.lastCell = cell;
    return this.lastValue;
  }

  /** Call after the last row. Returns notes. */
  finish(): string[] {
    return this.numbers.finish();
  }

  private parse(cell: string, line: number): number {
    if (this.name === 'required' || this.name === 'forbidden') {
      return cell.toLowerCase() === this.name ? 1 : Number(markOf(cell) ?? (/^optional$/i.test(cell) ? 0 : undefined));
    }
    const value = this.numbers.read(cell, line);
    const isSound = this.name === 'demand' ? Number.isInteger(value) && value <= MAX_COUNT : value <= MAX_WEIGHT;
    return value >= 0 && isSound && (value === 0 || this.agrees(line)) ? Math.abs(value) : Number.NaN;
  }

  private agrees(line: number): boolean {
    const { currency, unit } = this.numbers.amount ?? {};
    this.currency ??= currency;
    this.first ??= { unit, line };
    if (currency && currency !== this.currency)
      this.objection = `one currency throughout: an earlier cell has ${this.currency}`;
    if (unit !== this.first.unit)
      this.objection = `one unit throughout: line ${this.first.line} has ${this.first.unit ?? 'none'}`;
    return this.objection === undefined;
  }
}
