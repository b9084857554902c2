// Ids that sound like headers, totals or marks are still the user's own.
import { describe, expect, test } from 'vitest';
import { faultOf } from '../support.ts';
import { expectReading, table } from './support.ts';

const check = ([_, rows, options, meaning, note]) => expectReading(table(rows), options, meaning, note);
const each = (cases) => test.for(cases)('%s', check);

describe('a row of data is no header', () => {
  const graph = { problem: 'dominating-set', directed: false };
  each([
    [
      'with words for numbers over text',
      'who,whom / Ward,Price / Deal,Bath',
      graph,
      'Ward (1): Ward Price; Price (1): Ward Price; Deal (1): Deal Bath; Bath (1): Deal Bath',
      /"who" and "whom" are taken for the header/,
    ],
    [
      'with an id that comes again',
      'who,whom / Ann,Ward / Site,Ward / Ann,Site',
      graph,
      'Ann (1): Ann Ward Site; Ward (1): Ann Ward Site; Site (1): Ann Ward Site',
      /"who" and "whom" are taken for the header/,
    ],
    [
      'below a narrower header',
      'set,elements / A,Mile End,Price Street / B,Bath,Price Street',
      {},
      'A (1): Mile End Price Street; B (1): Price Street Bath',
      /to the right/,
    ],
    [
      'with marks beside its label',
      'item,A,B / Bath,,x / Centre,x,x / Deal,,x / Cost,30,10',
      {},
      'A (30): Centre; B (10): Bath Centre Deal',
      /row "Cost"/,
    ],
  ]);
});

describe('marks that bear out a word by chance', () => {
  each([
    [
      'Max among the rows',
      'site,p,q / Ann,1,0 / Max,1,1 / Ben,0,1',
      {},
      'Ann (1): p; Max (1): p q; Ben (1): q',
      /"Max" on line 3 is taken for an id/,
    ],
    ['"all" among the columns', 'role,p,all,q / A,1,1,0 / B,0,1,1', {}, 'A (1): p all; B (1): all q', /"all" is taken/],
    ['Max below the rows', 'site,p,q / Ann,1,0 / Ben,0,1 / Max,1,1', {}, 'Ann (1): p; Ben (1): q', /Left out.*"Max"/],
  ]);
});

describe('a column of marks called Price is an id', () => {
  const note = /"Price" is taken for an id/;
  each([
    ['where the rows are elements', 'item,Lee,Price / p,1,1 / q,1,0', {}, 'Lee (1): p q; Price (1): p', note],
    ['beside a row of costs', ',Lee,Price / p,1,1 / q,1,0 / Cost,4,5', {}, 'Lee (4): p q; Price (5): p', note],
    [
      'beside a column of costs',
      'site,fixed_cost,p,Price / A,70,1,1 / B,80,1,0',
      {},
      'A (70): p Price; B (80): p',
      note,
    ],
  ]);
});

test('a column of 0 and 1 holds the costs where an option makes the rows sets', () =>
  expectReading(table('item,cost,p,q / A,1,1,0 / B,0,1,1'), { setColumn: 'item' }, 'A (1): p; B (0): p q', /"cost"/));

describe('ids that look like cells', () => {
  each([
    [
      'marks beside distances',
      'depot,stop,km / A,t,3 / A,f,20 / B,f,2',
      { within: 10 },
      'A (1): t; B (1): f',
      /"stop"/,
    ],
    [
      'numbers under "name"',
      'name,x,y,region / 7,0,0,north / 9,50,0,north',
      { within: 10 },
      '7 (1): 7; 9 (1): 9',
      /"region" is not used/,
    ],
    [
      'a square whose places sound like headers',
      'site,Distance,Customer / Distance,0,9 / Customer,9,0',
      { within: 4 },
      'Distance (1): Distance; Customer (1): Customer',
    ],
    [
      'points whose names sound like kinds',
      'role,x,y / Old Plant,0,0 / City Hall,9,0 / Fire Station,20,0',
      { within: 4 },
      'Old Plant (1): Old Plant; City Hall (1): City Hall; Fire Station (1): Fire Station',
      /Each row is taken for a site/,
    ],
    ['only words over the marks', 'test,count,budget / A,1,0 / B,0,1', {}, 'A (1): count; B (1): budget'],
    [
      'but ids beside their own costs stay ids',
      'store_id,store_cost,p,q / 7,300,2,30 / 3,400,30,4',
      { within: 4 },
      '7 (300): p; 3 (400): q',
      /"store_id".*the rows' ids/,
    ],
    ['no column of ids', 'Store A,Store B / 1,0 / 1,1', { rows: 'elements' }, 'Store A (1): 1 2; Store B (1): 2'],
    [
      'a first column among distances',
      'k,p,q / 5,2,30 / 3,40,4',
      { within: 4, rows: 'sets' },
      '1 (1): p; 2 (1): k q',
      /--set-column "k" says that it holds their ids/,
    ],
    [
      'a header such as "Site A" beside an index',
      ',Site A,Site B / 1,2,30 / 2,2,4 / 3,2,30',
      { within: 4, rows: 'elements' },
      'Site A (1): 1 2 3; Site B (1): 2',
    ],
  ]);
});

describe('lists that many sets share', () => {
  each([
    [
      'with commas',
      'role,rights / A,"p, q" / B,"p, q" / C,"p, q" / D,"p, q, r"',
      {},
      'A (1): p q; B (1): p q; C (1): p q; D (1): p q r',
      /read as lists/,
    ],
    [
      'as R writes times of day',
      'shift,hours / A,"c(""7:00"", ""8:00"")" / B,8:00 / C,8:00 / D,8:00',
      {},
      'A (1): 7:00 8:00; B (1): 8:00; C (1): 8:00; D (1): 8:00',
      /read as lists/,
    ],
  ]);
});

describe('tuples are ids', () => {
  const meaning = 'A (1): (0,1) (1,1); B (1): (1,1)';
  each([
    ['between semicolons', 'set,elements / A,"(0,1);(1,1)" / B,"(1,1)"', {}, meaning, /read as lists/],
    ['between spaces', 'set,elements / A,"(0,1) (1,1)" / B,"(1,1)"', {}, meaning, /read as lists/],
  ]);

  test('but one alone may be a list where commas separate them', async () => {
    const { message } = await faultOf(table('set,elements / A,"(0,1),(1,1)" / B,"(1,1)"'));
    expect(message).toMatch(/line 3.*brackets around each list/);
  });
});

describe('a set called Universe that holds everything is noted', () => {
  const meaning = 'Universe (1): p q; A (1): p';
  each([
    ['in pairs', 'set,element / Universe,p / Universe,q / A,p', {}, meaning, /--forbidden "Universe"/],
    ['in a matrix', 'set,p,q / Universe,1,1 / A,1,0', {}, meaning, /--forbidden "Universe"/],
    ['but no university', 'set,p,q / University,1,1 / A,1,0', {}, 'University (1): p q; A (1): p'],
  ]);
});
