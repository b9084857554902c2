// Which column of a table of pairs holds the distances that `--within` limits.
import { SncCoverError } from '../../base/errors.ts';
import { mismatch, quote } from '../faults.ts';
import type { Columns } from '../tables/columns.ts';
import { listed } from '../tables/layout.ts';
import { isKnownNumber } from '../tables/other-columns.ts';
import { COUNTERS, DISTANCES } from '../tables/vocabulary.ts';
import { limitOf, unitIn } from './units.ts';

const numberColumns = (columns: Columns): number[] =>
  columns.free().filter((column) => columns.heading.holdsNumbers(column));

const unitOf = ({ heading }: Columns, column: number) =>
  unitIn(heading.units[column] ?? '') ?? unitIn(heading.cells[column]);

/** The free columns of numbers whose headers speak of distance or time. */
export const namedDistances = (columns: Columns): number[] =>
  numberColumns(columns).filter((column) =>
    columns.mentions(column, DISTANCES)
      ? !columns.is(column, COUNTERS)
      : unitOf(columns, column)?.measures === 'length' && !isKnownNumber(columns, column),
  );

/** Of kilometres and minutes, `--within 15min` means the minutes. */
function suited(columns: Columns, candidates: number[], within: number | string): number[] {
  const measures = limitOf(within).unit?.measures;
  const isTime = (column: number): boolean =>
    unitOf(columns, column)
      ? unitOf(columns, column)?.measures === 'time'
      : columns.mentions(column, ['time', 'duration']);
  const fitting = candidates.filter((column) => isTime(column) === (measures === 'time'));
  return measures && fitting.length > 0 ? fitting : candidates;
}

/** Claims the distances, if `--within` is given. `from` is the column of sites, or -1 while that is not known. */
export function claimDistance(columns: Columns, from: number): void {
  const { heading, options } = columns;
  const { within, distanceColumn, weightColumn } = options;
  if (within === undefined) {
    if (distanceColumn === undefined) return;
    throw new SncCoverError('BAD_OPTION', '--distance-column needs --within R: the greatest distance that counts');
  }
  if (distanceColumn !== undefined) {
    columns.claim(columns.mustFind(distanceColumn), 'distance');
    return;
  }
  const weight = weightColumn === undefined ? -1 : columns.named(weightColumn);
  const numbers = numberColumns(columns).filter((column) => column !== weight && !isKnownNumber(columns, column));
  const named = namedDistances(columns).filter((column) => column !== weight);
  // A "cost" that differs among a site's rows is the cost of travel.
  const varying = numbers.filter((column) => heading.firstVariation(column, from));
  const durations = varying.filter((column) => columns.mentions(column, ['duration']) && !named.includes(column));
  const weights = columns.weightCandidates();
  const unnamed =
    varying.length > 0 ? varying : numbers.filter((column) => !weights.includes(column) || !heading.repeatsIds(from));
  const candidates = suited(columns, named.length > 0 ? [...named, ...durations] : unnamed, within);
  // A column that is named for distances is refused at its first faulty cell, and not passed over.
  const faulty = columns
    .free()
    .filter(
      (column) =>
        columns.is(column, [...DISTANCES, 'duration']) && !numberColumns(columns).includes(column) && column !== weight,
    );
  const isFaulty = named.length === 0 && faulty.length > 0;
  const column = columns.claim(
    columns.onlyOne(isFaulty ? faulty : candidates, 'distances', '--distance-column'),
    'distance',
  );
  if (column < 0) {
    const found = `the columns ${listed(heading.cells.filter(Boolean).map(quote))}`;
    throw mismatch(
      found,
      'one of distances for --within: name it with --distance-column, or leave out --within if every row counts',
      heading.line,
    );
  }
  if (!named.includes(column) && !isFaulty && !columns.mentions(column, ['duration']))
    columns.notes.push(
      `The numbers under ${columns.name(column)} are taken for the distances; --distance-column names others.`,
    );
  // What differs from pair to pair is no site's weight, whatever it is called.
  for (const other of varying) if (other !== column && weights.includes(other)) columns.claim(other, 'unused');
}
