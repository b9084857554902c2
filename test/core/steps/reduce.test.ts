import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../core/base/random.ts';
import { runLocally } from '../../../core/engine/local.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { freeProblem, rolesOf } from '../../../core/model/free-problem.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { problemToSolve } from '../../../core/run/reduce.ts';
import { reduceProgram, startReducing } from '../../../core/steps/reduce/program.ts';
import { dealOut } from '../../../core/steps/state.ts';
import { REDUCTIONS } from '../../../core/tuning.ts';
import { tuned } from '../../support/tuning.ts';
import { confinedProgram } from '../engine/confined.ts';
import { solved } from '../models/support.ts';

/** A few sets over a few elements, with copies of both, sets of one element, and some required or forbidden. */
function repetitive(seed, weightOf = (below) => 1 + below(4)) {
  const next = randomStream(seed, 'repetitive');
  const below = (limit) => Math.floor(next() * limit);
  const kinds = Array.from({ length: 14 }, (_, element) => (element < 8 ? element : below(8)));
  const distinct = Array.from({ length: 7 }, () => [...Array(8).keys()].filter(() => next() < 0.3));
  const lists = [...distinct, ...Array.from({ length: 3 }, () => distinct[below(7)])].map((list) =>
    [...kinds.keys()].filter((element) => list.includes(kinds[element])),
  );
  lists.push([below(14)], [below(14)]);
  const sets = lists.map((elements, id) => ({ id, elements, weight: weightOf(below) }));
  const isOnlyHolder = (id) => lists[id].some((element) => lists.filter((list) => list.includes(element)).length < 2);
  return { sets, required: below(3) === 0 ? [0] : [], forbidden: isOnlyHolder(1) ? [] : [1] };
}

async function marksOf(instance, shards) {
  const { system } = instance;
  const layout = { shards, sets: system.setCount, elements: system.elementCount };
  const empty = { chosen: new Uint8Array(layout.sets), dual: new Float64Array(layout.elements) };
  const role = rolesOf(instance);
  const span = Math.ceil(layout.sets / shards);
  const states = dealOut(system, layout, empty).map((state, index) => ({
    ...state,
    role: role.slice(index * span, (index + 1) * span),
  }));
  await runLocally({ program: confinedProgram(reduceProgram), start: startReducing(true), layout, states });
  const joined = (name) => Uint8Array.from(states.flatMap((state) => [...state[name]]));
  return { isDominated: joined('isDominated'), isImplied: joined('isImplied') };
}

function optimumOf({ setCount, elementCount, weight, setStart, setElements }) {
  const masks = Array.from(weight, (_, set) =>
    setElements.subarray(setStart[set], setStart[set + 1]).reduce((mask, element) => mask | (1 << element), 0),
  );
  const least = new Float64Array(2 ** elementCount).fill(Number.POSITIVE_INFINITY);
  least[0] = 0;
  for (let mask = 0; mask < least.length; mask++) {
    for (let set = 0; set < setCount; set++) {
      least[mask | masks[set]] = Math.min(least[mask | masks[set]], least[mask] + weight[set]);
    }
  }
  return least.at(-1);
}

/** 60 distinct sets over 90 distinct elements, each so many times over. */
function copies({ ofSets, ofElements }, weightOf = () => 1) {
  const next = randomStream(1, 'copies');
  const distinct = Array.from({ length: 60 }, (_, set) => [
    ...new Set([set, 30 + set, ...Array.from({ length: 6 }, () => Math.floor(90 * next()))]),
  ]);
  const repeated = (list) =>
    list.flatMap((element) => Array.from({ length: ofElements }, (_, copy) => element + 90 * copy));
  const sets = Array.from({ length: 60 * ofSets }, (_, id) => ({
    id,
    weight: weightOf(id % 60),
    elements: repeated(distinct[id % 60]),
  }));
  return { sets };
}

describe('the cheap reductions', () => {
  it('keep the optimum, and mark the same on any split', async () => {
    const marked = { isDominated: 0, isImplied: 0 };
    for (let seed = 1; seed <= 60; seed++) {
      const instance = instanceFromObject(repetitive(seed));
      const marks = await marksOf(instance, 1);
      expect(await marksOf(instance, 2 + (seed % 4)), `seed ${seed}`).toEqual(marks);
      const [whole, reduced] = [undefined, marks].map((reduction) => freeProblem(instance, instance.system, reduction));
      expect(optimumOf(reduced.system), `seed ${seed}`).toBe(optimumOf(whole.system));
      for (const name of Object.keys(marked)) marked[name] += marks[name].reduce((sum, bit) => sum + bit, 0);
    }
    expect(Math.min(marked.isDominated, marked.isImplied)).toBeGreaterThan(150);
  });

  it.each([{}, { search: false }, { gap: 1 }, { timeLimit: 0 }])(
    'leave a result with %o that is one of the instance as it is',
    async (options) => {
      tuned(REDUCTIONS, { fromPairs: 0, leastPromised: 0, leastMarked: 0 });
      for (let seed = 1; seed <= 25; seed++) {
        const document = repetitive(seed, (below) => (1 + below(30)) / 7);
        expect((await solved(document, options)).verdict.problems, `seed ${seed}`).toEqual([]);
      }
    },
  );

  it.each([
    { ofSets: 40, ofElements: 1 },
    { ofSets: 1, ofElements: 40 },
  ])('give the weight without the copies, with %o', async (times) => {
    const weightOf = (set) => 1 + (set % 7) / 3;
    const once = await solved(copies({ ofSets: 1, ofElements: 1 }, weightOf));
    tuned(REDUCTIONS, { fromPairs: 10_000 });
    const { summary, verdict, instance } = await solved(copies(times, weightOf));
    const { system } = await problemToSolve(instance, parseSolveOptions({}), false);
    expect(system.setElements.length).toBeLessThanOrEqual(once.summary.instance.pairs);
    expect(verdict.problems).toEqual([]);
    expect(summary.weight).toBeCloseTo(once.summary.weight, 9);
    expect(summary.lowerBound).toBeGreaterThan(0.99 * once.summary.lowerBound);
  });

  it('leave alone an instance with few copies, and any with a start or another question', async () => {
    tuned(REDUCTIONS, { fromPairs: 0 });
    const isReduced = async (document, hasStart = false) =>
      (await problemToSolve(instanceFromObject(document), parseSolveOptions({}), hasStart)).frame.isReduced ?? false;
    const many = copies({ ofSets: 40, ofElements: 1 });
    expect(await isReduced(many)).toBe(true);
    expect(await isReduced(copies({ ofSets: 1, ofElements: 1 }))).toBe(false);
    expect(await isReduced(many, true)).toBe(false);
    for (const question of [{ demand: 2 }, { budget: 5 }, { cover: '100%' }]) {
      expect(await isReduced({ ...many, ...question })).toBe(false);
    }
  });
});
