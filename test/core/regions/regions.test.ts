import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../core/base/random.ts';
import { leaveRefinement } from '../../../core/run/planner.ts';
import { GROWTH } from '../../../core/tuning.ts';
import { tuned } from '../../support/tuning.ts';
import { randomCase, randomTowns, SCALES } from '../models/support.ts';
import { onPartitions } from '../run/support.ts';

/** About 4,000 sites that each serve 14 others. */
const MAP = randomTowns(1, 4000, 0.034);
const REGION_PAIRS = 12_000;

/** No element has so many sets, and with a τ that is known the paper does not search for one. */
const byRounds = (document, options = {}) => onPartitions(document, { knownTau: 5000, ...options });

/** Runs the stages on partitions with small regions, and also returns the last plan. */
async function byRegions(document, options = {}) {
  let plan = {};
  const onAdvance = (now) => {
    plan = now;
    options.onAdvance?.(now);
  };
  // With a core's limit and no search, it runs as it does in the cloud where no Lambda holds the instance.
  const answer = await byRounds(document, { regionPairs: REGION_PAIRS, coreLimit: 0, ...options, onAdvance });
  return { ...answer, plan };
}

const objectiveOf = ({ summary }) => (summary.model === 'budget' ? -summary.covered.value : summary.weight);
const answerOf = ({ solution, summary }) => ({ solution, summary });

describe.each([{}, { demand: 2 }, { budget: 200 }, { cover: '90%' }])('a map with %o', (question) => {
  // Each site stands twice, so that every demand can be met.
  const twins = question.demand ? MAP.sets.map((set) => ({ ...set, id: `twin of ${set.id}` })) : [];
  const isValued = question.budget || question.cover;
  const document = { sets: [...MAP.sets, ...twins], ...(isValued && { values: MAP.values }), ...question };

  it('is improved beyond the rounds, to the same bits on any split', async () => {
    const whole = await byRegions(document);
    expect(whole.plan.regions).toMatchObject({ hasGained: true });
    expect(objectiveOf(whole)).toBeLessThan(objectiveOf(await byRounds(document)));
    for (const shards of [2, 7]) expect(answerOf(await byRegions(document, { shards }))).toEqual(answerOf(whole));
  });

  it.each(['regions.growSets', 'regions.receive', 'regions.search'])('ends well on Ctrl-C before %s', async (step) => {
    let stop = false;
    let stepsSince = 0;
    const onAdvance = (plan) => {
      stop ||= plan.stage === 'regions' && plan.command?.step === step;
      stepsSince += Number(stop);
    };
    const { summary } = await byRegions(document, { shards: 2, onAdvance, clock: () => ({ stop }) });
    expect(stop).toBe(true);
    expect(stepsSince).toBeLessThan(30);
    expect(summary.gap).toBeLessThan(0.3);
  });
});

describe('regions', () => {
  it.each(['demand', 'partial', 'budget'])(
    'keep a small problem with a %s feasible, whatever its numbers',
    async (model) => {
      tuned(GROWTH, { mostInOneHop: 2, mostCrossing: 1 });
      let sweeps = 0;
      for (const scale of Object.keys(SCALES).filter((name) => name !== 'far apart')) {
        for (let seed = 1; seed <= 12; seed++) {
          const { document, optimum } = randomCase(seed, model, scale);
          if (optimum === undefined) continue;
          const answer = await byRegions(document, { regionPairs: 30, shards: 1 + (seed % 3) });
          expect(objectiveOf(answer), `${scale}, seed ${seed}`).toBeLessThanOrEqual(
            objectiveOf(await byRounds(document)),
          );
          sweeps += answer.plan.regions?.sweep ?? 0;
        }
      }
      expect(sweeps).toBeGreaterThan(5);
    },
  );

  it('are given up on a random system, whose answer is then that of the rounds', async () => {
    const next = randomStream(1, 'random system');
    const others = () => Array.from({ length: 7 }, () => Math.floor(4000 * next()));
    const document = { sets: Array.from({ length: 4000 }, (_, id) => ({ id, elements: [id, ...others()] })) };
    const { plan, ...answer } = await byRegions(document, { regionPairs: 4000 });
    expect(plan.survey.hop).toBeLessThan(5);
    expect(plan.regions).toBeUndefined();
    expect(answerOf(answer)).toEqual(answerOf(await byRounds(document)));
  });

  it('are not joined by a set that holds every tenth element, nor by an element of every set', async () => {
    const hub = { id: 'hub', weight: 30, elements: MAP.sets.flatMap((_, id) => (id % 10 ? [] : [id])) };
    const sets = [hub, ...MAP.sets.map(({ id, elements }) => ({ id, elements: [...elements, 4000] }))];
    const { plan } = await byRegions({ sets });
    expect(plan.regions).toMatchObject({ hasGained: true });
  });

  it('reach many small components, and a long thin one', async () => {
    const islands = Array.from({ length: 60 }, (_, island) =>
      randomTowns(island, 60, 0.25).sets.map(({ id, elements }) => ({
        id: `${id} on ${island}`,
        elements: elements.map((element) => `${element} on ${island}`),
      })),
    );
    const road = Array.from({ length: 9000 }, (_, at) => ({ id: at, elements: [at, at + 1, at + 2].map(String) }));
    const { plan } = await byRegions({ sets: [...islands.flat(), ...road] });
    expect(plan.survey.reached).toBeGreaterThan(0.98 * plan.paper.pairs);
    expect(plan.survey.hop).toBeLessThan(400);
    expect(plan.regions).toMatchObject({ hasGained: true });
  });

  it('change a start only where that makes it lighter', async () => {
    const document = { sets: MAP.sets };
    const first = await byRegions(document);
    const again = await byRegions(document, { start: first.solution, settings: { search: false, seed: 2 } });
    const changed = again.solution.chosen.filter((bit, set) => bit > first.solution.chosen[set]).length;
    const fresh = await byRegions(document, { settings: { search: false, seed: 2 } });
    const differing = fresh.solution.chosen.filter((bit, set) => bit > first.solution.chosen[set]).length;
    expect(again.summary.weight).toBeLessThanOrEqual(first.summary.weight);
    expect(changed).toBeLessThan(differing / 2);
  });

  it('end within a time limit, after several sweeps', async () => {
    // By this clock a search takes what it is given, and any step a moment more.
    let secondsLeft = 1;
    const onAdvance = ({ command }) => {
      secondsLeft -= 0.0002 + (command?.params.seconds ?? 0);
    };
    const { plan } = await byRegions({ sets: MAP.sets }, { onAdvance, clock: () => ({ secondsLeft }) });
    expect(plan.regions.sweep).toBeGreaterThan(1);
    expect(secondsLeft).toBeGreaterThan(0);
  });

  it('may be left before any step but the one that keeps a sweep’s cover', async () => {
    const kept = new Set();
    const onAdvance = (plan) => {
      const isSweeping = plan.stage === 'survey' || plan.stage === 'regions';
      if (isSweeping && leaveRefinement(plan) === plan) kept.add(plan.command.step);
    };
    await byRegions({ sets: MAP.sets }, { onAdvance });
    expect([...kept]).toEqual(['regions.keep']);
  });
});
