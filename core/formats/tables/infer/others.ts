// The columns that are left once a table's ids and weights are found. Each is used, refused or noted.
import { listed, option, type Phrase, phrase } from '../../../base/phrase.ts';
import { type Layout, ROLE_NAMES, type Role } from '../../../model/schema.ts';
import { quote } from '../../faults.ts';
import { SAMPLE_ROWS } from '../cells/grid.ts';
import { adviceFor, fitsLayout, type Owner, ROLES, specOf } from '../roles.ts';
import { type Draft, NO_COLUMN } from './draft.ts';
import type { Column } from './profile.ts';
import { claimByWord, isFilter } from './worded.ts';
import { COUNTERS, LOCKS, NEGATIONS } from './words.ts';

/** What a column of outcomes says of a row that should not count. */
const BAD_OUTCOME =
  /^(fail(ed|ure)?|error|skipped|survived|missed|den(y|ied)|closed|inactive|disabled|rejected|revoked|blocked|cancell?ed|obsolete|un(available|reachable)|(no|not|out of)[ _-]\w+|zero_results)$/i;
const MOST_OUTCOMES = 6;
const MOST_ADVISED = 4;
/** A column that is filled in fewer of the rows than this share holds exceptions. */
const SPARSE = 0.05;

class OtherColumns {
  private readonly draft: Draft;
  private readonly layout: Layout;
  private readonly ids?: readonly [sets: Column, elements: Column];
  private readonly onlyNamed: Column[] = [];
  private advisedCount = 0;

  constructor(draft: Draft, layout: Layout) {
    this.draft = draft;
    this.layout = layout;
    this.ids = draft.pairIds();
  }

  claimAll(): void {
    const { draft, onlyNamed } = this;
    for (const column of draft.rest()) {
      claimByWord(draft, this.layout, column);
      if (!draft.claimOf(column)) this.claimByShape(column);
    }
    if (onlyNamed.length === 0) return;
    const names = listed(
      onlyNamed.map(({ quoted }) => quoted),
      undefined,
      10,
    );
    const subject = onlyNamed.length === 1 ? `The column ${names} is` : `The columns ${names} are`;
    draft.guess('unused', phrase`${subject} not used; ${option('ignoreColumns')} confirms that.`);
  }

  private takes(role: Role): boolean {
    return fitsLayout(role, this.layout);
  }

  private claimByShape(column: Column): void {
    const { draft } = this;
    if (column.type === 'empty') draft.claim(column, 'empty', 'shape');
    else if (this.isLabel(column)) draft.claim(column, 'unused', 'word');
    else if (column.holdsMarks && this.isOnlyWayToTell(column)) {
      const reading = `Only the rows with a yes under ${column.quoted} count, as the table lists every pair`;
      draft.guessRole(column, 'filter', 'shape', reading, 'counts all');
    } else {
      if (column.holdsMarks) this.passOverMarks(column);
      else if (column.type === 'numbers') this.passOverNumbers(column);
      else if (this.mayBeGroups(column))
        this.noteUnused(
          column,
          phrase`The column ${column.quoted} is not used: give ${adviceFor(column.quoted, ['group'])}.`,
        );
      else if (!this.checkOutcomes(column)) this.onlyNamed.push(column);
      draft.claim(column, 'unused', 'shape');
    }
  }

  /** Whether the column counts the rows, holds remarks, or is another name for the ids beside it. */
  private isLabel(column: Column): boolean {
    const { draft } = this;
    const isIndex = column.name === '' && column.index === 0 && column.holdsNumbers;
    const isOtherName = [draft.of('set'), draft.of('element')].some(
      (ids) => ids?.stem === column.stem && column.stem !== '',
    );
    const isRemark = column.type === 'text' && column.is([...ROLES.remark.words, 'name']);
    return isIndex || isOtherName || isRemark || (column.is(COUNTERS) && draft.members.size === 0);
  }

  /** What the column may describe. Beside pairs, that is what determines it. */
  private ownersOf(column: Column): Owner[] {
    if (!this.ids) return ['set', 'element', 'pair'];
    const [isOfSets, isOfElements] = this.ids.map((ids) => !column.variationWithin(ids));
    return [...(isOfSets ? ['set' as const] : []), ...(isOfElements ? ['element' as const] : []), 'pair'];
  }

  /** The options for each role that the column's type and owner allow. */
  private advice(column: Column, more: readonly Phrase[] = []): Phrase {
    const owners = this.ownersOf(column);
    const type = column.holdsMarks ? 'marks' : 'numbers';
    const fits = (role: Role): boolean => {
      const spec = specOf(role);
      const isTaken = type === 'numbers' && this.draft.of(role) !== undefined;
      const isOffered =
        !spec.isRule ||
        column.mentions(spec.words ?? []) ||
        (role === 'amount' && this.draft.options.target !== undefined);
      return spec.type === type && isOffered && owners.includes(spec.owner as Owner) && this.takes(role) && !isTaken;
    };
    return adviceFor(column.quoted, ROLE_NAMES.filter(fits), more);
  }

  private mayBeGroups(column: Column): boolean {
    const isFree = this.takes('group') && !this.draft.of('group');
    return isFree && column.mentions(ROLES.group.words) && !column.isKey && this.ownersOf(column).includes('set');
  }

  /** A table that lists every pair says nothing, unless its one column of yes and no tells which of them count. */
  private isOnlyWayToTell(column: Column): boolean {
    const { draft, ids } = this;
    if (!ids || this.layout !== 'pairs' || this.ownersOf(column).length > 1) return false;
    const [sets, elements] = ids.map(({ distinct }) => distinct.size);
    // A long sample may end among the rows of one set.
    const mayLack = column.rows.length < SAMPLE_ROWS / 2 ? 1 : Math.max(sets, elements);
    const isComplete = column.rows.length > sets * elements - mayLack;
    const isNegative = column.mentions(NEGATIONS) || /^un/i.test(column.name);
    const hasRival = draft.of('filter') || draft.options.within !== undefined || draft.free().some(isFilter);
    return isComplete && !isNegative && !hasRival;
  }

  /** The first few such columns get their own advice, and the rest are only named. */
  private noteUnused(column: Column, text: Phrase): void {
    if (this.advisedCount++ < MOST_ADVISED) this.draft.guess(`unused ${column.index}`, text);
    else this.onlyNamed.push(column);
  }

  private passOverMarks(column: Column): void {
    const { draft, ids } = this;
    if (ids && this.layout !== 'edges' && this.ownersOf(column).length === 1) {
      throw draft.fault(
        column,
        phrase`to be told what this says of each pair: ${this.advice(column)}`,
        column.variationWithin(ids[0]),
      );
    }
    this.noteUnused(column, phrase`The yes and no under ${column.quoted} are not used: give ${this.advice(column)}.`);
  }

  private passOverNumbers(column: Column): void {
    const { layout } = this;
    if ((layout === 'pairs' || layout === 'set-matrix') && column.name !== '' && !column.namesOtherNumbers)
      this.refuseStray(column);
    const forEdges = [
      phrase`${option('weights', 'FILE')} to weigh the vertices`,
      phrase`${option('within', 'R')} to keep only the edges that are at most R long`,
    ];
    const coded = quote(`${column.name}=VALUE`);
    const forStatus = [
      phrase`${option('requiredColumn', coded)} or ${option('forbiddenColumn', coded)} if a value locks sets in or out`,
    ];
    const isStatus = column.is(LOCKS) && this.takes('required');
    const advice = this.advice(column, layout === 'edges' ? forEdges : isStatus ? forStatus : []);
    this.noteUnused(column, phrase`The column ${column.quoted} is not used: give ${advice}.`);
  }

  /** To pass over what may be the weights, or distances, would give a wrong answer. */
  private refuseStray(column: Column): void {
    const { draft, ids } = this;
    const { weightColumn, weights, within } = draft.options;
    // Weights and distances would be there from the first row on.
    if (column.cellIn(column.rows[0]) === '' && column.values.length < SPARSE * column.rows.length) return;
    const variation = ids && column.variationWithin(ids[0]);
    const isDistance = ids !== undefined && within === undefined && column.mentions(ROLES.distance.words);
    const isWeighed = draft.of('weight') ?? draft.rows.find(({ role }) => role === 'weight') ?? weightColumn ?? weights;
    // Numbers that are 0 for some pairs, as counts and scores are, may say that those do not count.
    const mayFilter = variation && (isDistance || column.values.some((cell) => Number(cell) === 0));
    if (weightColumn === NO_COLUMN || (isWeighed !== undefined && !mayFilter) || (variation && draft.comparesNumbers))
      return;
    const asDistances = phrase`${option('within', 'R')} if a pair counts where its number is at most R`;
    if (!variation) {
      throw draft.fault(
        column,
        phrase`to be told what these numbers are: ${this.advice(column, isDistance ? [asDistances] : [])}`,
      );
    }
    if (!isDistance && this.ownersOf(column).includes('element') && ids[1].repeats) return;
    const limits = isDistance
      ? [asDistances]
      : [asDistances, phrase`${option('atLeast', 'N')} if where it is N or more`];
    const expected = phrase`to be told which pairs count, as a set's numbers differ and so are no weights: ${this.advice(column, limits)}`;
    throw draft.fault(column, expected, variation);
  }

  /** Outcomes such as KILLED and SURVIVED are refused where they differ among a set's rows, and else noted. */
  private checkOutcomes(column: Column): boolean {
    const { draft, ids } = this;
    if (column.distinct.size > MOST_OUTCOMES || !this.takes('filter')) return false;
    const outcomes = [...column.distinct];
    const bad = outcomes.find((cell) => BAD_OUTCOME.test(cell));
    const good = outcomes.find((cell) => !BAD_OUTCOME.test(cell));
    if (bad === undefined || good === undefined) return false;
    const filtering = phrase`${option('filterColumn', quote(`${column.name}=${good}`))} if only those rows count`;
    const advice = adviceFor(column.quoted, [], [filtering]);
    if (this.layout === 'pairs' && ids && column.variationWithin(ids[0])) {
      const row = column.rows.find((each) => column.cellIn(each) === bad);
      throw draft.fault(column, phrase`to be told whether such a row counts: ${advice}`, row);
    }
    draft.guess(
      `unused ${column.index}`,
      phrase`The rows with ${quote(bad)} under ${column.quoted} count like the rest: give ${advice}.`,
    );
    return true;
  }
}

/** Gives a role to every column that has none. */
export const claimOthers = (draft: Draft, layout: Layout): void => new OtherColumns(draft, layout).claimAll();
