// Tables with a row for each site or place, and its coordinates.
import { badOption } from '../../../base/errors.ts';
import { remark } from '../../../base/notes.ts';
import { option, phrase } from '../../../base/phrase.ts';
import type { Layout, Role } from '../../../model/schema.ts';
import { quote } from '../../faults.ts';
import { UNLIMITED } from '../../options.ts';
import { amountOf } from '../cells/amounts.ts';
import { POSITION } from '../cells/positions.ts';
import { ROLES, type Vocabulary } from '../roles.ts';
import type { Draft } from './draft.ts';
import type { IdColumns } from './ids.ts';
import { claimWeight, namedDistances } from './measures.ts';
import type { Column } from './profile.ts';
import { CANDIDACIES, COUNTERS, DEMANDS, Heading, IDS, NEGATIONS, SETS_OR_ELEMENTS } from './words.ts';

/** The columns that say where each row lies, with their roles. */
export type Coordinates = readonly (readonly [Column, Role])[];

/** The column with this header, or else the only one that has it as a word: `site_lat`, `POINT_X`. */
function axis(among: readonly Column[], names: Vocabulary): Column | undefined {
  const isCoordinate = (cell: string): boolean => amountOf(cell) !== undefined || /°|\d\s*[NSEW]$/.test(cell);
  // Under their full names, faulty coordinates are refused where they stand.
  const found = among.filter(
    (column) => column.mentions(names) && (column.is(['latitude', 'longitude']) || column.values.some(isCoordinate)),
  );
  return found.find((column) => column.is(names)) ?? (found.length === 1 ? found[0] : undefined);
}

export function findCoordinates(draft: Draft, among = draft.free()): Coordinates | undefined {
  const [longitude, latitude, x, y] = (['longitude', 'latitude', 'x', 'y'] as const).map((role) =>
    axis(among, ROLES[role].words),
  );
  const planar: Coordinates | undefined =
    x && y && x !== y
      ? [
          [x, 'x'],
          [y, 'y'],
        ]
      : undefined;
  // Of both kinds, a limit without a unit can only mean the plane's.
  const prefersPlane = planar && /\d\s*$/.test(String(draft.options.within));
  if (longitude && latitude && longitude !== latitude && !prefersPlane)
    return [
      [longitude, 'longitude'],
      [latitude, 'latitude'],
    ];
  const holdsPoints = ({ values: [cell = ''] }: Column): boolean => /^point\b/i.test(cell) || POSITION.test(cell);
  const geometry = among.find((column) => holdsPoints(column) && column.mentions(ROLES.geometry.words));
  return planar ?? (geometry && [[geometry, 'geometry']]);
}

const radiusColumn = (draft: Draft): Column | undefined =>
  draft.free().find((column) => column.type === 'numbers' && column.mentions(ROLES.radius.words));

/** Whether each row is a point. Coordinates may also stand beside pairs or beside a matrix, and x and y may be elements. */
export function arePoints(draft: Draft, coordinates: Coordinates, ids: IdColumns | undefined): boolean {
  const [[first, role]] = coordinates;
  const free = draft.free();
  if (draft.of('distance') || (draft.of('set') && draft.of('element'))) return false;
  if (draft.options.within === undefined) {
    const mayBeElements = role === 'x' && coordinates.some(([column]) => column.holdsMarks) && !radiusColumn(draft);
    const repeatsSets = free.some((column) => column.isCalled(ROLES.set.likely) && column.repeats);
    return !ids?.areUsual && !mayBeElements && !repeatsSets && free.filter(({ holdsMarks }) => holdsMarks).length < 2;
  }
  const hasDistances = namedDistances(draft).some(
    (column) => column.mentions(ROLES.distance.words) && !column.mentions([...ROLES.x.words, ...ROLES.y.words]),
  );
  const repeats = first.repeats || free.some((column) => column.type === 'text' && column.repeats);
  const idCount = free.filter((column) => column.isCalled([...SETS_OR_ELEMENTS, 'from', 'to'])).length;
  const arePairs = hasDistances && repeats && idCount > 1;
  return !arePairs;
}

/** Claims the likeliest column of ids that has no id twice. Without one, the rows have their numbers. */
function claimIds(draft: Draft, role: 'set' | 'element'): void {
  if (draft.of(role)) return;
  const mayHoldIds = (column: Column): boolean =>
    column.index === 0 ||
    column.type === 'text' ||
    (column.type === 'numbers' && !column.mentions([...DEMANDS, ...ROLES.value.words, 'area']));
  const rest = draft.rest().filter((column) => column.type !== 'empty' && mayHoldIds(column));
  const tests: ((column: Column) => boolean)[] = [
    (column) => column.isCalled(ROLES[role].likely),
    (column) => column.is(column.type === 'text' ? IDS : ['id', 'name']),
    (column) => column.isCalled(SETS_OR_ELEMENTS),
    (column) => column.type === 'text' && !column.is(ROLES.remark.words),
    (column) => column.index === 0 && (column.name === '' || column.is(COUNTERS) || /(id|code|no)$/i.test(column.name)),
  ];
  const candidates = tests.flatMap((test) => rest.filter(test));
  const column = candidates.find(({ isKey }) => isKey) ?? candidates[0];
  draft.claim(column, role, tests.slice(0, 3).some((test) => column && test(column)) ? 'word' : 'shape');
}

/** A column such as `type`, whose few cells each name a site or a place. */
function claimKind(draft: Draft): void {
  for (const column of draft.free().filter((each) => each.mentions(ROLES.kind.words))) {
    const cells = [...column.distinct];
    // Names such as "Old Plant" and "City Hospital", each in one row, are ids.
    if (column.isKey && cells.length > 2 && cells.some((cell) => cell.includes(' '))) continue;
    const [equals, others] = ['set', 'element'].map((side) => cells.filter((cell) => new Heading(cell).side === side));
    if (equals.length === 0 || equals.length + others.length < cells.length) continue;
    draft.claim(column, 'kind', 'word', { equals, others });
    return;
  }
}

/** A column such as `is_candidate`: every row is a place, and only some are sites. */
function claimCandidacy(draft: Draft): void {
  const column = draft
    .free()
    .find((each) => each.holdsMarks && each.mentions(CANDIDACIES) && !each.mentions(NEGATIONS));
  if (!column) return;
  const reading = `Only the rows with a yes under ${column.quoted} are sites`;
  draft.guessRole(column, 'filter', 'word', reading, 'makes all of them sites');
}

function claimReach(draft: Draft, [[first, role]]: Coordinates): void {
  const radius = radiusColumn(draft);
  if (draft.options.within === undefined && !radius) {
    const example = role === 'x' ? "in the coordinates' unit" : 'with a unit as in 5km';
    throw draft.fault(
      first,
      phrase`to be told how far a site reaches, as these are coordinates: give ${option('within', 'R')}, ${example}`,
    );
  }
  if (!radius) return;
  const isUsed = (draft.options.within ?? UNLIMITED) === UNLIMITED;
  draft.claim(radius, isUsed ? 'radius' : 'unused', 'word');
  const text = isUsed
    ? phrase`Each site reaches as far as ${radius.quoted} says; ${option('within', 'R')} gives all the same reach.`
    : phrase`Every site reaches as far as ${option('within')} says; leave that out to give each its own ${radius.quoted}.`;
  draft.notes.push(remark('radius', text));
}

function claimCoordinates(draft: Draft, coordinates: Coordinates): void {
  for (const [column, role] of coordinates) draft.claim(column, role, 'word');
  const [[first, role]] = coordinates;
  if (role === 'geometry' && POSITION.test(first.values[0])) {
    draft.guess('position', `The latitude is taken to come first in ${quote(first.values[0])}.`);
  }
}

/** The sites. Without a table of places, they are the places too. */
export function claimSites(draft: Draft, coordinates: Coordinates): Layout {
  const { problem, atLeast, places } = draft.options;
  if (problem !== undefined && problem !== 'set-cover') {
    throw badOption(phrase`found ${option('problem', problem)}, expected none: coordinates make a set cover`);
  }
  if (atLeast !== undefined) {
    throw badOption(phrase`found ${option('atLeast')}, expected ${option('within', 'R')} for coordinates`);
  }
  draft.keepRolesOf('points');
  claimCoordinates(draft, coordinates);
  if (places === undefined) claimKind(draft);
  claimCandidacy(draft);
  claimReach(draft, coordinates);
  claimWeight(draft);
  claimIds(draft, 'set');
  if (coordinates[0][1] === 'x' && draft.free().some((column) => column.is(['z']) && column.type === 'numbers')) {
    const otherwise = phrase`${option('rows', 'sets')} would read them as distances to places of those names`;
    draft.guess('plane', phrase`The columns x and y are taken for coordinates in a plane; ${otherwise}.`);
  }
  return 'points';
}

export function claimPlaces(draft: Draft, coordinates: Coordinates): Layout {
  claimCoordinates(draft, coordinates);
  claimIds(draft, 'element');
  return 'places';
}
