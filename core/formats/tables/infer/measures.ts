// The columns of numbers that make the problem: the weights, and those that are compared with a limit.
import { badOption } from '../../../base/errors.ts';
import { option, phrase } from '../../../base/phrase.ts';
import { UNLIMITED } from '../../options.ts';
import { amountOf } from '../cells/amounts.ts';
import { limitOf, type Unit, unitIn } from '../cells/units.ts';
import { ROLES } from '../roles.ts';
import type { Draft } from './draft.ts';
import type { Column } from './profile.ts';
import { COUNTERS, INCOMES, TESTS, TIMES } from './words.ts';

export const unitOf = ({ unitCell, name }: Column): Unit | undefined => unitIn(unitCell) ?? unitIn(name);

const holdsMoney = ({ name, unitCell, values }: Column): boolean =>
  /\p{Sc}/u.test(name + unitCell) || values.some((cell) => !/^[\d.]+$/.test(cell) && amountOf(cell)?.currency);

/** Whether the rows are tests, whose times are their weights. */
export const isOfTests = ({ sample, options }: Draft): boolean =>
  options.within === undefined && sample.columns.some((column) => column.is(TESTS));

/** The free columns that may hold the weights, of the likeliest kind that there is. */
export function weightCandidates(draft: Draft, among = draft.free()): Column[] {
  const { words, likely } = ROLES.weight;
  // Zeros among the ones are a yes or a no, as under "low cost". Ones alone may be followed by other weights.
  const numbers = among.filter(
    ({ type, distinct }) => type === 'numbers' || (distinct.size === 1 && distinct.has('1')),
  );
  const timesCount = isOfTests(draft);
  const tests: ((column: Column) => boolean)[] = [
    (column) => column.mentions(words),
    (column) => column.mentions(likely) || (timesCount && column.mentions(TIMES)),
    (column) => holdsMoney(column) && !column.mentions(INCOMES),
  ];
  const usual = among.filter((column) => column.is(words));
  if (usual.length > 0) return usual;
  return tests.map((test) => numbers.filter(test)).find((columns) => columns.length > 0) ?? [];
}

export function claimWeight(draft: Draft, candidates = weightCandidates(draft)): void {
  if (draft.options.weightColumn !== undefined) return;
  draft.claim(draft.onlyOne(candidates, 'weight'), 'weight', 'word');
}

/** The free columns of numbers whose headers speak of distance or time. */
export const namedDistances = (draft: Draft): Column[] =>
  draft.free().filter((column) => {
    if (!column.holdsNumbers) return false;
    if (column.mentions(ROLES.distance.words)) return !column.is(COUNTERS);
    return unitOf(column)?.measures === 'length' && !column.namesOtherNumbers;
  });

/** Of kilometres and minutes, a limit of 15min means the minutes. */
function suited(candidates: Column[], within: number | string): Column[] {
  const measures = limitOf(within).unit?.measures;
  const isTime = (column: Column): boolean =>
    unitOf(column) ? unitOf(column)?.measures === 'time' : column.mentions(['time', 'duration']);
  const fitting = candidates.filter((column) => isTime(column) === (measures === 'time'));
  return measures && fitting.length > 0 ? fitting : candidates;
}

function inferDistance(draft: Draft, sites: Column, within: number | string): void {
  const named = namedDistances(draft);
  const numbers = draft.free().filter((column) => column.holdsNumbers && !column.namesOtherNumbers);
  // A "cost" that differs among a site's rows is the cost of travel.
  const varying = numbers.filter((column) => column.variationWithin(sites));
  const durations = varying.filter((column) => column.mentions(['duration']) && !named.includes(column));
  // A column that is named for distances is refused at its first faulty cell, and not passed over.
  const faulty = draft
    .free()
    .filter((column) => column.is([...ROLES.distance.words, 'duration']) && !column.holdsNumbers);
  const byWord = named.length > 0 ? suited([...named, ...durations], within) : faulty;
  if (draft.claim(draft.onlyOne(byWord, 'distance'), 'distance', 'word')) return;
  const weights = sites.repeats ? weightCandidates(draft) : [];
  const byShape = varying.length > 0 ? varying : numbers.filter((column) => !weights.includes(column));
  const column = draft.claim(draft.onlyOne(suited(byShape, within), 'distance'), 'distance', 'shape');
  if (!column && within === UNLIMITED)
    throw draft.lacks(phrase`one of distances for ${option('minimize')}: name it with ${option('distanceColumn')}`);
  if (!column) {
    const remedy = phrase`name it with ${option('distanceColumn')}, or leave out ${option('within')} if every row counts`;
    throw draft.lacks(phrase`one of distances for ${option('within')}: ${remedy}`);
  }
  if (column.mentions(['duration'])) return;
  draft.guess(
    'distances',
    phrase`The numbers under ${column.quoted} are taken for the distances; ${option('distanceColumn')} names the column.`,
  );
}

/** Claims the numbers that the option `within` or `atLeast` is compared with. `sets` is the column of their ids. */
export function claimCompared(draft: Draft, sets: Column): void {
  const { within, atLeast } = draft.options;
  if (within !== undefined && !draft.of('distance')) inferDistance(draft, sets, within);
  if (within === undefined && draft.of('distance')) {
    const reason = phrase`${option('distanceColumn')} needs ${option('within', 'R')}: the greatest distance that counts`;
    throw badOption(reason);
  }
  if (atLeast === undefined || draft.claims.some(({ role, equals }) => role === 'filter' && !equals)) return;
  const numbers = draft.free().filter((column) => column.holdsNumbers && !column.namesOtherNumbers);
  const weights = weightCandidates(draft);
  const others = numbers.filter((column) => !weights.includes(column));
  const column = draft.onlyOne(
    others.length > 0 ? others : numbers,
    'filter',
    phrase`numbers for ${option('atLeast')}`,
  );
  if (draft.claim(column, 'filter', 'shape')) return;
  const expected = phrase`a column of numbers: name it with ${option('filterColumn')}`;
  throw badOption(phrase`found ${option('atLeast')}, expected ${expected}`);
}

/** Beside a limit, what differs from pair to pair is a part of the route and no site's weight, whatever it is called. */
export function claimWeightOfPairs(draft: Draft, sets: Column): void {
  // Where the distance is one of several costs of a route, one that is the same for each site may be another of them.
  const areRouteCosts = draft.of('distance')?.mentions(ROLES.weight.words);
  const isOfSets = (column: Column): boolean => !draft.comparesNumbers || !column.variationWithin(sets);
  const candidates = weightCandidates(draft, draft.free().filter(isOfSets));
  const isInDoubt = areRouteCosts && candidates.length > 0 && !candidates[0].is(ROLES.weight.words);
  claimWeight(draft, isInDoubt ? weightCandidates(draft) : candidates);
}
