// Whether coordinates are degrees or lie in a plane, and `--within` in their terms.
import { SncCoverError } from '../../base/errors.ts';
import type { SiteMap } from '../../model/instance.ts';
import { columnsWith, type Layout } from '../tables/layout.ts';
import { convert, type Limit, type Unit, unitIn, unitNamed } from './units.ts';

const METRE = unitNamed('m') as Unit;

const refusal = (limit: Limit, expected: string): SncCoverError =>
  new SncCoverError('BAD_OPTION', `found --within ${limit.text}, expected ${expected}`);

export const isInDegrees = (layout: Layout): boolean => layout.roles.includes('latitude');

const fitsGlobe = (points: Float64Array): boolean => points.every((value, i) => Math.abs(value) <= (i % 2 ? 90 : 180));
/** Degrees need four decimals to place a building, and a plane's coordinates seldom have them. */
const isFine = (points: Float64Array): boolean =>
  points.some((value) => Math.abs(value * 1000 - Math.round(value * 1000)) > 1e-6);

export interface Scale extends Pick<SiteMap, 'isGeographic' | 'within'> {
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
  const own = unitIn(layout.units[x] ?? '') ?? unitIn(layout.header.cells[x]);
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
