// Sites and places with coordinates: a site holds the places that are within reach.

import { InputError } from '../../base/errors.ts';
import { guess } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance } from '../../model/instance.ts';
import { columnWith } from '../../model/schema.ts';
import { mismatch } from '../faults.ts';
import type { Source } from '../options.ts';
import { columnsOf, nounOf, withTable } from '../tables/describe.ts';
import { inferPlaces } from '../tables/infer/index.ts';
import { Heading } from '../tables/infer/words.ts';
import type { Fill } from '../tables/read.ts';
import { coverInstance } from '../tables/reader/instance.ts';
import { PointRows } from '../tables/reader/points.ts';
import { Table } from '../tables/reader/table.ts';
import { fileNameOf, readSecondTable } from '../tables/second-table.ts';
import { placesInReach } from './nearby.ts';
import { isInDegrees, scaleOf } from './scale.ts';

interface Places {
  readonly table: Table;
  readonly points: Float64Array;
}

function readPlaces(source: Source, { schema: ofSites, options }: Table): Promise<Places> {
  return readSecondTable(source, options, {
    name: 'places',
    infer: (grid) => inferPlaces(grid, options),
    suitability: async ({ sheet = '' }) =>
      Number(new Heading(sheet).side === 'element') - 2 * Number(sheet === options.sheet),
    read: async (grid, plan) => {
      const [own, wanted] = [plan.schema, ofSites].map((schema) =>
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

export async function readSites(table: Table, format: string, fill: Fill): Promise<Instance> {
  const source = table.options.places;
  const rows = new PointRows(table);
  await fill(table, rows);
  const places = source === undefined ? ownPlaces(table, rows) : await readPlaces(source, table);
  const sites = rows.sites.view();
  const map = { ...scaleOf(table, [sites, places.points]), sets: sites, elements: places.points };
  const pairs = {
    layout: 'sets',
    rows: placesInReach(map, rows.idle),
    elementCount: places.table.elements.size,
  } as const;
  const instance = { ...coverInstance(table, format, places.table, pairs), map };
  if (source === undefined) return instance;
  const { schema } = places.table;
  const columns = columnsOf(schema).map(({ header, role }) => ({ header: `${header} (places)`, role }));
  const nouns = { element: nounOf(schema, 'element') ?? 'place', value: nounOf(schema, 'value') };
  return withTable({ ...instance, columns, nouns }, 'places', places.table, fileNameOf(source, 'places'));
}
