// What a table's rows add up to, and the checks that rows of every kind pass.

import { IntList } from '../../base/arrays.ts';
import { isGraphProblem } from '../build.ts';
import { mismatch, quote } from '../faults.ts';
import { checkCount } from '../limits.ts';
import type { ReadOptions } from '../options.ts';
import { isNumber } from './amounts.ts';
import type { Cells, Grid, Opening, TakeRow } from './grid.ts';
import { badCell, columnName, columnsWith, type Layout, listed } from './layout.ts';
import { isDigitMark, isMissing, markOf } from './marks.ts';
import { NumberCells } from './number-cells.ts';
import { isRemark, isRule, repeats } from './row-kinds.ts';
import { Side } from './side.ts';
import { UnreadCells } from './unread-cells.ts';
import { fold } from './vocabulary.ts';

const MAX_EXAMPLES = 3;

/** Something that several rows may show, and that gets one note. */
interface Finding {
  readonly examples: string[];
  count: number;
  readonly sentence: (examples: string) => string;
}

export class Table {
  readonly layout: Layout;
  readonly options: ReadOptions;
  readonly sets: Side;
  readonly elements: Side;
  readonly unread: UnreadCells;
  /** Element, set, element, set…; or the ends of the edges. */
  readonly items = new IntList();
  readonly notes: string[];
  /** Whether a matrix may hold any numbers: with `--at-least`, or as the weights of a graph's edges. */
  readonly readsAmounts: boolean;
  private readonly amounts: NumberCells;
  private readonly filters: readonly number[];
  private readonly findings = new Map<string, Finding>();

  constructor(layout: Layout, options: ReadOptions) {
    this.layout = layout;
    this.options = options;
    this.sets = new Side('set', layout);
    this.elements = new Side('element', layout);
    this.unread = new UnreadCells(layout);
    this.notes = [...layout.notes];
    this.readsAmounts = options.atLeast !== undefined || isGraphProblem(options.problem);
    this.amounts = new NumberCells(layout.distanceStyle);
    this.filters = columnsWith(layout, 'filter');
  }

  add(first: number, second: number): void {
    checkCount(this.items.length + 2, 'ids');
    this.items.push(first);
    this.items.push(second);
  }

  cell(cells: Cells, column: number, line: number): string {
    if (column < cells.length) return cells[column];
    throw mismatch(
      `only ${quote(cells.join(', '))}`,
      `a cell under ${columnName(this.layout.header, column)} too`,
      line,
    );
  }

  id(cells: Cells, column: number, line: number): string {
    const id = this.cell(cells, column, line);
    if (id === '') throw this.fault(cells, column, line, 'an id');
    return id;
  }

  fault(cells: Cells, column: number, line: number, expected: string): Error {
    return badCell(this.layout.header, cells[column] ?? '', column, line, expected);
  }

  /** Whether the row passes each column that says which rows count. */
  counts(cells: Cells, line: number): boolean {
    for (const column of this.filters) if (!this.passes(cells, column, line)) return false;
    return true;
  }

  /** Whether the cell says yes, or holds a number that is large enough; undefined if it says nothing of the kind. */
  markIn(cells: Cells, column: number, line: number, takesAmounts = this.readsAmounts): boolean | undefined {
    const { atLeast } = this.options;
    const cell = this.cell(cells, column, line);
    const mark = markOf(cell);
    if (!takesAmounts || (mark !== undefined && (atLeast === undefined || !isDigitMark(cell)))) return mark;
    const amount = this.amounts.read(cell, line);
    if (Number.isNaN(amount)) return isMissing(cell) ? false : undefined;
    return atLeast === undefined ? amount > 0 : amount >= atLeast;
  }

  /** Records one more example of a kind of finding. */
  note(kind: string, example: string, sentence: Finding['sentence']): void {
    const finding = this.findings.get(kind) ?? { examples: [], count: 0, sentence };
    if (finding.count++ < MAX_EXAMPLES) finding.examples.push(example);
    this.findings.set(kind, finding);
  }

  skipTotal(label: string, line: number): void {
    const example = `${label ? quote(label) : 'the row'} on line ${line}`;
    this.note('total', example, (rows) => `Left out as a total: ${rows}. Rename any that is an id.`);
  }

  noteRepeat(column: number, line: number): void {
    const name = columnName(this.layout.header, column);
    this.note(
      `blank ${column}`,
      String(line),
      (lines) => `A blank under ${name} repeats the id above it, as merged cells do: line ${lines}.`,
    );
  }

  /** Hands `take` each row of data. */
  async readRows(grid: Grid, opening: Opening, take: TakeRow): Promise<void> {
    const { layout } = this;
    const width = layout.kind === 'pairs' && layout.isRagged ? Number.POSITIVE_INFINITY : layout.header.cells.length;
    // In an edge list, "u,v" may as well be an edge.
    const mayRepeat =
      layout.headerRows > 0 && !(layout.kind === 'edges' && opening.cells.every((cell) => cell.length < 2));
    const header = opening.cells;
    let toSkip = layout.headerRows;
    const notes = await grid.forEachRow(opening, (cells, line) => {
      if (isRule(cells)) return;
      if (toSkip > 0) {
        toSkip--;
        return;
      }
      if (mayRepeat && repeats(header, cells)) return;
      if (isRemark(cells)) {
        this.note('remark', `${quote(cells[0])} on line ${line}`, (rows) => `Left out as a remark: ${rows}.`);
        return;
      }
      if (cells.length > width) this.checkWidth(cells, line);
      take(cells, line);
      this.unread.checkRow(cells, line);
    });
    this.notes.push(...notes);
  }

  /** Call after the last row. */
  allNotes(): string[] {
    const findings = [...this.findings.values()].map(({ examples, count, sentence }) =>
      sentence(listed(examples, count)),
    );
    const numbers = [this.sets, this.elements, this.amounts].flatMap((cells) => cells.finish());
    return [...new Set([...this.notes, ...this.unread.notes(), ...findings, ...numbers])];
  }

  private passes(cells: Cells, column: number, line: number): boolean {
    const { wanted, header } = this.layout;
    if (wanted?.column === column) return fold(cells[column] ?? '') === wanted.cell;
    const takesAmounts =
      (this.options.filterColumn ?? this.options.atLeast) !== undefined || /hit|count/i.test(header.cells[column]);
    const mark = this.markIn(cells, column, line, takesAmounts);
    if (mark !== undefined) return mark;
    const remedy = isNumber(cells[column])
      ? '--at-least N counts the rows with N or more'
      : `--filter-column ${quote(`${header.cells[column]}=${cells[column]}`)} counts the rows that say so`;
    throw this.fault(cells, column, line, `yes or no, or 1 or 0: ${remedy}`);
  }

  /** Cells beyond the last column most often come from a delimiter in an id or a weight that is not in quotes. */
  private checkWidth(cells: Cells, line: number): void {
    const { cells: header, delimiter } = this.layout.header;
    const stray = cells.findIndex((cell, column) => column >= header.length && cell !== '');
    if (stray < 0) return;
    if (delimiter === '')
      this.note(
        'beside',
        `${quote(cells[stray])} on line ${line}`,
        (all) => `Cells to the right of the table are not used: ${all}.`,
      );
    else {
      const expected = `${header.length}: a cell that holds ${quote(delimiter)} needs quotes`;
      throw mismatch(`${cells.length} cells in ${quote(cells.join(delimiter))}`, expected, line);
    }
  }
}
