// The columns that are left once a table's ids and weights are found. Each is used, refused or noted.

import type { ReadOptions } from '../options.ts';
import { amountOf, numberWith } from './amounts.ts';
import { type Columns, NO_COLUMN, readsNumbers } from './columns.ts';
import { checkOutcomes, isFilter, isOnlyWayToTell } from './filter-columns.ts';
import type { Role } from './layout.ts';
import * as words from './vocabulary.ts';

/** What one row of the table stands for. A point is a site and a place; an entry is a row of `--values`. */
export type Subject = 'pair' | 'edge' | 'set' | 'element' | 'point' | 'entry';

/** No place asks for more sites than this, so a larger "demand" is an amount, such as a population. */
const MOST_DEMAND = 9;
const COORDINATES = [...words.LATITUDES, ...words.LONGITUDES, ...words.XS, ...words.YS];

export const ignoring = (columns: Columns, column: number): string => `--ignore-columns ${columns.name(column)}`;

export function isAmountOfDemand(cells: readonly string[]): boolean {
  const numbers = cells.map((cell) => numberWith('point', amountOf(cell)?.digits ?? ''));
  return numbers.some((number) => !Number.isInteger(number) || number > MOST_DEMAND);
}

/** Whether the header says that the column's numbers are neither weights nor distances. */
export const isKnownNumber = (columns: Columns, column: number): boolean =>
  columns.is(column, [...words.COUNTERS, ...words.TOTALS, ...words.REQUIRED]) ||
  columns.mentions(column, [...words.VALUES, ...words.DEMANDS, ...words.CAPACITIES, ...words.BUDGETS, ...COORDINATES]);

/** Whether it matters what each element is worth. */
export const usesValues = ({ cover, budget }: ReadOptions): boolean => cover !== undefined || budget !== undefined;

function valueRole(columns: Columns, column: number): Role {
  const { options } = columns;
  if (!usesValues(options)) return 'spareValue';
  if (options.valueColumn !== undefined || options.values !== undefined) return 'unused';
  if (columns.of('value') >= 0) columns.onlyOne([columns.of('value'), column], 'values', '--value-column');
  columns.notes.push(
    `The numbers under ${columns.name(column)} are taken for what each element is worth; ${ignoring(columns, column)} makes each worth 1.`,
  );
  return 'value';
}

/** Planners write "demand" for a population, and modellers for how many sets an element needs. */
function demandRole(columns: Columns, column: number): Role {
  const { heading, options, notes } = columns;
  const name = columns.name(column);
  const isTwofold = columns.mentions(column, ['demand']);
  if (isTwofold && usesValues(options)) return valueRole(columns, column);
  if (options.demandColumn !== undefined || options.demand !== undefined || columns.of('demand') >= 0) return 'unused';
  if (isTwofold && isAmountOfDemand(heading.values(column))) {
    notes.push(
      `The numbers under ${name} are taken for amounts, such as people, so each element is covered once; --demand-column ${name} reads them as how many sets it needs.`,
    );
    return 'spareValue';
  }
  if (heading.values(column).some((cell) => cell !== '1')) {
    notes.push(
      `The numbers under ${name} are taken for how many sets each element needs; with ${ignoring(columns, column)}, it needs one.`,
    );
  }
  return 'demand';
}

function constraintRole(columns: Columns, column: number, subject: Subject): Role {
  const role = columns.is(column, words.REQUIRED) ? 'required' : 'forbidden';
  if (subject === 'pair' || subject === 'set' || subject === 'point') return role;
  if (columns.heading.content(column) === 'empty') return 'unused';
  const remedy =
    subject === 'element' && role === 'required' && columns.heading.content(column) === 'digits'
      ? `--demand-column ${columns.name(column)} if only those with a 1 need a cover`
      : subject === 'element' && role === 'required'
        ? `--filter-column ${columns.name(column)} if only those with a yes need a cover`
        : `give the ids with --${role}, and add ${ignoring(columns, column)}`;
  throw columns.fault(column, `${role} sets, but each row is an ${subject}: ${remedy}`);
}

/** The role that a column's header gives it in any kind of table, if it does. */
export function roleByHeader(columns: Columns, column: number, subject: Subject): Role | undefined {
  const { heading, options } = columns;
  const content = heading.content(column);
  const says = (names: words.Vocabulary): boolean =>
    content === 'numbers' ? columns.mentions(column, names) : content !== 'text' && columns.is(column, names);
  const hasElements = subject === 'pair' || subject === 'element' || subject === 'point';
  if (says(words.CAPACITIES)) return 'capacity';
  if (says(words.BUDGETS)) return options.budget === undefined ? 'budget' : 'unused';
  if (says(words.DEMANDS) || (content === 'numbers' && says(words.REQUIRED)))
    return hasElements ? demandRole(columns, column) : 'unused';
  const isWorth =
    subject === 'element'
      ? columns.is(column, ['value', 'weight'])
      : usesValues(options) && columns.is(column, ['value']);
  if (content === 'numbers' && (isWorth || says(words.VALUES)))
    return hasElements ? valueRole(columns, column) : 'unused';
  return content !== 'numbers' && columns.is(column, [...words.REQUIRED, ...words.FORBIDDEN])
    ? constraintRole(columns, column, subject)
    : undefined;
}

/** Whether the column counts the rows, holds remarks, or is another name for the ids beside it. */
function isLabel(columns: Columns, column: number): boolean {
  const { heading } = columns;
  const isIndex = !heading.cells[column] && column === 0 && heading.holdsNumbers(column);
  const isOtherName = [columns.of('set'), columns.of('element')].some(
    (id) => heading.stems[id] === heading.stems[column],
  );
  const isRemark =
    columns.is(column, words.REMARKS) || (columns.is(column, ['name']) && heading.content(column) === 'text');
  return isIndex || isOtherName || isRemark || columns.is(column, words.COUNTERS);
}

/** To pass over what may be the weights, or distances, would give a wrong answer. */
function refuseStrayNumbers(columns: Columns, column: number, subject: Subject): void {
  const { heading, options } = columns;
  const name = columns.name(column);
  const variation = subject === 'pair' ? heading.firstVariation(column, columns.of('set')) : undefined;
  const isDistance = subject === 'pair' && options.within === undefined && columns.mentions(column, words.DISTANCES);
  const isWeighed = columns.of('weight') >= 0 || (options.weightColumn ?? options.weights) !== undefined;
  // Numbers that are 0 for some pairs, as counts and scores are, may say that those do not count.
  const mayFilter = variation && (isDistance || heading.values(column).some((cell) => Number(cell) === 0));
  if (options.weightColumn === NO_COLUMN || (isWeighed && !mayFilter)) return;
  if (variation && readsNumbers(options)) return;
  const otherwise = `or ${ignoring(columns, column)} if they do not matter`;
  if (!variation) {
    const distances = isDistance ? '--within R if they are distances, ' : '';
    throw columns.fault(
      column,
      `to be told what these numbers are: --weight-column ${name} if they are the weights, ${distances}${otherwise}`,
    );
  }
  const isOfElements =
    !isDistance && !heading.firstVariation(column, columns.of('element')) && heading.repeatsIds(columns.of('element'));
  if (isOfElements) return;
  const remedy = `--within R if a pair counts where its number is at most R${isDistance ? '' : ', --at-least N if where it is N or more'}`;
  throw columns.fault(
    column,
    `to be told which pairs count, as a set's numbers differ and so are no weights: ${remedy}, or ${ignoring(columns, column)} if every row counts`,
    variation,
  );
}

function roleOf(columns: Columns, column: number, subject: Subject, refusesNumbers: boolean): Role {
  const { heading } = columns;
  const role = roleByHeader(columns, column, subject);
  if (role) return role;
  const isOfPairs = subject === 'pair' || subject === 'edge';
  if (isOfPairs && isFilter(columns, column)) return 'filter';
  if (isLabel(columns, column)) return 'label';
  if (heading.holdsMarks(column)) {
    if (subject !== 'pair' || columns.of('set') < 0 || !isOnlyWayToTell(columns, column)) return 'flag';
    columns.notes.push(
      `Only the rows with a yes under ${columns.name(column)} count, as the table lists every pair; ${ignoring(columns, column)} counts all.`,
    );
    return 'filter';
  }
  if (heading.content(column) === 'text' && subject !== 'entry' && checkOutcomes(columns, column)) return 'label';
  const isStray = heading.content(column) === 'numbers' && heading.cells[column] && !isKnownNumber(columns, column);
  if (isStray && refusesNumbers) refuseStrayNumbers(columns, column, subject);
  return 'unused';
}

/** Gives a role to every column that has none. `refusesNumbers` where numbers of unknown meaning may be the weights. */
export function claimOthers(columns: Columns, subject: Subject, refusesNumbers: boolean): void {
  for (const column of columns.rest()) columns.claim(column, roleOf(columns, column, subject, refusesNumbers));
}
