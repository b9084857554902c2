// Which of a matrix's columns hold its cells, and which describe its rows.
import { option, phrase } from '../../../base/phrase.ts';
import type { Role } from '../../../model/schema.ts';
import { isMark, markOf } from '../cells/marks.ts';
import type { TextRow } from '../cells/row.ts';
import { ROLES } from '../roles.ts';
import type { Draft } from './draft.ts';
import {
  holdsAmounts,
  isMostlyMoney,
  judgeLine,
  type Meaning,
  meaningOf,
  positionOf,
  totalsOf,
} from './matrix-lines.ts';
import { meaningOfRow } from './matrix-rows.ts';
import { statedSide } from './matrix-side.ts';
import { isOfTests } from './measures.ts';
import { findCoordinates } from './points.ts';
import type { Column } from './profile.ts';
import { STATUSES } from './words.ts';

export const holdsMostlyMarks = ({ values, holdsMarks }: Column): boolean =>
  holdsMarks || 2 * values.filter(isMark).length >= values.length;

/** Beside marks, single letters are marks that we do not know, to be refused where they stand. */
const holdsLetters = ({ distinct }: Column): boolean => [...distinct].every((cell) => /^\D$/u.test(cell));

/** Whether the column is of the cells' type. */
export const mayHoldCells = (column: Column, holdsNumbers: boolean): boolean =>
  holdsNumbers ? column.holdsNumbers || column.type === 'empty' : holdsMostlyMarks(column);

/** What the header would mean, if it were no id. */
export function meaningOfColumn(draft: Draft, column: Column, timesAreWeights = isOfTests(draft)): Meaning | undefined {
  if (column.type === 'numbers' && column.is(['value'])) return 'value';
  const isMoney =
    column.type === 'numbers' && (/\p{Sc}/u.test(column.name + column.unitCell) || isMostlyMoney(column.values));
  return meaningOf(column, timesAreWeights) ?? (isMoney ? 'weight' : undefined);
}

/** Such as "Approved" or `is_active`. */
export const isStatus = (column: Column): boolean => column.is(STATUSES) || column.words[0] === 'is';

/** How a column writes yes and no. */
const styleOf = ({ type, values }: Column): string =>
  type === 'words' && /^(true|false)$/i.test(values[0]) ? 'booleans' : type;

/** Yes and no among columns of 0 and 1, and the like, describe the rows. */
function oddOnesOut(candidates: readonly Column[]): Column[] {
  const marked = candidates.filter(({ holdsMarks }) => holdsMarks);
  const counts = new Map<string, number>();
  for (const column of marked) counts.set(styleOf(column), (counts.get(styleOf(column)) ?? 0) + 1);
  const most = Math.max(...counts.values());
  const isOdd = (column: Column): boolean => {
    const count = counts.get(styleOf(column)) ?? 0;
    if (column.mentions(STATUSES)) return count < most || (count === 1 && counts.size > 1);
    return column.type === 'words' && count < most;
  };
  // Several such headers are more likely elements, as the states that tests reach.
  const [status, another] = marked.filter(isStatus);
  const isLoneStatus = !another && marked.length > 2 && (status === marked[0] || status === marked.at(-1));
  return marked.filter((column) => isOdd(column) || (isLoneStatus && column === status));
}

class MatrixColumns {
  private readonly draft: Draft;
  private readonly label?: Column;
  private readonly holdsNumbers: boolean;
  private readonly meanings = new Map<Column, Meaning>();
  /** Of the cells' type, and not shown by their style to be something else. */
  private readonly alike: readonly Column[];

  constructor(draft: Draft, label: Column | undefined, holdsNumbers: boolean) {
    this.draft = draft;
    this.label = label;
    this.holdsNumbers = holdsNumbers;
    // A header that is a row's id too is an id, whatever it says.
    const rowIds = label?.distinct ?? new Set();
    const timesAreWeights = isOfTests(draft);
    const free = draft.free();
    for (const column of free) {
      const meaning = rowIds.has(column.name) ? undefined : meaningOfColumn(draft, column, timesAreWeights);
      if (meaning) this.meanings.set(column, meaning);
    }
    const takesMarksToo = holdsNumbers && draft.options.within === undefined;
    const typed = free.filter(
      (column) =>
        mayHoldCells(column, holdsNumbers) ||
        (holdsNumbers ? takesMarksToo && column.holdsMarks : holdsLetters(column)),
    );
    // Coordinates may stand beside distances. Once the user has said that this is a matrix, x and y are ids.
    const isId = (role: Role): boolean => draft.options.rows !== undefined && (role === 'x' || role === 'y');
    const coordinates = (findCoordinates(draft) ?? []).flatMap(([column, role]) =>
      holdsNumbers && column.type === 'numbers' && !isId(role) ? [column] : [],
    );
    const odd = new Set([...oddOnesOut(typed), ...coordinates].filter(({ name }) => !rowIds.has(name)));
    this.alike = typed.filter((column) => !odd.has(column));
    for (const column of odd) if (!this.meanings.has(column)) this.meanings.set(column, 'remark');
  }

  members(): Set<Column> {
    const { draft, meanings } = this;
    const plain = this.alike.filter((column) => !meanings.has(column));
    const describing = this.describing(plain);
    const sure = this.alike.filter((column) => !describing.has(column));
    const filled = sure.filter(({ type }) => type !== 'empty').map(({ index }) => index);
    // What describes the rows stands before the cells or after them. In between, a column is faulty, and is refused.
    const faulty = draft
      .free()
      .filter((column) => !meanings.has(column) && positionOf(column.index, filled) === 'among');
    return new Set([...sure, ...faulty]);
  }

  /** The columns that are like the cells, and whose headers make them something else all the same. */
  private describing(plain: readonly Column[]): Set<Column> {
    const { draft, holdsNumbers } = this;
    const worded = this.alike.filter((column) => this.meanings.has(column));
    if (worded.length === 0) return new Set();
    // A row of totals need not bear out a column of them.
    const unlabelled = draft.sample.rows.filter(({ cells }) => !meaningOfRow(cells.find(Boolean) ?? ''));
    const rows = unlabelled.length > 0 ? unlabelled : draft.sample.rows;
    const cellsOf = (column: Column): string[] => rows.map((row) => column.cellIn(row));
    const terms = plain.length > 0 ? plain : worded;
    const others = totalsOf(terms.map(cellsOf), rows.length, holdsNumbers);
    const indexes = plain.map(({ index }) => index);
    return new Set(
      worded.filter((column) => {
        const meaning = this.meanings.get(column) as Meaning;
        const line = {
          label: column,
          meaning,
          cells: cellsOf(column),
          position: positionOf(column.index, indexes),
          others,
        };
        const { describes, isGuess } = judgeLine(line, holdsNumbers);
        // A "weight" may be an element's value, and a column of ones may be anybody's costs.
        const mayBeId = meaning === 'weight' && !column.is(['weight']) && line.cells.some((cell) => !markOf(cell));
        const isOutranked = mayBeId && this.costsStandElsewhere();
        return this.settle(column, meaning, describes && !isOutranked, isGuess);
      }),
    );
  }

  /** Whether no column of marks can be the costs: the rows are elements, or a line of amounts holds the costs. */
  private costsStandElsewhere(): boolean {
    const { draft, label, alike } = this;
    if (this.holdsNumbers) return false;
    const rowsAreElements = statedSide(draft, label) === 'element';
    const isColumnOfCosts = (column: Column): boolean =>
      column.type === 'numbers' && !alike.includes(column) && this.meanings.get(column) === 'weight';
    const isRowOfCosts = (row: TextRow): boolean =>
      meaningOfRow(label?.cellIn(row) ?? '') === 'weight' && holdsAmounts(alike.map((column) => column.cellIn(row)));
    return rowsAreElements || draft.free().some(isColumnOfCosts) || draft.sample.allRows.some(isRowOfCosts);
  }

  /** Notes a verdict that is a guess, and returns whether the column describes the rows. */
  private settle(column: Column, meaning: Meaning, isTakenAsWord: boolean, isGuess: boolean): boolean {
    const { draft } = this;
    const isSettled = meaning === 'weight' && draft.options.weightColumn !== undefined;
    const describes = isTakenAsWord && !(isGuess && isSettled && !column.is(ROLES.weight.words));
    if (describes && (meaning === 'total' || meaning === 'summary' || meaning === 'counter' || meaning === 'remark')) {
      draft.claim(column, 'unused', 'shape');
      const what = { total: 'a total', summary: 'a total', counter: 'a count of the rows', remark: 'remarks' }[meaning];
      const remedy = phrase`${option('ignoreColumns', column.quoted)} confirms that. Rename it if it is an id`;
      draft.guess(
        `column ${column.index}`,
        phrase`The column ${column.quoted} is taken for ${what}, and is not used; ${remedy}.`,
      );
    } else if (isGuess && !isSettled) {
      const taken = describes
        ? `holds cells like the others, and is read by its header's word. Rename it if it is an id`
        : 'is taken for an id, as its cells are like the others';
      const naming =
        meaning === 'weight'
          ? phrase`${option('weightColumn', column.quoted)} says that it holds the weights, and `
          : '';
      draft.guess(
        `column ${column.index}`,
        phrase`The column ${column.quoted} ${taken}; ${naming}${option('ignoreColumns', column.quoted)} leaves it out.`,
      );
    }
    return describes;
  }
}

/** Sets `draft.members`. The columns that describe the rows stay free, for their headers to name. */
export function claimMembers(draft: Draft, label: Column | undefined, holdsNumbers: boolean): void {
  draft.members = new MatrixColumns(draft, label, holdsNumbers).members();
  const [first] = draft.members;
  for (const column of draft.members) {
    if (holdsNumbers || !isStatus(column) || label?.distinct.has(column.name)) continue;
    const text = phrase`The column ${column.quoted} is taken for an id, as its cells are like the others; ${option('ignoreColumns', column.quoted)} leaves it out.`;
    draft.guess(`column ${column.index}`, text);
  }
  for (const column of draft.rest()) {
    const isCells = column.type !== 'empty' && column.type !== 'text' && mayHoldCells(column, holdsNumbers);
    if (column.name !== '' || !isCells || !first || column.index < first.index) continue;
    throw draft.fault(column, phrase`a header over that column, or ${option('ignoreColumns', column.quoted)}`);
  }
}
