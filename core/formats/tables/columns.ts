// One attempt to give each column of a heading its role.
import { InputError } from '../../base/errors.ts';
import { mismatch, quote } from '../faults.ts';
import type { ReadOptions } from '../options.ts';
import { amountOf } from './amounts.ts';
import type { Row } from './grid.ts';
import type { Heading } from './heading.ts';
import { badCell, columnName, type Kind, type Layout, listed, type Role } from './layout.ts';
import { type NumberStyle, numberStyleOf } from './number-cells.ts';
import { fold, LIKELY_WEIGHTS, TESTS, TIMES, type Vocabulary, WEIGHTS, wordsOf } from './vocabulary.ts';

/** What `--weight-column` is given where there is none. */
export const NO_COLUMN = 'none';

/** Whether a matrix's cells are numbers to compare, and not marks. */
export const readsNumbers = ({ within, atLeast }: ReadOptions): boolean => (within ?? atLeast) !== undefined;

export class Columns {
  readonly heading: Heading;
  readonly options: ReadOptions;
  readonly notes: string[] = [];
  wanted?: Layout['wanted'];
  private readonly roles: (Role | undefined)[];

  constructor(heading: Heading, options: ReadOptions) {
    this.heading = heading;
    this.options = options;
    this.roles = heading.cells.map(() => undefined);
    for (const name of options.ignoreColumns ?? []) this.claim(this.named(name), 'ignored');
    // Claimed here, so that no other role is guessed for them.
    this.claim(this.named(options.valueColumn), 'value');
    this.claim(this.named(options.demandColumn), 'demand');
  }

  /** Gives a column its role, and returns it. -1 is no column. */
  claim(column: number, role: Role): number {
    if (column >= 0) this.roles[column] = role;
    return column;
  }

  /** The first column with this role, or -1. */
  of(role: Role): number {
    return this.roles.indexOf(role);
  }

  /** The columns that have no role yet, with or without a header. */
  rest(): number[] {
    return [...this.roles.keys()].filter((column) => !this.roles[column]);
  }

  /** Those of them that have a header. */
  free(): number[] {
    return this.rest().filter((column) => this.heading.cells[column]);
  }

  name(column: number): string {
    return columnName(this.heading, column);
  }

  /** The position of a header that the user named, or -1. */
  named(name: string | undefined): number {
    if (name === undefined) return -1;
    const { cells } = this.heading;
    const folded = cells.map((cell, column) => fold(cell || `column ${column + 1}`).replace(/\s+/g, ' '));
    return cells.includes(name) ? cells.indexOf(name) : folded.indexOf(fold(name).replace(/\s+/g, ' '));
  }

  /** The same, where it must be there. */
  mustFind(name: string): number {
    const column = this.named(name);
    if (column >= 0) return column;
    const found = listed(this.heading.cells.filter(Boolean).map(quote), undefined, 12);
    throw mismatch(`the columns ${found}`, `one called ${quote(name)}`, this.heading.line);
  }

  /** Whether the whole header is one of `names`. */
  is(column: number, names: Vocabulary): boolean {
    return names.includes(this.heading.stems[column]);
  }

  /** Whether the header, or one of its words, is one of `names`. */
  mentions(column: number, names: Vocabulary): boolean {
    return this.is(column, names) || wordsOf(this.heading.cells[column]).some((word) => names.includes(word));
  }

  /** The column that the user named, or else the free one with the earliest of `names`; or -1. */
  find(names: Vocabulary, named?: string): number {
    if (named !== undefined) return this.named(named);
    const found = this.rest().filter((column) => this.is(column, names));
    const rank = (column: number): number => names.indexOf(this.heading.stems[column]);
    return found.reduce((best, column) => (rank(column) < rank(best) ? column : best), found[0] ?? -1);
  }

  /** A fault in the column, shown at this row or else at the first that has a cell there. */
  fault(column: number, expected: string, row?: Row): InputError {
    const { cells, line } = row ??
      this.heading.rows.find((each) => each.cells[column]) ?? { cells: [], line: this.heading.line };
    return badCell(this.heading, cells[column] ?? '', column, line, expected);
  }

  /** The only one of `candidates`, or -1 if there are none. */
  onlyOne(candidates: readonly number[], what: string, flag: string): number {
    if (candidates.length < 2) return candidates[0] ?? -1;
    const found = listed(candidates.map((column) => this.name(column)));
    const reason = `found the columns ${found}, expected one of ${what}: choose with ${flag}`;
    throw new InputError(reason, { line: this.heading.line });
  }

  /** The free columns that may hold the weights, of the likeliest kind that there is. */
  weightCandidates(): number[] {
    const { heading } = this;
    const free = this.free();
    // Under a longer header, zeros and ones are an element's: "low cost housing".
    const amounts = free.filter((column) => heading.values(column).some((cell) => /[2-9]|\d\d/.test(cell)));
    const numbers = amounts.filter((column) => heading.content(column) === 'numbers');
    const isMoney = (column: number): boolean =>
      /\p{Sc}/u.test(heading.cells[column] + (heading.units[column] ?? '')) ||
      heading.values(column).some((cell) => amountOf(cell)?.currency);
    const isOfTests = heading.stems.some((stem) => TESTS.includes(stem)) && this.options.within === undefined;
    const kinds = [
      free.filter((column) => this.is(column, WEIGHTS)),
      numbers.filter((column) => this.mentions(column, WEIGHTS)),
      numbers.filter((column) => this.mentions(column, LIKELY_WEIGHTS) || (isOfTests && this.mentions(column, TIMES))),
      numbers.filter(
        (column) =>
          isMoney(column) && !this.mentions(column, ['budget', 'revenue', 'income', 'value', 'sale', 'profit']),
      ),
    ];
    return kinds.find((columns) => columns.length > 0) ?? [];
  }

  /** Claims the column of weights, and returns it or -1. */
  claimWeight(): number {
    const { weightColumn, weights } = this.options;
    if (weightColumn === undefined)
      return this.claim(this.onlyOne(this.weightCandidates(), 'weights', '--weight-column'), 'weight');
    // With --weights, it may name a column of that table.
    const mayBeAbsent = weights !== undefined || weightColumn === NO_COLUMN;
    return this.claim(mayBeAbsent ? this.named(weightColumn) : this.mustFind(weightColumn), 'weight');
  }

  /** The outcome. Columns that have no role by now are unused. */
  layout(kind: Kind): Layout {
    const { cells, line, delimiter, rowCount, units, rows, allRows } = this.heading;
    const roles = this.roles.map((role) => role ?? 'unused');
    const styleOf = (from: readonly Row[], ...wanted: Role[]): NumberStyle => {
      const numbers = from.flatMap((row) => row.cells.filter((_, column) => wanted.includes(roles[column])));
      return numberStyleOf(numbers, delimiter, this.options.decimal);
    };
    const weightRows = allRows.filter((row) => !rows.includes(row));
    return {
      ...kind,
      header: { cells, line, delimiter },
      headerRows: rowCount,
      units,
      roles,
      wanted: this.wanted,
      weightStyle: roles.includes('weight') ? styleOf(rows, 'weight') : styleOf(weightRows, 'member'),
      valueStyle: styleOf(rows, 'value', 'demand', 'radius'),
      distanceStyle: styleOf(
        rows,
        'distance',
        'x',
        'y',
        'filter',
        ...(readsNumbers(this.options) ? ['member' as const] : []),
      ),
      notes: this.notes,
    };
  }
}
