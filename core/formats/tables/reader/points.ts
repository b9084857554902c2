// The rows of a table of coordinates.
import { example, guess } from '../../../base/notes.ts';
import { option, phrase } from '../../../base/phrase.ts';
import { columnsWith, columnWith, type SchemaColumn } from '../../../model/schema.ts';
import { quote } from '../../faults.ts';
import { WeightList } from '../../weight-list.ts';
import { NumberCells } from '../cells/numbers.ts';
import { degreesOf, POINT, POSITION } from '../cells/positions.ts';
import { fold, type Row } from '../cells/row.ts';
import type { RowReader, Table } from './table.ts';

export class PointRows implements RowReader {
  /** x, y, x, y… of the table's sets, and of its elements. */
  readonly sites = new WeightList();
  readonly places = new WeightList();
  /** The sites whose rows do not count, and which so reach nothing. */
  readonly idle = new Set<number>();
  private readonly table: Table;
  private readonly id?: SchemaColumn;
  private readonly kind?: SchemaColumn;
  /** x and y, or the one column that holds both. */
  private readonly columns: readonly SchemaColumn[];
  private readonly numbers: NumberCells;
  /** What the rows are, where no column says. */
  private readonly rowsAre: 'sites' | 'places' | 'both';
  private rowCount = 0;
  private sumOfY = 0;

  constructor(table: Table) {
    const { schema, options } = table;
    this.table = table;
    if (schema.layout === 'places') this.rowsAre = 'places';
    else this.rowsAre = options.places === undefined ? 'both' : 'sites';
    this.id = columnWith(schema, this.rowsAre === 'places' ? 'element' : 'set');
    this.kind = columnWith(schema, 'kind');
    this.columns = [...columnsWith(schema, 'longitude', 'x', 'geometry'), ...columnsWith(schema, 'latitude', 'y')];
    this.numbers = new NumberCells(this.columns[0].numbers);
  }

  take(row: Row): void {
    const { table } = this;
    if (this.mayBeTotal(row) && table.leavesOut({ label: row.text(row.firstFilled()), mayBe: 'total' }, row)) return;
    if (this.id) table.needId(row, this.id);
    this.rowCount++;
    const id = this.id ? row.text(this.id.index) : String(this.rowCount);
    if (this.rowsAre === 'places' && !table.counts(row)) return;
    const point = this.pointOf(row);
    const kind = this.kindOf(row);
    this.sumOfY += point[1];
    if (this.rowsAre !== 'places' && kind !== 'place') this.takeSite(id, point, row);
    if (this.rowsAre !== 'sites' && kind !== 'site') this.takePlace(id, point, row);
  }

  /** A spreadsheet's row of totals has no coordinates, or else sums them too. */
  private mayBeTotal(row: Row): boolean {
    const [x, y] = this.columns;
    if (row.isEmpty(x.index)) return true;
    if (!y || this.rowCount < 2) return false;
    return Math.abs(Number(row.text(y.index).replace(',', '.')) - this.sumOfY) <= 1e-4 * Math.abs(this.sumOfY);
  }

  private kindOf(row: Row): 'site' | 'place' | undefined {
    if (!this.kind) return undefined;
    const { index, equals = [], others = [] } = this.kind;
    const cell = fold(row.text(index));
    if (equals.some((word) => fold(word) === cell)) return 'site';
    if (others.some((word) => fold(word) === cell)) return 'place';
    throw this.table.fault(
      row,
      this.kind,
      `one of ${[...equals, ...others].map(quote).join(', ')}, as in the first rows`,
    );
  }

  private takeSite(id: string, [x, y]: readonly number[], row: Row): void {
    const { table, sites } = this;
    const site = table.sets.describe(table.sets.add(id, row.line), row);
    if (2 * site === sites.length) {
      sites.push(x);
      sites.push(y);
      if (!table.counts(row)) this.idle.add(site);
    } else if (sites.data[2 * site] !== x || sites.data[2 * site + 1] !== y) {
      const remedy = phrase`rename one, or name a column of ids with ${option('setColumn')}`;
      throw table.fault(
        row,
        this.id as SchemaColumn,
        phrase`another id, as an earlier site of that id lies elsewhere: ${remedy}`,
      );
    }
  }

  /** Two villages may share a name. Each still needs a cover, so the later one gets its line as well. */
  private takePlace(name: string, [x, y]: readonly number[], row: Row): void {
    const { places } = this;
    const { elements, notes, isInferred } = this.table;
    const earlier = elements.ids.find(name);
    const isNamesake = earlier >= 0 && (places.data[2 * earlier] !== x || places.data[2 * earlier + 1] !== y);
    const id = isNamesake ? `${name} (${row.place})` : name;
    if (isNamesake && isInferred) {
      const text = phrase`Places that share an id but lie apart are each served: ${example(quote(id))}.`;
      notes.add(guess('namesakes', text, row.line));
    }
    if (2 * elements.describe(elements.add(id, row.line), row) < places.length) return;
    places.push(x);
    places.push(y);
  }

  private pointOf(row: Row): number[] {
    const { table, columns } = this;
    for (const column of columns) table.needCell(row, column);
    if (columns.length === 2) return columns.map((column) => this.coordinate(row, column));
    const cell = row.text(columns[0].index);
    const point = (POSITION.exec(cell)?.slice(1).reverse() ?? POINT.exec(cell)?.slice(1) ?? []).map(Number);
    if (point.length === 2 && point.every(Number.isFinite)) return point;
    throw table.fault(row, columns[0], 'a point such as POINT (4.9 52.4)');
  }

  private coordinate(row: Row, column: SchemaColumn): number {
    const { table, numbers } = this;
    const { role, index } = column;
    if (role === 'x' || role === 'y') {
      const number = numbers.read(row, index);
      if (Number.isFinite(number) && !numbers.amount?.unit) return number;
      throw table.fault(row, column, numbers.objection ?? 'a coordinate: a number with no unit');
    }
    const isLatitude = role === 'latitude';
    const degrees = degreesOf(row.text(index), isLatitude ? 'NS' : 'EW');
    if (isLatitude ? Math.abs(degrees) <= 90 : degrees >= -180 && degrees <= 360) {
      return degrees > 180 ? degrees - 360 : degrees;
    }
    const hint = Number.isNaN(degrees)
      ? ''
      : '. Are the two columns swapped? If they are not in degrees, call them x and y';
    throw table.fault(row, column, `a ${role} in degrees, from ${isLatitude ? '-90 to 90' : '-180 to 180'}${hint}`);
  }
}
