// The rows of a second table: ids, each with a weight, a value or a demand.
import { columnsWith, type SchemaColumn } from '../../../model/schema.ts';
import { mismatch, quote } from '../../faults.ts';
import type { FindName } from '../../name-finder.ts';
import type { Row } from '../cells/row.ts';
import type { Entities } from './entities.ts';
import type { RowReader, Table } from './table.ts';

export class ListingRows implements RowReader {
  readonly entities: Entities;
  private readonly table: Table;
  private readonly id: SchemaColumn;
  private readonly number?: SchemaColumn;
  private readonly find: FindName;

  /** `find` looks an id up in the instance. */
  constructor(table: Table, find: FindName) {
    this.table = table;
    this.find = find;
    [this.id] = columnsWith(table.schema, 'set', 'element');
    [this.number] = columnsWith(table.schema, 'weight', 'value', 'demand');
    this.entities = this.id.role === 'set' ? table.sets : table.elements;
  }

  take(row: Row): void {
    const { table, entities, id, number } = this;
    const label = row.text(id.index) || row.text(row.firstFilled());
    if (this.find(label) < 0 && table.leavesOut({ label, mayBe: 'total' }, row)) return;
    if (row.isEmpty(id.index) || (number && row.isEmpty(number.index))) {
      const expected = number ? `an id and a ${number.role}` : 'an id';
      throw mismatch(quote(row.texts().join(table.schema.delimiter ?? ',')), expected, row.line);
    }
    entities.describe(entities.addCell(row, id.index), row);
  }
}
