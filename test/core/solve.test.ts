import { describe, expect, it } from 'vitest';
import { NoCoverError } from '../../core/base/errors.ts';
import { describeSystem } from '../../core/formats/build.ts';
import { inspectInstance } from '../../core/inspect.ts';
import { parseSolveOptions } from '../../core/options.ts';
import { solveInstance } from '../../core/solve.ts';
import { systemFromLists } from '../support/systems.ts';
import { randomSystem } from './paper/support.ts';

const instanceOf = (system, extras = {}) => ({
  ...describeSystem(system, { format: 'json', problem: 'set-cover' }),
  ...extras,
});
const solve = (instance, options = {}, context = {}) => solveInstance(instance, parseSolveOptions(options), context);
const triangle = systemFromLists([
  [0, 1],
  [1, 2],
  [0, 2],
]);

describe('a solve', () => {
  it.each([
    ['general', false],
    ['priority-interval-cover', false],
    ['vertex-cover', true],
  ])('of %s (refine: %s) gives the same bits on 1, 3 and 16 shards and 1 and 2 threads', async (kind, refine) => {
    const instance = instanceOf(randomSystem(kind, 2, { elements: refine ? 150 : 2000, sets: refine ? 60 : 800 }));
    const answer = async (shards, threads) => {
      const { summary, chosen, dual } = await solve(instance, { refine, shards, threads });
      return [summary, Buffer.from(chosen).toString('hex'), Buffer.from(dual.buffer).toString('hex')];
    };
    const single = await answer(1, 1);
    for (const [shards, threads] of [
      [3, 1],
      [16, 1],
      [undefined, 2],
      [3, 2],
      [16, 2],
    ]) {
      expect(await answer(shards, threads)).toEqual(single);
    }
  });

  it('takes required sets, counts them in the bound, and gives their elements no y', async () => {
    const system = systemFromLists([[0, 1], [1, 2], [2], [0], [0]], [1, 5, 1, 0.5, 0.25]);
    const instance = instanceOf(system, { required: Int32Array.of(1), forbidden: Int32Array.of(4) });
    const { summary, chosen, dual } = await solve(instance);
    expect([[...chosen], [...dual]]).toEqual([
      [0, 1, 0, 1, 0],
      [0.5, 0, 0],
    ]);
    expect(summary).toMatchObject({ status: 'optimal', weight: 5.5, lowerBound: 5.5, coverSize: 2 });
  });

  it('names the elements that only forbidden sets hold', async () => {
    const failure = await solve(instanceOf(triangle, { forbidden: Int32Array.of(0, 1) })).catch((error) => error);
    expect(failure).toBeInstanceOf(NoCoverError);
    expect(failure.elements).toEqual(['2']);
  });

  it('refuses a τ that does not hold, and inspects the one that does', async () => {
    await expect(solve(instanceOf(triangle), { tau: 1 })).rejects.toThrow('not 1-SNC');
    expect((await inspectInstance(instanceOf(triangle), parseSolveOptions({}))).structure).toEqual({
      tau: 2,
      layers: 1,
    });
  });

  it('finishes a first cover though aborted, and accounts for every element in its history', async () => {
    const system = randomSystem('general', 1, { elements: 500, sets: 200 });
    const phases = new Set();
    const context = { signal: AbortSignal.abort(), onProgress: ({ phase }) => phases.add(phase) };
    const { summary, history } = await solve(instanceOf(system), {}, context);
    expect(summary.refinement).toBe('prune');
    expect(history.rounds).toHaveLength(summary.rounds.forward);
    expect(history.rounds.reduce((sum, { covered }) => sum + covered, 0)).toBe(500);
    expect([...phases]).toEqual(expect.arrayContaining(['forward', 'deletion', 'prune']));
  });
});

describe('options', () => {
  it.each([
    [{ epsilon: 0.5 }, 'epsilon: found 0.5, expected a number from 0.0001 to below 0.5'],
    [{ tau: 0 }, 'tau: found 0'],
    [{ shards: '4' }, 'shards: found "4", expected a whole number from 1 to 1000'],
    [{ timelimit: 1 }, 'there is no option timelimit'],
  ])('%j are refused', (options, message) => {
    expect(() => parseSolveOptions(options)).toThrow(message);
  });
});
