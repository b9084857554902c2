import { describe, expect, test } from 'vitest';
import { faultOf, read, spell, spelled } from './support.ts';

const TABLE = 'set,element,weight\nA,x,2\nB,x,3\nB,y,3\n';
const INTERVALS = JSON.stringify({
  problem: 'interval-cover',
  points: [1, 5, 9],
  intervals: [
    { id: 'left', start: 0, end: 5 },
    { id: 'right', start: 5, end: 9 },
  ],
});
const weights = (text) => ({ weights: Buffer.from(text) });

describe('weights', () => {
  test.each([
    'id,weight\nA,0.5\n',
    'A,0.5\n',
    'A;0,5\n',
    'A 0.5\n',
    'name\thours\nA\t0.5\n',
    'Timings, May\n\nnote,duration,test\nslow,0.5,A\n',
    'A,0.5\nB,3\nspare,7\n',
  ])('are read from %j', async (text) => {
    expect(await spelled(TABLE, weights(text))).toBe('A (0.5): x; B (3): x y');
  });

  test('apply to numbered sets, and to a shape', async () => {
    const graph = await read('p td 2 1\n1 2\n', weights('2,7\n'));
    expect([...graph.system.weight]).toEqual([1, 7]);
    expect(graph.weight).toBe(graph.system.weight);
    const line = await read(INTERVALS, weights('right,4\n'));
    expect([line.shape.kind, ...line.weight]).toEqual(['interval-cover', 1, 4]);
  });

  test.each([
    ['id,weight\nA,1\nb,2\n', /the weights, line 3: found "b", expected the id of a set/],
    ['A,heavy\nB,1\n', /line 1: found "heavy".*for set "A"/],
    ['A,1\nA,2\n', /line 2: found "2".*expected 1, which line 1 gives set "A"/],
    ['A,1\nB\n', /line 2: .*an id and a weight/],
    ['', /rows of an id and a weight/],
  ])('are refused in %j', async (text, message) => {
    expect((await faultOf(TABLE, weights(text))).message).toMatch(message);
  });
});

describe('required and forbidden sets', () => {
  test("join the file's own", async () => {
    const json = '{"sets":[{"id":1,"elements":[]},{"id":2,"elements":[]},{"id":3,"elements":[]}],"required":[3]}';
    const { required, forbidden } = await read(json, { required: [1, '1'], forbidden: ['2'] });
    expect([[...required], [...forbidden]]).toEqual([[0, 2], [1]]);
  });

  test.each([
    [{ required: ['01'] }, /"01" in --required/],
    [{ forbidden: ['3'] }, /"3" in --forbidden/],
    [{ required: ['1'], forbidden: ['1'] }, /both required and forbidden/],
  ])('refuse %j', async (options, message) => {
    expect((await faultOf('p td 2 1\n1 2\n', options)).message).toMatch(message);
  });
});

describe('a universe', () => {
  test('keeps its elements alone, in its order', async () => {
    expect(await spelled(TABLE, { universe: ['y', 'x', 'y'] })).toBe('A (2): x; B (3): y x');
    expect(await spelled(TABLE, { universe: ['y'] })).toBe('A (2):; B (3): y');
  });

  test('keeps a line a shape', async () => {
    const whole = await read(INTERVALS);
    const [, , last] = spell(whole).match(/right \(1\): (\S+) (\S+)/);
    const narrowed = await read(INTERVALS, { universe: [last] });
    expect([[...narrowed.shape.at], narrowed.pairCount, narrowed.elementCount]).toEqual([[9], 1, 1]);
  });

  test('names the elements that the file lacks', async () => {
    expect(await faultOf(TABLE, { universe: ['x', 'clinic'] })).toMatchObject({
      code: 'NO_COVER',
      elements: ['clinic'],
    });
  });
});
