import { randomStream } from '../../../core/base/random.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { nameOf } from '../../../core/model/names.ts';
import { listChosen } from '../../../core/model/prune.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { solveInstance } from '../../../core/solve.ts';
import { verifyResult } from '../../../core/verify/verify.ts';

/** Solves a JSON document, and returns what `verify` takes along with its verdict. */
export async function solved(document, options = {}, start = undefined) {
  const instance = instanceFromObject(document);
  const { summary, chosen, dual, proof } = await solveInstance(
    instance,
    parseSolveOptions({ threads: 1, ...options }),
    { start },
  );
  const cover = listChosen(chosen).map((set) => nameOf(instance.setNames, set));
  const result = { summary, cover, certificate: dual, proof };
  return { ...result, instance, verdict: verifyResult(instance, result) };
}

/** Each kind of number as a decimal `digits × 10^exponent`, so that brute force needs no float. */
export const SCALES = {
  unit: () => [1, 0],
  whole: (below) => [below(20), 0],
  tenths: (below) => [1 + below(9), -1],
  tiny: (below) => [1 + below(99), -120],
  huge: (below) => [1 + below(99), 100],
  'whole and far apart': (below) => [1 + below(9), 14 * below(2)],
  'far apart': (below) => [1 + below(9), [-100, -9, 0, 20, 140][below(5)]],
};

const PLACES = 120;
const asFloat = ([digits, exponent]) => Number(`${digits}e${exponent}`);
const asCount = ([digits, exponent]) => BigInt(digits) * 10n ** BigInt(exponent + PLACES);
export const countToFloat = (count) => Number(`${count}e-${PLACES}`);
const total = (counts) => counts.reduce((sum, count) => sum + count, 0n);

/** A small random problem of a model, with its optimum by brute force: undefined where no choice is feasible. */
export function randomCase(seed, model, scale, setCount = 9) {
  const next = randomStream(seed, `${model}/${scale}`);
  const below = (limit) => Math.floor(next() * limit);
  const universe = Array.from({ length: 3 + below(9) }, (_, element) => element);
  const lists = Array.from({ length: setCount }, () =>
    universe.filter(() => next() < (model === 'demand' ? 0.55 : 0.25)),
  );
  const weights = lists.map(() => SCALES[scale](below));
  const values = universe.map(() => SCALES[below(2) ? scale : 'whole'](below));
  const demand = universe.map((element) => (element === 0 ? 2 : below(4)));
  const required = below(3) === 0 ? [0] : [];
  const forbidden = below(3) === 0 ? [1] : [];
  const percent = [100, 90, 75, 50, below(101)][below(5)];
  // A budget is often exactly what some sets weigh.
  const budget = total(weights.filter(([, exponent]) => exponent === weights[2][1] && below(3) === 0).map(asCount));
  const worth = { values: new Map(values.map((value, element) => [element, asFloat(value)])) };
  const goal = {
    demand: { demand: new Map(demand.entries()) },
    partial: { ...worth, cover: `${percent}%` },
    budget: { ...worth, budget: countToFloat(budget) },
  }[model];

  const feasible = [];
  for (let mask = 0; mask < 2 ** setCount; mask++) {
    const has = (set) => (mask >> set) & 1;
    if (!required.every(has) || forbidden.some(has)) continue;
    const holders = universe.map((element) => lists.filter((list, set) => has(set) && list.includes(element)).length);
    const weight = total(weights.filter((_, set) => has(set)).map(asCount));
    const value = total(values.filter((_, element) => holders[element] > 0).map(asCount));
    if (model === 'demand' && holders.some((count, element) => count < demand[element])) continue;
    if (model === 'partial' && 100n * value < BigInt(percent) * total(values.map(asCount))) continue;
    if (model === 'budget' && weight > budget) continue;
    feasible.push(model === 'budget' ? value : weight);
  }
  const optimum = feasible.sort((one, other) => Number(one - other)).at(model === 'budget' ? -1 : 0);
  const sets = lists.map((elements, id) => ({ id, elements, weight: asFloat(weights[id]) }));
  return { document: { sets, universe, required, forbidden, ...goal }, optimum };
}

/** Sites on a square that serve those within a distance, with random populations. */
export function randomTowns(seed, count, reach) {
  const next = randomStream(seed, 'towns');
  const places = Array.from({ length: count }, () => [next(), next()]);
  const near = ([x, y]) => places.flatMap(([u, v], id) => ((x - u) ** 2 + (y - v) ** 2 <= reach ** 2 ? [id] : []));
  return {
    sets: places.map((place, id) => ({ id: `s${id}`, elements: near(place) })),
    values: new Map(places.map((_, id) => [id, 1 + Math.floor(100 * next())])),
  };
}
