// What a table's reader notes or refuses only when it has seen all rows: mixed decimal marks or currencies, unused
// columns, rows that it left out. Each range keeps the first cell of every kind, and one reader then sees them all.
import type { ReadOptions } from '../options.ts';
import { EdgeRows } from '../tables/edge-rows.ts';
import type { Cells } from '../tables/grid.ts';
import { columnsWith, type Layout, listed } from '../tables/layout.ts';
import { isBlank } from '../tables/marks.ts';
import { Table } from '../tables/table.ts';
import { weightsOf } from '../tables/table-instance.ts';
import type { Labelled } from './range.ts';

const MAX_EXAMPLES = 3;
/** Stands for the examples in a finding's sentence. */
const EXAMPLES = '\0';

interface Finding {
  readonly kind: string;
  readonly sentence: string;
  readonly examples: string[];
  count: number;
}

type Witness = readonly [cell: string, column: number, line: number];

export interface TableAccount {
  readonly hasSets: boolean;
  readonly findings: readonly Finding[];
  readonly weights: readonly Witness[];
  readonly unused: readonly Witness[];
}

/** Cells of one shape are read by the same rules: they differ only in digits that settle no mark, and are 0 or not. */
function shapeOf(cell: string): string {
  if (/^[1-9]\d*$/.test(cell)) return '';
  const runs = cell.replace(/\d+/g, (run) => `${Number(run[0] !== '0')}${Math.min(run.length, 4)}`);
  return `${runs} ${/^[^eE]*[1-9]/.test(cell)}`;
}

/** The table of one range. */
export class AccountingTable extends Table {
  private readonly found = new Map<string, Finding>();
  private readonly weights = new Map<string, Witness>();
  private readonly unused = new Map<number, Witness>();
  private readonly weightColumn: number;
  private readonly unusedColumns: readonly number[];
  private lastWeight = '';
  private lastTotalLine = 0;

  constructor(layout: Layout, options: ReadOptions) {
    super(layout, options);
    this.weightColumn = layout.roles.indexOf('weight');
    this.unusedColumns = columnsWith(layout, 'unused');
  }

  override note(kind: string, example: string, sentence: (examples: string) => string): void {
    const finding = this.found.get(kind) ?? { kind, sentence: sentence(EXAMPLES), examples: [], count: 0 };
    if (finding.count++ < MAX_EXAMPLES) finding.examples.push(example);
    this.found.set(kind, finding);
  }

  override skipTotal(label: string, line: number): void {
    super.skipTotal(label, line);
    this.lastTotalLine = line;
  }

  /** Call after each row has been taken. */
  witness(cells: Cells, line: number): void {
    for (const column of this.unusedColumns) {
      if (!this.unused.has(column) && !isBlank(cells[column] ?? ''))
        this.unused.set(column, [cells[column], column, line]);
    }
    const weight = cells[this.weightColumn];
    if (!weight || weight === this.lastWeight || line === this.lastTotalLine) return;
    this.lastWeight = weight;
    const shape = shapeOf(weight);
    if (!this.weights.has(shape)) this.weights.set(shape, [weight, this.weightColumn, line]);
  }

  account(): TableAccount {
    return {
      hasSets: this.sets.ids.size > 0,
      findings: [...this.found.values()],
      weights: [...this.weights.values()],
      unused: [...this.unused.values()],
    };
  }
}

/** A finding about an id, unlike one about a row, comes up again in each range that names the id. */
function joinFindings(findings: readonly Finding[]): string {
  const [{ kind, sentence }] = findings;
  const subjectOf = (example: string): string =>
    kind.startsWith('element') ? example.replace(/ on line \d+$/, '') : example;
  const all = findings.flatMap(({ examples }) => examples);
  const subjects = all.map(subjectOf);
  const distinct = all.filter((_, i) => subjects.indexOf(subjects[i]) === i);
  const count = findings.reduce((sum, finding) => sum + finding.count, distinct.length - all.length);
  return sentence.replace(EXAMPLES, () => listed(distinct.slice(0, MAX_EXAMPLES), count));
}

/** The notes of the whole table, from the accounts of its ranges in order. Throws where they contradict each other. */
export function tableNotes(
  { table: layout, format, problem }: Labelled & { readonly table: Layout },
  accounts: readonly TableAccount[],
  options: ReadOptions,
): string[] {
  const table = new Table(layout, options);
  for (const [cell, column, line] of accounts.flatMap(({ weights }) => weights)) {
    table.sets.give('weight', table.sets.add(String(line), line), cell, column, line);
  }
  for (const [cell, column, line] of accounts.flatMap(({ unused }) => unused)) {
    table.unread.checkRow(new Array<string>(column).fill('').concat(cell), line);
  }
  const findings = accounts.flatMap((account) => account.findings);
  for (const kind of new Set(findings.map((finding) => finding.kind))) {
    table.note(kind, '', () => joinFindings(findings.filter((finding) => finding.kind === kind)));
  }
  if (table.sets.ids.size === 0 && accounts.some(({ hasSets }) => hasSets)) table.sets.add('any', 0);
  // Finishing an instance adds the notes on direction and on an empty column of weights.
  if (layout.kind === 'edges') new EdgeRows(table, layout).instance(format, problem);
  else weightsOf(table);
  return table.allNotes();
}
