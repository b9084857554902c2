// Whether coordinates are degrees or lie in a plane, and how far a site reaches in their terms.
import { guess } from '../../base/notes.ts';
import { option, type Phrase, phrase } from '../../base/phrase.ts';
import type { SiteMap } from '../../model/instance.ts';
import { columnsWith, columnWith, type SchemaColumn, type TableSchema } from '../../model/schema.ts';
import { mismatch } from '../faults.ts';
import { UNLIMITED } from '../options.ts';
import { convert, type Limit, limitOf, refuseLimit, type Unit, unitNamed } from '../tables/cells/units.ts';
import { quoteColumn } from '../tables/faults.ts';
import type { Table } from '../tables/reader/table.ts';

export const METRE = unitNamed('m') as Unit;
const AS_BARE_NUMBER = phrase`give ${option('within')} as a bare number, in the coordinates' unit`;

type Scale = Pick<SiteMap, 'isGeographic' | 'radii'> & { readonly within: number };

export const isInDegrees = (schema: TableSchema): boolean => columnWith(schema, 'latitude') !== undefined;

export const fitsGlobe = (points: Float64Array): boolean =>
  points.every((value, i) => Math.abs(value) <= (i % 2 ? 90 : 180));
/** Degrees need four decimals to place a building, and a plane's coordinates seldom have them. */
const isFine = (points: Float64Array): boolean =>
  points.some((value) => Math.abs(value * 1000 - Math.round(value * 1000)) > 1e-6);

/** Whether coordinates that name no unit are degrees. Only all of them together can tell, so the schema learns it here. */
function inferGeographic(table: Table, x: SchemaColumn, limit: Limit, points: readonly Float64Array[]): boolean {
  const couldBeDegrees = points.every(fitsGlobe);
  const looksLikeDegrees = couldBeDegrees && (x.role === 'geometry' || points.some(isFine));
  const note = (text: Phrase): unknown => table.notes.add(guess('scale', text));
  // With no reach at all, a POINT's numbers are degrees if they can be.
  if (limit.amount === UNLIMITED && x.role === 'geometry' && looksLikeDegrees) {
    note('The coordinates are taken for longitude and latitude.');
    return true;
  }
  if (!limit.unit) {
    if (looksLikeDegrees)
      note(
        phrase`The coordinates are taken to lie in a plane. If they are longitude and latitude, give ${option('within')} a unit, as in 5km.`,
      );
    return false;
  }
  if (couldBeDegrees && !looksLikeDegrees) {
    refuseLimit(
      limit,
      phrase`to be told what x and y are: if they are degrees, call the columns longitude and latitude; if not, ${AS_BARE_NUMBER}`,
    );
  }
  note(
    phrase`The coordinates are taken for ${looksLikeDegrees ? 'longitude and latitude' : 'metres in a plane'}. If they are not, ${AS_BARE_NUMBER}.`,
  );
  return looksLikeDegrees;
}

function scaleOfLimit(table: Table, limit: Limit, points: readonly Float64Array[]): Scale {
  const { schema } = table;
  const { amount, unit } = limit;
  if (unit?.measures === 'time')
    refuseLimit(limit, 'a length, as coordinates give no times: for those, use a table of travel times');
  const [x] = columnsWith(schema, 'x', 'geometry');
  const own = unitNamed(x?.numbers?.unit ?? '');
  if (own?.measures === 'length') return { isGeographic: false, within: unit ? convert(amount, unit, own) : amount };
  const isGeographic = isInDegrees(schema) || (schema.isGeographic ?? inferGeographic(table, x, limit, points));
  if (x) table.schema = { ...schema, isGeographic };
  if (isGeographic && !points.every(fitsGlobe))
    throw mismatch('coordinates that are no degrees', 'degrees, as the schema says');
  if (unit) return { isGeographic, within: convert(amount, unit, METRE) };
  if (isGeographic && amount !== UNLIMITED)
    refuseLimit(limit, `a unit for latitude and longitude, as in ${amount}m, ${amount}km or ${amount}mi`);
  return { isGeographic, within: amount };
}

/** `points` holds the sites' coordinates and the places'. Without the option `within`, each site has its own radius. */
export function scaleOf(table: Table, points: readonly Float64Array[]): Scale {
  const { schema, sets, options } = table;
  const column = columnWith(schema, 'radius') as SchemaColumn;
  if (options.within !== undefined && !(column && options.within === UNLIMITED))
    return scaleOfLimit(table, limitOf(options.within), points);
  const { values, missing } = sets.numbers('radius') ?? sets.refuseMissing('radius', 0);
  if (missing.length > 0) sets.refuseMissing('radius', missing[0]);
  const name = quoteColumn(column);
  const unit = unitNamed(column.numbers?.cellUnit ?? column.numbers?.unit ?? '');
  if (unit ? unit.measures === 'time' : isInDegrees(schema)) {
    throw mismatch(`the column ${name}`, 'its unit of length in the header, as in "radius_km"', schema.line);
  }
  const { isGeographic, within: size } = scaleOfLimit(table, { amount: 1, unit, text: name }, points);
  const radii = values.map((radius) => radius * size);
  return { isGeographic, within: radii.reduce((most, radius) => Math.max(most, radius), 0), radii };
}
