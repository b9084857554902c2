// Coordinates beside a table of distances. They change no pair, and give the answer a map.
import { lowerBound } from '../../base/arrays.ts';
import { remark } from '../../base/notes.ts';
import type { Instance, Points } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { nameFinder } from '../name-finder.ts';

const NO_MAP = remark(
  'no-map',
  'Some sites or places have no coordinates, or several, or those of another kind, so there is no map.',
);

const isComplete = ({ xy }: Points): boolean => xy.every(Number.isFinite);

/** Where each site is also a place, at a distance of 0 from itself: for each site, that place. */
function placeOfEachSite({
  system,
  distance,
  setNames,
  elementNames,
  setCount,
  elementCount,
}: Instance): Int32Array | undefined {
  if (!system || !distance || setCount !== elementCount) return undefined;
  const find = nameFinder(elementNames, elementCount);
  const places = Int32Array.from({ length: setCount }, (_, site) => find(nameOf(setNames, site)));
  const isItself = (place: number, site: number): boolean => {
    const pair = lowerBound(system.elementSets, site, system.elementStart[place], system.elementStart[place + 1]);
    return (
      place >= 0 && pair < system.elementStart[place + 1] && system.elementSets[pair] === site && distance[pair] === 0
    );
  };
  return places.every(isItself) ? places : undefined;
}

/** Towns that are both need their coordinates only once. */
function sharedPoints(instance: Instance): [sets?: Points, elements?: Points] {
  const { setPoints, elementPoints, setCount } = instance;
  const places = placeOfEachSite(instance);
  const kind = setPoints ?? elementPoints;
  if (!places || !kind || (elementPoints && elementPoints.isGeographic !== kind.isGeographic))
    return [setPoints, elementPoints];
  const [sets, elements] = [new Float64Array(2 * setCount), new Float64Array(2 * setCount)];
  for (let at = 0; at < sets.length; at++) {
    const other = 2 * places[at >> 1] + (at & 1);
    sets[at] = [setPoints?.xy[at], elementPoints?.xy[other]].find(Number.isFinite) ?? Number.NaN;
    elements[other] = sets[at];
  }
  return [
    { ...kind, xy: sets },
    { ...kind, xy: elements },
  ];
}

/** Call once all tables are read. It leaves the instance no `elementPoints`. */
export function withMap(stated: Instance): Instance {
  const [sets, elements] = sharedPoints(stated);
  const instance = { ...stated, setPoints: sets, elementPoints: undefined };
  if (!sets || !elements) return instance;
  const { isGeographic } = sets;
  if (!isComplete(sets) || !isComplete(elements) || elements.isGeographic !== isGeographic) {
    return { ...instance, notes: [...(instance.notes ?? []), NO_MAP] };
  }
  return { ...instance, map: { isGeographic, sets: sets.xy, elements: elements.xy } };
}
