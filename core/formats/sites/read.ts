// Sites and places with coordinates: a site holds the places that are within reach.

import { InputError } from '../../base/errors.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { buildInstance } from '../build.ts';
import { mismatch, quote } from '../faults.ts';
import type { ReadOptions, Source } from '../options.ts';
import { headingsOf, recognise } from '../tables/find-layout.ts';
import type { Grid, Opening } from '../tables/grid.ts';
import { nounOf } from '../tables/nouns.ts';
import { readSecondTable } from '../tables/second-table.ts';
import { Table } from '../tables/table.ts';
import { columnsOf, goalOf, weightsOf } from '../tables/table-instance.ts';
import { kindOf } from '../tables/vocabulary.ts';
import { placesInReach } from './nearby.ts';
import { asPlaces } from './point-columns.ts';
import { PointRows } from './point-rows.ts';
import { isInDegrees, scaleOf, scaleOfRadii } from './scale.ts';
import { limitOf } from './units.ts';

interface Places {
  readonly table: Table;
  readonly points: Float64Array;
}

async function readPoints(
  grid: Grid,
  opening: Opening,
  table: Table,
  rowsAre: 'sites' | 'places' | 'both',
): Promise<PointRows> {
  const rows = new PointRows(table, rowsAre);
  await table.readRows(grid, opening, rows.take.bind(rows));
  rows.finish();
  return rows;
}

function readPlaces(source: Source, sites: Table, options: ReadOptions): Promise<Places> {
  return readSecondTable(source, options, {
    noun: 'the places',
    find: ({ openings }) => {
      const found = recognise(headingsOf(openings), [asPlaces], options);
      if (found) return found;
      const [first] = openings;
      throw mismatch(
        first ? quote(first.cells.join(', ')) : 'no table',
        'a header with the columns latitude and longitude, or x and y',
        first?.line ?? 1,
      );
    },
    suitability: (sheet) => Number(kindOf(sheet) === 'place') - 2 * Number(sheet === options.sheet),
    read: async (grid, { opening, layout }) => {
      if (isInDegrees(layout) !== isInDegrees(sites.layout)) {
        const kinds = ['x and y', 'latitude and longitude'];
        throw mismatch(
          kinds[Number(isInDegrees(layout))],
          `${kinds[Number(!isInDegrees(layout))]}, as the sites have`,
          opening.line,
        );
      }
      const table = new Table(layout, options);
      return { table, points: (await readPoints(grid, opening, table, 'places')).places.view() };
    },
  });
}

/** Where a column calls every row a site, the sites serve each other. */
function ownPlaces(table: Table, rows: PointRows): Places {
  const { sets, elements, layout } = table;
  if (sets.ids.size === 0) throw new InputError('found no site, expected a row for each', { line: layout.header.line });
  if (elements.ids.size > 0 && layout.roles.includes('kind')) return { table, points: rows.places.view() };
  table.notes.push('Each row is taken for a site and for a place to serve; --places FILE names other places.');
  if (elements.ids.size > 0) return { table, points: rows.places.view() };
  for (let set = 0; set < sets.ids.size; set++) elements.add(nameOf(sets.ids.names(), set), layout.header.line);
  return { table, points: rows.sites.view() };
}

/** What the table of `--places` adds to the account of how the instance was read. */
function accountOf({ table }: Places, source: Source): Pick<Instance, 'notes' | 'columns' | 'nouns'> {
  const file = typeof source === 'string' ? source : 'the places';
  return {
    notes: table.allNotes().map((note) => `In ${file}: ${note}`),
    columns: columnsOf(table.layout).map(({ header, role }) => ({ header: `${header} (--places)`, role })),
    nouns: { element: nounOf(table.layout, 'element') ?? 'place', value: nounOf(table.layout, 'value') },
  };
}

export async function readSites(grid: Grid, opening: Opening, table: Table): Promise<Instance> {
  const { options, layout } = table;

  const rows = await readPoints(grid, opening, table, options.places === undefined ? 'both' : 'sites');
  const places =
    options.places === undefined ? ownPlaces(table, rows) : await readPlaces(options.places, table, options);
  const points = [rows.sites.view(), places.points];
  const { note, ...scale } =
    options.within === undefined ? scaleOfRadii(table, points) : scaleOf(layout, limitOf(options.within), points);
  if (note) table.notes.push(note);
  const map = { ...scale, sets: rows.sites.view(), elements: places.points };
  const { ids } = places.table.elements;
  const pairs = { layout: 'sets', rows: placesInReach(map, new Set(rows.idle)), elementCount: ids.size } as const;
  const description = {
    format: grid.format(opening),
    problem: 'set-cover',
    setNames: table.sets.ids.names(),
    elementNames: ids.names(),
  } as const;
  const instance = { ...buildInstance(weightsOf(table), pairs, description), ...goalOf(places.table), map };
  return options.places === undefined ? instance : { ...instance, ...accountOf(places, options.places) };
}
