import { describe, expect, test } from 'vitest';
import { Random } from '../../../../core/base/random.ts';
import { finish } from '../../../../core/base/work.ts';
import { GraphAnnealer } from '../../../../core/heuristics/local/annealing.ts';
import { RemovalQueue } from '../../../../core/heuristics/local/removal-queue.ts';
import { RowWeightingSearch } from '../../../../core/heuristics/local/row-weighting.ts';
import { CoverState } from '../../../../core/model/cover-state.ts';
import { WatchedState } from '../../../../core/model/watched-state.ts';
import { neighboursOf } from '../../../../core/presolve/graph.ts';
import { weightOf } from '../../../../core/presolve/whole-weights.ts';
import { coverCounts, elementsOf, setsOf } from '../../../support/systems.ts';
import { drawing, isCover, sampleGraph, sampleSystem } from '../../presolve/samples.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);

function expectRecount(state) {
  const { system, chosen, penalty } = state;
  const counts = coverCounts(system, chosen);
  const uncovered = [...counts.keys()].filter((element) => counts[element] === 0);
  const mixed = (element) => setsOf(system, element).reduce((all, set) => all ^ (chosen[set] * set), 0);
  const scoreOf = (set) => sum(elementsOf(system, set).map((e) => (counts[e] === chosen[set] ? penalty[e] : 0)));
  expect([...state.holders]).toEqual(counts.flatMap((count, element) => [count, mixed(element)]));
  expect([...state.score]).toEqual([...chosen.keys()].map(scoreOf));
  expect([...state.uncovered.slice(0, state.uncoveredCount).sort()]).toEqual(uncovered);
  expect(state.weight).toBe(weightOf(system.weight, chosen));
}

describe('every running counter equals a slow recount', () => {
  test.each([0, 1, 2, 3, 4, 5])('in row weighting, seed %i', (seed) => {
    const system = seed < 3 ? sampleSystem(seed, 40, 120) : sampleSystem(seed, 400, 900);
    const search = new RowWeightingSearch(system, new Random(seed + 1));
    finish(search.restart(new Uint8Array(system.setCount)));
    for (let slice = 0; slice < 4; slice++) {
      search.looksAhead = slice % 2 === 1;
      finish(search.run(1));
      expectRecount(search.state);
      expect(isCover(system, search.snapshot())).toBe(true);
      expect(isCover(system, search.best.chosen)).toBe(true);
      expect(search.best.weight).toBe(weightOf(system.weight, search.best.chosen));
      if (slice === 1) finish(search.moveTo(search.snapshot()));
    }
  });

  test.each([0, 1, 2, 3])('where elements watch their sets, seed %i', (seed) => {
    const system = sampleSystem(seed, 30, 150);
    const draw = drawing(seed);
    const [watching, counting] = [new WatchedState(system), new CoverState(system)];
    const start = Uint8Array.from(system.weight, () => draw(2));
    const seenBy = (state) => ({
      score: [...state.score],
      weight: state.weight,
      uncovered: [...state.uncovered.slice(0, state.uncoveredCount).sort()],
      critical: Array.from(start, (_, set) =>
        [...state.rows.items.slice(state.rows.start[set], state.rows.end[set]).sort()].filter(
          (e) => state.holders[2 * e] < 2,
        ),
      ),
    });
    for (let step = 0; step < 300; step++) {
      const set = draw(system.setCount);
      for (const state of [watching, counting]) {
        if (step % 100 === 0) finish(state.reset(start, (element) => 1 + (element % 5)));
        if (state.chosen[set] === 1) state.remove(set);
        else state.add(set);
      }
      expect(seenBy(watching)).toEqual(seenBy(counting));
    }
  });

  test.each([0, 1, 2])('in annealing on a graph, seed %i', (seed) => {
    const system = sampleGraph(seed, 60, 200);
    const { start, items } = finish(neighboursOf(system));
    const { weight } = system;
    const annealer = new GraphAnnealer({ start, items }, weight, new Random(seed + 1));
    finish(annealer.cool(2, 1, 20_000));
    const { chosen } = annealer;
    const savingOf = (vertex) =>
      weight[vertex] - sum(items.subarray(start[vertex], start[vertex + 1]).map((v) => (1 - chosen[v]) * weight[v]));
    expect([...annealer.saving]).toEqual([...chosen.keys()].map((v) => (chosen[v] ? savingOf(v) : -Infinity)));
    expect(annealer.coverWeight).toBe(weightOf(weight, chosen));
    expect(isCover(system, annealer.best.chosen)).toBe(true);
    expect(annealer.best.weight).toBe(weightOf(weight, annealer.best.chosen));
  });
});

test('the removal queue gives the least loss, then the oldest', () => {
  const draw = drawing(1);
  const loss = new Float64Array(50);
  const changedAt = loss.map((_, set) => (set * 7) % 50);
  const queue = new RemovalQueue(loss, new Float64Array(50).fill(1), changedAt);
  const held = new Set();
  for (let step = 0; step < 1000; step++) {
    const set = draw(50);
    loss[set] = 1 + draw(6);
    if (!held.has(set)) {
      held.add(set);
      queue.insert(set);
    } else if (draw(2) === 0) {
      held.delete(set);
      queue.delete(set);
    } else queue.lower(Int32Array.of(set), 1);
    const [first] = [...held].sort((a, b) => loss[a] - loss[b] || changedAt[a] - changedAt[b]);
    expect(queue.first()).toBe(first);
  }
});
