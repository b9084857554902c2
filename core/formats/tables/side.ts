// The sets of a table, or its elements: their ids, and what the rows say of each.
import { IntList, positionsOf, sharedFloats } from '../../base/arrays.ts';
import { NameTable } from '../../model/name-table.ts';
import { nameOf } from '../../model/names.ts';
import { mismatch, quote } from '../faults.ts';
import { EXPECTED, FactCells, type FactName, Facts } from './facts.ts';
import type { Cells } from './grid.ts';
import { badCell, columnName, columnsWith, type Layout } from './layout.ts';

const FACTS_OF = { set: ['weight', 'radius', 'required', 'forbidden'], element: ['value', 'demand'] } as const;

export class Side {
  readonly ids = new NameTable();
  private readonly noun: 'set' | 'element';
  private readonly layout: Layout;
  private readonly facts = new Map<FactName, { readonly known: Facts; readonly cells: FactCells }>();
  /** The columns that say something of this side. */
  private readonly columns: readonly number[];
  /** The line of each id's first row, kept where a weight may turn out to be missing. */
  private readonly lines?: IntList;
  private lastId = '';
  private lastIndex = -1;

  constructor(noun: 'set' | 'element', layout: Layout) {
    this.noun = noun;
    this.layout = layout;
    this.columns = columnsWith(layout, ...FACTS_OF[noun]);
    if (noun === 'set' && (this.columns.length > 0 || layout.kind === 'matrix')) this.lines = new IntList();
  }

  /** Returns the id's index. */
  add(id: string, line: number): number {
    if (id !== this.lastId) this.lastIndex = this.ids.intern(id);
    this.lastId = id;
    if (this.lines?.length === this.lastIndex) this.lines.push(line);
    return this.lastIndex;
  }

  /** Adds the id, with all that its row says of it. */
  addRow(id: string, cells: Cells, line: number): number {
    const index = this.add(id, line);
    for (const column of this.columns) {
      if (cells[column]) this.give(this.layout.roles[column] as FactName, index, cells[column], column, line);
    }
    return index;
  }

  give(name: FactName, index: number, cell: string, column: number, line: number): void {
    const { known, cells } = this.factsNamed(name);
    const { header } = this.layout;
    const value = cells.read(cell, line);
    if (Number.isNaN(value)) {
      const expected = cells.objection ?? `${EXPECTED[name]}, for ${this.noun} ${this.quoted(index)}`;
      throw badCell(header, cell, column, line, expected);
    }
    if (known.give(index, value, line)) return;
    const earlier = EXPECTED[name] === 'yes or no' ? ['no', 'yes'][known.of(index)] : known.of(index);
    const expected = `${earlier}, which line ${known.lineOf(index)} gives ${this.noun} ${this.quoted(index)}`;
    throw badCell(header, cell, column, line, expected + this.remedyForConflict(name, column));
  }

  /** The unit that the cells of this fact name, if they do. */
  unitOf(name: FactName): string | undefined {
    return this.facts.get(name)?.cells.unit;
  }

  known(name: FactName): Facts | undefined {
    return this.facts.get(name)?.known;
  }

  /** Each id's number, and 1 for those that have none; and which those are. Undefined if none has one. */
  numbers(name: FactName): { values: Float64Array; missing: number[] } | undefined {
    const known = this.known(name);
    if (!known) return undefined;
    const values = sharedFloats(this.ids.size);
    const missing: number[] = [];
    for (let index = 0; index < values.length; index++) {
      values[index] = known.of(index);
      if (!Number.isNaN(values[index])) continue;
      values[index] = 1;
      missing.push(index);
    }
    return { values, missing };
  }

  /** The ids that have a yes, ascending; undefined if there are none. */
  marked(name: 'required' | 'forbidden'): Int32Array | undefined {
    const known = this.known(name);
    const marked = known && positionsOf(new Uint8Array(this.ids.size).map((_, index) => Number(known.of(index) === 1)));
    return marked?.length ? marked : undefined;
  }

  /** Where other sets have a weight, one that has none was forgotten. */
  refuseMissing(name: FactName, set: number): never {
    throw mismatch(`no ${name} for set ${this.quoted(set)}`, EXPECTED[name], this.lines?.data[set]);
  }

  quoted(index: number): string {
    return quote(nameOf(this.ids.names(), index));
  }

  /** Call after the last row. Returns notes. */
  finish(): string[] {
    return [...this.facts.values()].flatMap(({ cells }) => cells.finish());
  }

  private factsNamed(name: FactName): { readonly known: Facts; readonly cells: FactCells } {
    let facts = this.facts.get(name);
    if (!facts) {
      const style = name === 'weight' ? this.layout.weightStyle : this.layout.valueStyle;
      facts = { known: new Facts(), cells: new FactCells(name, style) };
      this.facts.set(name, facts);
    }
    return facts;
  }

  private remedyForConflict(name: FactName, column: number): string {
    const { kind, header, roles } = this.layout;
    if (kind !== 'pairs' || (name === 'weight' && roles.includes('distance'))) return '';
    const quoted = columnName(header, column);
    if (name === 'weight')
      return `. If these are distances or times, give --within R; if they are the elements' values, --value-column ${quoted}`;
    return name === 'required' ? `. If it says which rows count, give --filter-column ${quoted}` : '';
  }
}
