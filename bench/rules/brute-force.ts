// The best choices of a small case, by trying them all. It shares no code with the solver or the checker.
import type { SmallCase } from './small.ts';

/** Lower is better, the first number first: a radius, a weight, or a value with a minus sign; and then a distance. */
export type Score = readonly [first: number, distance: number];

const compare = (one: Score, other: Score): number => one[0] - other[0] || one[1] - other[1];
const sum = (numbers: readonly number[]): number => numbers.reduce((total, own) => total + own, 0);

function* allChoices(mosts: readonly number[]): Generator<number[]> {
  if (mosts.length === 0) yield [];
  else
    for (const rest of allChoices(mosts.slice(1)))
      for (let count = 0; count <= mosts[0]; count++) yield [count, ...rest];
}

function keepsSiteRules({ sites, budget, perGroup, apart }: SmallCase, times: readonly number[]): boolean {
  const chosen = sites.filter((_, site) => times[site] > 0);
  const counts = [0, 1].map((group) => sum(times.filter((_, site) => sites[site].group === group)));
  return (
    sites.every(({ most }, site) => times[site] <= most) &&
    sites.every(({ status }, site) => status === 'free' || times[site] > 0 === (status === 'required')) &&
    sum(sites.map(({ weight }, site) => weight * times[site])) <= (budget ?? Number.POSITIVE_INFINITY) &&
    counts.every((count) => count >= perGroup[0] && count <= perGroup[1]) &&
    chosen.every((one) =>
      chosen.every((other) => one === other || (one.x - other.x) ** 2 + (one.y - other.y) ** 2 >= apart ** 2),
    )
  );
}

/** The value covered and the distance of each way to serve the places from so far, within the rules. */
function* services(
  problem: SmallCase,
  times: readonly number[],
  reach: number,
): Generator<[value: number, distance: number]> {
  const { sites, places, pairs, has, percent, targetPercent } = problem;
  const mayLeaveSome = percent !== undefined || (has('budget') && !has('radius'));
  const room = sites.map(({ capacity }, site) => (times[site] > 0 ? capacity * times[site] : 0));
  function* from(place: number): Generator<[number, number]> {
    if (place === places.length) return yield [0, 0];
    const { value } = places[place];
    const all = pairs.filter((pair) => pair.place === place);
    const near = all.filter(({ site, distance }) => times[site] > 0 && distance <= reach);
    const need =
      targetPercent === undefined ? 100 * places[place].need : targetPercent * sum(all.map(({ amount }) => amount));
    const got = 100 * sum(near.map(({ site, amount }) => times[site] * amount));
    if (has('exact') && got !== need && !(mayLeaveSome && got === 0)) return;
    if (need === 0) for (const [rest, distance] of from(place + 1)) yield [rest + value, distance];
    else if (mayLeaveSome && (got < need || (has('capacity') && !has('exact')))) yield* from(place + 1);
    for (const { site, distance } of need > 0 && got >= need ? near : []) {
      if (room[site] < value) continue;
      room[site] -= value;
      for (const [rest, more] of from(place + 1)) yield [rest + value, more + value * distance];
      room[site] += value;
    }
  }
  const wanted = (percent ?? 0) * sum(places.map(({ value }) => value));
  for (const service of from(0)) if (100 * service[0] >= wanted) yield service;
}

/** Undefined if the choice breaks a rule. */
export function scoreOf(problem: SmallCase, times: readonly number[]): Score | undefined {
  const { sites, pairs, has } = problem;
  if (!keepsSiteRules(problem, times)) return undefined;
  if (has('radius')) {
    const reaches = [0, ...pairs.map(({ distance }) => distance)].sort((one, other) => one - other);
    const radius = reaches.find((reach) => !services(problem, times, reach).next().done);
    return radius === undefined ? undefined : [radius, 0];
  }
  const weight = sum(sites.map((site, index) => site.weight * times[index]));
  let best: Score | undefined;
  for (const [value, distance] of services(problem, times, Number.POSITIVE_INFINITY)) {
    const score = [has('budget') ? 0 - value : weight, has('distance') ? distance : 0] as const;
    if (!best || compare(score, best) < 0) best = score;
  }
  return best;
}

/** The scores of the `count` best choices that hold no smaller one that does as well. */
export function bestScores(problem: SmallCase, count: number): Score[] {
  const scored = [...allChoices(problem.sites.map(({ most }) => most))]
    .flatMap((times) => [scoreOf(problem, times)].flatMap((score) => (score ? [{ times, score }] : [])))
    .sort((one, other) => compare(one.score, other.score) || sum(one.times) - sum(other.times));
  const best: typeof scored = [];
  for (const choice of scored) {
    const hasNeedless = best.some(({ times }) => times.every((own, site) => own <= choice.times[site]));
    if (!hasNeedless && best.length < count) best.push(choice);
  }
  return best.map(({ score }) => score);
}
