import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { runCli, scratchFolder } from '../../support/cli.ts';
import { faultOf, spelled } from './support.ts';
import { expectReading } from './tables/support.ts';

/** Written by openpyxl and by XlsxWriter. */
const fixture = (name) => readFileSync(new URL(`fixtures/workbooks/${name}.xlsx`, import.meta.url));

test('a title, a row of units, ticks, dashes, pounds and a total', () =>
  expectReading(
    fixture('clinic'),
    {},
    'A (12000): North East; B (9000.5): East South; C (8000): South West; D (30000): North East South West',
    /sheet "Coverage".*\n.*above the table.*\n.*"Total" on line 9/,
  ));

test('merged cells', () => expectReading(fixture('merged'), {}, 'A (5): x y; B (3): y z; C (1): z'));

test('of two tables, the user names one', async () => {
  expect((await faultOf(fixture('two'))).message).toMatch(/"2025" and "2026".*--sheet/);
  expect(await spelled(fixture('two'), { sheet: '2025' })).toBe('A (1): 1; B (1): 2');
  expect(await spelled(fixture('two'), { sheet: '2026' })).toBe('A (1): 1 2; B (1): 2');
  expect((await faultOf(fixture('two'), { sheet: '2027' })).message).toMatch(/2027.*2025/);
});

/** Little-endian fields, each as its bytes and its value. */
const fields = (...all) =>
  Buffer.concat(all.map(([bytes, value]) => Buffer.from(Array.from({ length: bytes }, (_, i) => value / 256 ** i))));

function zip(parts) {
  const [bodies, index] = [[], []];
  let offset = 0;
  for (const [name, text] of Object.entries(parts)) {
    const packed = deflateRawSync(text, { level: 1 });
    const common = fields([2, 20], [2, 0], [2, 8], [8, 0], [4, packed.length], [4, text.length], [4, name.length]);
    index.push(fields([4, 0x02014b50], [2, 20]), common, fields([10, 0], [4, offset]), Buffer.from(name));
    bodies.push(Buffer.concat([fields([4, 0x04034b50]), common, Buffer.from(name), packed]));
    offset += bodies.at(-1).length;
  }
  const directory = Buffer.concat(index);
  const end = fields([8, 0x06054b50], [2, bodies.length], [2, bodies.length], [4, directory.length], [6, offset]);
  return Buffer.concat([...bodies, directory, end]);
}

const row = (...cells) => `<row>${cells.map((cell) => `<c t="inlineStr"><is><t>${cell}</t></is></c>`).join('')}</row>`;

const workbookOf = (rows, prolog = '') =>
  zip({
    'xl/workbook.xml': '<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="worksheet" Target="s.xml"/></Relationships>',
    'xl/s.xml': `${prolog}<worksheet><sheetData>${row('set', 'element')}${rows}</sheetData></worksheet>`,
  });

describe('with a heap of 128 MB', () => {
  function solved(workbook) {
    const folder = scratchFolder({ 'in.xlsx': workbook, secret: 'classified' });
    return runCli(folder, 'solve in.xlsx', { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=128' } });
  }

  test('a long sheet is read as a stream', () => {
    const rows = Array.from({ length: 100_000 }, (_, i) => row(`s${i % 3}`, `e${i % 300}`));
    expect(solved(workbookOf(rows.join('')))).toMatchObject({ status: 0, stdout: 's0\ns1\ns2\n' });
  });

  test.each([
    ['deep nesting', () => workbookOf('<a>'.repeat(1000)), /nested more than 64/],
    ['a text without end', () => workbookOf(row('A', 'x'.repeat(70 * 2 ** 20))), /line 2: found a cell of more than/],
    ['a file cut short', () => fixture('clinic').subarray(0, 3000), /damaged or cut short/],
  ])('%s is refused', (_, make, message) => {
    expect(solved(make())).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  test('no entity is fetched or expanded', () => {
    const prolog = '<!DOCTYPE w [<!ENTITY a SYSTEM "secret"><!ENTITY b "expanded">]>';
    const { stdout, stderr, status } = solved(workbookOf(row('&a;', 'x') + row('&b;', 'y'), prolog));
    expect([0, 2]).toContain(status);
    expect(stdout + stderr).not.toMatch(/classified|^expanded/m);
  });
});
