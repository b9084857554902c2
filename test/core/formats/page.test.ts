import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { FORMATS } from '../../../core/formats/format-names.ts';
import { readInstance } from '../../../core/formats/read.ts';
import { examples, formatsPage, inPieces, read, spell, spelled } from './support.ts';

const SAVED_AS = {
  gzip: gzipSync,
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16BE, unmarked': (text) => iconv.encode(text, 'utf-16be'),
  'UTF-32, gzipped': (text) => gzipSync(iconv.encode(text, 'utf-32le', { addBOM: true })),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'spaces around lines': (text) => text.replace(/^.+$/gm, ' $& '),
  'no final newline': (text) => text.trimEnd(),
  'blank lines around': (text) => `\n${text}\n\n`,
};

test('the page names every format, and each of its code blocks is a checked example', () => {
  for (const format of FORMATS) expect(formatsPage).toContain(`\`${format}\``);
  expect(examples).toHaveLength(formatsPage.match(/^```$/gm).length);
});

describe.each(examples)('the example of $format', ({ format, text, meaning }) => {
  test('is detected and read as the page says', async () => {
    const instance = await read(text);
    expect([instance.format, spell(instance)]).toEqual([format, meaning]);
    expect(await spelled(text, { format })).toBe(meaning);
  });

  test('reads the same however it is saved, even a byte at a time', async () => {
    for (const [way, save] of Object.entries(SAVED_AS)) {
      expect(await spelled(save(text)), way).toBe(meaning);
      expect(spell(await readInstance(inPieces(save(text), 1))), way).toBe(meaning);
    }
  });
});

describe.each(['tables', 'sites'])('the page on %s', (name) => {
  const page = readFileSync(new URL(`../../../docs/${name}.md`, import.meta.url), 'utf8');
  const shown = [...page.matchAll(/^```csv\n([^`]*)```\n\n(?:With `--within (\S+)`, it r|R)eads as `(.*)`\.$/gm)];

  test('has examples that read as it says', async () => {
    expect(shown).toHaveLength(page.match(/^```csv$/gm).length);
    for (const [, text, within, meaning] of shown) expect(await spelled(text, { within })).toBe(meaning);
  });
});
