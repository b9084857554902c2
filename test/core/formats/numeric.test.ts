import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { faultOf, read, spelled } from './support.ts';

test.each([
  ['repeated edges, each an element', 'p td 2 3\n1 2\n2 1\n1 2\n', '1 (1): 1 2 3; 2 (1): 1 2 3'],
  ['a self-loop', 'p edge 2 2\ne 1 1\ne 1 2\n', '1 (1): 1 2; 2 (1): 2'],
  ['no edges', 'p td 2 0\n', '1 (1):; 2 (1):'],
  ['padded numbers, and a weight given twice', 'P COL 2 1\nE 01 2.0\nn 1 3\nn 1 3\n', '1 (3): 1; 2 (1): 1'],
  ['a long comment', `${'c words\n'.repeat(9000)}p td 2 1\n1 2\n`, '1 (1): 1; 2 (1): 1'],
  ['orlib on one line', '3 2 4 5 1 1 2 1 2 1 2', '1 (4): 1 2; 2 (5): 2 3'],
  ['rail that runs on, and an empty set', '3 2\n4 3 1\n2 3\n5 0\n', '1 (4): 1 2 3; 2 (5):'],
  ['an isolated vertex of METIS', '3 1\n3\n\n1\n\n', '1 (1): 1; 2 (1):; 3 (1): 1'],
  ['METIS whose last blank line is lost', '3 1\n2\n1\n', '1 (1): 1; 2 (1): 1; 3 (1):'],
  [
    'labels past 2^53',
    '9007199254740993 9007199254740992\n5 9007199254740993\n',
    '9007199254740993 (1): 1 2; 9007199254740992 (1): 1; 5 (1): 2',
  ],
  ['text labels below a comment', '# friends\nconstructor é\n', 'constructor (1): 1; é (1): 1'],
  ['a stored zero', '%MatrixMarket matrix coordinate real general\n1 2 2\n1 1 0.0\n1 2 7\n', '1 (1):; 2 (1): 1'],
])('reads %s', async (_, text, meaning) => {
  expect(await spelled(text)).toBe(meaning);
});

test('numbers labels of any size by first appearance', async () => {
  const labels = Array.from({ length: 500 }, (_, i) => (i % 2 ? i : 999_999_999 - 4096 * i));
  const { setNames } = await read(`# a star\n${labels.map((label) => `${labels[0]} ${label}\n`.repeat(2)).join('')}`);
  expect([...setNames.values]).toEqual(labels);
});

test('reads reals exactly as Number does', async () => {
  const real = fc.stringMatching(/^(\d{1,18}\.?|\d{0,12}\.\d{1,12})([eE][-+]?\d{1,2})?$/);
  const weights = fc.sample(real, { seed: 1, numRuns: 3000 });
  const { weight } = await read(`p edge 3000 0\n${weights.map((text, i) => `n ${i + 1} ${text}\n`).join('')}`);
  expect([...weight]).toEqual(weights.map(Number));
});

describe('--problem', () => {
  test.each([
    ['dominating-set', '0 5\n5 9\n', '0 (1): 0 5; 5 (1): 0 5 9; 9 (1): 5 9'],
    ['vertex-cover', 'p ds 2 1\n1 2\n', '1 (1): 1; 2 (1): 1'],
    ['set-cover', '0 5\n5 9\n', '1 (1): 0 5; 2 (1): 5 9'],
    ['hitting-set', '0 5 9\n5\n', '0 (1): 1; 5 (1): 1 2; 9 (1): 1'],
    ['set-cover', '%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n', '1 (1): 2; 2 (1): 1'],
  ])('%s', async (problem, text, meaning) => {
    expect(await spelled(text, { problem })).toBe(meaning);
  });

  test.each(['p hs 2 1\n1 2\n', '3 2\n4 2 1 2\n5 2 2 3\n'])(
    'is refused where the format cannot state it',
    async (text) => {
      expect((await faultOf(text, { problem: 'dominating-set' })).code).toBe('BAD_OPTION');
    },
  );
});

test.each([
  ['p edge 3 2\ne 1 2\n', 2, /end of the file after 1 edges, expected 2.*cut short/],
  ['p edge 3 1\ne 1 2\ne 2 3\n', 3, /found "e 2 3", expected the end of the file/],
  ['p edge 3 1\n\ne 1 4\n', 3, /found vertex 4.*from 1 to 3/],
  ['p td 3 1\n0 1\n', 2, /found vertex 0/],
  ['p td 3 1\n1 x\n', 2, /found "x"/],
  ['p td 3 1\n1\n', 2, /found "1", expected an edge/],
  ['p edge 2 0\nn 1 -2\n', 2, /found "-2", expected a weight/],
  ['p edge 2 0\nn 1 1e200\n', 2, /found "1e200", expected a weight/],
  ['p edge 2 0\nn 1 2\nn 1 3\n', 3, /second weight, 3, for vertex 1, expected 2/],
  ['c no header\ne 1 2\n', 2, /expected the header "p edge vertices edges"/],
  ['p cnf 2 1\n1 2 0\n', 1, /expected the header/],
  ['3 2\n1 1\n2 1 2\n2 2 3\n', 4, /there is no set 3.*each list holds an element's sets/],
  ['3 3\n4 2 1 2\n5 3 2 3\n1 1 3\n', 3, /expected 3, as the line's second number says/],
  ['4 4\n2 3\n1 3\n1 2 4\n\n', 5, /vertex 4 does not list 3, which lists it/],
  ['4 4\n2 3\n1 3\n1 2\n3\n', 5, /vertex 4 lists 3, which does not list it/],
  ['3 3 10\n7 2\n7 1 3\n7 2\n', 1, /found 2 edges, expected 3/],
  ['4 3\n1 2\n2 3\n3 4\n', 1, /"p td 4 3".*--format snap/],
  ['0 1\n1 2\n2 3\n3\n', 4, /expected an edge/],
  ['0 1 2\n1 two\n', 2, /found "two".*--format/],
  ['%%MatrixMarket matrix array real general\n1 1\n2\n', 1, /"coordinate"/],
  ['# u v time\n0 1 500\n1 2 600\n', 2, /--problem vertex-cover.*--format fimi/],
  ['', 1, /empty/],
])('refuses %j', async (text, line, message) => {
  const fault = await faultOf(text, { name: 'in.txt' });
  expect(fault.message).toMatch(message);
  expect(fault.message).toContain(`in.txt, line ${line}: `);
});

test.each([
  'p edge 1000000000000 1\ne 1 2\n',
  'p td 2000000000 1\n1 2\n',
  'p ds 1000000000 0\n',
  'p hs 1000000000 1\n1\n',
  '5 1000000000000\n1 2 3\n',
  '1000000000000 1000000000000\n1 1\n',
  '2000000000 2\n4 2 1 2\n5 2 2 3\n',
  '%%MatrixMarket matrix coordinate pattern general\n1000000000 2 1\n1 1\n',
])('refuses the claim of %j', async (text) => {
  expect(await faultOf(text)).toMatchObject({ code: 'TOO_LARGE', message: expect.stringContaining('line') });
});
