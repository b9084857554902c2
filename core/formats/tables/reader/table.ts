// The strict reader: it follows a schema, and knows no vocabulary. This is what it does in every layout.
import { IntList } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { example, guess, type Note, NoteList } from '../../../base/notes.ts';
import { type Phrase, phrase } from '../../../base/phrase.ts';
import { columnsWith, columnWith, type SchemaColumn, type SchemaRow, type TableSchema } from '../../../model/schema.ts';
import { mismatch, quote } from '../../faults.ts';
import { checkCount } from '../../limits.ts';
import type { ReadOptions } from '../../options.ts';
import { WeightList } from '../../weight-list.ts';
import type { Grid } from '../cells/grid.ts';
import { isBlank } from '../cells/marks.ts';
import type { Totals } from '../cells/numbers.ts';
import { isRecords } from '../cells/records.ts';
import { isRule, type Row, type TakeRow, type TextRow } from '../cells/row.ts';
import { badCell, type NamedColumn, quoteColumn } from '../faults.ts';
import { adviceFor, OF_SETS } from '../roles.ts';
import { Entities } from './entities.ts';
import { RowFilter } from './filter.ts';
import { checkHeader } from './header.ts';
import { type WantedAccount, WantedCells } from './wanted.ts';

/** A row whose shape says that it may be no data. A matrix's comes with its cells, and the totals of the rows above. */
export type OddRow =
  | { readonly label: string; readonly mayBe: 'remark' | 'total' }
  | { readonly label: string; readonly mayBe: 'any'; readonly row: Row; readonly above: Totals };

/** A schema. One that was inferred from the first rows comes with notes, and with a way to judge later odd rows. */
export interface Plan {
  readonly schema: TableSchema;
  readonly notes?: readonly Note[];
  readonly inferRow?: (odd: OddRow, notes: NoteList) => SchemaRow | undefined;
}

/** What the rows of a range showed, besides their ids and pairs. Plain data. */
export interface RowsAccount {
  readonly notes: readonly Note[];
  readonly rows: readonly SchemaRow[];
  readonly rowsLeftOut: number;
  readonly hasRows: boolean;
  /** The part that its first row is in. */
  readonly firstPart?: string;
  readonly wanted: readonly WantedAccount[];
  /** The last row, if it lacks cells. */
  readonly shortRow?: { readonly line: number; readonly place: string; readonly part?: string };
}

/** Reads the rows of one layout. */
export interface RowReader {
  /** Gets the columns that the schema does not list, before the first row. */
  begin?(others: readonly NamedColumn[]): void;
  take(row: Row): void;
}

/** An empty cell would repeat the id above it, and there is none. In a range of a file, it may be in the range before. */
export class NoRowAbove extends InputError {}

/** Whether it matters what each element is worth. */
export const usesValues = ({ cover, budget, capacity, capacityColumn, minimize }: ReadOptions): boolean =>
  (cover ?? capacity ?? capacityColumn) !== undefined || minimize === 'distance' || (budget !== undefined && !minimize);

/** The columns that say something of each element. Values that nobody asked for are passed over. */
export const elementColumns = (schema: TableSchema, options: ReadOptions): SchemaColumn[] =>
  columnsWith(schema, 'value', 'demand').filter(
    ({ role, reason }) => role !== 'value' || reason === 'flag' || schema.layout === 'values' || usesValues(options),
  );

/** The bytes with which a line that is only drawn can start. */
const STARTS_RULE = new Uint8Array(256).map((_, byte) => Number('-+=:|`'.includes(String.fromCharCode(byte))));

export class Table {
  readonly options: ReadOptions;
  readonly sets: Entities;
  readonly elements: Entities;
  /** Element, set, element, set…; or the ends of the edges. */
  readonly items = new IntList();
  /** With `within`, one for each pair of `items`. */
  readonly distances?: WeightList;
  /** The same, where the table has amounts. */
  readonly amounts?: WeightList;
  readonly notes = new NoteList();
  /** The totals, the remarks, and the rows that a filter says do not count. */
  rowsLeftOut = 0;
  /** The plan's, with what the rows have decided since. */
  schema: TableSchema;
  private readonly plan: Plan;
  private readonly rowRoles: Map<string, SchemaRow>;
  private readonly filter: RowFilter;
  private readonly wanted: readonly WantedCells[];
  private readonly headerRows: TextRow[] = [];
  /** The header's first row, since files that were joined end to end repeat it. */
  private repeated?: readonly Buffer[];
  private width = -1;
  /** Up to where the header names columns. */
  private namedWidth = 0;
  private readonly isRagged: boolean;
  private stillEmpty: readonly SchemaColumn[];
  private shortRow: RowsAccount['shortRow'];
  private firstPart?: string;

  constructor(plan: Plan, options: ReadOptions) {
    const { schema } = plan;
    this.plan = plan;
    this.schema = schema;
    this.options = options;
    this.distances = options.within === undefined ? undefined : new WeightList();
    const cellsAreAmounts =
      schema.cells && options.target !== undefined && (options.within ?? options.atLeast) === undefined;
    this.amounts = cellsAreAmounts || columnWith(schema, 'amount') ? new WeightList() : undefined;
    const coordinates = (of: string): SchemaColumn[] => schema.columns.filter((column) => column.of === of);
    const hasAmounts = this.amounts !== undefined || options.hasAmounts;
    this.sets = new Entities('set', schema, [...columnsWith(schema, ...OF_SETS, 'radius'), ...coordinates('set')]);
    this.elements = new Entities(
      'element',
      schema,
      [...elementColumns(schema, options), ...coordinates('element')],
      hasAmounts,
    );
    this.rowRoles = new Map(schema.rows.map((row) => [row.label, row]));
    this.filter = new RowFilter(schema, options);
    this.wanted = columnsWith(schema, 'filter', 'required', 'forbidden')
      .filter(({ equals }) => equals)
      .map((column) => new WantedCells(column));
    this.isRagged = schema.columns.some(({ isRagged }) => isRagged);
    this.stillEmpty = columnsWith(schema, 'empty');
    this.notes.add(...(plan.notes ?? []));
  }

  /** Whether the schema is a guess, and not the user's. */
  get isInferred(): boolean {
    return this.plan.inferRow !== undefined;
  }

  async read(grid: Grid, reader: RowReader): Promise<void> {
    const notes = await grid.scan(this.schema, this.taking(reader));
    if (this.width < 0) throw mismatch('no rows', `a table from line ${this.schema.line} on`);
    this.finish();
    this.notes.add(...notes);
  }

  /** Takes the header's rows, or else the first row of data. A range of a file, which has neither, is given them. */
  begin(headerRows: readonly TextRow[], reader: RowReader): void {
    const { schema } = this;
    const others = checkHeader(schema, headerRows);
    const [{ cells }] = headerRows;
    this.width = Math.max(...headerRows.map((each) => each.cells.length));
    // Columns such as item1, item2, item3 need not all be filled.
    const isOpenEnded = this.isRagged || columnsWith(schema, 'element').length > 1;
    this.namedWidth = isOpenEnded ? 0 : cells.findLastIndex(Boolean) + 1;
    // In an edge list, "u,v" may as well be an edge.
    const mayBeEdge = schema.layout === 'edges' && cells.every((cell) => cell.length < 2);
    if (schema.header.length > 0 && !mayBeEdge && !isRecords(schema))
      this.repeated = cells.map((cell) => Buffer.from(cell));
    reader.begin?.(others);
  }

  /** What to do with each row, from the header's first on. */
  taking(reader: RowReader): TakeRow {
    const mayBeDrawn = !isRecords(this.schema);
    return (row) => {
      const first = row.firstFilled();
      if (mayBeDrawn && STARTS_RULE[row.bytes[row.from[first]]] === 1 && isRule(row.texts())) return;
      if (this.width < 0 && this.takeHeader(row, reader)) return;
      if (this.repeatsHeader(row)) return;
      if (first === 0 && row.firstFilled(1) < 0 && this.leavesOut({ label: row.text(0), mayBe: 'remark' }, row)) return;
      this.checkShape(row);
      for (let i = 0; i < this.wanted.length; i++) this.wanted[i].see(row);
      reader.take(row);
    };
  }

  /** Call after the last row of the whole table. */
  finish(): void {
    this.noteShortRow();
    this.notes.add(...this.wanted.flatMap((cells) => cells.notes()));
  }

  account(): RowsAccount {
    const { notes, rowRoles, rowsLeftOut, shortRow, firstPart, sets, elements } = this;
    const wanted = this.wanted.map((cells) => cells.account());
    return {
      notes: notes.all(),
      rows: [...rowRoles.values()],
      rowsLeftOut,
      shortRow,
      firstPart,
      hasRows: sets.size + elements.size > 0,
      wanted,
    };
  }

  /** Adds what another reader met in the next range of the file. */
  takeAccount({ notes, rows, rowsLeftOut, shortRow, firstPart, hasRows, wanted }: RowsAccount): void {
    if (hasRows && this.shortRow && this.shortRow.part !== firstPart) this.noteShortRow();
    this.notes.add(...notes);
    for (const [i, account] of wanted.entries()) this.wanted[i].takeAccount(account);
    for (const row of rows) this.rowRoles.set(row.label, row);
    this.rowsLeftOut += rowsLeftOut;
    if (hasRows) this.shortRow = shortRow;
  }

  add(first: number, second: number, distance = 0, amount = 1): void {
    this.distances?.push(distance);
    this.amounts?.push(amount);
    checkCount(this.items.length + 2, 'ids');
    this.items.push(first);
    this.items.push(second);
  }

  /** Throws if the row ends before this column. */
  needCell(row: Row, column: NamedColumn): void {
    if (column.index < row.length) return;
    throw mismatch(`only ${quote(row.texts().join(', '))}`, `a cell under ${quoteColumn(column)} too`, row.line);
  }

  needId(row: Row, column: NamedColumn): void {
    this.needCell(row, column);
    if (row.isEmpty(column.index)) throw this.fault(row, column, 'an id');
  }

  /** The index of the id in a cell. If that is empty, it is the one `above`, where the schema allows that. */
  idOrAbove(row: Row, column: SchemaColumn, entities: Entities, above: number): number {
    if (!row.isEmpty(column.index)) return entities.addCell(row, column.index);
    if (!column.fillsDown) this.needId(row, column);
    if (above < 0) throw new NoRowAbove(`found an empty cell under ${quoteColumn(column)}, expected an id`, row);
    const text = phrase`An empty cell under ${quoteColumn(column)} repeats the id above it, as merged cells do: ${example(row.place)}.`;
    this.notes.add(guess(`filled-down ${column.index}`, text, row.line));
    return above;
  }

  fault(row: Row, column: NamedColumn, expected: Phrase): Error {
    return badCell(this.schema, column, { cell: row.text(column.index), line: row.line }, expected);
  }

  /** Whether the row passes the columns that say which rows count. Ask once for each row. */
  counts(row: Row): boolean {
    const counts = this.filter.passes(row);
    if (!counts) this.rowsLeftOut++;
    return counts;
  }

  /** What the schema says of an odd row. Where it was inferred and does not say, inference goes on. */
  roleOf(odd: OddRow): SchemaRow | undefined {
    const listed = this.rowRoles.get(odd.label);
    if (listed) return odd.mayBe === 'any' || odd.mayBe === listed.role ? listed : undefined;
    const inferred = this.plan.inferRow?.(odd, this.notes);
    if (inferred) this.rowRoles.set(inferred.label, inferred);
    return inferred;
  }

  /** Whether the odd row is a total or a remark. */
  leavesOut(odd: OddRow, row: Row): boolean {
    const listed = this.roleOf(odd);
    if (listed) this.leaveOut(listed, row);
    return listed !== undefined;
  }

  leaveOut({ label, role }: SchemaRow, row: Row): void {
    this.rowsLeftOut++;
    if (!this.isInferred || role === 'unused') return;
    const rows = example(`${label === '' ? 'the row' : quote(label)} on ${row.place}`);
    this.notes.add(guess(role, phrase`Left out as a ${role}: ${rows}. Rename any that is an id.`, row.line));
  }

  /** Call after the last row. */
  wholeSchema(): TableSchema {
    return { ...this.schema, rows: [...this.rowRoles.values()] };
  }

  /** Returns whether the row is part of the header. */
  private takeHeader(row: Row, reader: RowReader): boolean {
    const { headerRows, schema } = this;
    headerRows.push({ cells: row.texts(), line: row.line });
    if (headerRows.length >= schema.header.length) this.begin(headerRows, reader);
    return schema.header.length > 0;
  }

  private repeatsHeader(row: Row): boolean {
    const { repeated } = this;
    if (!repeated) return false;
    for (let column = 0; column < repeated.length; column++) if (!row.holds(column, repeated[column])) return false;
    return true;
  }

  /** A file whose last row lacks cells may have been cut short. */
  private noteShortRow(): void {
    if (!this.shortRow) return;
    const { line, place } = this.shortRow;
    const text = `The last row, on ${place}, has fewer cells than the header: the file may be cut short.`;
    this.notes.add(guess('short-row', text, line));
  }

  private checkShape(row: Row): void {
    this.firstPart ??= row.part;
    if (this.shortRow && this.shortRow.part !== row.part) this.noteShortRow();
    this.shortRow = row.length < this.namedWidth ? { line: row.line, place: row.place, part: row.part } : undefined;
    if (row.length > this.width && !this.isRagged) this.checkStrayCells(row);
    for (let i = 0; i < this.stillEmpty.length; i++) {
      const column = this.stillEmpty[i];
      if (row.isEmpty(column.index) || isBlank(row.text(column.index))) continue;
      const name = quoteColumn(column);
      const cell = `${quote(row.text(column.index))} on ${row.place}`;
      const text = phrase`The column ${name} is not used, though it holds ${cell}: give ${adviceFor(name, [])}.`;
      this.notes.add(guess(`unused ${column.index}`, text, row.line));
      this.stillEmpty = this.stillEmpty.toSpliced(i--, 1);
    }
  }

  /** Cells beyond the last column most often come from a delimiter in an id or a weight that is not in quotes. */
  private checkStrayCells(row: Row): void {
    const { delimiter } = this.schema;
    const stray = row.firstFilled(this.width);
    if (stray < 0) return;
    if (delimiter !== undefined) {
      const expected = `${this.width}: a cell that holds ${quote(delimiter)} needs quotes`;
      throw mismatch(`${row.length} cells in ${quote(row.texts().join(delimiter))}`, expected, row.line);
    }
    const cells = example(`${quote(row.text(stray))} on ${row.place}`);
    this.notes.add(guess('stray-cells', phrase`Cells to the right of the table are not used: ${cells}.`, row.line));
  }
}
