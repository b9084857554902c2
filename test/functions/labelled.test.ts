// Tables and edge lists that no Lambda can read whole: the shards read them by byte range and number their ids.
import { describe, expect, test } from 'vitest';
import { randomStream } from '../../core/base/random.ts';
import { localAnswer } from './support/answers.ts';
import { withFaults } from './support/faults.ts';
import { CRAMPED, MemoryCloud } from './support/memory-cloud.ts';

const KEY = 'instances/x';

function rows(count, rowOf, seed = 1) {
  const random = randomStream(seed, 'rows');
  const below = (limit) => Math.floor(random() * limit);
  return Array.from({ length: count }, (_, row) => `${rowOf(below, row)}\n`).join('');
}

const membership = (below) => {
  const site = below(40);
  return `site ${site},tówn${below(90)},${1 + (site % 7) / 4}`;
};
const MEMBERSHIPS = `set,element,weight\n${rows(300, membership)}`;
const edge = (separator) => (below) => `v${below(70)}${separator}v${70 + below(70)}`;
const numberedEdge = (below) => `${1000 - below(70)} ${2000 + 3 * below(70)}`;

const INPUTS = {
  'weighted memberships': [MEMBERSHIPS],
  'a byte-order mark, CRLF and no last line end': [`\ufeff${MEMBERSHIPS.trim().replaceAll('\n', '\r\n')}`],
  'tabs, and an unused column': [`set\telement\tcolour\n${rows(300, (below) => `s${below(30)}\te${below(50)}\tred`)}`],
  'quoted commas': [`set,element\n${rows(200, (below) => `"a, ${below(30)}","say ""${below(50)}"""`)}`],
  'ids that differ only in case': [`${MEMBERSHIPS}Site 3,tówn1,2\n`],
  'named columns': [`shop,street\n${rows(300, edge(','))}`, { 'set-column': 'shop', 'element-column': 'street' }],
  'totals, NULLs and a short last row': [
    `${MEMBERSHIPS}Total,,9\nsite 3,NULL,1.75\n${rows(50, membership, 2)}Total,,9\nsite 3,tówn1\n`,
  ],
  'no header, and a delimiter': [
    rows(300, edge('^')),
    { 'snc-no-header': 'true', 'snc-delimiter': '^', 'set-column': '1', 'element-column': '2', 'snc-strict': 'true' },
  ],
  'required and forbidden sets': [
    `set,element,required,forbidden\n${rows(300, (below, row) => `s${row % 30},e${below(20)},${row % 30 === 4},${row % 30 === 9}`)}`,
  ],
  edges: [`source,target\n${rows(300, edge(','))}`],
  'edges, to dominate': [`source,target\n${rows(300, edge(','))}`, { problem: 'dominating-set' }],
  snap: [`# a graph\n${rows(300, numberedEdge)}`, { format: 'snap' }],
  'snap with labels': [rows(300, edge(' ')), { format: 'snap' }],
};

describe.each(['2', '7'])('on %s shards, the answer is that of one process, in the same ids and order', (shards) => {
  test.each(Object.entries(INPUTS))('%s', async (_, [body, given]) => {
    const metadata = { ...given, shards, epsilon: '0.45', refine: 'false' };
    const cloud = new MemoryCloud(CRAMPED);
    const { entered } = await cloud.upload(KEY, body, metadata);
    expect(await cloud.answer(KEY)).toEqual(await localAnswer(body, metadata));
    expect(entered.Ingest).toBe(1);
  });
});

test('with no option it gets the rounds, and faults change nothing', async () => {
  const expected = await localAnswer(MEMBERSHIPS, { search: 'false' });
  const cloud = new MemoryCloud({ ...CRAMPED, coldRate: 0.5 });
  const random = randomStream(1, 'faults');
  cloud.intercept = ({ handle, event, env }) =>
    withFaults(handle, event, env, { random, rate: event.state.round?.cursor.phase === 'ingest' ? 0.6 : 0 });
  await cloud.upload(KEY, MEMBERSHIPS, { shards: '3', search: 'false' });
  expect(await cloud.answer(KEY)).toEqual(expected);
});

test.each([
  ['a bad weight', `${MEMBERSHIPS}site 99,tówn1,much\n`, 'BAD_INPUT', /line 302.*much/],
  ['two weights for one set', `${MEMBERSHIPS}site 3,tówn1,50\n`, 'BAD_INPUT', /line 302.*site 3/],
  ['a quoted line break', `${MEMBERSHIPS}${`"a\nb",c,1\n`.repeat(2000)}`, 'TOO_LARGE', /quote.*convert/],
  [
    'two demands for one element',
    `set,element,demand\n${rows(300, (below) => `s${below(9)},e${below(50)},2`)}s1,e1,3\n`,
    'BAD_INPUT',
    /line 302.*3.*expected 2, which line \d+ gives element "e1"/,
  ],
])('%s is refused by name', async (_, body, code, message) => {
  const cloud = new MemoryCloud(CRAMPED);
  await cloud.upload(KEY, body, { shards: '5' });
  expect(cloud.json(KEY, 'error.json')).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.each([
  [{ 'snc-strict': 'true' }, expect.stringMatching(/line 302: --strict.*"Total"/)],
  [{ strict: 'true', schema: 'v2', delimiter: ';' }, undefined],
])('of the metadata %j, only what has the prefix counts', async (metadata, message) => {
  const cloud = new MemoryCloud(CRAMPED);
  await cloud.upload(KEY, `${MEMBERSHIPS}Total,,9\n`, { ...metadata, shards: '3', refine: 'false' });
  expect(cloud.json(KEY, 'error.json')?.message).toEqual(message);
});
