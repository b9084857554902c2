import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lookahead } from '../../../../core/formats/input/chunks.ts';
import { forEachRow } from '../../../../core/formats/tables/csv-rows.ts';
import { inPieces } from '../support.ts';

async function rowsOf(text, delimiter, size) {
  const rows = [];
  await forEachRow(new Lookahead(inPieces(text, size)), { line: 1, delimiter }, (cells, line) =>
    rows.push([line, ...cells]),
  );
  return rows;
}

test('lines with no quote are cut as the parser would cut them', async () => {
  const piece = fc.constantFrom('a', 'é', '1', ' ', '\t', '\u00a0', '\u3000', '\ufeff', ',', ';', '\n', '\r\n');
  const cut = fc.asyncProperty(
    fc.array(piece, { maxLength: 40, size: 'max' }),
    fc.constantFrom(',', ';', '\t', ' '),
    fc.integer({ min: 4, max: 99 }),
    async (pieces, delimiter, size) => {
      const body = `${pieces.join('')}\n"end"\n`;
      // A quote in the first cell sends all of the text to the parser.
      expect(await rowsOf(`id\n${body}`, delimiter, size)).toEqual(await rowsOf(`"id"\n${body}`, delimiter, 999));
    },
  );
  await fc.assert(cut, { seed: 1, numRuns: 400 });
});
