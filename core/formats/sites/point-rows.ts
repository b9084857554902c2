// The rows of a table of coordinates.

import { quote } from '../faults.ts';
import { numberWith, plainDigits } from '../tables/amounts.ts';
import type { Cells } from '../tables/grid.ts';
import { columnsWith } from '../tables/layout.ts';
import { NumberCells } from '../tables/number-cells.ts';
import { isTotalLabel } from '../tables/row-kinds.ts';
import type { Table } from '../tables/table.ts';
import { kindOf } from '../tables/vocabulary.ts';
import { DECIMAL, WeightList } from '../weight-list.ts';

const ANGLE =
  /^([NSEW])?\s*([-+]?[\d.,]+)\s*(?:°\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:["″”]|'')\s*)?)?)?([NSEW])?$/i;
const POINT = /^point\s*z?\s*\(\s*(\S+)\s+([^\s)]+)[^)]*\)$/i;

/** A latitude and a longitude, as maps on the web copy them. In square brackets the order is GeoJSON's, and not this. */
export const POSITION = /^\(?\s*(-?\d+\.\d+)\s*[,;]\s*(-?\d+\.\d+)\s*\)?$/;

/** Degrees, from `52.2`, `52,2`, `52.2° N` or `52°12'00"N`; or NaN. No angle has thousands, so a comma is decimal. */
function degreesOf(cell: string, hemispheres: string): number {
  if (DECIMAL.test(cell)) return Number(cell);
  const [, before, ...rest] = ANGLE.exec(plainDigits(cell).replace('′′', '″')) ?? [];
  const [degrees, minutes, seconds] = rest
    .slice(0, 3)
    .map((part) => numberWith('point', (part ?? '0').replace(',', '.')));
  const side = (before ?? rest[3] ?? hemispheres[0]).toUpperCase();
  const sign = (side === hemispheres[1]) !== (rest[0] ?? '').startsWith('-') ? -1 : 1;
  return hemispheres.includes(side) ? sign * (Math.abs(degrees) + minutes / 60 + seconds / 3600) : Number.NaN;
}

export class PointRows {
  /** x, y, x, y… of the table's sets, and of its elements. */
  readonly sites = new WeightList();
  readonly places = new WeightList();
  /** The sites whose rows do not count, and which so reach nothing. */
  readonly idle: number[] = [];
  private readonly table: Table;
  private readonly id: number;
  private readonly kind: number;
  private readonly columns: readonly number[];
  private readonly numbers: NumberCells;
  /** What the rows are, where no column says. */
  private readonly rowsAre: 'sites' | 'places' | 'both';
  private rowCount = 0;

  constructor(table: Table, rowsAre: 'sites' | 'places' | 'both') {
    const { layout } = table;
    this.table = table;
    this.rowsAre = rowsAre;
    this.id = layout.roles.indexOf(rowsAre === 'places' ? 'element' : 'set');
    this.kind = layout.roles.indexOf('kind');
    this.columns = [...columnsWith(layout, 'longitude', 'x', 'geometry'), ...columnsWith(layout, 'latitude', 'y')];
    this.numbers = new NumberCells(layout.distanceStyle);
  }

  take(cells: Cells, line: number): void {
    const { table } = this;
    const label = cells.find(Boolean) ?? '';
    if (isTotalLabel(label) && (!cells[this.columns[0]] || this.addsUp(cells))) {
      table.skipTotal(label, line);
      return;
    }
    const id = this.id < 0 ? String(++this.rowCount) : table.id(cells, this.id, line);
    if (this.rowsAre === 'places' && !table.counts(cells, line)) return;
    const point = this.pointOf(cells, line);
    const kind = this.kind < 0 ? undefined : kindOf(cells[this.kind] ?? '');
    if (this.kind >= 0 && !kind) throw table.fault(cells, this.kind, line, '"site" or "place"');
    if (this.rowsAre !== 'places' && kind !== 'place') this.takeSite(id, point, cells, line);
    if (this.rowsAre !== 'sites' && kind !== 'site') this.takePlace(id, point, cells, line);
  }

  finish(): void {
    this.table.notes.push(...this.numbers.finish());
  }

  /** A spreadsheet's row of totals sums the coordinates too. There is also a fuel brand called Total. */
  private addsUp(cells: Cells): boolean {
    const { data, length } = this.rowsAre === 'places' ? this.places : this.sites;
    const sum = data.subarray(0, length).reduce((total, value, i) => total + (i % 2) * value, 0);
    const stated = Number(cells[this.columns[1]]?.replace(',', '.'));
    return length > 2 && Math.abs(stated - sum) <= 1e-4 * Math.abs(sum);
  }

  private takeSite(id: string, [x, y]: readonly number[], cells: Cells, line: number): void {
    const { table, sites } = this;
    const site = table.sets.addRow(id, cells, line);
    if (2 * site === sites.length) {
      sites.push(x);
      sites.push(y);
      if (!table.counts(cells, line)) this.idle.push(site);
    } else if (sites.data[2 * site] !== x || sites.data[2 * site + 1] !== y) {
      throw table.fault(
        cells,
        this.id,
        line,
        'another id, as an earlier site of that id lies elsewhere: rename one, or name a column of ids with --set-column',
      );
    }
  }

  /** Two villages may share a name. Each still needs a cover, so the later one gets its line as well. */
  private takePlace(name: string, [x, y]: readonly number[], cells: Cells, line: number): void {
    const { table, places } = this;
    const earlier = table.elements.ids.find(name);
    const isNamesake = earlier >= 0 && (places.data[2 * earlier] !== x || places.data[2 * earlier + 1] !== y);
    const id = isNamesake ? `${name} (line ${line})` : name;
    if (isNamesake)
      table.note('namesake', quote(id), (ids) => `Places that share an id but lie apart are each served: ${ids}.`);
    if (2 * table.elements.addRow(id, cells, line) < places.length) return;
    places.push(x);
    places.push(y);
  }

  private pointOf(cells: Cells, line: number): number[] {
    const { table, columns } = this;
    if (columns.length === 2) return columns.map((column) => this.coordinate(cells, column, line));
    const cell = table.cell(cells, columns[0], line);
    const position = POSITION.exec(cell)?.slice(1).reverse();
    if (position) table.note('position', quote(cell), (all) => `The latitude is taken to come first in ${all}.`);
    const point = (position ?? POINT.exec(cell)?.slice(1) ?? []).map(Number);
    if (point.length === 2 && point.every(Number.isFinite)) return point;
    throw table.fault(cells, columns[0], line, 'a point such as POINT (4.9 52.4)');
  }

  private coordinate(cells: Cells, column: number, line: number): number {
    const { table } = this;
    const role = table.layout.roles[column];
    const cell = table.cell(cells, column, line);
    if (role === 'x' || role === 'y') {
      const number = this.numbers.read(cell, line);
      if (Number.isFinite(number) && !this.numbers.amount?.unit) return number;
      throw table.fault(cells, column, line, 'a coordinate: a number with no unit');
    }
    const degrees = degreesOf(cell, role === 'latitude' ? 'NS' : 'EW');
    if (role === 'latitude' ? Math.abs(degrees) <= 90 : degrees >= -180 && degrees <= 360)
      return degrees > 180 ? degrees - 360 : degrees;
    const hint = Number.isNaN(degrees)
      ? ''
      : '. Are the two columns swapped? If they are not in degrees, call them x and y';
    throw table.fault(
      cells,
      column,
      line,
      `a ${role} in degrees, from ${role === 'latitude' ? '-90 to 90' : '-180 to 180'}${hint}`,
    );
  }
}
