// Watches the columns that do not enter the instance, so that whatever they hold is refused or noted.
import { Facts } from './facts.ts';
import type { Cells } from './grid.ts';
import { badCell, columnName, columnsWith, type Layout, listed } from './layout.ts';
import { isBlank, markOf } from './marks.ts';

/** A column of yes and no. If it is the same in all of a set's rows, or of an element's, it describes those. */
interface Flag {
  readonly column: number;
  ofSets?: Facts;
  ofElements?: Facts;
}

export class UnreadCells {
  private readonly layout: Layout;
  /** The columns that have held nothing so far. */
  private empty: number[];
  private readonly unused: number[] = [];
  private readonly flags: Flag[];

  constructor(layout: Layout) {
    this.layout = layout;
    this.empty = columnsWith(layout, 'unused', 'capacity', 'budget', 'blank');
    this.flags = columnsWith(layout, 'flag').map((column) => ({
      column,
      ofSets: new Facts(),
      ofElements: new Facts(),
    }));
  }

  checkRow(cells: Cells, line: number): void {
    for (const column of this.empty) {
      if (!cells[column] || isBlank(cells[column])) continue;
      this.refuse(cells[column], column, line);
      this.unused.push(column);
      this.empty = this.empty.filter((other) => other !== column);
    }
  }

  checkPair(set: number, element: number, cells: Cells, line: number): void {
    for (const flag of this.flags) {
      const cell = cells[flag.column] ?? '';
      const mark = Number(markOf(cell) === true);
      if (flag.ofSets?.give(set, mark, line) === false) flag.ofSets = undefined;
      if (flag.ofElements?.give(element, mark, line) === false) flag.ofElements = undefined;
      if (flag.ofSets || flag.ofElements) continue;
      const name = columnName(this.layout.header, flag.column);
      const remedy = `--filter-column ${name} if only the rows with a yes count, or --ignore-columns ${name} if all do`;
      throw badCell(this.layout.header, cell, flag.column, line, `to be told what this says of each pair: ${remedy}`);
    }
  }

  notes(): string[] {
    const { header, kind } = this.layout;
    const notes = this.flags.map(({ column }) => {
      const name = columnName(header, column);
      const isKept = /exist|current|built|fixed/i.test(name);
      const use = isKept
        ? 'call the column "required" if those sets must be chosen'
        : `with --filter-column ${name}, only the rows with a yes would count`;
      const remedy = kind === 'listing' ? '' : `; ${use}`;
      return `The yes and no under ${name} are not used${remedy}.`;
    });
    if (this.unused.length === 0) return notes;
    const names = this.unused.sort((one, other) => one - other).map((column) => columnName(header, column));
    const subject =
      names.length === 1 ? `The column ${names[0]} is` : `The columns ${listed(names, undefined, 10)} are`;
    const isUnweighed = kind === 'points' && !this.layout.roles.includes('weight') && this.layout.roles.includes('set');
    return [
      ...notes,
      `${subject} not used; ${isUnweighed ? '--weight-column names a column of weights, and ' : ''}--ignore-columns confirms that.`,
    ];
  }

  private refuse(cell: string, column: number, line: number): void {
    const { header, roles } = this.layout;
    const ignoring = `--ignore-columns ${columnName(header, column)}`;
    const expected = {
      capacity: `no capacity: a set serves all that it holds, and limits on that are not solved. If they never bind, add ${ignoring}`,
      budget: `no budget in a column: give the total with --budget B, or if it does not matter, add ${ignoring}`,
      blank: `a header over that column, or ${ignoring}`,
    }[roles[column] as string];
    if (expected) throw badCell(header, cell, column, line, expected);
  }
}
