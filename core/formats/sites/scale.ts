// Whether coordinates are degrees or lie in a plane, and `--within` in their terms.

import { SncCoverError } from '../../base/errors.ts';
import type { SiteMap } from '../../model/instance.ts';
import { mismatch } from '../faults.ts';
import { columnName, columnsWith, type Layout } from '../tables/layout.ts';
import type { Table } from '../tables/table.ts';
import { convert, type Limit, type Unit, unitIn, unitNamed } from './units.ts';

const METRE = unitNamed('m') as Unit;

const refusal = (limit: Limit, expected: string): SncCoverError =>
  new SncCoverError('BAD_OPTION', `found --within ${limit.text}, expected ${expected}`);

const unitOfColumn = ({ units, header }: Layout, column: number): Unit | undefined =>
  unitIn(units[column] ?? '') ?? unitIn(header.cells[column]);

export const isInDegrees = (layout: Layout): boolean => layout.roles.includes('latitude');

const fitsGlobe = (points: Float64Array): boolean => points.every((value, i) => Math.abs(value) <= (i % 2 ? 90 : 180));
/** Degrees need four decimals to place a building, and a plane's coordinates seldom have them. */
const isFine = (points: Float64Array): boolean =>
  points.some((value) => Math.abs(value * 1000 - Math.round(value * 1000)) > 1e-6);

export interface Scale extends Pick<SiteMap, 'isGeographic' | 'within' | 'radii'> {
  readonly note?: string;
}

/** `points` holds the sites' coordinates and the places'. */
export function scaleOf(layout: Layout, limit: Limit, points: readonly Float64Array[]): Scale {
  const { amount, unit } = limit;
  if (unit?.measures === 'time')
    throw refusal(limit, 'a length, as coordinates give no times: for those, use a table of travel times');
  if (isInDegrees(layout)) {
    if (!unit) throw refusal(limit, `a unit for latitude and longitude, as in ${amount}m, ${amount}km or ${amount}mi`);
    return { isGeographic: true, within: convert(amount, unit, METRE) };
  }
  const [x] = columnsWith(layout, 'x', 'geometry');
  const own = unitOfColumn(layout, x);
  if (own?.measures === 'length') return { isGeographic: false, within: unit ? convert(amount, unit, own) : amount };
  const couldBeDegrees = points.every(fitsGlobe);
  const looksLikeDegrees = couldBeDegrees && (layout.roles[x] === 'geometry' || points.some(isFine));
  if (!unit) {
    const note =
      'The coordinates are taken to lie in a plane. If they are longitude and latitude, give --within a unit, as in 5km.';
    return { isGeographic: false, within: amount, note: looksLikeDegrees ? note : undefined };
  }
  const bare = "give --within as a bare number, in the coordinates' unit";
  if (couldBeDegrees && !looksLikeDegrees) {
    throw refusal(
      limit,
      `to be told what x and y are: if they are degrees, call the columns longitude and latitude; if not, ${bare}`,
    );
  }
  const note = `The coordinates are taken for ${looksLikeDegrees ? 'longitude and latitude' : 'metres in a plane'}. If they are not, ${bare}.`;
  return { isGeographic: looksLikeDegrees, within: convert(amount, unit, METRE), note };
}

/** The same, where a column gives each site its own reach. */
export function scaleOfRadii({ layout, sets }: Table, points: readonly Float64Array[]): Scale {
  const [column] = columnsWith(layout, 'radius');
  const { values, missing } = sets.numbers('radius') ?? sets.refuseMissing('radius', 0);
  if (missing.length > 0) sets.refuseMissing('radius', missing[0]);
  const name = columnName(layout.header, column);
  const unit = unitNamed(sets.unitOf('radius') ?? '') ?? unitOfColumn(layout, column);
  if (unit ? unit.measures === 'time' : isInDegrees(layout)) {
    throw mismatch(`the column ${name}`, 'its unit of length in the header, as in "radius_km"', layout.header.line);
  }
  const { isGeographic, within: size, note } = scaleOf(layout, { amount: 1, unit, text: name }, points);
  const radii = values.map((radius) => radius * size);
  const within = radii.reduce((most, radius) => Math.max(most, radius), 0);
  const used = `Each site reaches as far as ${name} says; --within R gives all the same reach.`;
  return { isGeographic, within, radii, note: note ? `${used} ${note}` : used };
}
