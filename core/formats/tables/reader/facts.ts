// What a table says of each set or element: its weight, its demand, whether it is required.
import { IntList } from '../../../base/arrays.ts';
import type { Phrase } from '../../../base/phrase.ts';
import type { SchemaColumn } from '../../../model/schema.ts';
import { MAX_COUNT, MAX_WEIGHT } from '../../../model/set-system.ts';
import { EXPECTED_WEIGHT, WeightList } from '../../weight-list.ts';
import { isBlank, markOf } from '../cells/marks.ts';
import { NumberCells } from '../cells/numbers.ts';
import { degreesOf } from '../cells/positions.ts';
import { fold, type Row } from '../cells/row.ts';
import { AXES } from '../roles.ts';

export type FactName = keyof typeof EXPECTED;

export const EXPECTED = {
  weight: EXPECTED_WEIGHT,
  radius: 'how far it reaches: a number from 0',
  value: `a value: a number from 0 to ${MAX_WEIGHT}`,
  demand: 'a demand: a whole number of sets',
  required: 'yes or no',
  forbidden: 'yes or no',
  most: 'how many times it may be chosen: a whole number',
  capacity: 'a capacity: a number from 0',
  group: 'a group',
  latitude: 'a latitude',
  longitude: 'a longitude',
  x: 'a coordinate',
  y: 'a coordinate',
};

/** One number for each id, from one column or one row. Any of an id's rows may give it, and those that do must agree. */
export class Fact {
  readonly name: FactName;
  readonly isYesOrNo: boolean;
  /** Why the last cell was refused, where {@link EXPECTED} does not say. */
  objection?: Phrase;
  prefetched = 0;
  /** Of groups: their names, which its numbers are positions in. */
  readonly labels: string[] = [];
  private readonly positions = new Map<string, number>();
  /** A coordinate changes no pair, so a faulty one is only unknown. */
  private readonly isCoordinate: boolean;
  private readonly isWhole: boolean;
  private readonly numbers: NumberCells;
  private readonly equals?: readonly string[];
  private readonly values = new WeightList();
  private readonly lines = new IntList(0);

  /** With amounts, a demand need not be whole. */
  constructor({ role, numbers, equals }: Pick<SchemaColumn, 'role' | 'numbers' | 'equals'>, hasAmounts = false) {
    this.name = role as FactName;
    this.isYesOrNo = role === 'required' || role === 'forbidden';
    this.isCoordinate = AXES.includes(role);
    this.isWhole = role === 'most' || (role === 'demand' && !hasAmounts);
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
    if (this.name === 'group') return isBlank(row.text(column)) ? undefined : this.positionOf(row.text(column));
    if (this.isCoordinate) return this.coordinateIn(row, column);
    const value = this.numbers.read(row, column);
    this.objection = this.numbers.objection ?? (value > 0 ? this.unlikeTheOthers() : undefined);
    if (this.name === 'demand' && Number.isNaN(value)) return Number(markOf(row.text(column)));
    const isSound = this.isWhole ? Number.isInteger(value) && value <= MAX_COUNT : value <= MAX_WEIGHT;
    return value >= 0 && isSound && !this.objection ? Math.abs(value) : Number.NaN;
  }

  /** False if the id has another number already. */
  give(index: number, value: number, line: number): boolean {
    while (this.values.length <= index) {
      this.values.push(Number.NaN);
      this.lines.push(0);
    }
    const earlier = this.values.data[index];
    if (this.isCoordinate && !Number.isNaN(earlier) && earlier !== value)
      this.values.data[index] = Number.POSITIVE_INFINITY;
    if (!Number.isNaN(earlier)) return earlier === value || this.isCoordinate;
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

  private positionOf(label: string): number {
    const position = this.positions.get(label) ?? this.labels.push(label) - 1;
    this.positions.set(label, position);
    return position;
  }

  private coordinateIn(row: Row, column: number): number | undefined {
    const { name } = this;
    const isPlanar = name === 'x' || name === 'y';
    const value = isPlanar
      ? this.numbers.read(row, column)
      : degreesOf(row.text(column), name === 'latitude' ? 'NS' : 'EW');
    const isSound = isPlanar ? Number.isFinite(value) : Math.abs(value) <= (name === 'latitude' ? 90 : 180);
    return isSound ? value : undefined;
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
