// Whether a distance or a time in a cell is within the limit.

import { SncCoverError } from '../../base/errors.ts';
import { counted } from '../faults.ts';
import type { Cells } from '../tables/grid.ts';
import { columnName, columnsWith } from '../tables/layout.ts';
import { isMissing } from '../tables/marks.ts';
import { NumberCells } from '../tables/number-cells.ts';
import type { Table } from '../tables/table.ts';
import { convert, type Limit, limitOf, type Unit, unitIn, unitNamed } from './units.ts';

/** The unit over a column of distances. A matrix's headers are ids, so there it is in the corner or in a row of units. */
function unitOfTable({ layout }: Table): Unit | undefined {
  const [column] = columnsWith(layout, 'distance', 'member');
  const header =
    layout.kind === 'matrix'
      ? /[([].*|^(km|miles|minutes)$|(distance|time).*/i.exec(layout.header.cells[0])?.[0]
      : layout.header.cells[column];
  return unitIn(layout.units[column] ?? '') ?? unitIn(header ?? '');
}

export class Reach {
  private readonly table: Table;
  private readonly limit: Limit;
  private readonly numbers: NumberCells;
  private readonly tableUnit?: Unit;
  /** The limit, in the table's unit. */
  private readonly most: number;
  private cellUnit?: Unit;
  private near = 0;
  private far = 0;
  private missing = 0;
  private bare = 0;

  constructor(table: Table, within: number | string) {
    this.table = table;
    this.limit = limitOf(within);
    this.numbers = new NumberCells(table.layout.distanceStyle);
    this.tableUnit = unitOfTable(table);
    this.most = this.limitIn(this.tableUnit);
  }

  /** The cell's number, in its own unit; NaN if it stands for no distance. */
  distance(cells: Cells, column: number, line: number): number {
    const cell = this.table.cell(cells, column, line);
    const distance = this.numbers.read(cell, line);
    if (distance >= 0 || isMissing(cell)) return distance;
    const clock = /^\d+:\d\d$/.test(cell)
      ? `. It may be hours or minutes: write ${cell}:00 or 0:${cell.padStart(5, '0')}`
      : '';
    const hint = distance < 0 ? '. Leave the cell empty where there is no route' : clock;
    throw this.table.fault(cells, column, line, `a distance or time: a number from 0, or h:mm:ss${hint}`);
  }

  /** Whether the distance that was read last is within the limit. */
  isNear(distance: number): boolean {
    if (Number.isNaN(distance)) {
      this.missing++;
      return false;
    }
    const unit = this.numbers.amount?.unit;
    if (!unit && distance > 0) this.bare++;
    const isNear = distance <= (unit ? this.limitForCell(unitNamed(unit) as Unit) : this.most);
    if (isNear) this.near++;
    else this.far++;
    return isNear;
  }

  /** Call after the last row. Where half of a matrix mirrors the other, its gaps are none. */
  finish(countsGaps = true): void {
    const { table, limit, missing } = this;
    table.notes.push(...this.numbers.finish());
    if (missing > 0 && countsGaps)
      table.notes.push(
        `No distance is given for ${counted(missing, 'pair')}: such pairs are taken to be out of reach.`,
      );
    if (!limit.unit || this.tableUnit || this.bare === 0) return;
    const [column] = columnsWith(table.layout, 'distance');
    const subject = `the distances${column === undefined ? '' : ` under ${columnName(table.layout.header, column)}`} name no unit`;
    const remedy = 'give --within as a bare number, in their unit';
    // If the guess leaves out every pair or none, it is most likely wrong.
    if (this.near === 0 || this.far === 0)
      throw new SncCoverError('BAD_OPTION', `found --within ${limit.text}, but ${subject}: ${remedy}`);
    table.notes.push(`As ${subject}, they are taken to be in ${limit.unit.name}. If they are not, ${remedy}.`);
  }

  private limitIn(unit: Unit | undefined): number {
    const { amount, unit: own, text } = this.limit;
    if (!own || !unit) return amount;
    if (own.measures === unit.measures) return convert(amount, own, unit);
    throw new SncCoverError(
      'BAD_OPTION',
      `found --within ${text}, expected a ${unit.measures}, as the table is in ${unit.name}`,
    );
  }

  private limitForCell(unit: Unit): number {
    if (this.limit.unit) return this.limitIn(unit);
    const isClock = this.numbers.amount?.seconds !== undefined;
    if (this.tableUnit?.measures === unit.measures) return convert(this.limit.amount, this.tableUnit, unit);
    this.cellUnit ??= unit;
    if (unit === this.cellUnit && !isClock) return this.limit.amount;
    const example = `${this.limit.text}${isClock ? 'min' : unit.name}`;
    const reason = isClock ? 'the times are in hours, minutes and seconds' : 'the cells have several';
    throw new SncCoverError(
      'BAD_OPTION',
      `found --within ${this.limit.text}, expected a unit as in ${example}, since ${reason}`,
    );
  }
}
