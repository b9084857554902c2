// The methods for large programs, run in this thread on small ones that count as large.
import { expect, it } from 'vitest';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { readInstance } from '../../../core/formats/read.ts';
import { minimize } from '../../../core/highs/jobs.ts';
import { brokenRules, compile } from '../../../core/rules/compile.ts';
import { Evaluation } from '../../../core/rules/evaluation.ts';
import { asRuled } from '../../../core/rules/ruled.ts';
import { MIP } from '../../../core/tuning.ts';
import { provenLeast } from '../../../core/verify/rules/bound.ts';
import { tuned } from '../../support/tuning.ts';
import { city, crews } from './support.ts';

/** The weight of each choice in turn, the bound, and whether HiGHS vouches for the last. */
async function searched(stated, start = undefined) {
  const instance = asRuled(stated);
  const found = { weights: [], bound: 0 };
  const emit = ({ selection, multipliers }) => {
    if (multipliers) found.bound = provenLeast(compile(instance).program, multipliers).toNumber();
    if (!selection) return;
    const choice = new Evaluation(instance, selection);
    expect(brokenRules(choice)).toEqual([]);
    found.weights.push(choice.weight.toNumber());
  };
  const limits = { work: MIP.work, seed: 1, gap: 0 };
  return Object.assign(found, { isVouchedFor: await minimize({ instance, aim: {}, start, limits }, { emit }) });
}

it.each([1, 2, 3])('sifting and small cores have the optimum and the bound of the whole program: %i', async (seed) => {
  const instance = instanceFromObject(crews(20, 1200, seed));
  tuned(MIP, { leastCoreTerms: 1e9 });
  const whole = await searched(instance);
  Object.assign(MIP, { leastCoreTerms: 1 });
  tuned(MIP, { corePerRow: 1, siftedTerms: 0 });
  const { weights, bound, isVouchedFor } = await searched(instance);
  expect([weights.at(-1), bound, isVouchedFor]).toEqual([whole.weights.at(-1), whole.bound, true]);
});

/** With this, no core is small enough for HiGHS: whatever is found comes from a dive, a repair or the regions. */
const NO_CORES = { regionsFrom: 0, regionTerms: 150, mostRegionTerms: 600, leastCoreTerms: 1, coreSlack: 1e9 };

it('regions repair a start that breaks rules, and then improve it', async () => {
  const { sites, places } = city(150, 300);
  const instance = await readInstance(sites, { places, within: 25, apart: 12 });
  const best = (await searched(instance)).weights.at(-1);
  tuned(MIP, { ...NO_CORES, mostTerms: 0, work: 3e8 });
  const { weights, isVouchedFor } = await searched(instance, { times: new Float64Array(150) });
  expect(isVouchedFor).toBe(false);
  expect(weights.at(-1)).toBeLessThan(weights[0]);
  expect(weights.at(-1)).toBeLessThan(1.25 * best);
});

it('a dive gives a partitioning problem a first choice near its optimum', async () => {
  const instance = instanceFromObject(crews(40, 2500));
  tuned(MIP, { regionsFrom: 0, leastCoreTerms: 1, regionTerms: 1e9 });
  const { weights } = await searched(instance);
  expect(weights[0]).toBeLessThan(1.1 * weights.at(-1));
});

it('the interior point method proves as much as the simplex method', async () => {
  const { sites, places } = city(20, 60);
  const instance = await readInstance(sites, { places, within: 50, capacity: 400 });
  const { bound } = await searched(instance);
  tuned(MIP, { interiorFrom: 0 });
  expect((await searched(instance)).bound).toBe(bound);
});
