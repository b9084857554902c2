import { describe, expect, test } from 'vitest';
import { OUTPUT_FORMATS } from '../../../../core/formats/format-names.ts';
import { writeInstance } from '../../../../core/formats/write/convert.ts';
import { samples } from '../samples.ts';
import { examples, read, setsIn, written } from '../support.ts';

const AWKWARD_IDS = { 'a,"b"': [' x ', 'é\n'], '007': ['\\', 'tab\there'], constructor: [], sets: ['1'] };
const SOURCES = [
  ...examples.map(({ text }) => text),
  ...Object.values(samples(40)),
  JSON.stringify({ sets: Object.entries(AWKWARD_IDS).map(([id, elements], i) => ({ id, elements, weight: 0.1 * i })) }),
  '{"universe":["x","bare"],"sets":[{"id":"","elements":["x"]},{"id":"B","elements":[]}],"required":[""],"forbidden":["B"]}',
  '{"problem":"interval-cover","points":[1,5],"intervals":[{"start":0,"end":5},{"start":4,"end":9,"weight":1e21}]}',
  'p edge 3 3\ne 1 1\ne 1 2\ne 2 1\n',
  'p td 2 0\n',
];

/** What no format may change: the sets with their weights, which of them share an element, and the constraints. */
function essenceOf(instance, keepsElementIds) {
  const sets = setsIn(instance);
  const holders = new Map();
  for (const { id, elements } of sets)
    for (const name of elements) holders.set(name, [...(holders.get(name) ?? []), id]);
  const idsOf = (indices = []) => Array.from(indices, (set) => sets[set].id);
  return {
    sets: sets.map(({ id, weight }) => `${id} ${weight}`).sort(),
    elements: [...holders].map(([name, ids]) => JSON.stringify([keepsElementIds && name, ids.sort()])).sort(),
    elementCount: instance.elementCount,
    constraints: [idsOf(instance.required), idsOf(instance.forbidden)],
  };
}

test.each(OUTPUT_FORMATS)('%s round-trips every instance that it does not refuse', async (format) => {
  let accepted = 0;
  for (const source of SOURCES) {
    const instance = await read(source);
    try {
      await writeInstance(instance, format);
    } catch (error) {
      expect(error.message).toContain(`${format} cannot hold`);
      continue;
    }
    accepted++;
    const again = await read(await written(instance, format), instance.setCount > 9 ? {} : { format });
    const keepsIds = !['metis', 'lp', 'mps'].includes(format);
    expect(essenceOf(again, keepsIds), source).toEqual(essenceOf(instance, keepsIds));
  }
  expect(accepted).toBeGreaterThanOrEqual(format === 'json' || format === 'binary' ? SOURCES.length : 1);
});

describe('a format that would lose something', () => {
  test.each([
    ['rail', '{"A":["x"]}', /the set id "A".*--drop-ids/],
    ['orlib', '{"sets":[{"id":1,"elements":[1]}],"required":[1]}', /required or forbidden sets/],
    ['pace-gr', 'p edge 2 1\nn 2 5\ne 1 2\n', /weights, and set "2" has one/],
    ['dimacs', 'p hs 3 1\n1 2 3\n', /element "1", which does not lie in one or two sets/],
    ['pace-ds', 'p td 2 1\n1 2\n', /dominating set/],
    ['snap', 'p td 3 1\n1 2\n', /an empty set, as "3" is/],
    ['csv', '{"=1+1":["x"]}', /spreadsheet/],
    ['lcov', '{"A":["x"]}', /"file:line"/],
  ])('is refused before any output: %s', async (format, source, message) => {
    const instance = await read(source);
    await expect(writeInstance(instance, format)).rejects.toThrow(message);
  });

  test('takes numbers for ids when told to', async () => {
    const instance = await read('{"A":["x"],"B":["x","y"]}');
    expect((await written(instance, 'rail', { dropIds: true })).toString()).toBe('2 2\n1 1 1\n1 2 1 2\n');
  });
});
