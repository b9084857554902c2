import { describe, expect, test } from 'vitest';
import { randomStream } from '../../../../core/base/random.ts';
import { readInstance } from '../../../../core/formats/read.ts';
import { parseSolveOptions } from '../../../../core/options.ts';
import { solveInstance } from '../../../../core/solve.ts';
import { hasShared, sharedPath } from '../../../support/shared.ts';
import { faultOf, read, setsIn, spelled } from '../support.ts';
import { table } from '../tables/support.ts';

function haversineKm([lat1, lon1], [lat2, lon2]) {
  const radians = Math.PI / 180;
  const half = (degrees) => Math.sin((degrees * radians) / 2) ** 2;
  const h = half(lat2 - lat1) + Math.cos(lat1 * radians) * Math.cos(lat2 * radians) * half(lon2 - lon1);
  return 2 * 6371.0088 * Math.asin(Math.sqrt(h));
}

test.each([
  ['a county', [52, 53], [-2, -1], 20],
  ['the date line', [-18, -16], [179, 181], 60],
  ['a pole', [88, 90], [-180, 180], 150],
  ['the world', [-90, 90], [-180, 180], 9000],
])('the index finds what the haversine formula does, around %s', async (name, latitudes, longitudes, km) => {
  const random = randomStream(1, name);
  const between = ([least, most]) => least + random() * (most - least);
  const points = (count) =>
    Array.from({ length: count }, () => [between(latitudes), ((between(longitudes) + 540) % 360) - 180]);
  const csv = (rows) => `id,lat,lon\n${rows.map((point, id) => `p${id},${point}\n`).join('')}`;
  const [sites, places] = [points(30), points(200)];
  const instance = await read(csv(sites), { within: `${km}km`, places: Buffer.from(csv(places)) });
  const near = (site) => places.flatMap((place, id) => (haversineKm(site, place) <= km ? [`p${id}`] : []));
  expect(setsIn(instance).map(({ elements }) => elements.sort())).toEqual(sites.map((site) => near(site).sort()));
  expect(instance.pairCount).toBeGreaterThan(100);
});

describe('points', () => {
  test.each([
    ['at the limit, in a plane', 'site,x,y / A,0,0 / B,3,4 / C,9,9', 5, 'A (1): A B; B (1): A B; C (1): C'],
    ['of two kinds', 'name,type,x,y / A,depot,0,0 / p,customer,3,0 / q,customer,30,0', 5, 'A (1): p'],
    ['with their own reach', 'site,x,y,radius / A,0,0,6 / B,5,0,2', undefined, 'A (1): A B; B (1): B'],
    ['with decimal commas', 'Ort;Breite;Länge / A;52,50;13,40 / B;52,51;13,40', '2km', 'A (1): A B; B (1): A B'],
  ])('%s', async (_, rows, within, meaning) => {
    expect(await spelled(table(rows), { within })).toBe(meaning);
  });

  test.each([
    ['no reach', 'site,lat,lon / A,52.1,5.2', undefined, /--within R, with a unit/],
    ['no unit', 'site,lat,lon / A,52.1,5.2', 5, /5km/],
    ['a time', 'site,lat,lon / A,52.1,5.2', '5min', /a length/],
    ['a latitude past the pole', 'site,latitude,longitude / A,52.1,5.2 / B,152.1,5.2', '5km', /line 3.*"152.1"/],
  ])('are refused with %s', async (_, rows, within, message) => {
    expect((await faultOf(table(rows), { within })).message).toMatch(message);
  });
});

test.skipIf(!hasShared)("spopt's stores in San Francisco: eight serve every tract within 5 km", async () => {
  const instance = await readInstance(sharedPath('data/models/sf-distances.csv'), { within: 5000 });
  const { summary } = await solveInstance(instance, parseSolveOptions({ threads: 1 }));
  expect(summary).toMatchObject({ coverSize: 8, proven: { status: 'optimal' } });
});
