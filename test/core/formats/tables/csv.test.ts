import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsvSplitter } from '../../../../core/formats/tables/cells/csv.ts';
import { inPieces } from '../support.ts';

async function rowsOf(text, delimiter, size = 999) {
  const rows = [];
  await new CsvSplitter(delimiter, (row) => rows.push([row.line, ...row.texts()])).read(inPieces(text, size));
  return rows;
}

const piece = fc.constantFrom('a', 'é', '1', ' ', '\u00a0', '\u3000', ',', ';', '¦', '"', '\n', '\r\n', '\r');
const cell = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(''));
const delimiters = fc.constantFrom(',', ';', '\t', '¦');
const sizes = fc.integer({ min: 1, max: 30 });

test('quoted cells come back as they were, however the text arrives', async () => {
  const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 5 });
  const holds = async (table, delimiter, lineEnd, size) => {
    const text = table
      .map((cells) => cells.map((each) => ` "${each.replaceAll('"', '""')}" `).join(delimiter))
      .join(lineEnd);
    const found = await rowsOf(text, delimiter, size);
    expect(found.map((row) => row.slice(1))).toEqual(table.filter((cells) => cells.some(Boolean)));
    expect(found).toEqual(await rowsOf(text, delimiter));
  };
  await fc.assert(fc.asyncProperty(rows, delimiters, fc.constantFrom('\n', '\r\n', '\r'), sizes, holds), {
    seed: 1,
    numRuns: 400,
  });
});

test('text with no quotes is cut as csv-parse cuts it', async () => {
  const text = fc
    .array(
      piece.filter((each) => each !== '"'),
      { maxLength: 40, size: 'max' },
    )
    .map((pieces) => pieces.join(''));
  const holds = async (content, delimiter, size) => {
    const parsed = parse(content, { delimiter, record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true });
    const expected = parsed.map((cells) => cells.map((each) => each.trim())).filter((cells) => cells.some(Boolean));
    expect((await rowsOf(content, delimiter, size)).map((row) => row.slice(1))).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(text, delimiters, sizes, holds), { seed: 1, numRuns: 400 });
});

test('a row has the line on which it starts', async () => {
  expect(await rowsOf('a,"b\r\nc"\r\n\r\nd,5" pipe\n"e"f,g', ',')).toEqual([
    [1, 'a', 'b\r\nc'],
    [4, 'd', '5" pipe'],
    [5, '"e"f', 'g'],
  ]);
  await expect(rowsOf('a\n"b" c', ',')).rejects.toThrow('line 2: found text after a closing quote');
});
