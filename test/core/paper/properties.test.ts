import { describe, expect, it } from 'vitest';
import { provenBound } from '../../../core/certificate/quality.ts';
import { CHEAP, TOO_HEAVY } from '../../../core/paper/state.ts';
import { bruteForceOptimum, coverCounts, elementsOf, roundedTally, systemFromLists } from '../../support/systems.ts';
import { KNOWN_TAU, play, randomSystem } from './support.ts';

const EPSILONS = [0.02, 0.1, 0.3, 0.49];

function expectGuarantees(system, { plan, chosen, dual, layer }) {
  const { tau, layers, rounds, request } = plan;
  const { epsilon, elements } = request;
  const counts = coverCounts(system, chosen);
  expect(counts).not.toContain(0);
  expect(counts.filter((count, element) => dual[element] > 0 && count > tau)).toEqual([]);

  const tally = roundedTally(system, { chosen, dual });
  const optimum = bruteForceOptimum(system);
  expect(tally.weight).toBeLessThanOrEqual(tau * (1 + 3 * epsilon) * optimum);
  expect(provenBound(tally)).toBeLessThanOrEqual(optimum * (1 + 1e-15));

  // Lemma 3.3, as tight as the run's own y allows. The ticks of an epoch that pick a set leave distinct levels of y,
  // each 1 + ε times the last or more, and no level is above the heaviest weight.
  const levels = Array.from({ length: layers }, (_, k) => [
    ...new Set(dual.filter((y, e) => y > 0 && layer[e] === k + 1)),
  ]);
  expect(rounds.forward).toBe(levels.flat().length);
  for (const epoch of levels.map((each) => each.sort((a, b) => a - b))) {
    const growth = epoch.slice(1).map((level, i) => level / epoch[i]);
    expect(Math.min(...growth)).toBeGreaterThanOrEqual((1 + epsilon) * (1 - 1e-12));
    expect(epoch.length).toBeLessThanOrEqual(Math.log(elements ** 3 / epsilon ** 2) / Math.log(1 + epsilon) + 1);
  }
}

describe.each(Object.keys(KNOWN_TAU))('%s', (kind) => {
  it('keeps every guarantee of the paper, against brute force', async () => {
    const seen = { cheap: 0, heavy: 0, layered: 0 };
    for (let seed = 0; seed < 150; seed++) {
      const system = randomSystem(kind, seed, { elements: 6 + (seed % 11), sets: 5 + (seed % 9) });
      const tau = seed % 3 === 0 ? KNOWN_TAU[kind] : 'auto';
      const run = await play(system, { tau, seed, epsilon: EPSILONS[(seed >> 2) % 4], fast: true });
      expect(run.plan.failure).toBeUndefined();
      expect(run.plan.tau).toBeLessThanOrEqual(KNOWN_TAU[kind]);
      expectGuarantees(system, run);
      seen.cheap += run.pickedIn.some((state, set) => state === CHEAP && run.chosen[set]);
      seen.heavy += run.pickedIn.includes(TOO_HEAVY);
      seen.layered += run.plan.layers > 1;
    }
    expect(Math.min(seen.cheap, seen.heavy, seen.layered)).toBeGreaterThan(0);
  });

  it('gives the same bits on 1, 3 and 16 shards, and with the tails of epochs gathered', async () => {
    for (let seed = 0; seed < 8; seed++) {
      const system = randomSystem(kind, seed, { elements: 150, sets: 90 });
      const answer = async (options) => {
        const { plan, tally, chosen, dual, steps } = await play(system, { seed, prune: seed < 4, ...options });
        expect(steps.includes('forward.finish')).toBe('finishPairs' in options);
        return { chosen, dual, tally, facts: [plan.tau, plan.layers, plan.rounds] };
      };
      const single = await answer({ shards: 1 });
      expect(single.tally).toEqual(roundedTally(system, single));
      expect(await answer({ shards: 3 })).toEqual(single);
      expect(await answer({ shards: 16, fast: true })).toEqual(single);
      expect(await answer({ shards: 3, finishPairs: 100 })).toEqual(single);
    }
  });

  it('prunes to a part of the cover in which every set is needed', async () => {
    for (let seed = 0; seed < 20; seed++) {
      const system = randomSystem(kind, seed, { elements: 120, sets: 100 });
      const paper = await play(system, { seed, fast: true });
      const { chosen } = await play(system, { seed, prune: true, shards: 2, fast: true });
      const counts = coverCounts(system, chosen);
      const needed = (set) => elementsOf(system, set).some((element) => counts[element] === 1);
      expect(counts).not.toContain(0);
      expect([...chosen.keys()].filter((set) => chosen[set] && !(paper.chosen[set] && needed(set)))).toEqual([]);
    }
  });
});

describe('the rounds of deletion', () => {
  // Theorem 3.4 allows 4τ³2^τ L² log n, which no run comes near. A random order needs about log n / 2 rounds for an
  // independent set; on a path, an order that follows the elements' numbers needs n / 2.
  it.each([256, 4096])('grow with log n on a path of %i edges', async (edges) => {
    const vertices = Array.from({ length: edges + 1 }, (_, v) => [v - 1, v].filter((e) => e >= 0 && e < edges));
    for (let seed = 0; seed < 5; seed++) {
      const { plan } = await play(systemFromLists(vertices), { tau: 2, seed, fast: true });
      expect(plan.rounds.deletion).toBeLessThanOrEqual(1 + Math.log2(edges) / 2);
    }
  });
});

describe('the random rounds', () => {
  it('are reached by a known instance, and mend it on any split', async () => {
    const system = systemFromLists([[4], [0, 2, 3, 4], [0, 1, 4], [1, 2, 4]], [1, 4, 3, 3]);
    let reached = 0;
    for (let seed = 0; seed < 60; seed++) {
      const run = await play(system, { tau: 2, seed });
      expectGuarantees(system, run);
      expect((await play(system, { tau: 2, seed, shards: 3 })).chosen).toEqual(run.chosen);
      reached += run.plan.rounds.coin > 0;
    }
    expect(reached).toBeGreaterThan(0);
  });

  it('bring larger layered instances down to τ sets an element', async () => {
    let coinRounds = 0;
    for (let seed = 0; seed < 20; seed++) {
      const system = randomSystem('priority-interval-cover', seed, { elements: 300, sets: 600, reach: 20, weights: 0 });
      const { plan, chosen, dual } = await play(system, { tau: 2, seed, shards: 2, fast: true });
      const counts = coverCounts(system, chosen);
      expect(counts.filter((count, element) => count === 0 || (dual[element] > 0 && count > 2))).toEqual([]);
      coinRounds += plan.rounds.coin;
      expect(plan.rounds.deletion).toBeLessThanOrEqual(2 * plan.layers * Math.log2(system.elementCount));
    }
    expect(coinRounds).toBeGreaterThan(0);
  });
});

describe('edge cases', () => {
  it('covers nothing with nothing', async () => {
    const { tally, chosen } = await play(systemFromLists([[], []], [1, 2], 0), { prune: true, shards: 3 });
    expect(chosen).toEqual([0, 0]);
    expect(tally.weight).toBe(0);
  });

  it('ends without a cover where an element lies in no set', async () => {
    expect((await play(systemFromLists([[0]], [1], 2))).plan.failure).toBe('no-cover');
  });

  it('takes weightless sets before anything rises', async () => {
    const { chosen, dual, plan } = await play(systemFromLists([[0], [0, 1]], [0, 0]), { prune: true });
    expect([chosen, dual, plan.rounds.forward]).toEqual([[0, 1], [0, 0], 0]);
  });

  it('follows given layers without a search', async () => {
    const system = systemFromLists(
      [
        [0, 1],
        [1, 2],
        [2, 3],
      ],
      [2, 3, 2],
    );
    const run = await play(system, { knownTau: 1, givenLayer: Int32Array.of(1, 2, 3, 4), shards: 2 });
    expect([run.plan.tau, run.plan.layers, run.plan.rounds.layers, run.chosen]).toEqual([1, 4, 0, [1, 0, 1]]);
  });
});
