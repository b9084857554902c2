// The columns that are left once a table's ids and weights are found. Each is used, refused or noted.
import { listed, option, type Phrase, phrase } from '../../../base/phrase.ts';
import { type Layout, ROLE_NAMES, type Role } from '../../../model/schema.ts';
import { quote } from '../../faults.ts';
import { amountOf, numberWith } from '../cells/amounts.ts';
import { SAMPLE_ROWS } from '../cells/grid.ts';
import { usesValues } from '../reader/table.ts';
import { adviceFor, fitsLayout, type Owner, ROLES, specOf, type Vocabulary } from '../roles.ts';
import { type Draft, NO_COLUMN } from './draft.ts';
import type { Column } from './profile.ts';
import { BUDGETS, CAPACITIES, COUNTERS, DEMANDS, type Heading, NEGATIONS } from './words.ts';

/** No place asks for more sites than this, so a larger "demand" is an amount, such as a population. */
const MOST_DEMAND = 9;
/** What a column of outcomes says of a row that should not count. */
const BAD_OUTCOME =
  /^(fail(ed|ure)?|error|skipped|survived|missed|den(y|ied)|closed|inactive|disabled|rejected|revoked|blocked|cancell?ed|obsolete|un(available|reachable)|(no|not|out of)[ _-]\w+|zero_results)$/i;
const MOST_OUTCOMES = 6;
const MOST_ADVISED = 4;
/** A column that is filled in fewer of the rows than this share holds exceptions. */
const SPARSE = 0.05;

export const NO_CAPACITY = 'a set serves all that it holds, and limits on that are not solved';

/** Planners write "demand" for a population, and modellers for how many sets an element needs. */
export function demandIsAmount({ options }: Draft, heading: Heading, cells: readonly string[]): boolean {
  const numbers = cells.map((cell) => numberWith('point', amountOf(cell)?.digits ?? '1'));
  const isLarge = numbers.some((number) => !Number.isInteger(number) || number > MOST_DEMAND);
  return heading.mentions(['demand']) && (usesValues(options) || isLarge);
}

/** Whether the header and the cells say that a yes makes the row count. */
export function isFilter(column: Column): boolean {
  if (column.mentions(NEGATIONS)) return false;
  if (column.is(['hit', 'hitcount']) && column.holdsNumbers) return true;
  if (!column.holdsMarks) return false;
  const saysSo = column.values.every((cell) => /covered$/i.test(cell));
  return saysSo || column.mentions(ROLES.filter.words) || column.is(ROLES.filter.likely);
}

class OtherColumns {
  private readonly draft: Draft;
  private readonly layout: Layout;
  /** The columns of ids, where each row is a pair. */
  private readonly ids?: readonly [sets: Column, elements: Column];
  private readonly onlyNamed: Column[] = [];
  private advisedCount = 0;

  constructor(draft: Draft, layout: Layout) {
    const [sets, elements] = [draft.of('set') ?? draft.of('source'), draft.of('element') ?? draft.of('target')];
    this.draft = draft;
    this.layout = layout;
    if (sets && elements) this.ids = [sets, elements];
  }

  claimAll(): void {
    const { draft, onlyNamed } = this;
    for (const column of draft.rest()) if (!this.claimByWord(column)) this.claimByShape(column);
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

  /** Whether the header gave the column a role. */
  private claimByWord(column: Column): boolean {
    const { draft } = this;
    const isOfNumbers = column.type === 'numbers';
    const says = (names: Vocabulary): boolean =>
      isOfNumbers ? column.mentions(names) : column.type !== 'text' && column.is(names);
    const ignoring = option('ignoreColumns', column.quoted);
    if (column.type !== 'empty' && says(CAPACITIES)) {
      throw draft.fault(column, phrase`no capacity: ${NO_CAPACITY}. If they never bind, add ${ignoring}`);
    }
    if (column.type !== 'empty' && says(BUDGETS) && draft.options.budget === undefined) {
      throw draft.fault(
        column,
        phrase`no budget in a column: give the total with ${option('budget', 'B')}, or if it does not matter, add ${ignoring}`,
      );
    }
    if (says(DEMANDS) || (isOfNumbers && says(ROLES.required.words))) return this.claimDemand(column);
    const isOfElements = this.layout === 'element-matrix' || this.layout === 'places';
    const isWorth =
      column.is(isOfElements ? ['value', 'weight'] : []) || (usesValues(draft.options) && column.is(['value']));
    if (isOfNumbers && (isWorth || says(ROLES.value.words))) return this.claimValue(column);
    const constraint = (['required', 'forbidden'] as const).find((role) => column.is(ROLES[role].words));
    if (constraint && !isOfNumbers) return this.claimConstraint(column, constraint);
    return this.ids !== undefined && isFilter(column) && Boolean(draft.claim(column, 'filter', 'word'));
  }

  /** Values count only with a share to cover or a budget. */
  private claimValue(column: Column): boolean {
    const { draft } = this;
    const { options } = draft;
    if (!this.takes('value') || this.layout === 'values') return false;
    const earlier = draft.of('value');
    if (!usesValues(options)) return Boolean(draft.claim(column, earlier ? 'unused' : 'value', 'word'));
    if ((options.valueColumn ?? options.values) !== undefined) return false;
    if (earlier) draft.onlyOne([earlier, column], 'value');
    const ways = phrase`${option('valueColumn', column.quoted)} confirms that, and ${option('ignoreColumns', column.quoted)} makes each worth 1`;
    draft.guess(
      'values',
      phrase`The numbers under ${column.quoted} are taken for what each element is worth; ${ways}.`,
    );
    return Boolean(draft.claim(column, 'value', 'word'));
  }

  private claimDemand(column: Column): boolean {
    const { draft } = this;
    const { options } = draft;
    const subject = `The numbers under ${column.quoted} are taken for`;
    const asDemands = option('demandColumn', column.quoted);
    const isAmount = demandIsAmount(draft, column, column.values);
    if (isAmount && usesValues(options)) return this.claimValue(column);
    if (!this.takes('demand') || (options.demandColumn ?? options.demand) !== undefined || draft.of('demand'))
      return false;
    if (isAmount) {
      draft.guess(
        'demands',
        phrase`${subject} amounts, such as people, so each element is covered once; give ${adviceFor(column.quoted, ['demand'])}.`,
      );
      return this.claimValue(column);
    }
    if (column.values.some((cell) => cell !== '1')) {
      const ways = phrase`${asDemands} confirms that, and with ${option('ignoreColumns', column.quoted)}, it needs one`;
      draft.guess('demands', phrase`${subject} how many sets each element needs; ${ways}.`);
    }
    return Boolean(draft.claim(column, 'demand', 'word'));
  }

  private claimConstraint(column: Column, role: 'required' | 'forbidden'): boolean {
    const { draft } = this;
    if (this.takes(role)) return Boolean(draft.claim(column, role, 'word'));
    if (column.type === 'empty') return false;
    const subject = this.layout === 'edges' ? 'an edge' : 'an element';
    const limiting = option(column.type === 'digits' ? 'demandColumn' : 'filterColumn', column.quoted);
    const remedy =
      role === 'required' && this.takes('demand') && this.takes('filter')
        ? phrase`${limiting} if only those with a yes need a cover`
        : phrase`give the ids with ${option(role)}, and add ${option('ignoreColumns', column.quoted)}`;
    throw draft.fault(column, phrase`${role} sets, but each row is ${subject}: ${remedy}`);
  }

  private claimByShape(column: Column): void {
    const { draft } = this;
    if (column.type === 'empty') draft.claim(column, 'empty', 'shape');
    else if (this.isLabel(column)) draft.claim(column, 'unused', 'word');
    else if (column.holdsMarks && this.isOnlyWayToTell(column)) this.claimOnlyFilter(column);
    else {
      if (column.holdsMarks) this.passOverMarks(column);
      else if (column.type === 'numbers') this.passOverNumbers(column);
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
      return spec.type === type && owners.includes(spec.owner as Owner) && this.takes(role) && !isTaken;
    };
    return adviceFor(column.quoted, ROLE_NAMES.filter(fits), more);
  }

  /** A table that lists every pair says nothing, unless its one column of yes and no tells which of them count. */
  private isOnlyWayToTell(column: Column): boolean {
    const { draft, ids } = this;
    if (!ids || this.layout !== 'pairs' || this.ownersOf(column).length > 1) return false;
    const [sets, elements] = ids.map(({ distinct }) => distinct.size);
    // A sample may end among the rows of one set.
    const mayLack = column.rows.length < SAMPLE_ROWS / 2 ? 1 : Math.max(sets, elements);
    const isComplete = column.rows.length > sets * elements - mayLack;
    const isNegative = column.mentions(NEGATIONS) || /^un/i.test(column.name);
    const hasRival = draft.of('filter') || draft.options.within !== undefined || draft.free().some(isFilter);
    return isComplete && !isNegative && !hasRival;
  }

  private claimOnlyFilter(column: Column): void {
    const ways = phrase`${option('filterColumn', column.quoted)} confirms that, and ${option('ignoreColumns', column.quoted)} counts all`;
    this.draft.guess(
      'filter',
      phrase`Only the rows with a yes under ${column.quoted} count, as the table lists every pair; ${ways}.`,
    );
    this.draft.claim(column, 'filter', 'shape');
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
    const advice = this.advice(column, layout === 'edges' ? forEdges : []);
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
