// What a table says of each set or element: its weight, its demand, whether it is required.
import { IntList } from '../../../base/arrays.ts';
import type { Phrase } from '../../../base/phrase.ts';
import type { SchemaColumn } from '../../../model/schema.ts';
import { MAX_COUNT, MAX_WEIGHT } from '../../../model/set-system.ts';
import { EXPECTED_WEIGHT, WeightList } from '../../weight-list.ts';
import { markOf } from '../cells/marks.ts';
import { NumberCells } from '../cells/numbers.ts';
import { fold, type Row } from '../cells/row.ts';

export type FactName = 'weight' | 'radius' | 'value' | 'demand' | 'required' | 'forbidden';

export const EXPECTED: Readonly<Record<FactName, string>> = {
  weight: EXPECTED_WEIGHT,
  radius: 'how far it reaches: a number from 0',
  value: `a value: a number from 0 to ${MAX_WEIGHT}`,
  demand: 'a demand: a whole number of sets',
  required: 'yes or no',
  forbidden: 'yes or no',
};

/** One number for each id, from one column or one row. Any of an id's rows may give it, and those that do must agree. */
export class Fact {
  readonly name: FactName;
  readonly isYesOrNo: boolean;
  /** Why the last cell was refused, where {@link EXPECTED} does not say. */
  objection?: Phrase;
  prefetched = 0;
  private readonly numbers: NumberCells;
  private readonly equals?: readonly string[];
  private readonly values = new WeightList();
  private readonly lines = new IntList(0);

  constructor({ role, numbers, equals }: Pick<SchemaColumn, 'role' | 'numbers' | 'equals'>) {
    this.name = role as FactName;
    this.isYesOrNo = role === 'required' || role === 'forbidden';
    this.numbers = new NumberCells(numbers);
    this.equals = equals?.map(fold);
  }

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  /** The cell's number, with 1 for yes and 0 for no; NaN if it is faulty, and undefined if it says nothing. */
  read(row: Row, column: number): number | undefined {
    if (this.equals) return this.equals.includes(fold(row.text(column))) ? 1 : undefined;
    if (row.isEmpty(column)) return undefined;
    if (this.isYesOrNo) {
      const cell = row.text(column).toLowerCase();
      return cell === this.name || cell === 'optional' ? Number(cell === this.name) : Number(markOf(cell));
    }
    const value = this.numbers.read(row, column);
    this.objection = this.numbers.objection ?? (value > 0 ? this.unlikeTheOthers() : undefined);
    if (this.name === 'demand' && Number.isNaN(value)) return Number(markOf(row.text(column)));
    const isSound = this.name === 'demand' ? Number.isInteger(value) && value <= MAX_COUNT : value <= MAX_WEIGHT;
    return value >= 0 && isSound && !this.objection ? Math.abs(value) : Number.NaN;
  }

  /** False if the id has another number already. */
  give(index: number, value: number, line: number): boolean {
    while (this.values.length <= index) {
      this.values.push(Number.NaN);
      this.lines.push(0);
    }
    if (!Number.isNaN(this.values.data[index])) return this.values.data[index] === value;
    this.values.data[index] = value;
    this.lines.data[index] = line;
    return true;
  }

  /** JavaScript has no instruction to prefetch, so this reads the numbers of these ids. The sum is of no other use. */
  prefetch(indexes: Int32Array): void {
    const { data, length } = this.values;
    let sum = 0;
    for (let i = 0; i < indexes.length; i++) if (indexes[i] >>> 0 < length) sum += data[indexes[i]];
    this.prefetched = sum;
  }

  /** NaN if it has none. */
  of(index: number): number {
    return index < this.values.length ? this.values.data[index] : Number.NaN;
  }

  lineOf(index: number): number {
    return this.lines.data[index];
  }

  /** Numbers that are added up must all have one currency, or one unit. */
  private unlikeTheOthers(): string | undefined {
    const { amount, style } = this.numbers;
    if (amount?.currency && amount.currency !== style.currency) {
      return `one currency throughout: the first cells have ${style.currency ?? 'none'}`;
    }
    return amount?.unit === style.cellUnit
      ? undefined
      : `one unit throughout: the first has ${style.cellUnit ?? 'none'}`;
  }
}
