// The rows of a matrix that are no data: totals, and those that describe the columns, as a row of costs does.
import { guess, type Note } from '../../../base/notes.ts';
import { option, phrase } from '../../../base/phrase.ts';
import type { Role, SchemaRow } from '../../../model/schema.ts';
import { mismatch, quote } from '../../faults.ts';
import { isBlank } from '../cells/marks.ts';
import type { Totals } from '../cells/numbers.ts';
import { fold, type TextRow } from '../cells/row.ts';
import { type Plan, usesValues } from '../reader/table.ts';
import { specOf } from '../roles.ts';
import { type Draft, NO_COLUMN } from './draft.ts';
import {
  bearsOut,
  holdsAmounts,
  judgeLine,
  type Line,
  type Meaning,
  meaningOf,
  positionOf,
  qualifies,
  SUM,
  totalsOf,
} from './matrix-lines.ts';
import { numberStyleOf, styleOfIdleValues } from './number-style.ts';
import type { Column } from './profile.ts';
import { demandIsAmount } from './worded.ts';
import { Heading } from './words.ts';

const LONGEST_LABEL = 30;
const ONE = '1'.charCodeAt(0);
/** A label of several words means something only if it is about one of these, as "Fixed cost" and `cost_eur` are. */
const HEAD_NOUNS = ['cost', 'price', 'time', 'needed', 'required', 'population', 'total'];

/** What a row's label would mean, if it were no id. */
export function meaningOfRow(label: string): Meaning | undefined {
  if (label.length > LONGEST_LABEL || /^[^([]*\d/.test(label)) return undefined;
  const heading = new Heading(label);
  const meaning = meaningOf(heading, true);
  if (meaning === 'counter' || meaning === 'remark') return undefined;
  const { nouns } = heading;
  const isJoined = nouns.length > 1 && meaning !== 'total' && !meaningOf(new Heading(heading.stem));
  if (!isJoined) return meaning;
  const [first, second] = nouns;
  const isQualified = HEAD_NOUNS.includes(first) && qualifies(second);
  return isQualified || (nouns.length === 2 && HEAD_NOUNS.includes(second)) ? meaning : undefined;
}

/** A row that is no data, before it is known which way round the matrix is. */
export interface DescribingRow {
  readonly row: TextRow;
  readonly meaning: Meaning | 'most';
}

/** The options that name a column may name a row instead, where that is what describes the sets or the elements. */
function flaggedRows(draft: Draft): Map<string, DescribingRow['meaning']> {
  const roles = (['weight', 'value', 'demand', 'required', 'forbidden', 'capacity', 'most'] as const).filter(
    (role) => !draft.of(role),
  );
  const named = roles.flatMap((role) =>
    [draft.options[`${role}Column`] ?? []]
      .flat()
      .flatMap((name) => (name === NO_COLUMN ? [] : [[fold(name), role] as const])),
  );
  return new Map(named);
}

export class MatrixRowJudge {
  private readonly draft: Draft;
  private readonly label: Column;
  private readonly members: readonly Column[];
  private readonly headers: ReadonlySet<string>;
  private readonly holdsNumbers: boolean;
  private readonly flagged: ReadonlyMap<string, DescribingRow['meaning']>;

  constructor(draft: Draft, label: Column, holdsNumbers: boolean) {
    this.draft = draft;
    this.label = label;
    this.members = [...draft.members].sort((one, other) => one.index - other.index);
    this.headers = new Set(this.members.map(({ name }) => name));
    this.holdsNumbers = holdsNumbers;
    this.flagged = flaggedRows(draft);
  }

  /** Those among the sample's rows. */
  inSample(): DescribingRow[] {
    const { allRows } = this.draft.sample;
    const isOdd = (row: TextRow): boolean =>
      this.mayDescribe(this.label.cellIn(row), () => holdsAmounts(this.cellsOf(row)));
    const odd = new Set(allRows.filter(isOdd));
    if (odd.size === 0) return [];
    const plain = allRows.flatMap((row, index) => (odd.has(row) ? [] : [index]));
    const cells = plain.map((index) => this.cellsOf(allRows[index]));
    const others = totalsOf(cells, this.members.length, this.holdsNumbers);
    return allRows.flatMap((row, index) =>
      odd.has(row) ? (this.judge(row, positionOf(index, plain), others, this.draft.notes) ?? []) : [],
    );
  }

  /** Judges each later row by the totals of those above it. Such rows stand at the end of a table. */
  pastSample(bySet: boolean): Plan['inferRow'] {
    const judged = new Set(this.draft.sample.allRows.map((row) => this.label.cellIn(row)));
    return (odd, list) => {
      if (odd.mayBe !== 'any' || judged.has(odd.label)) return undefined;
      const { label, row, above } = odd;
      const hasAmounts = (): boolean =>
        this.members.some(
          ({ index }) =>
            row.sizeOf(index) > 0 &&
            (row.sizeOf(index) > 1 || row.bytes[row.from[index]] > ONE) &&
            holdsAmounts([row.text(index)]),
        );
      if (!this.mayDescribe(label, hasAmounts)) return undefined;
      const notes: Note[] = [];
      const found = this.judge({ cells: row.texts(), line: row.line }, 'after', above, notes);
      const entry = found && this.entryOf(found, bySet, notes);
      list.add(...notes);
      return entry;
    };
  }

  /** A quick test. A label that heads a column too is an id, whatever it says. */
  private mayDescribe(label: string, hasAmounts: () => boolean): boolean {
    if (this.headers.has(label)) return false;
    if (label === '' || meaningOfRow(label) || this.flaggedMeaning(label)) return true;
    return !this.holdsNumbers && hasAmounts();
  }

  private judge(row: TextRow, position: Line['position'], others: Totals, notes: Note[]): DescribingRow | undefined {
    const { holdsNumbers } = this;
    const label = this.label.cellIn(row);
    const cells = this.cellsOf(row);
    const flagged = this.flaggedMeaning(label);
    if (flagged) return { row, meaning: flagged };
    const meaning = meaningOfRow(label || (row.cells.find(Boolean) ?? ''));
    if (!meaning) {
      const isTotal =
        bearsOut({ cells, others }, SUM, holdsNumbers) || (label === '' && !holdsNumbers && holdsAmounts(cells));
      return isTotal && others.count.some((count) => count > 1) ? { row, meaning: 'total' } : undefined;
    }
    if (meaning === 'weight' && !holdsNumbers && !holdsAmounts(cells)) return undefined;
    // A set has a weight of its own, where the others have one.
    const weight = this.weightCell(row);
    if (weight === '' && meaning === 'total') return { row, meaning };
    if (weight && meaning !== 'total' && meaning !== 'summary' && !holdsAmounts(holdsNumbers ? [] : cells))
      return undefined;
    const { describes, isGuess } = judgeLine(
      { label: new Heading(label), meaning, cells, position, others },
      holdsNumbers,
    );
    if (describes) return { row, meaning };
    const text = `The row ${quote(label)} on line ${row.line} is taken for an id, as its cells are like the others. Delete it if it is none.`;
    if (isGuess) notes.push(guess(`row ${label}`, text, row.line));
    return undefined;
  }

  /** The row's entry in the schema. `bySet` says that the other rows are sets. */
  entryOf({ row, meaning }: DescribingRow, bySet: boolean, notes: Note[]): SchemaRow {
    const label = this.label.cellIn(row);
    if (meaning === 'total' || meaning === 'summary') return { label, role: 'total', reason: 'shape' };
    const isFlagged = this.flaggedMeaning(label) !== undefined;
    const role = isFlagged ? (meaning as Role) : this.roleOf(row, meaning as Meaning, bySet);
    if (isFlagged && (specOf(role).owner === 'set') === bySet) {
      const [have, need] = bySet ? ['element', 'sets'] : ['set', 'elements'];
      const found = phrase`${option(`${role}Column`, quote(label))}, a row with a cell for each ${have}`;
      throw mismatch(found, `a column, as the rows are the ${need}`, row.line);
    }
    const isUsed = role !== 'unused' && (role !== 'value' || usesValues(this.draft.options));
    const fact = role === 'required' || role === 'forbidden' ? `being ${role}` : role;
    const reading = isUsed ? `is read as each column's ${fact}` : 'describes the columns, and is not used';
    const naming = isUsed ? phrase`${option(`${role}Column`, quote(label))} confirms that. ` : '';
    const text = phrase`The row ${quote(label)} on line ${row.line} ${reading}. ${naming}Rename it if it is an id.`;
    if (!isFlagged) notes.push(guess(`row ${label}`, text, row.line));
    const reason = isFlagged ? 'flag' : 'word';
    const holdsNumbers = specOf(role).type === 'numbers';
    const numbers = holdsNumbers
      ? { numbers: styleOfIdleValues(this.draft, role, reason) ?? numberStyleOf(this.draft, [row], this.members) }
      : {};
    return { label, role, reason, ...numbers };
  }

  private roleOf(row: TextRow, meaning: Meaning, bySet: boolean): Role {
    const { draft, label } = this;
    const { options } = draft;
    const cells = this.cellsOf(row);
    if (meaning === 'capacity' || meaning === 'budget') {
      const remedy =
        meaning === 'budget'
          ? phrase`give it with ${option('budget', 'B')}, and delete the row`
          : phrase`give ${option('capacityColumn', quote(label.cellIn(row)))} if each set serves at most that much, or delete the row`;
      const column = this.members[cells.findIndex((cell) => !isBlank(cell))] ?? label;
      throw draft.fault(column, phrase`no ${meaning} in the row ${quote(label.cellIn(row))}: ${remedy}`, row);
    }
    if (!bySet) {
      if (meaning === 'weight') return options.weightColumn === undefined ? 'weight' : 'unused';
      return meaning === 'required' || meaning === 'forbidden' ? meaning : 'unused';
    }
    const isAmount = demandIsAmount(draft, new Heading('demand'), cells);
    if (meaning === 'required' || (meaning === 'demand' && !isAmount)) return 'demand';
    return meaning === 'forbidden' || options.valueColumn !== undefined ? 'unused' : 'value';
  }

  private flaggedMeaning(label: string): DescribingRow['meaning'] | undefined {
    return this.flagged.size > 0 ? this.flagged.get(fold(label)) : undefined;
  }

  private cellsOf(row: TextRow): string[] {
    return this.members.map((column) => column.cellIn(row));
  }

  /** Undefined if no column holds weights. */
  private weightCell(row: TextRow): string | undefined {
    return this.draft.of('weight')?.cellIn(row);
  }
}
