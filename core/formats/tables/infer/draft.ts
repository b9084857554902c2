// A schema in the making: the profiled columns, and the roles that they have so far.
import { InputError } from '../../../base/errors.ts';
import { guess, type Note } from '../../../base/notes.ts';
import { listed, option, type Phrase, phrase } from '../../../base/phrase.ts';
import type { Layout, NumberStyle, Reason, Role, SchemaColumn, SchemaRow } from '../../../model/schema.ts';
import { mismatch } from '../../faults.ts';
import type { ReadOptions } from '../../options.ts';
import type { Start } from '../cells/grid.ts';
import { foldHeader, type TextRow } from '../cells/row.ts';
import { badCell, describeHeader, headerOf } from '../faults.ts';
import { confirmOrIgnore, fitsLayout, specOf, type Vocabulary } from '../roles.ts';
import type { Column } from './profile.ts';

/** What the option `weightColumn` is given where there is none. */
export const NO_COLUMN = 'none';

/** The table as inference sees it. */
export interface Sample {
  readonly start: Start & { readonly sheet?: string };
  readonly columns: readonly Column[];
  /** The first rows of data, and the same with those that look like totals. */
  readonly rows: readonly TextRow[];
  readonly allRows: readonly TextRow[];
  /** Whether the header has several rows, and the first holds only one cell. */
  readonly cornerMayBeTitle: boolean;
}

export type Details = Omit<SchemaColumn, 'index' | 'name' | 'role' | 'reason'>;

export interface Claim extends Details {
  readonly column: Column;
  readonly role: Role;
  readonly reason: Reason;
}

export class Draft {
  readonly sample: Sample;
  readonly options: ReadOptions;
  claims: Claim[] = [];
  readonly notes: Note[] = [];
  /** In a matrix: the columns that hold its cells, how those are written, and the rows that are no data. */
  members: ReadonlySet<Column> = new Set();
  cells?: NumberStyle;
  readonly rows: SchemaRow[] = [];

  constructor(sample: Sample, options: ReadOptions) {
    this.sample = sample;
    this.options = options;
  }

  /** Whether numbers are compared with a limit, so that a matrix's cells are numbers and not marks. */
  get comparesNumbers(): boolean {
    return (this.options.within ?? this.options.atLeast) !== undefined;
  }

  /** Gives a column a role, and returns it. */
  claim<Found extends Column | undefined>(column: Found, role: Role, reason: Reason, details?: Details): Found {
    if (column && !this.claims.some((each) => each.column === column && each.role === role)) {
      this.claims.push({ column, role, reason, ...details });
    }
    return column;
  }

  /** Adds to what is known of a column that has its role. */
  refine(column: Column, details: Details): void {
    this.claims = this.claims.map((claim) => (claim.column === column ? { ...claim, ...details } : claim));
  }

  /** An option may name a column for a role that the layout lacks. `amend/unused-options.ts` tells the user. */
  keepRolesOf(layout: Layout): void {
    this.claims = this.claims.filter(({ role }) => fitsLayout(role, layout));
  }

  /** The first column with this role. */
  of(role: Role): Column | undefined {
    return this.claims.find((claim) => claim.role === role)?.column;
  }

  /** The two columns of ids, where each row is a pair. */
  pairIds(): readonly [sets: Column, elements: Column] | undefined {
    const [sets, elements] = [this.of('set') ?? this.of('source'), this.of('element') ?? this.of('target')];
    return sets && elements && [sets, elements];
  }

  claimOf(column: Column): Claim | undefined {
    return this.claims.find((claim) => claim.column === column);
  }

  /** The columns that have no role yet, with or without a header. */
  rest(): Column[] {
    const claimed = new Set(this.claims.map(({ column }) => column));
    return this.sample.columns.filter((column) => !claimed.has(column) && !this.members.has(column));
  }

  /** Those of them that have a header. */
  free(): Column[] {
    return this.rest().filter(({ name }) => name !== '');
  }

  /** The free column whose header is the earliest of `names`. */
  find(names: Vocabulary, among = this.free()): Column | undefined {
    const found = among.filter((column) => column.is(names));
    return found.toSorted((one, other) => names.indexOf(one.stem) - names.indexOf(other.stem))[0];
  }

  /** The column that the user named. */
  named(name: string): Column | undefined {
    const { columns } = this.sample;
    return (
      columns.find((column) => column.name === name) ??
      columns.find((column) => foldHeader(headerOf(column)) === foldHeader(name))
    );
  }

  /** The only one of `candidates`, if there is any. Of two that fit equally, the user must choose. */
  onlyOne(candidates: readonly Column[], role: Role, what: Phrase = `${role}s`): Column | undefined {
    if (candidates.length < 2) return candidates[0];
    const found = listed(candidates.map(({ quoted }) => quoted));
    const none = role === 'weight' ? phrase`, or say ${option('weightColumn', NO_COLUMN)}` : '';
    const remedy = phrase`choose with ${option(specOf(role).option ?? 'ignoreColumns')}${none}`;
    throw new InputError(phrase`found the columns ${found}, expected one of ${what}: ${remedy}`, this.sample.start);
  }

  guess(code: string, text: Phrase, line?: number): void {
    this.notes.push(guess(code, text, line));
  }

  /** Gives a column a role that is a guess. `otherwise` says what would follow from leaving the column out. */
  guessRole(column: Column, role: Role, reason: Reason, reading: string, otherwise: string): void {
    this.guess(`${role} column`, phrase`${reading}; ${confirmOrIgnore(column.quoted, role, otherwise)}.`);
    this.claim(column, role, reason);
  }

  /** A fault in the column, shown at this row or else at the first that has a cell there. */
  fault(column: Column, expected: Phrase, row = column.rows.find((each) => column.cellIn(each) !== '')): InputError {
    const { start } = this.sample;
    return badCell(start, column, { cell: row ? column.cellIn(row) : '', line: (row ?? start).line }, expected);
  }

  /** A fault in the header as a whole. */
  lacks(expected: Phrase): InputError {
    const { columns, start } = this.sample;
    return mismatch(describeHeader(columns.map(({ name }) => name)), expected, start.line);
  }
}
