// Sites and places with coordinates: a site holds the places that are within reach.

import { InputError } from '../../base/errors.ts';
import { guess } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import { goalOver, withDemands } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { checkRuledSize } from '../../model/rules.ts';
import { columnsWith, columnWith, type TableSchema } from '../../model/schema.ts';
import { mismatch, quote } from '../faults.ts';
import { type ReadOptions, type Source, UNLIMITED } from '../options.ts';
import { columnsOf, nounOf, withTable } from '../tables/describe.ts';
import { inferPlaces } from '../tables/infer/index.ts';
import { Heading } from '../tables/infer/words.ts';
import type { Fill } from '../tables/read.ts';
import { coverInstance, goalOf } from '../tables/reader/instance.ts';
import { PointRows } from '../tables/reader/points.ts';
import { Table } from '../tables/reader/table.ts';
import { fileNameOf, readSecondTable } from '../tables/second-table.ts';
import { placesInReach } from './nearby.ts';
import { isInDegrees, scaleOf } from './scale.ts';

interface Places {
  readonly table: Table;
  readonly points: Float64Array;
}

/** `ofSites` is the schema of a table of sites, whose kind of coordinates the places must have. */
function readPlaces(source: Source, options: ReadOptions, ofSites?: TableSchema): Promise<Places> {
  return readSecondTable(source, options, {
    name: 'places',
    infer: (grid) => inferPlaces(grid, options),
    suitability: async ({ sheet = '' }) =>
      Number(new Heading(sheet).side === 'element') - 2 * Number(sheet === options.sheet),
    read: async (grid, plan) => {
      const [own, wanted] = [plan.schema, ofSites ?? plan.schema].map((schema) =>
        isInDegrees(schema) ? 'latitude and longitude' : 'x and y',
      );
      if (own !== wanted) throw mismatch(own, `${wanted}, as the sites have`, plan.schema.line);
      const table = new Table(plan, options);
      const rows = new PointRows(table);
      await table.read(grid, rows);
      return { table, points: rows.places.view() };
    },
  });
}

/** Without a table of places, the sites serve each other, unless a column tells sites from places. */
function ownPlaces(table: Table, rows: PointRows): Places {
  const { sets, elements, schema } = table;
  if (sets.size === 0) throw new InputError('found no site, expected a row for each', { line: schema.line });
  if (table.isInferred && (elements.size === 0 || !columnWith(schema, 'kind'))) {
    const text = phrase`Each row is taken for a site and for a place to serve; ${option('places', 'FILE')} names other places.`;
    table.notes.add(guess('own-places', text));
  }
  if (elements.size > 0) return { table, points: rows.places.view() };
  elements.addAll(sets.ids.names(), sets.size);
  return { table, points: rows.sites.view() };
}

const unitOf = (schema: TableSchema): string | undefined => columnsWith(schema, 'x', 'geometry')[0]?.numbers?.unit;

export async function readSites(table: Table, format: string, fill: Fill): Promise<Instance> {
  const source = table.options.places;
  const rows = new PointRows(table);
  await fill(table, rows);
  const places = source === undefined ? ownPlaces(table, rows) : await readPlaces(source, table.options, table.schema);
  const sites = rows.sites.view();
  const scale = scaleOf(table, [sites, places.points]);
  const map = { ...scale, sets: sites, elements: places.points };
  const elementCount = places.table.elements.size;
  const isUnlimited = scale.within === UNLIMITED;
  if (isUnlimited) checkRuledSize(table.sets.size * elementCount, { minimize: table.options.minimize });
  const pairs = { layout: 'sets', rows: placesInReach(map, rows.idle), elementCount } as const;
  const instance = {
    ...coverInstance(table, format, places.table, pairs),
    map: isUnlimited ? { ...map, within: undefined } : map,
    setPoints: { isGeographic: map.isGeographic, unit: unitOf(table.schema), xy: sites },
  };
  if (source === undefined) return instance;
  const { schema } = places.table;
  const columns = columnsOf(schema).map(({ header, role }) => ({ header: `${header} (places)`, role }));
  const nouns = { element: nounOf(schema, 'element') ?? 'place', value: nounOf(schema, 'value') };
  return withTable({ ...instance, columns, nouns }, 'places', places.table, fileNameOf(source, 'places'));
}

/** Beside a table of distances, the table of places says where those lie, and what they are worth or need. */
export async function withPlaces(instance: Instance, source: Source, options: ReadOptions): Promise<Instance> {
  const { elementNames, elementCount } = instance;
  const { table, points } = await readPlaces(source, options);
  const rows = Int32Array.from({ length: elementCount }, (_, place) =>
    table.elements.ids.find(nameOf(elementNames, place)),
  );
  const file = fileNameOf(source, 'places');
  const refuse = (found: string): InputError =>
    new InputError(`found ${found}, expected the places of the table of distances`, { file });
  if (rows.includes(-1)) throw refuse(`no row for ${quote(nameOf(elementNames, rows.indexOf(-1)))}`);
  const spare = rows.toSorted().findIndex((row, position) => row !== position);
  if (table.elements.size > elementCount)
    throw refuse(`${table.elements.quoted(spare < 0 ? elementCount : spare)}, which has no distance`);
  const xy = new Float64Array(2 * elementCount).map((_, at) => points[2 * rows[at >> 1] + (at & 1)]);
  const { demand, value } = goalOver(goalOf(table), rows);
  const elementPoints = { isGeographic: isInDegrees(table.schema), xy };
  const nouns = { ...instance.nouns, ...(value && { value: nounOf(table.schema, 'value') }) };
  const placed = { ...instance, ...(value && { value }), elementPoints, nouns };
  return withTable(demand ? withDemands(placed, Float64Array.from(demand)) : placed, 'places', table, file);
}
