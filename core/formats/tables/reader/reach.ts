// Whether a distance or a time in a cell is within the limit.
import { badOption } from '../../../base/errors.ts';
import { guess } from '../../../base/notes.ts';
import { option, type Phrase, phrase } from '../../../base/phrase.ts';
import { columnWith } from '../../../model/schema.ts';
import { counted } from '../../faults.ts';
import { UNLIMITED } from '../../options.ts';
import { isMissing } from '../cells/marks.ts';
import { NumberCells } from '../cells/numbers.ts';
import type { Row } from '../cells/row.ts';
import { convert, type Limit, limitOf, refuseLimit, type Unit, unitNamed } from '../cells/units.ts';
import { type NamedColumn, quoteColumn } from '../faults.ts';
import type { Table } from './table.ts';

function expectedDistance(cell: string, number: number): string {
  const expected = 'a distance or time: a number from 0, or h:mm:ss';
  if (number < 0) return `${expected}. Leave the cell empty where there is no route`;
  const isClock = /^\d+:\d\d$/.test(cell);
  return isClock ? `${expected}. It may be hours or minutes: write ${cell}:00 or 0:${cell.padStart(5, '0')}` : expected;
}

export class Reach {
  /** The last cell's number, in its own unit; NaN if it stands for no distance. */
  distance = Number.NaN;
  private readonly table: Table;
  private readonly limit: Limit;
  private readonly numbers: NumberCells;
  private readonly tableUnit?: Unit;
  /** The limit, in the table's unit. */
  private readonly most: number;
  private readonly counts = { near: 0, far: 0, missing: 0, bare: 0 };

  constructor(table: Table, within: number | string) {
    const style = table.schema.cells ?? columnWith(table.schema, 'distance')?.numbers;
    this.table = table;
    this.limit = limitOf(within);
    this.numbers = new NumberCells(style);
    this.tableUnit = unitNamed(style?.unit ?? '');
    this.most = this.limitIn(this.tableUnit);
  }

  static of(table: Table): Reach | undefined {
    const { within } = table.options;
    return within === undefined ? undefined : new Reach(table, within);
  }

  isNear(row: Row, column: NamedColumn): boolean {
    const { table, numbers, counts } = this;
    table.needCell(row, column);
    const distance = numbers.read(row, column.index);
    this.distance = distance;
    if (!(distance >= 0)) {
      const cell = row.text(column.index);
      if (!isMissing(cell)) throw table.fault(row, column, numbers.objection ?? expectedDistance(cell, distance));
      counts.missing++;
      return false;
    }
    const unit = numbers.amount?.unit;
    if (!unit && distance > 0) counts.bare++;
    const isNear = distance <= (unit ? this.limitForCell(unitNamed(unit) as Unit) : this.most);
    if (isNear) counts.near++;
    else counts.far++;
    return isNear;
  }

  /**
   * The last cell's distance in the table's unit, or else the limit's or the first cell's. A blank that counts is 0.
   */
  get converted(): number {
    const own = unitNamed(this.numbers.amount?.unit ?? '');
    const common = this.tableUnit ?? this.limit.unit ?? unitNamed(this.numbers.style.cellUnit ?? '');
    return (own && common ? convert(this.distance, own, common) : this.distance) || 0;
  }

  /** Call after the last row. Where half of a matrix mirrors the other, its gaps are none. */
  finish(countsGaps = true): void {
    const { table, limit } = this;
    const { near, far, missing, bare } = this.counts;
    if (missing > 0 && countsGaps && table.isInferred) {
      const text = `No distance is given for ${counted(missing, 'pair')}: such pairs are taken to be out of reach.`;
      table.notes.add(guess('no-distance', text));
    }
    if (!limit.unit || this.tableUnit || bare === 0) return;
    const column = columnWith(table.schema, 'distance');
    const subject = `the distances${column ? ` under ${quoteColumn(column)}` : ''} name no unit`;
    const remedy: Phrase = phrase`give ${option('within')} as a bare number, in their unit`;
    // If the guess leaves out every pair or none, it is most likely wrong.
    if (near === 0 || far === 0) {
      throw badOption(phrase`found ${option('within', limit.text)}, but ${subject}: ${remedy}`);
    }
    table.notes.add(
      guess('unit', phrase`As ${subject}, they are taken to be in ${limit.unit.name}. If they are not, ${remedy}.`),
    );
  }

  private limitIn(unit: Unit | undefined): number {
    const { amount, unit: own } = this.limit;
    if (!own || !unit) return amount;
    if (own.measures === unit.measures) return convert(amount, own, unit);
    return refuseLimit(this.limit, `a ${unit.measures}, as the table is in ${unit.name}`);
  }

  private limitForCell(unit: Unit): number {
    const { limit, tableUnit, numbers } = this;
    if (limit.unit || limit.amount === UNLIMITED) return this.limitIn(unit);
    if (tableUnit?.measures === unit.measures) return convert(limit.amount, tableUnit, unit);
    const isClock = numbers.amount?.seconds !== undefined;
    if (unit.name === numbers.style.cellUnit && !isClock) return limit.amount;
    const reason = isClock ? 'the times are in hours, minutes and seconds' : 'the cells have several';
    return refuseLimit(limit, `a unit as in ${limit.text}${isClock ? 'min' : unit.name}, since ${reason}`);
  }
}
