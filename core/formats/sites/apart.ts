// `--apart`: the pairs of sites that are nearer to each other than a distance.
import { IntList } from '../../base/arrays.ts';
import { badOption } from '../../base/errors.ts';
import { guess, type Note } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance, Points } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { checkRuledSize, withRules } from '../../model/rules.ts';
import { quote } from '../faults.ts';
import { convert, type Limit, limitOf, refuseLimit, type Unit, unitNamed } from '../tables/cells/units.ts';
import { distancesOn, searchOn } from './nearby.ts';
import { fitsGlobe, METRE } from './scale.ts';

/** Two sites exactly that far apart may both be chosen, however their coordinates were rounded. */
const TOLERANCE = 1 - 1e-9;

/** The limit in metres if the points are geographic, and else in their own unit. */
function distanceIn({ isGeographic, unit: named, xy }: Points, limit: Limit): [distance: number, notes: Note[]] {
  const { amount, unit } = limit;
  const own = isGeographic ? METRE : unitNamed(named ?? '');
  if (!unit && isGeographic) refuseLimit(limit, `a unit for latitude and longitude, as in ${amount}m or ${amount}km`);
  if (!unit) return [amount, []];
  if (unit.measures === 'time') refuseLimit(limit, 'a length, as it is measured between coordinates');
  if (own?.measures === 'length') return [convert(amount, unit, own), []];
  if (fitsGlobe(xy)) {
    refuseLimit(
      limit,
      "to be told what x and y are: if they are degrees, call the columns longitude and latitude; if not, give a bare number, in the coordinates' unit",
    );
  }
  const text = phrase`The coordinates are taken for metres in a plane. If they are not, give ${option('apart')} as a bare number, in their unit.`;
  return [convert(amount, unit as Unit, METRE), [guess('apart-scale', text)]];
}

function sitesOf({ setPoints, setNames }: Instance): Points {
  const lacking = setPoints?.xy.findIndex((coordinate) => !Number.isFinite(coordinate)) ?? -1;
  if (setPoints && lacking < 0) return setPoints;
  const found = setPoints ? `no single place for ${quote(nameOf(setNames, lacking >> 1))}` : 'no coordinates';
  const remedy = phrase`give latitude and longitude, or x and y, in the table or in that of ${option('weights')}`;
  throw badOption(phrase`found ${found}, expected each site's for ${option('apart')}: ${remedy}`);
}

export function withApart(instance: Instance, given: number | string): Instance {
  const sites = sitesOf(instance);
  const [least, notes] = distanceIn(sites, limitOf(given, 'apart'));
  const map = { isGeographic: sites.isGeographic, sets: sites.xy, elements: sites.xy };
  const [search, between] = [searchOn(map), distancesOn(map)];
  const apart = new IntList();
  for (let site = 0; site < instance.setCount; site++) {
    const near = search(site, least).filter((other) => other > site && between(site, other) < TOLERANCE * least);
    for (const other of near.sort((one, next) => one - next)) for (const end of [site, other]) apart.push(end);
    checkRuledSize(instance.pairCount, { ...instance.rules, apart: apart.view() });
  }
  return withRules({ ...instance, notes: [...(instance.notes ?? []), ...notes] }, { apart: apart.view() });
}
