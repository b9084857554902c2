// Small tables in every layout, each with the problem that it states. A table is its header and its rows of cells.
import { randomStream } from '../../../../core/base/random.ts';
import { nameOf } from '../../../../core/model/names.ts';
import { setsIn } from '../support.ts';

const SITES = ['Alder', 'Birch', 'Cedar', 'Damson', 'Elder'];
const TOWNS = ['Ashby', 'Barrow', 'Kelby', 'Denton', 'Elford', 'Farley'];

function model(sites = SITES, towns = TOWNS) {
  const random = randomStream(1, 'layouts');
  const whole = (most) => 2 + Math.floor(random() * most);
  const km = sites.map((_, s) => towns.map((_, t) => ((s + t) % 3 === 0 ? whole(8) : 10 + whole(30))));
  const cost = sites.map(() => whole(20));
  const pairs = sites.flatMap((site, s) => towns.map((town, t) => ({ site, town, km: km[s][t], cost: cost[s] })));
  return { sites, towns, km, cost, pairs, near: pairs.filter((pair) => pair.km <= 10) };
}

const WITHIN = { within: 10 };
const mark = (km) => Number(km <= 10);
const across = (towns, cellOf) => towns.map((_, t) => cellOf(t));

/** Each takes a model, and gives the options, the header and the rows. */
const LAYOUTS = {
  pairs: ({ near }) => [{}, ['site', 'town', 'cost'], near.map(({ site, town, cost }) => [site, town, cost])],
  'bare pairs': ({ near }) => [{}, ['set', 'element'], near.map(({ site, town }) => [site, town])],
  'pairs with yes and no': ({ pairs }) => [
    {},
    ['depot', 'customer', 'covered', 'annual cost'],
    pairs.map(({ site, town, km, cost }) => [site, town, km <= 10 ? 'yes' : 'no', cost]),
  ],
  distances: ({ pairs }) => [WITHIN, ['site', 'town', 'km', 'cost'], pairs.map(Object.values)],
  trips: ({ pairs }) => [WITHIN, ['from', 'to', 'km'], pairs.map(({ site, town, km }) => [site, town, km])],
  lists: ({ sites, near, cost }) => [
    {},
    ['site', 'cost', 'towns'],
    sites.map((site, s) => [site, cost[s], near.flatMap((pair) => (pair.site === site ? [pair.town] : [])).join(';')]),
  ],
  edges: ({ near }) => [
    { problem: 'dominating-set', directed: false },
    ['source', 'target'],
    near.map(({ site, town }) => [site, town]),
  ],
  'marks by set': ({ sites, towns, km, cost }) => [
    {},
    ['site', 'cost', ...towns],
    sites.map((site, s) => [site, cost[s], ...km[s].map(mark)]),
  ],
  'ticks by element': ({ sites, towns, km }) => [
    {},
    ['requirement', ...sites],
    towns.map((town, t) => [town, ...sites.map((_, s) => (mark(km[s][t]) ? 'x' : ''))]),
  ],
  'distances by set': ({ sites, towns, km }) => [
    WITHIN,
    ['depot (km)', ...towns],
    sites.map((site, s) => [site, ...km[s]]),
  ],
  'distances by element': ({ sites, towns, km }) => [
    WITHIN,
    ['town', ...sites],
    towns.map((town, t) => [town, ...sites.map((_, s) => km[s][t])]),
  ],
  'a square of distances': ({ towns }) => [
    { ...WITHIN, rows: 'sets' },
    ['', ...towns],
    towns.map((town, s) => [town, ...across(towns, (t) => 7 * Math.abs(s - t))]),
  ],
  points: ({ sites, km, cost }) => [
    WITHIN,
    ['name', 'x', 'y', 'cost'],
    sites.map((site, s) => [site, 7 * s, km[s][0], cost[s]]),
  ],
};

export const LAYOUT_NAMES = Object.keys(LAYOUTS);

/** With `length`, the table has at least that many rows. */
export function tableIn(layout, length = 0) {
  const many = (name) => Array.from({ length }, (_, i) => `${name}${i}`);
  const isByElement = layout.endsWith('by element');
  const ids = length === 0 ? [] : isByElement ? [SITES, many('town')] : [many('site'), TOWNS.slice(0, 3)];
  const [options, header, rows] = LAYOUTS[layout](model(...ids));
  const kept = length === 0 ? rows : rows.slice(0, length);
  return { options, header, rows: kept.map((row) => row.map(String)), ids: [...SITES, ...TOWNS] };
}

export const csvOf = ({ header, rows }) => [header, ...rows].map((cells) => `${cells.join(',')}\n`).join('');

/** The problem, whatever the order of its sets and elements. `rename` maps its ids. */
export function problemOf(instance, rename = (id) => id) {
  const { elementCount, elementNames, required, forbidden, demand } = instance;
  const sets = setsIn(instance).map(
    ({ id, weight, elements }) => `${rename(id)} (${weight}): ${elements.map(rename).sort()}`,
  );
  const elements = Array.from({ length: elementCount }, (_, element) => rename(nameOf(elementNames, element)));
  return JSON.stringify([sets.sort(), elements.sort(), required, forbidden, demand]);
}
