import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { NameTable } from '../../../core/model/name-table.ts';
import { COUNTED_FROM_ONE } from '../../../core/model/names.ts';
import { certificateFile, coverFile, coverPiece, summaryFile } from '../../../core/result/files.ts';
import { coverIds, parseCertificate, parseCover, parseSummary } from '../../../core/result/read-files.ts';

const coverOf = async (pieces) => parseCover(await buffer(coverFile(pieces)));

function textNames(ids) {
  const table = new NameTable();
  for (const id of ids) table.intern(id);
  return table.names();
}

const all = (count) => new Uint8Array(count).fill(1);

test('version 1 is still read, and written byte for byte', async () => {
  const frozen = (name) => readFileSync(new URL(`fixtures/version-1/${name}`, import.meta.url));
  const cover = parseCover(frozen('cover.json'));
  expect(cover).toEqual(['007', 'café "nord"', 'kept']);
  expect(await buffer(coverFile(coverPiece(textNames(cover), all(3))))).toEqual(frozen('cover.json'));
  expect(Buffer.concat([...certificateFile(parseCertificate(frozen('certificate.f64')))])).toEqual(
    frozen('certificate.f64'),
  );
  expect(summaryFile(parseSummary(frozen('result.json')))).toBe(frozen('result.json').toString());
});

describe('cover.json', () => {
  test('spells any text id as it is', async () => {
    const ids = fc.uniqueArray(fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary-ascii' })));
    await fc.assert(
      fc.asyncProperty(ids, async (list) => {
        expect(await coverOf(coverPiece(textNames(list), all(list.length)))).toEqual(list);
      }),
      { seed: 1 },
    );
  });

  test('holds ids longer than a chunk', async () => {
    const ids = ['a', 'b'.repeat(700_000), 'é'.repeat(700_000), 'c'];
    expect(await coverOf(coverPiece(textNames(ids), all(4)))).toEqual(ids);
  });

  test('spells numbers of every size', async () => {
    const values = Float64Array.of(0, 9, 10, 999_999_999, 1e9, 2 ** 31 - 1, 2 ** 31, 2 ** 53 - 1, -5);
    expect(await coverOf(coverPiece({ kind: 'numbers', values }, all(9)))).toEqual([...values].map(String));
  });

  test('is the same from one piece and from several, empty ones too', async () => {
    const chosen = new Uint8Array(200_000).map((_, set) => (set > 100 && set % 3 === 0 ? 1 : 0));
    const cuts = [0, 50, 50, 70_000, 200_000];
    const pieces = cuts
      .slice(1)
      .flatMap((to, i) => [...coverPiece(COUNTED_FROM_ONE, chosen.subarray(cuts[i], to), cuts[i])]);
    const expected = [...chosen.keys()].filter((set) => chosen[set]).map((set) => String(set + 1));
    expect(await coverOf(pieces)).toEqual(expected);
    expect(await coverOf(coverPiece(COUNTED_FROM_ONE, chosen))).toEqual(expected);
  });

  test('is read in pieces, so that it may be longer than any string', () => {
    const ids = ['a,b', 'quote",', 'slash\\', '],[', 'é', ''];
    const inPieces = (text, size) => [...coverIds(Buffer.from(text), 'cover.json', size)];
    for (let size = 0; size < 50; size++) expect(inPieces(JSON.stringify(ids, null, 1), size)).toEqual(ids);
    expect(() => inPieces('["A","B",7]', 1)).toThrow('entry 3: found 7');
    for (const text of ['["A",]', '[,"A"]', '["A",,"B"]', '["A"],["B"]']) {
      expect(() => inPieces(text, 1)).toThrow('not valid JSON');
    }
  });

  test.each([
    ['["A", 7]', 'cover.json: entry 2: found 7, expected an id in quotes'],
    ['{}', 'cover.json: found an object, expected an array of ids'],
    ['["A"', 'cover.json: not valid JSON'],
  ])('%s is refused', (text, message) => {
    expect(() => parseCover(text)).toThrow(message);
  });
});

describe('certificate.f64', () => {
  test('is little-endian, and reads back from any offset', () => {
    const bytes = Buffer.concat([Buffer.of(0), ...certificateFile(Float64Array.of(1, 0.1, 1e21))]).subarray(1);
    expect(bytes.toString('hex', 0, 8)).toBe('000000000000f03f');
    expect([...parseCertificate(bytes)]).toEqual([1, 0.1, 1e21]);
  });

  test('is refused when cut inside a number', () => {
    expect(() => parseCertificate(new Uint8Array(12))).toThrow('found 12 bytes');
  });
});

describe('result.json', () => {
  const summary = {
    ...{ version: 1, status: 'optimal', weight: 1, lowerBound: 1, gap: 0, coverSize: 1, guarantee: 1.3 },
    instance: { elements: 1, sets: 1, pairs: 1 },
    structure: { tau: 1, layers: 1 },
    rounds: { layers: 0, forward: 1, deletion: 1, more: 2 },
    refinement: 'prune',
    bill: { invocations: 3 },
  };

  test('keeps fields that it does not know', () => {
    expect(parseSummary(summaryFile(summary))).toEqual(summary);
  });

  test('names a later version, and a missing field', () => {
    expect(() => parseSummary(summaryFile({ ...summary, version: 4 }))).toThrow('version: found 4, expected 1, 2 or 3');
    expect(() => parseSummary(summaryFile({ ...summary, structure: {} }))).toThrow('structure.tau: found nothing');
  });
});
