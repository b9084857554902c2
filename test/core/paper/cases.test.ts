import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CHEAP } from '../../../core/paper/state.ts';
import { systemFromLists } from '../../support/systems.ts';
import { play } from './support.ts';

// Each line has an instance, τ and ε, and the layers, sets and y that a slow, literal reading of the paper gives.
const lines = readFileSync(new URL('fixtures/cases.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n');

describe('the cases of a literal implementation', () => {
  it('are all there', () => expect(lines).toHaveLength(90));

  it.each(lines.map((line, i) => [i + 1, JSON.parse(line)]))('case %i', async (number, expected) => {
    const { universe, sets } = expected.instance;
    const system = systemFromLists(
      sets.map((set) => set.elements.map((name) => universe.indexOf(name))),
      sets.map((set) => set.weight),
      universe.length,
    );
    const run = await play(system, { tau: expected.tau, epsilon: expected.epsilon, shards: 1 + (number % 3) });
    const ids = (keep) => sets.filter((_, set) => keep(set)).map((set) => set.id);
    const sorted = (names) => [...names].sort();

    const layers = Array.from({ length: run.plan.layers }, (_, k) => universe.filter((_, e) => run.layer[e] === k + 1));
    expect(layers.map(sorted)).toEqual(expected.layers.map(sorted));
    expect(sorted(ids((set) => run.pickedIn[set] === CHEAP))).toEqual(sorted(expected.cheap));
    expect(sorted(ids((set) => run.pickedIn[set] > 0))).toEqual(sorted(expected.picked));
    expected.dual.forEach((y, element) => {
      expect(Math.abs(run.dual[element] - y)).toBeLessThanOrEqual(1e-12 * y);
    });
    expect([...expected.picked, ...expected.cheap]).toEqual(expect.arrayContaining(ids((set) => run.chosen[set])));
  });
});
