// The places within reach of each site, found in a k-d tree of the places.
import { totalmem } from 'node:os';
import KDBush from 'kdbush';
import { IntList } from '../../base/arrays.ts';
import { SncCoverError } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Rows } from '../../base/rows.ts';
import type { SiteMap } from '../../model/instance.ts';
import { MAX_COUNT } from '../../model/set-system.ts';

/** The Earth's mean radius in metres, as the IUGG gives it. */
const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;
/** A place exactly at the limit counts, however its coordinates were rounded. */
const TOLERANCE = 1 + 1e-9;

/** For |x| ≤ 3π/2, by its series: engines round Math.sin differently, and a result must verify on any of them. */
function sine(x: number): number {
  let sum = 1;
  for (let n = 37; n > 1; n -= 2) sum = 1 - (sum * x * x) / (n * (n - 1));
  return x * sum;
}
const cosine = (x: number): number => sine(Math.PI / 2 - x);

/** For 0 ≤ x ≤ 1, by halving the angle until a few terms of its series are exact. */
function arcsine(x: number): number {
  if (x > 0.01) return 2 * arcsine(x / Math.sqrt(2 + 2 * Math.sqrt(1 - x * x)));
  const square = x * x;
  return x * (1 + square * (1 / 6 + square * (3 / 40 + (square * 5) / 112)));
}

const lengthOf = (x: number, y: number, z = 0): number => Math.sqrt(x * x + y * y + z * z);

/** Each point on the unit sphere: x, y, z. */
function unitVectors(points: Float64Array): Float64Array {
  const vectors = new Float64Array((3 * points.length) / 2);
  for (let i = 0; 2 * i < points.length; i++) {
    const longitude = points[2 * i] * RADIANS;
    const latitude = points[2 * i + 1] * RADIANS;
    vectors[3 * i] = cosine(latitude) * cosine(longitude);
    vectors[3 * i + 1] = cosine(latitude) * sine(longitude);
    vectors[3 * i + 2] = sine(latitude);
  }
  return vectors;
}

type Search = (site: number, reach: number) => number[];

/** Great-circle distance, compared as the chord through the sphere, among the places in a box around the site. */
function searchOnSphere(index: KDBush, { sets, elements }: SiteMap): Search {
  const sites = unitVectors(sets);
  const places = unitVectors(elements);
  return (site, reach) => {
    const angle = Math.min(Math.PI, (reach * TOLERANCE) / EARTH_RADIUS);
    const chord = 2 * sine(angle / 2) * TOLERANCE;
    const height = angle / RADIANS + 1e-9;
    const [longitude, latitude] = [sets[2 * site], sets[2 * site + 1]];
    const isNear = (place: number): boolean => {
      const dx = places[3 * place] - sites[3 * site];
      const dy = places[3 * place + 1] - sites[3 * site + 1];
      const dz = places[3 * place + 2] - sites[3 * site + 2];
      return dx * dx + dy * dy + dz * dz <= chord * chord;
    };
    const box = (west: number, east: number): number[] =>
      index.range(west, latitude - height, east, latitude + height).filter(isNear);
    // A degree of longitude is shortest on the box's side that is nearer to the pole.
    const farthest = Math.abs(latitude) + height;
    const width = farthest < 90 ? height / cosine(farthest * RADIANS) : 180;
    if (width >= 180) return box(-180, 180);
    const found = box(longitude - width, longitude + width);
    if (Math.abs(longitude) + width < 180) return found;
    const wrapped = longitude - 360 * Math.sign(longitude);
    return found.concat(box(wrapped - width, wrapped + width));
  };
}

/** A pair takes four bytes in each of the two indexes, and as many again while they are built. */
const BYTES_PER_PAIR = 12;
const SAMPLED_SITES = 256;
/** So that a few sites with a long reach cannot make the estimate too high. */
const DROPPED_OUTLIERS = 4;

/** A low estimate of the number of pairs, from evenly spaced sites. */
function leastPairs(siteCount: number, placesOf: (site: number) => number[]): number {
  if (siteCount <= SAMPLED_SITES) return 0;
  const counts = Float64Array.from(
    { length: SAMPLED_SITES },
    (_, i) => placesOf(Math.floor((i * siteCount) / SAMPLED_SITES)).length,
  );
  const kept = counts.sort().subarray(0, -DROPPED_OUTLIERS);
  return Math.floor((kept.reduce((sum, count) => sum + count, 0) * siteCount) / SAMPLED_SITES);
}

function checkPairs(count: number): void {
  const most = Math.min(MAX_COUNT, Math.floor(totalmem() / BYTES_PER_PAIR));
  if (count <= most) return;
  const remedy = phrase`give a smaller ${option('within')}, or fewer sites`;
  throw new SncCoverError(
    'TOO_LARGE',
    phrase`found about ${count} pairs within reach or more, expected at most ${most}, which is what fits in memory: ${remedy}`,
  );
}

/** Finds the places that are at most some way from a site, in any order. */
export function searchOn(map: SiteMap): Search {
  const { sets, elements } = map;
  const index = new KDBush(elements.length / 2);
  for (let i = 0; i < elements.length; i += 2) index.add(elements[i], elements[i + 1]);
  index.finish();
  return map.isGeographic
    ? searchOnSphere(index, map)
    : (site, reach) => index.within(sets[2 * site], sets[2 * site + 1], reach * TOLERANCE);
}

/** Row s lists the places that site s reaches, in any order. The `idle` sites reach none. */
export function placesInReach(map: SiteMap & { readonly within: number }, idle: ReadonlySet<number>): Rows {
  const { sets, within } = map;
  const search = searchOn(map);
  const placesOf = (site: number): number[] => (idle.has(site) ? [] : search(site, map.radii?.[site] ?? within));
  const estimate = leastPairs(sets.length / 2, placesOf);
  checkPairs(estimate);
  const start = new IntList(sets.length / 2 + 1);
  const items = new IntList(estimate + (estimate >> 3));
  start.push(0);
  for (let site = 0; 2 * site < sets.length; site++) {
    const places = placesOf(site);
    if (items.length + places.length > items.data.length) checkPairs(items.length + places.length);
    for (const place of places) items.push(place);
    start.push(items.length);
  }
  return { start: start.view(), items: items.view() };
}

/**
 * How far a site is from a place: in metres along the Earth if the map is geographic, else in the coordinates' unit.
 */
export function distancesOn({ isGeographic, sets, elements }: SiteMap): (site: number, place: number) => number {
  if (!isGeographic)
    return (site, place) =>
      lengthOf(sets[2 * site] - elements[2 * place], sets[2 * site + 1] - elements[2 * place + 1]);
  const [sites, places] = [sets, elements].map(unitVectors);
  return (site, place) => {
    const [dx, dy, dz] = [0, 1, 2].map((axis) => sites[3 * site + axis] - places[3 * place + axis]);
    return 2 * EARTH_RADIUS * arcsine(Math.min(1, lengthOf(dx, dy, dz) / 2));
  };
}
