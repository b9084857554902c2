import { describe, expect, test } from 'vitest';
import { readInstance } from '../../../core/formats/read.ts';
import { nameOf } from '../../../core/model/names.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { faultOf, read, spell, written } from './support.ts';

const lp = (rows, { objective = 'Minimize\n obj: 2 a + 3 b + c', rest = 'Binary\n a b c' } = {}) =>
  `${objective}\nSubject To\n${rows}\n${rest}\nEnd\n`;
const COLUMNS = ' a obj 2 r 1\n b obj 3\n b r 1\n';
const mps = ({ kind = 'G', columns = COLUMNS, side = 1, rest = 'BOUNDS\n BV x a\n BV x b\n', top = '' } = {}) =>
  `NAME\n${top}ROWS\n N obj\n ${kind} r\nCOLUMNS\n${columns}RHS\n rhs r ${side}\n${rest}ENDATA\n`;
const marked = (columns) => ` M 'MARKER' 'INTORG'\n${columns} M 'MARKER' 'INTEND'\n`;
const idsOf = (instance, key) => Array.from(instance[key] ?? [], (set) => nameOf(instance.setNames, set));

test.each([
  [
    'as HiGHS writes it',
    '\\ File\nmin\n obj: +2 a +3 b +1 c\nst\n r: +1 a +1 b >= +1\nbounds\n a <= 1\nbin\n a\n b\n c\ngen\nsemi\nend',
  ],
  [
    'as Pyomo writes it',
    '\\* x *\\\n\nmin \no:\n+2 a\n+3 b\n+1 c\n\ns.t.\n\nr:\n+1 a\n+1 b\n>= 1\n\nbounds\n 0 <= a <= 1\n -0 <= b <= +inf\ngeneral\n a b c\nend\n',
  ],
  ['without spaces', lp('r:a+b>=1', { objective: 'MINIMIZE 2a+3b+c' })],
  ['with the signs turned', lp(' r: - a - b <= -1', { objective: 'Maximize\n -2 a - 3 b - c' })],
  ['with the bound first', lp(' r: 1 <= a + b')],
  ['as a range that cannot bind', lp(' r: 1 <= a + b <= 2')],
  ['with a constant, a repeat and a zero', lp(' r: a + 2 + b + 0 c + a > 3')],
  ['scaled', lp(' r: 5 a + 7.5 b => 5e0')],
])('reads an LP file %s', async (_, text) => {
  const instance = await read(text);
  expect([instance.format, spell(instance)]).toEqual(['lp', 'a (2): r; b (3): r; c (1):']);
});

test.each([
  ['in free form', mps()],
  ['with marked integers', mps({ columns: marked(COLUMNS), rest: '' })],
  [
    'with the signs turned',
    mps({ top: 'OBJSENSE\n MAX\n', kind: 'L', side: -1, columns: COLUMNS.replace(/ \d/g, (n) => ` -${n.trim()}`) }),
  ],
  ["with PuLP's comment on the sense", `*SENSE:Maximize\n${mps({ columns: COLUMNS.replaceAll('obj ', 'obj -') })}`],
  ['with unnamed bounds', mps({ columns: marked(COLUMNS), rest: 'BOUNDS\n UP a 1\n BV b\n' })],
])('reads an MPS file %s', async (_, text) => {
  const instance = await read(text);
  expect([instance.format, spell(instance)]).toEqual(['mps', 'a (2): r; b (3): r']);
});

test('a range in MPS is an upper limit', async () => {
  const { rules } = await read(mps({ rest: 'RANGES\n x r 0.5\nBOUNDS\n BV x a\n BV x b\n' }));
  expect(rules).toEqual({ ceiling: Float64Array.of(1.5) });
});

test('reads names with spaces in fixed MPS', async () => {
  const text =
    'NAME\nROWS\n N  obj\n G  row 1\nCOLUMNS\n    set a     obj                  2   row 1                1\nRHS\n    rhs       row 1                1\nBOUNDS\n BV bnd       set a\nENDATA\n';
  expect(spell(await read(text))).toBe('set a (2): row 1');
});

test('fixed variables are required or forbidden, and what asks nothing is noted', async () => {
  const rows = ' r: a + b + c >= 1\n must: a = 1\n idle: a + b >= 0';
  const instance = await read(lp(rows, { objective: 'min\n 2 a + 3 b + c + 7', rest: 'Bounds\n c = 0\nBinary\n a b' }));
  expect([idsOf(instance, 'required'), idsOf(instance, 'forbidden'), instance.elementCount]).toEqual([['a'], ['c'], 1]);
  expect(instance.notes).toEqual([expect.stringContaining('constant, 7'), expect.stringContaining('"idle"')]);
});

test('a larger right side is a demand', async () => {
  const instance = await read(lp(' a + b + c >= 2\n 0.1 a + 0.1 b + 0.1 c >= 0.3\n 2 a + 2 b >= 3\n a + c >= 0.5'));
  expect([...instance.demand]).toEqual([2, 3, 2, 1]);
});

test.each([
  [lp(' r: a + b >= c'), 4, /"c" in "r".*on the left/],
  [lp(' r: a + b >= 2 c'), 4, /"c" in "r"/],
  [lp(' r: a + b'), 4, /in "r", expected a comparison/],
  [lp(' r: a + [ a * b ] >= 1'), 4, /"\[" in "r", expected a linear term/],
  [lp(' r: c = 1 -> a + b >= 1'), 4, /in "r"/],
  [lp(' r: a + b >= 1', { rest: '' }), 2, /variable "a".*a fraction.*Binary/],
  [lp(' r: a + b >= 1', { rest: 'Bounds\n a free\nGeneral\n a b c' }), 2, /variable "a": found the bounds -Inf/],
  [lp(' r: a + b >= 1', { objective: 'Maximize\n a + b' }), 2, /variable "a": found 1 in the objective/],
  [lp(' r: a + b >= 1', { rest: 'Binary\n a b c\nSOS\n s: S1:: a:1 b:2' }), 8, /under "SOS"/],
  [lp(' r: a + b >= 1').replace('End', ''), 7, /cut short/],
  [mps({ rest: 'BOUNDS\n SC x a 1\n' }), 12, /"SC x a 1"/],
  [mps({ rest: 'QUADOBJ\n a b 1\n' }), 11, /"QUADOBJ"/],
  [mps({ columns: ' a other 1\n' }), 6, /"other", expected a row that ROWS names/],
  [mps().replace('ENDATA', ''), 14, /cut short/],
])('refuses %j', async (text, line, message) => {
  expect(await faultOf(text)).toMatchObject({ line, message: expect.stringMatching(message) });
});

describe.each(['lp', 'mps'])('our own %s', (format) => {
  test('keeps ids, constraints and demands, however many comments come first', async () => {
    const sets = Array.from({ length: 900 }, (_, i) => ({
      id: i % 2 ? `set "${i}"\n` : i + 1,
      weight: i / 8,
      elements: [1, 2],
    }));
    const instance = await read(JSON.stringify({ sets, required: [1], forbidden: [3], demand: { 2: 3 } }));
    const again = await read(await written(instance, format));
    const essence = (each) => [spell(each), each.required, each.forbidden, [...each.demand]];
    expect(essence(again)).toEqual(essence(instance));
  });
});

test.skipIf(!hasShared)("MIPLIB's stein27 has one demand of 13, and air03 is an exact cover", async () => {
  const { setCount, elementCount, demand } = await readInstance(sharedPath('data/models/stein27.mps.gz'));
  expect([setCount, elementCount, [...demand].filter((count) => count > 1)]).toEqual([27, 118, [13]]);
  expect((await readInstance(sharedPath('data/models/air03.mps.gz'))).rules).toEqual({ exact: true });
});
