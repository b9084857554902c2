import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../core/base/work.ts';
import { solveByRounds } from '../../../core/rounds/work.ts';
import { coverCounts } from '../../support/systems.ts';
import { play, sparseSystem } from './support.ts';

describe('the kernels', () => {
  it('are what their source compiles to', () => {
    const script = new URL('../../../scripts/build-kernels.mjs', import.meta.url).pathname;
    expect(() => execFileSync(process.execPath, [script, '--check'], { stdio: 'pipe' })).not.toThrow();
  }, 120_000);

  it('give the same bits across blocks, tiles and groups longer than a block', async () => {
    const frequency = (random) => (random() < 0.0005 ? 3000 : 1 + Math.floor(4 * random()));
    const system = sparseSystem(1, { elements: 20_000, sets: 40_000, frequency });
    const [alone, split] = [await play(system, { rounds: 8 }), await play(system, { rounds: 8, shards: 7 })];
    expect(coverCounts(system, alone.chosen).includes(0)).toBe(false);
    expect(alone.tally.bound).toBeGreaterThan(0.8 * alone.tally.weight);
    expect([split.chosen, split.dual]).toEqual([alone.chosen, alone.dual]);
  });

  it('keep apart two runs that take turns on one thread', () => {
    const systems = [1, 2].map((seed) => sparseSystem(seed, { elements: 30_000, sets: 2000, frequency: 3 + seed }));
    const runs = systems.map((system) => solveByRounds(system, { rounds: 4, seed: 1 }));
    let steps = runs.map((run) => run.next());
    while (steps.some(({ done }) => !done)) steps = steps.map((step, i) => (step.done ? step : runs[i].next()));
    const apart = systems.map((system) => finish(solveByRounds(system, { rounds: 4, seed: 1 })));
    expect(steps.map(({ value }) => value)).toEqual(apart);
  });
});
