// Tables with a row for each site or place, and its coordinates.

import { SncCoverError } from '../../base/errors.ts';
import { amountOf } from '../tables/amounts.ts';
import type { Columns } from '../tables/columns.ts';
import { claimNamedFilter } from '../tables/filter-columns.ts';
import type { Layout, Role } from '../tables/layout.ts';
import { claimOthers, ignoring } from '../tables/other-columns.ts';
import { isCalled } from '../tables/pair-columns.ts';
import * as words from '../tables/vocabulary.ts';
import { namedDistances } from './distance-column.ts';
import { POSITION } from './point-rows.ts';

/** The column with this header, or else the only one that has it as a word: `site_lat`, `POINT_X`. */
function axis(columns: Columns, names: words.Vocabulary): number {
  const { heading } = columns;
  const holdsCoordinates = (column: number): boolean =>
    heading.values(column).some((cell) => amountOf(cell) || cell.includes('°') || /\d\s*[NSEW]$/.test(cell));
  // Under their full names, faulty coordinates are refused where they stand.
  const isSure = (column: number): boolean => columns.is(column, ['latitude', 'longitude']);
  const found = columns
    .free()
    .filter((column) => columns.mentions(column, names) && (isSure(column) || holdsCoordinates(column)));
  return found.find((column) => columns.is(column, names)) ?? (found.length === 1 ? found[0] : -1);
}

/** Whether each cell holds both coordinates. */
function holdsPoints(columns: Columns, column: number): boolean {
  const [cell = ''] = columns.heading.values(column);
  if (/^point\b/i.test(cell)) return columns.mentions(column, words.GEOMETRIES);
  return POSITION.test(cell) && columns.mentions(column, words.POSITIONS);
}

/** The columns that say where each row lies, with their roles; none if there are no such. */
function coordinatesOf(columns: Columns): [number, Role][] {
  const [longitude, latitude, x, y] = [words.LONGITUDES, words.LATITUDES, words.XS, words.YS].map((names) =>
    axis(columns, names),
  );
  const geometry = columns.free().find((column) => holdsPoints(columns, column));
  const isPlanar = x >= 0 && y >= 0 && x !== y;
  // Of both kinds, a limit without a unit can only mean the plane's.
  const prefersPlane = isPlanar && /\d\s*$/.test(String(columns.options.within));
  if (longitude >= 0 && latitude >= 0 && longitude !== latitude && !prefersPlane)
    return [
      [longitude, 'longitude'],
      [latitude, 'latitude'],
    ];
  if (isPlanar)
    return [
      [x, 'x'],
      [y, 'y'],
    ];
  return geometry === undefined ? [] : [[geometry, 'geometry']];
}

/** The likeliest column of ids that has no id twice in the first rows; -1 if the rows have only their numbers. */
function idColumn(columns: Columns, role: 'set' | 'element'): number {
  const { heading, options } = columns;
  const named = role === 'set' ? options.setColumn : options.elementColumn;
  if (named !== undefined) return columns.mustFind(named);
  const [own, others] =
    role === 'set' ? [words.LIKELY_SETS, words.LIKELY_ELEMENTS] : [words.LIKELY_ELEMENTS, words.LIKELY_SETS];
  const isText = (column: number): boolean => heading.content(column) === 'text';
  const holdsIds = (column: number): boolean =>
    isText(column) || column === 0 || !columns.mentions(column, [...words.DEMANDS, ...words.VALUES, 'area']);
  const rest = columns
    .rest()
    .filter(
      (column) =>
        heading.content(column) !== 'empty' && holdsIds(column) && (column === 0 || !heading.holdsMarks(column)),
    );
  const candidates = [
    ...rest.filter((column) => isCalled(columns, column, own)),
    ...rest.filter((column) => columns.is(column, words.IDS) && (isText(column) || columns.is(column, ['id']))),
    ...rest.filter((column) => isCalled(columns, column, others)),
    ...rest.filter((column) => isText(column) && !columns.is(column, words.REMARKS)),
    ...rest.filter(
      (column) =>
        column === 0 && (!heading.cells[0] || columns.is(0, words.COUNTERS) || /(id|code|no)$/i.test(heading.cells[0])),
    ),
  ];
  return (
    candidates.find((column) => new Set(heading.values(column)).size === heading.rows.length) ?? candidates[0] ?? -1
  );
}

function claimKind(columns: Columns): void {
  const isKind = (column: number): boolean => {
    const cells = columns.heading.values(column);
    return (
      columns.mentions(column, words.KINDS) &&
      cells.length > 0 &&
      cells.every(words.kindOf) &&
      cells.some((cell) => words.kindOf(cell) === 'site')
    );
  };
  columns.claim(columns.free().find(isKind) ?? -1, 'kind');
}

/** A column such as `is_candidate`: every row is a place, and only some are sites. */
function claimCandidacy(columns: Columns): void {
  const column = columns
    .free()
    .find(
      (each) =>
        columns.heading.holdsMarks(each) &&
        columns.mentions(each, words.CANDIDACIES) &&
        !columns.mentions(each, words.NEGATIONS),
    );
  if (column === undefined) return;
  columns.claim(column, 'filter');
  columns.notes.push(
    `Only the rows with a yes under ${columns.name(column)} are sites; ${ignoring(columns, column)} makes all of them sites.`,
  );
}

const radiusColumn = (columns: Columns): number =>
  columns
    .free()
    .find((column) => columns.mentions(column, words.RADII) && columns.heading.content(column) === 'numbers') ?? -1;

function noteRadius(columns: Columns): void {
  const column = columns.claim(radiusColumn(columns), 'label');
  if (column < 0) return;
  columns.notes.push(
    `Every site reaches as far as --within says; leave that out to give each its own ${columns.name(column)}.`,
  );
}

/** A table of pairs may give the coordinates of one end too. */
function isOfPairs(columns: Columns, [[column]]: [number, Role][]): boolean {
  const { heading, options } = columns;
  if (options.places !== undefined) return false;
  if (options.distanceColumn !== undefined || (options.setColumn !== undefined && options.elementColumn !== undefined))
    return true;
  const repeatsSomeId = columns.free().some((each) => heading.content(each) === 'text' && heading.repeatsIds(each));
  const isEither = (each: number): boolean =>
    isCalled(columns, each, [...words.LIKELY_SETS, ...words.LIKELY_ELEMENTS, 'from', 'to']);
  return (
    namedDistances(columns).some(
      (each) => columns.mentions(each, words.DISTANCES) && !columns.mentions(each, [...words.XS, ...words.YS]),
    ) &&
    (heading.repeatsIds(column) || repeatsSomeId) &&
    columns.free().filter(isEither).length > 1
  );
}

/** The sites. Without `--places` they are the places too. */
export function asPoints(columns: Columns): Layout | undefined {
  const { heading, options } = columns;
  const coordinates = coordinatesOf(columns);
  if (coordinates.length === 0 || isOfPairs(columns, coordinates)) return undefined;
  if (options.problem !== undefined && options.problem !== 'set-cover') {
    throw new SncCoverError(
      'BAD_OPTION',
      `found --problem ${options.problem}, expected none: coordinates make a set cover`,
    );
  }
  for (const [column, role] of coordinates) columns.claim(column, role);
  if (options.places === undefined) claimKind(columns);
  if (options.atLeast !== undefined)
    throw new SncCoverError('BAD_OPTION', 'found --at-least, expected --within R for coordinates');
  claimNamedFilter(columns, options.places !== undefined);
  claimCandidacy(columns);
  if (options.within === undefined) columns.claim(radiusColumn(columns), 'radius');
  else noteRadius(columns);
  columns.claimWeight();
  const id = columns.claim(idColumn(columns, 'set'), 'set');
  const isDistance = (column: number): boolean => heading.content(column) === 'numbers';
  if (
    coordinates[0][1] === 'x' &&
    id >= 0 &&
    columns.free().some((column) => columns.is(column, ['z']) && isDistance(column))
  ) {
    columns.notes.push(
      'The columns x and y are taken for coordinates in a plane; --rows sets would read them as distances to places of those names.',
    );
  }
  claimOthers(columns, options.places === undefined ? 'point' : 'set', false);
  return columns.layout({ kind: 'points' });
}

/** The table of `--places`. */
export function asPlaces(columns: Columns): Layout | undefined {
  const coordinates = coordinatesOf(columns);
  if (coordinates.length === 0) return undefined;
  for (const [column, role] of coordinates) columns.claim(column, role);
  claimNamedFilter(columns, true);
  columns.claim(idColumn(columns, 'element'), 'element');
  claimOthers(columns, 'element', false);
  return columns.layout({ kind: 'points' });
}

/** Without `--within`, coordinates need a column of each site's reach. In a matrix, x and y may be elements. */
export function asPointsWithRadii(columns: Columns): Layout | undefined {
  const [[column, role] = []] = coordinatesOf(columns);
  const mayBeElements = role === 'x' && coordinatesOf(columns).some(([each]) => columns.heading.holdsMarks(each));
  if (column === undefined || (mayBeElements && radiusColumn(columns) < 0)) return undefined;
  // Coordinates may also stand beside a matrix, or beside pairs under headers that are less usual.
  const { heading } = columns;
  const isSomeId = (each: number): boolean => isCalled(columns, each, words.LIKELY_SETS) && heading.repeatsIds(each);
  const isBeside =
    columns.free().filter((each) => heading.holdsMarks(each)).length > 1 || columns.free().some(isSomeId);
  if (isBeside && columns.options.places === undefined) return undefined;
  if (radiusColumn(columns) >= 0) return asPoints(columns);
  const example = role === 'x' ? "in the coordinates' unit" : 'with a unit as in 5km';
  throw columns.fault(
    column,
    `to be told how far a site reaches, as these are coordinates: give --within R, ${example}`,
  );
}
