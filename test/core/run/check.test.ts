// A fault is planted in each stage that changes the cover. Whichever runner follows the pipeline must then fail.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { reportFailure } from '../../../cli/failure.ts';
import { pipelineProgram } from '../../../core/run/planner.ts';
import * as search from '../../../core/search/refine.ts';
import { graph, localAnswer } from '../../functions/support/answers.ts';
import { MemoryCloud } from '../../functions/support/memory-cloud.ts';

const body = graph(40, 120);

function dropASetAfter(name) {
  const step = pipelineProgram.steps[name];
  const { run } = step;
  vi.spyOn(step, 'run').mockImplementation((context) => {
    const summary = run(context);
    context.state.chosen[context.state.chosen.indexOf(1)] = 0;
    return summary;
  });
}

afterEach(() => vi.restoreAllMocks());

describe.each([
  ['deletion.drop', { refine: 'false' }],
  ['rounds.keep', { search: 'false' }],
])('a cover that %s has spoiled', (name, options) => {
  it('fails in this process, with exit status 4', async () => {
    dropASetAfter(name);
    const error = await localAnswer(body, options).catch((thrown) => thrown);
    expect(error.message).toMatch(/leaves \d+ elements uncovered/);
    vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    expect(reportFailure(error)).toBe(4);
  });

  it.each([{}, { shards: '2' }])('is a fault in the cloud, and no result (%j)', async (split) => {
    dropASetAfter(name);
    const cloud = new MemoryCloud();
    await cloud.upload('instances/x', body, { ...options, ...split });
    expect(cloud.json('instances/x', 'error.json').code).toBe('FAULT');
    expect(cloud.json('instances/x', 'result.json')).toBeUndefined();
  });
});

it('fails where the search returns no cover', async () => {
  vi.spyOn(search, 'refine').mockImplementation(async (_, { chosen, dual }) => ({ chosen: chosen.map(() => 0), dual }));
  await expect(localAnswer(body)).rejects.toThrow('elements uncovered');
});
