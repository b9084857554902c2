// Small random problems with rules, as tables and options. Their weights and amounts are tenths, which floats round.
import { randomStream } from '../../core/base/random.ts';
import type { ReadOptions } from '../../core/formats/options.ts';

export const FEATURES = [
  'exact',
  'repeat',
  'most',
  'amounts',
  'target',
  'groups',
  'apart',
  'capacity',
  'radius',
  'distance',
  'alternatives',
  'demand',
  'budget',
  'share',
] as const;
export type Feature = (typeof FEATURES)[number];

const NO_RULES: readonly Feature[] = ['demand', 'budget', 'share'];
const RIVALS = ['target demand', 'radius distance', 'amounts target'];

/** Each rule alone, each pair of rules, and each rule with demands, a budget or a share. */
export const COMBINATIONS: readonly (readonly Feature[])[] = FEATURES.filter((one) => !NO_RULES.includes(one)).flatMap(
  (one, i) => [
    [one],
    ...FEATURES.slice(i + 1).flatMap((other) => (RIVALS.includes(`${one} ${other}`) ? [] : [[one, other]])),
  ],
);

export const MOST_TIMES = 4;

/** All numbers are whole. Those of weight and amount count tenths. */
export interface SmallCase {
  readonly sites: readonly {
    readonly weight: number;
    readonly most: number;
    readonly capacity: number;
    readonly group: number;
    readonly x: number;
    readonly y: number;
    readonly status: 'free' | 'required' | 'forbidden';
  }[];
  readonly places: readonly { readonly value: number; readonly need: number }[];
  readonly pairs: readonly {
    readonly site: number;
    readonly place: number;
    readonly distance: number;
    readonly amount: number;
  }[];
  readonly has: (feature: Feature) => boolean;
  readonly budget?: number;
  readonly percent?: number;
  readonly targetPercent?: number;
  readonly perGroup: readonly [least: number, most: number];
  readonly apart: number;
}

export function smallCase(features: readonly Feature[], seed: number): SmallCase {
  const next = randomStream(seed, features.join());
  const between = (least: number, most: number): number => least + Math.floor(next() * (most - least + 1));
  const has = (feature: Feature): boolean => features.includes(feature);
  const hasAmounts = has('amounts') || has('target');
  const repeats = has('repeat') || has('most');
  const sites = Array.from({ length: repeats ? 4 : 7 }, (_, site) => ({
    weight: between(1, 12),
    most: has('most') ? between(1, 3) : has('repeat') ? MOST_TIMES : 1,
    capacity: has('capacity') ? between(5, 10) : Number.POSITIVE_INFINITY,
    group: site % 2,
    x: between(0, 9),
    y: between(0, 9),
    status: (['required', 'forbidden'] as const)[between(0, 3) === 0 ? site : -1] ?? ('free' as const),
  }));
  const hasDemands = has('demand') || (repeats && !has('budget') && !has('share'));
  const needOf = (): number => (has('amounts') ? between(2, 8) : 10 * (hasDemands ? between(0, 2) : 1));
  const places = Array.from({ length: 5 }, () => ({ value: between(1, 4), need: needOf() }));
  const density = has('exact') ? 0.25 : 0.5;
  const pairs = sites.flatMap((_, site) =>
    places.flatMap((_, place) =>
      next() < density || site % places.length === place || place % sites.length === site
        ? [{ site, place, distance: between(1, 20), amount: hasAmounts ? 2 * between(1, 3) : 10 }]
        : [],
    ),
  );
  // Amounts are seldom met exactly by chance, so a choice is planted: with a target, each other site is a copy of one.
  if (has('exact') && has('amounts')) {
    for (const [place, own] of places.entries())
      own.need = pairs.reduce((sum, pair) => sum + (pair.place === place && pair.site % 2 === 0 ? pair.amount : 0), 0);
  }
  const halves = pairs
    .filter(({ site }) => site % 2 === 0 && site + 1 < sites.length)
    .flatMap((pair) => [pair, { ...pair, site: pair.site + 1 }]);
  const isHalved =
    has('exact') && has('target') && places.every((_, place) => halves.some((pair) => pair.place === place));
  const least = between(0, 2);
  return {
    sites,
    places,
    pairs: isHalved ? halves : pairs,
    has,
    budget: has('budget') || has('radius') ? between(8, 35) : undefined,
    percent: has('share') ? between(30, 100) : undefined,
    targetPercent: has('target') ? [25, 30, 50][isHalved ? 2 : between(0, 2)] : undefined,
    perGroup: has('groups') ? [least, Math.max(1, least + between(0, 1))] : [0, Number.POSITIVE_INFINITY],
    apart: has('apart') ? between(2, 5) : 0,
  };
}

const csv = (rows: readonly Record<string, unknown>[]): Buffer =>
  Buffer.from([Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join()}\n`).join(''));

/** The case as a table of pairs, and the options with which it is read. */
export function asInput({
  sites,
  places,
  pairs,
  has,
  budget,
  percent,
  targetPercent,
  perGroup,
  apart,
}: SmallCase): [Buffer, ReadOptions] {
  const hasAmounts = has('amounts') || has('target');
  const pairRows = pairs.map(({ site, place, distance, amount }) => ({
    site: `s${site}`,
    place: `p${place}`,
    distance,
    people: places[place].value,
    ...(!has('target') && { needed: places[place].need / 10 }),
    ...(hasAmounts && { amount: amount / 10 }),
  }));
  const siteRows = sites.map(({ weight, most, capacity, group, x, y, status }, site) => ({
    site: `s${site}`,
    cost: weight / 10,
    ...{ x, y, status },
    ...(has('most') && { most }),
    ...(has('capacity') && { capacity }),
    ...(has('groups') && { district: `d${group}` }),
  }));
  const options: ReadOptions = {
    ...{ setColumn: 'site', elementColumn: 'place', valueColumn: 'people', weights: csv(siteRows) },
    ...{ requiredColumn: 'status=required', forbiddenColumn: 'status=forbidden' },
    ...(has('radius') ? { minimize: 'radius' } : { within: 20 }),
    ...(has('target') ? { target: `${targetPercent}%` } : { demandColumn: 'needed' }),
    ...(hasAmounts && { amountColumn: 'amount' }),
    ...(has('exact') && { exact: true }),
    ...(has('repeat') && { repeat: true }),
    ...(has('most') && { mostColumn: 'most' }),
    ...(has('groups') && { groupColumn: 'district', perGroup: perGroup.join('..') }),
    ...(has('apart') && { apart }),
    ...(has('capacity') && { capacityColumn: 'capacity' }),
    ...(has('distance') && { minimize: 'distance' }),
    ...(has('alternatives') && { alternatives: 3 }),
    ...(budget !== undefined && { budget: budget / 10 }),
    ...(percent !== undefined && { cover: `${percent}%` }),
  };
  return [csv(pairRows), options];
}
