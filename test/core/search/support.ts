import { expect } from 'vitest';
import { Random, randomStream } from '../../../core/base/random.ts';
import { Statistics } from '../../../core/base/statistics.ts';
import { finish } from '../../../core/base/work.ts';
import { BoundAscent } from '../../../core/bound/ascent.ts';
import { BestCertificate } from '../../../core/bound/best-certificate.ts';
import { qualityOf } from '../../../core/certificate/quality.ts';
import { tallySolution } from '../../../core/certificate/tally.ts';
import { ThreadPool } from '../../../core/engine/threads.ts';
import { Incumbent } from '../../../core/model/incumbent.ts';
import { withoutRemovable } from '../../../core/model/prune.ts';
import { refine } from '../../../core/search/refine.ts';
import { coverCounts, elementsOf, setsOf, systemFromLists } from '../../support/systems.ts';

export const SETTINGS = { seed: 1, gap: 0 };

/** A rough start: each uncovered element's y rises until a set is tight, and the tight sets are pruned. */
export function startOf(system) {
  const residual = system.weight.slice();
  const dual = new Float64Array(system.elementCount);
  for (const element of dual.keys()) {
    const sets = setsOf(system, element);
    dual[element] = Math.min(...sets.map((set) => residual[set]));
    for (const set of sets) residual[set] -= dual[element];
  }
  const tight = [...residual.keys()].filter((set) => residual[set] === 0);
  return { chosen: finish(withoutRemovable(system, tight)), dual };
}

export async function refineOn(threads, system, start, settings = SETTINGS, context = {}) {
  const pool = new ThreadPool(threads);
  try {
    return await refine(system, start, settings, { pool, ...context });
  } finally {
    pool.close();
  }
}

export const qualityOfSolution = (system, solution) => qualityOf(tallySolution(system, solution));

export function expectMinimalCover(system, chosen) {
  const counts = coverCounts(system, chosen);
  expect(counts.includes(0)).toBe(false);
  const isRemovable = (set) => chosen[set] === 1 && elementsOf(system, set).every((element) => counts[element] > 1);
  expect([...chosen.keys()].filter(isRemovable)).toEqual([]);
}

/** Short routes through nearby stops, dearer the further out they go: good covers are nearly partitions. */
export function routeSystem(seed, stops, routes) {
  const random = randomStream(seed, 'routes');
  const below = (limit) => Math.floor(limit * random());
  const lists = Array.from({ length: routes }, (_, route) => {
    const first = route % stops;
    return [first, ...Array.from({ length: 1 + below(3) }, () => (first + 1 + below(12)) % stops)];
  });
  const weights = lists.map((list) => 100 + 30 * new Set(list).size + list[0] + below(20));
  return systemFromLists(lists, weights, stops);
}

export function contextOf(system, start, worker = 0) {
  const incumbent = new Incumbent(system, start);
  return { system, incumbent, random: new Random(12_345), statistics: new Statistics(), worker, passesLeft: () => 1e4 };
}

export function ascentOf(context, dual) {
  const best = new BestCertificate(context.system, { dual });
  finish(best.measure());
  return { best, ascent: new BoundAscent(context, best, SETTINGS) };
}

/** Ends a search after some work, and returns whether it had ended by itself. */
export function runFor(steps, work) {
  for (let done = 0; done < work; ) {
    const step = steps.next();
    if (step.done) return true;
    done += step.value;
  }
  steps.return();
  return false;
}
