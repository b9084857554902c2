// The columns that are left once a table's ids and weights are found. Each is used, refused or noted.

import type { ReadOptions } from '../options.ts';
import { amountOf, numberWith } from './amounts.ts';
import { type Columns, NO_COLUMN } from './columns.ts';
import { PREVIEW_ROWS } from './grid.ts';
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

const holdsNumbers = ({ heading }: Columns, column: number): boolean =>
  ['numbers', 'digits'].includes(heading.content(column));

/** Whether the header says that the column's numbers are neither weights nor distances. */
export const isKnownNumber = (columns: Columns, column: number): boolean =>
  columns.is(column, [...words.COUNTERS, ...words.TOTALS, ...words.REQUIRED]) ||
  columns.mentions(column, [...words.VALUES, ...words.DEMANDS, ...words.CAPACITIES, ...words.BUDGETS, ...COORDINATES]);

export function isFilter(columns: Columns, column: number): boolean {
  const { heading } = columns;
  if (columns.mentions(column, words.NEGATIONS)) return false;
  if (columns.is(column, ['hit', 'hitcount']) && holdsNumbers(columns, column)) return true;
  const isNamed = columns.mentions(column, words.FILTERS) || columns.is(column, words.PLAIN_FILTERS);
  return isNamed && heading.holdsMarks(column);
}

export function claimNamedFilter(columns: Columns): void {
  const { filterColumn } = columns.options;
  if (filterColumn !== undefined) columns.claim(columns.mustFind(filterColumn), 'filter');
}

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

/** A table that lists every pair says nothing, unless its one column of yes and no tells which of them count. */
function isOnlyWayToTell(columns: Columns, column: number): boolean {
  const { heading, options } = columns;
  const [set, element] = [columns.of('set'), columns.of('element')];
  const [sets, elements] = [set, element].map((id) => new Set(heading.values(id)).size);
  const isComplete =
    Math.min(sets, elements) > 1 &&
    heading.rows.length > sets * elements - (heading.allRows.length < PREVIEW_ROWS ? 1 : Math.max(sets, elements));
  const isNegative = columns.mentions(column, words.NEGATIONS) || /^un/i.test(heading.cells[column]);
  const hasRival =
    columns.of('filter') >= 0 ||
    options.within !== undefined ||
    columns.free().some((other) => other !== column && isFilter(columns, other));
  return isComplete && !isNegative && !hasRival && [set, element].every((id) => heading.firstVariation(column, id));
}

/** Whether the column counts the rows, holds remarks, or is another name for the ids beside it. */
function isLabel(columns: Columns, column: number): boolean {
  const { heading } = columns;
  const isIndex = !heading.cells[column] && column === 0 && holdsNumbers(columns, column);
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
  if (options.weightColumn === NO_COLUMN || (isWeighed && !(isDistance && variation))) return;
  if (variation && options.within !== undefined) return;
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
  const counts =
    heading.values(column).includes('0') && !isDistance ? `, --filter-column ${name} if 0 means that it does not` : '';
  const remedy = `--within R if a pair counts where its number is at most R${counts}`;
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
  const isStray = heading.content(column) === 'numbers' && heading.cells[column] && !isKnownNumber(columns, column);
  if (isStray && refusesNumbers) refuseStrayNumbers(columns, column, subject);
  return 'unused';
}

/** Gives a role to every column that has none. `refusesNumbers` where numbers of unknown meaning may be the weights. */
export function claimOthers(columns: Columns, subject: Subject, refusesNumbers: boolean): void {
  for (const column of columns.rest()) columns.claim(column, roleOf(columns, column, subject, refusesNumbers));
}
