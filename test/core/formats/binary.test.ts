import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { faultOf, read, spell, written } from './support.ts';

/** Frozen: every release must read them. */
const VERSION_1 = readFileSync(new URL('fixtures/version-1.bin', import.meta.url));
const VERSION_2 = readFileSync(new URL('fixtures/version-2.bin', import.meta.url));

test.each([VERSION_1, gzipSync(VERSION_1)])('version 1 is read, and written byte for byte', async (bytes) => {
  const instance = await read(bytes);
  expect(spell(instance)).toBe('north (2): école clinic; south (1.5): clinic; 007 (0):');
  expect([instance.problem, [...instance.required], [...instance.forbidden]]).toEqual(['set-cover', [0], [2]]);
  expect(await written(instance, 'binary')).toEqual(VERSION_1);
});

test('version 2 is read with its goal, and written byte for byte', async () => {
  const instance = await read(VERSION_2);
  expect(spell(instance)).toBe('north (2): école clinic; south (1.5): clinic');
  expect([[...instance.value], [...instance.demand], instance.share]).toEqual([[2.5, 0], [1, 1], 0.95]);
  expect(await written(instance, 'binary')).toEqual(VERSION_2);
});

test.each([{ demand: 2 }, { budget: 0 }, { cover: '100%' }])('%o comes back from it', async (options) => {
  const instance = await read(VERSION_1, options);
  const { demand, share, budget } = await read(await written(instance, 'binary'));
  expect([demand, share, budget]).toEqual([instance.demand, instance.share, instance.budget]);
});

function withField(offset, value, file = VERSION_1) {
  const bytes = Buffer.from(file);
  bytes.writeInt32LE(value, offset);
  return bytes;
}

test.each([
  ['a later version', withField(8, 3), /version 3/],
  ['a header of version 2 that ends early', VERSION_2.subarray(0, 60), /cut short/],
  ['an unknown kind of limit', withField(52, 3, VERSION_2), /kind of limit/],
  ['a share above 1', withField(60, 2 ** 30, VERSION_2), /as the limit/],
  ['a negative value', withField(84, -(2 ** 30), VERSION_2), /found -2, expected a value/],
  ['a negative demand', withField(96, -1, VERSION_2), /found -1, expected a demand/],
  ['a claim of a billion sets', withField(16, 1e9), /cut short/],
  ['a negative weight', withField(52, -(2 ** 30)), /found -2, expected a weight/],
  ['positions that fall', withField(76, 9), /elementStart/],
  ['a set that is not there', withField(84, 3), /set 3/],
  ['a set both required and forbidden', withField(100, 0), /both required and forbidden/],
  ['a missing end', VERSION_1.subarray(0, -1), /cut short/],
  ['bytes past the end', Buffer.concat([VERSION_1, Buffer.of(0)]), /more bytes/],
])('refuses %s', async (_, bytes, message) => {
  expect((await faultOf(bytes)).message).toMatch(message);
});
