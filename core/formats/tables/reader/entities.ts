// The sets of a table, or its elements: their ids, and what the rows say of each.
import { IntList, positionsOf, sharedFloats } from '../../../base/arrays.ts';
import { option, type Phrase, phrase } from '../../../base/phrase.ts';
import { NameTable, viewOf } from '../../../model/name-table.ts';
import { type Names, nameOf } from '../../../model/names.ts';
import { columnWith, type SchemaColumn, type TableSchema } from '../../../model/schema.ts';
import { mismatch, quote } from '../../faults.ts';
import type { Row } from '../cells/row.ts';
import { badCell, type NamedColumn, quoteColumn } from '../faults.ts';
import { BatchIds } from './batch-ids.ts';
import { EXPECTED, Fact, type FactName } from './facts.ts';

export class Entities {
  readonly ids = new NameTable();
  /** The line of each set's first row, for an error on a weight that is missing. */
  readonly firstLines = new IntList(0);
  private readonly noun: 'set' | 'element';
  private readonly schema: TableSchema;
  private readonly columns: readonly { readonly column: SchemaColumn; readonly fact: Fact }[];
  private readonly facts: Fact[];
  /** By column. */
  private readonly batches: BatchIds[] = [];

  /** `columns` are those that say something of each. */
  constructor(
    noun: 'set' | 'element',
    schema: TableSchema,
    columns: readonly SchemaColumn[],
    private readonly hasAmounts = false,
  ) {
    this.noun = noun;
    this.schema = schema;
    this.columns = columns.map((column) => ({ column, fact: new Fact(column, hasAmounts) }));
    this.facts = this.columns.map(({ fact }) => fact);
  }

  get size(): number {
    return this.ids.size;
  }

  /** Returns the id's index. */
  add(id: string, line: number): number {
    return this.placed(this.ids.intern(id), line);
  }

  /** The same for the id in a cell. */
  addCell(row: Row, column: number): number {
    this.batches[column] ??= new BatchIds(this.ids, column, this.facts);
    const known = this.batches[column].of(row);
    if (known >= 0) return known;
    const index = this.ids.internBytes(row.view, row.from[column], row.to[column]);
    return this.placed(this.batches[column].learn(row, index), row.line);
  }

  /** Adds the ids that another reader has numbered, and returns the index of each. */
  addAll(names: Names, count: number): Int32Array {
    if (names.kind !== 'text') throw new Error('the ids of a table are text');
    const { start } = names;
    const text = viewOf(names.bytes);
    return new Int32Array(count).map((_, i) => this.placed(this.ids.internBytes(text, start[i], start[i + 1]), 0));
  }

  /** Takes all that the row says of the id with this index, and returns that. */
  describe(index: number, row: Row): number {
    for (let i = 0; i < this.columns.length; i++) this.give(this.columns[i].fact, index, row, this.columns[i].column);
    return index;
  }

  /** The fact with this role, as a matrix's row states it. All the numbers for one role must agree. */
  factOf(stated: Pick<SchemaColumn, 'role' | 'numbers'>): Fact {
    const earlier = this.facts.find(({ name, isYesOrNo }) => name === stated.role && !isYesOrNo);
    return earlier ?? this.facts[this.facts.push(new Fact(stated, this.hasAmounts)) - 1];
  }

  give(fact: Fact, index: number, row: Row, column: NamedColumn): void {
    const value = fact.read(row, column.index);
    if (value === undefined || (!Number.isNaN(value) && fact.give(index, value, row.line))) return;
    const expected = Number.isNaN(value)
      ? (fact.objection ?? `${EXPECTED[fact.name]}, for ${this.noun} ${this.quoted(index)}`)
      : this.earlierFact(fact, index, row, column);
    throw badCell(this.schema, column, { cell: row.text(column.index), line: row.line }, expected);
  }

  /** Undefined if no row has given it. */
  known(name: FactName): Fact | undefined {
    return this.facts.find((fact) => fact.name === name && !fact.isEmpty);
  }

  /** Each id's number, and 1 for those that have none; and which those are. Undefined if none has one. */
  numbers(name: FactName): { values: Float64Array; missing: number[] } | undefined {
    const known = this.known(name);
    if (!known) return undefined;
    const values = sharedFloats(this.size);
    const missing: number[] = [];
    for (let index = 0; index < values.length; index++) {
      values[index] = known.of(index);
      if (!Number.isNaN(values[index])) continue;
      values[index] = 1;
      missing.push(index);
    }
    return { values, missing };
  }

  /** The ids that have a yes in any column of this role, ascending; undefined if there are none. */
  marked(name: 'required' | 'forbidden'): Int32Array | undefined {
    const facts = this.facts.filter((fact) => fact.name === name);
    if (facts.length === 0) return undefined;
    const isMarked = new Uint8Array(this.size).map((_, index) => Number(facts.some((fact) => fact.of(index) === 1)));
    return isMarked.includes(1) ? positionsOf(isMarked) : undefined;
  }

  /** Where other sets have a weight, one that has none was forgotten. */
  refuseMissing(name: FactName, set: number): never {
    throw mismatch(`no ${name} for set ${this.quoted(set)}`, EXPECTED[name], this.firstLines.data[set] || undefined);
  }

  idOf(index: number): string {
    return nameOf(this.ids.names(), index);
  }

  quoted(index: number): string {
    return quote(this.idOf(index));
  }

  private placed(index: number, line: number): number {
    if (this.noun === 'set' && index === this.firstLines.length) this.firstLines.push(line);
    return index;
  }

  /** What a cell that contradicts an earlier row should have held, and what else its column may mean. */
  private earlierFact(fact: Fact, index: number, row: Row, column: NamedColumn): Phrase {
    const words = fact.isYesOrNo ? ['no', 'yes'] : fact.labels.map(quote);
    const earlier = words[fact.of(index)] ?? fact.of(index);
    const place = row.part === undefined ? `line ${fact.lineOf(index)}` : 'an earlier row';
    const expected = `${earlier}, which ${place} gives ${this.noun} ${this.quoted(index)}`;
    const name = quoteColumn(column);
    if (this.schema.layout !== 'pairs' && this.schema.layout !== 'trips') return expected;
    if (fact.name === 'required')
      return phrase`${expected}. If it says which rows count, give ${option('filterColumn', name)}`;
    const ignoring = phrase`if they do not matter, ${option('ignoreColumns', name)}`;
    if (fact.name !== 'weight' || columnWith(this.schema, 'distance')) return phrase`${expected}; ${ignoring}`;
    const asDistances = phrase`If these are distances or times, give ${option('within', 'R')}`;
    const asValues = phrase`if they are the elements' values, ${option('valueColumn', name)}`;
    return phrase`${expected}. ${asDistances}; ${asValues}; ${ignoring}`;
  }
}
