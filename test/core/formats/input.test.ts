import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readInstance } from '../../../core/formats/read.ts';
import { samples } from './samples.ts';
import { faultOf, inPieces, spell, spelled } from './support.ts';

const GRAPH = 'p td 2 1\n1 2\n';

test('lines that straddle blocks and chunks keep their numbers', async () => {
  const text = samples(20000).dimacs.replaceAll('\n', '\r\n');
  expect(spell(await readInstance(inPieces(text, 4099)))).toBe(await spelled(text));
  const line = text.split('\n').length;
  await expect(readInstance(inPieces(`${text}oops`, 4099))).rejects.toMatchObject({ line });
});

test('an encoding is decided where the first accent is, however late', async () => {
  const text = `set,element\n${'A,x\n'.repeat(20000)}Bé,€\n`;
  for (const encoding of ['utf-8', 'windows-1252']) {
    expect(spell(await readInstance(inPieces(iconv.encode(text, encoding), 1001)))).toBe('A (1): x; Bé (1): €');
  }
});

test('--encoding names any other, and is asked for where two are mixed', async () => {
  expect(await spelled(iconv.encode('set,element\n東,x\n', 'shift_jis'), { encoding: 'shift_jis' })).toBe('東 (1): x');
  const mixed = Buffer.concat([Buffer.from('set,element\né,x\n'), Buffer.from('é,y\n', 'latin1')]);
  expect((await faultOf(mixed)).message).toMatch(/not UTF-8.*--encoding/);
  expect((await faultOf(mixed, { encoding: 'utf-8' })).message).toMatch(/not/);
  expect((await faultOf(GRAPH, { encoding: 'runes' })).code).toBe('BAD_OPTION');
});

test('gzip that is cut short or damaged is an error', async () => {
  const packed = gzipSync(GRAPH);
  expect((await faultOf(packed.subarray(0, -3))).message).toMatch(/cut short/);
  expect((await faultOf(packed.with(-6, packed.at(-6) ^ 1))).message).toMatch(/damaged/);
});

test('gzip that expands without end is refused, and its source closed', async () => {
  const member = gzipSync(`c ${'x'.repeat(1000)}\n`.repeat(4000));
  const source = Readable.from(
    (function* () {
      yield gzipSync(GRAPH);
      for (let i = 0; i < 1e4; i++) yield member;
    })(),
  );
  await expect(readInstance(source)).rejects.toMatchObject({ code: 'TOO_LARGE' });
  await expect.poll(() => source.destroyed).toBe(true);
});

test('maxBytes counts unpacked bytes', async () => {
  const packed = gzipSync(GRAPH + '\n'.repeat(500));
  expect((await faultOf(packed, { maxBytes: 100 })).code).toBe('TOO_LARGE');
  expect(await spelled(packed, { maxBytes: 1000 })).toBe('1 (1): 1; 2 (1): 1');
});

test('what is no text file is named', async () => {
  expect((await faultOf('BZh91AY&SY')).message).toMatch(/bzip2.*unpack/);
  await expect(readInstance('no/such.txt')).rejects.toThrow('no/such.txt: there is no such file');
  await expect(
    readInstance(new URL('fixtures/coverage/lcov', import.meta.url).pathname, { format: 'rail' }),
  ).rejects.toThrow('found a folder');
});
