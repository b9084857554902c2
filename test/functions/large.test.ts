// The cheap reductions and the regions on shards, on inputs that are made to count as large.
import { describe, expect, test } from 'vitest';
import { REDUCTIONS, REGIONS } from '../../core/tuning.ts';
import { randomTowns } from '../core/models/support.ts';
import { tuned } from '../support/tuning.ts';
import { localAnswer, railFile, verdictOn } from './support/answers.ts';
import { CRAMPED, MemoryCloud } from './support/memory-cloud.ts';

const KEY = 'instances/x';

/** Each set of a small file twelve times over. */
function withCopies() {
  const [, ...lines] = railFile(60, 90).trimEnd().split('\n');
  return `60 ${12 * 90}\n${`${lines.join('\n')}\n`.repeat(12)}`;
}

function asRail({ sets }) {
  const lines = sets.map(
    ({ elements }) => `1 ${elements.length} ${elements.map((element) => element + 1).join(' ')}\n`,
  );
  return `${sets.length} ${sets.length}\n${lines.join('')}`;
}

describe.each([{}, { required: '3,80', forbidden: '61,62' }, { universe: '50,7,9,31,2,11,12,13,14' }])(
  'copies, with %o',
  (question) => {
    const body = withCopies();
    const metadata = { format: 'rail', shards: '3', ...question };

    test('are left out by the shards as they are in one process', async () => {
      const unreduced = await localAnswer(body, { ...metadata, search: 'false' });
      tuned(REDUCTIONS, { fromPairs: 0 });
      const cloud = new MemoryCloud(CRAMPED);
      await cloud.upload(KEY, body, { ...metadata, search: 'false' });
      const answer = await cloud.answer(KEY);
      expect(answer).toEqual(await localAnswer(body, { ...metadata, search: 'false' }));
      expect(answer.certificate).not.toEqual(unreduced.certificate);
      expect((await verdictOn(cloud, KEY)).problems).toEqual([]);
    });

    test('are left out of the search too, where one Lambda holds them', async () => {
      tuned(REDUCTIONS, { fromPairs: 0 });
      const cloud = new MemoryCloud();
      await cloud.upload(KEY, body, metadata);
      expect(await cloud.answer(KEY)).toEqual(await localAnswer(body, metadata));
    });

    test('leave a core that one shard searches, where no Lambda holds them', async () => {
      tuned(REDUCTIONS, { fromPairs: 0 });
      const cloud = new MemoryCloud(CRAMPED);
      await cloud.upload(KEY, body, metadata);
      expect((await cloud.answer(KEY)).summary.weight).toBeCloseTo(
        (await localAnswer(body, metadata)).summary.weight,
        9,
      );
      expect((await verdictOn(cloud, KEY)).problems).toEqual([]);
    });
  },
);

test.each([{}, { cover: '90%' }])(
  'a map with %o that no Lambda holds gets the answer of one process',
  async (question) => {
    tuned(REGIONS, { fromPairs: 0, pairs: 8000, fewestChosen: 20, largeItems: 0 });
    const body = asRail(randomTowns(1, 7000, 0.024));
    const metadata = { format: 'rail', shards: '3', epsilon: '0.45', ...question };
    const cloud = new MemoryCloud(CRAMPED);
    const { entered } = await cloud.upload(KEY, body, metadata);
    const { summary, ...files } = await cloud.answer(KEY);
    const { summary: local, ...localFiles } = await localAnswer(body, metadata);
    expect(entered['Search by regions']).toBe(1);
    expect(files).toEqual(localFiles);
    // One process also tries a proof of so small an instance.
    expect({ ...summary, proven: undefined }).toEqual({ ...local, proven: undefined });
    expect(summary.refinement).toBe('search');
    expect(summary.weight).toBeLessThan(
      0.98 * (await localAnswer(body, { ...metadata, search: 'false' })).summary.weight,
    );
  },
);
