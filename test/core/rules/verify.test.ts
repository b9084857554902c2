// brute-force.test.ts puts to the checker each choice next to an answer. These change a result's other parts.
import { expect, it } from 'vitest';
import { readInstance, solve, verify } from '../../../library/index.ts';
import { city, verified } from './support.ts';

const { sites, places } = city(10, 30);
const read = (options) => readInstance(sites, { places, ...options });

async function solved(options) {
  const instance = await read(options);
  return { instance, result: await verified(instance) };
}

const CASES = {
  capacity: await solved({ within: 60, capacity: 250 }),
  distance: await solved({ budget: 30, minimize: 'distance' }),
  radius: await solved({ budget: 30, minimize: 'radius' }),
  alternatives: await solved({ within: 50, alternatives: 3 }),
};

const unchosen = ({ cover }) => Array.from({ length: 10 }, (_, i) => `s${i}`).find((id) => !cover.includes(id));
const costOf = (id) => Number(String(sites).match(new RegExp(`^${id},.*,(\\d+)$`, 'm'))[1]);
const withLast = (result, change) => ({
  alternatives: result.alternatives.with(-1, change(result.alternatives.at(-1))),
});

it.each([
  ['capacity', 'no assignment', () => ({ assignment: undefined }), 'assigned to no set'],
  ['capacity', 'a short assignment', ({ assignment }) => ({ assignment: assignment.slice(1) }), 'an entry for each'],
  ['capacity', 'an element left out', ({ assignment }) => ({ assignment: assignment.with(0, null) }), 'to no set: p0'],
  [
    'capacity',
    'a set that is not chosen',
    (r) => ({ assignment: r.assignment.with(0, unchosen(r)) }),
    'does not cover them: p0',
  ],
  ['capacity', 'an overload', (r) => ({ assignment: r.assignment.map(() => r.cover[0]) }), 'more than their capacity'],
  ['capacity', 'an unknown set', ({ cover }) => ({ cover: [...cover, 'nowhere'] }), 'does not have: nowhere'],
  ['capacity', 'a lower weight', ({ weight }) => ({ weight: weight - 1 }), 'weight is given as'],
  ['capacity', 'a higher bound', ({ lowerBound }) => ({ lowerBound: lowerBound + 1 }), 'lowerBound is given as'],
  [
    'capacity',
    'no multipliers',
    ({ certificate }) => ({ certificate: certificate.map(() => 0) }),
    'lowerBound is given',
  ],
  [
    'capacity',
    'multipliers of the wrong sign',
    ({ certificate }) => ({ certificate: certificate.map((y) => -y) }),
    'lowerBound',
  ],
  [
    'capacity',
    'a multiplier that is NaN',
    ({ certificate }) => ({ certificate: certificate.with(0, Number.NaN) }),
    'not finite',
  ],
  ['capacity', 'a multiplier too few', ({ certificate }) => ({ certificate: certificate.slice(1) }), 'values for'],
  ['capacity', 'other rules', () => ({ rules: ['exact'] }), 'list of rules is exact'],
  ['distance', 'a lower distance', ({ distance }) => ({ distance: distance - 0.001 }), 'distance is given as'],
  [
    'distance',
    'no multipliers',
    ({ certificate }) => ({ certificate: certificate.map(() => 0) }),
    'distanceBound is given',
  ],
  [
    'distance',
    'more value',
    ({ covered }) => ({ covered: { ...covered, value: covered.value + 1 } }),
    'covered.value is given',
  ],
  ['radius', 'a lower radius', ({ radius }) => ({ radius: radius - 0.001 }), 'radius is given as'],
  [
    'radius',
    'no evidence',
    (r) => ({ certificate: r.certificate.map(() => 0), proof: undefined }),
    'proven.status is given',
  ],
  ['alternatives', 'none', () => ({ alternatives: undefined }), 'has 0 alternatives'],
  [
    'alternatives',
    'another order',
    ({ alternatives }) => ({ alternatives: alternatives.toReversed() }),
    'is not the cover',
  ],
  [
    'alternatives',
    'one twice',
    (r) => withLast(r, () => r.alternatives[1]),
    '3: it holds all the sets of an earlier one',
  ],
  [
    'alternatives',
    'one that lacks a set',
    (r) => withLast(r, (last) => ({ ...last, cover: last.cover.slice(1) })),
    '3: elements get less',
  ],
  [
    'alternatives',
    'a needless set',
    (r) =>
      withLast(r, (last) => ({ cover: [...last.cover, unchosen(last)], weight: last.weight + costOf(unchosen(last)) })),
    '3: it has a needless set',
  ],
])('%s: %s is refused', async (name, _, change, problem) => {
  const { instance, result } = CASES[name];
  const { valid, problems } = await verify(instance, { ...result, ...change(result) });
  expect([valid, problems.join('\n')]).toEqual([false, expect.stringContaining(problem)]);
});

it("HiGHS's word does not make a result optimal", async () => {
  const input = { sets: [['x', 'y'], ['y', 'z'], ['z', 'x'], { weight: 5, elements: ['z'] }], exact: true };
  const result = await verified(input);
  const claim = { status: 'optimal', lowerBound: result.weight, gap: 0 };
  expect((await verify(input, { ...result, proven: claim })).problems).toContainEqual(
    expect.stringContaining('proven.status'),
  );
  expect((await verify(input, result)).notChecked).toContain('highs');
});

it('a proof for the problem without rules counts for nothing where sets may repeat', async () => {
  const sets = [
    ['x', 'y'],
    ['y', 'z'],
    ['z', 'x'],
  ].map((elements) => ({ weight: 10, elements }));
  const { proof } = await solve({ sets });
  const input = { sets, repeat: true, demand: 3 };
  const { problems } = await verify(input, { ...(await verified(input)), proof });
  expect(problems).toEqual([expect.stringContaining('the proof is refused: it is for the problem without rules')]);
});

it('a result without rules does not answer a problem with them, nor the other way round', async () => {
  const sets = [['x']];
  const [plain, ruled] = [await solve({ sets }), await solve({ sets, exact: true })];
  expect((await verify({ sets, exact: true }, plain)).problems).toContainEqual(
    expect.stringContaining('list of rules'),
  );
  expect((await verify({ sets }, ruled)).problems).toContainEqual(expect.stringContaining('list of rules'));
});
