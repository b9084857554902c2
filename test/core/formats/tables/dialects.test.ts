import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { faultOf, read, setsIn, spelled } from '../support.ts';

const MEANING = 'Café (0.4): x; B (1200.5): x y';

test.each([
  ['other headers, in another order', 'Cost ($),ITEM_ID,notes,Set Name\n0.4,x,,Café\n1200.5,x,hi,B\n,y,,B\n'],
  ['semicolons and decimal commas', 'sep=;\nset;element;weight\nCafé;x;0,4\nB;x;1.200,5\nB;y;1200,5\n'],
  ['quotes and spaces', '"set", "element" ,weight\n "Café" , x,"0.4"\nB,x,"1,200.50"\nB\u00a0,y,1.2005e3\n'],
  ['tabs and an empty first column', '\tset\telement\tweight\n\tCafé\tx\t0.4\n\tB\tx\t1200.5\n\tB\ty\t\n'],
  ['spaces alone', 'set   element weight\nCafé  x 0.4\nB x  1200.5\nB y 1200.5\n'],
  [
    'a title and empty rows',
    'Our "set, element list\r\n2024\r\n,,\r\nset,element,weight,\r\nCafé,x,.4,\r\n,,,\r\n\r\nB,x,1200.5\r\nB,y',
  ],
  ['a title in brackets', '[2024] plan\nset,element,weight\nCafé,x,0.4\nB,x,1200.5\nB,y,\n'],
  ['repeated rows and headers', 'set,element,weight\nCafé,x,0.4\nset,element,weight\nCafé,x,0.4\nB,x,1200.5\nB,y,\n'],
  ['a matrix of marks', 'set,cost,x,y,,Notes\nCafé,0.4,X,,,new\nB,1200.5,TRUE,1,\n'],
  ['Windows-1252', iconv.encode('set,element,weight\nCafé,x,0.4\nB,x,1200.5\nB,y,\n', 'windows-1252')],
])('reads %s', async (_, content) => {
  expect(await spelled(content)).toBe(MEANING);
});

test.each([
  ['the one column that is left', 'Site;Town;Annual cost\nA;x;25\n', {}, 'A (25): x'],
  ['numbers that are no weights', 'row,set,element,hours\n1,A,x,3\n', { weightColumn: 'none' }, 'A (1): x'],
  ['an element that mentions a cost', 'Location,low cost flats,y\nA,1,0\n', {}, 'A (1): low cost flats'],
  ['a comment above two columns', '# export\nsite\tcustomer\nA\tx\n', {}, 'A (1): x'],
  ['a header behind a #', '# set\telement\n1\t2\n1\t3\n', {}, '1 (1): 2 3'],
  ['a transposed matrix', 'element,A,B\nx,1,0\ny,1,1\n', {}, 'A (1): x y; B (1): y'],
  ['a matrix with elements named like columns', 'set,item,u,v\nA,1,0,1\nB,0,1,0\n', {}, 'A (1): item v; B (1): u'],
  [
    'named columns',
    'who,what,fee,cost\nA,x,2,9\n',
    { setColumn: 'Who', elementColumn: 'what', weightColumn: 'fee' },
    'A (2): x',
  ],
  ['named ends', 'a,b\nu,v\n', { sourceColumn: 'a', targetColumn: 'b' }, 'u (1): 1; v (1): 1'],
  [
    'edges with weights of their own',
    'source,target,weight\nu,v,9\n',
    { problem: 'dominating-set' },
    'u (1): u v; v (1): u v',
  ],
  ['a set with no elements', 'set,element\nA,\nB,x\n', {}, 'A (1):; B (1): x'],
  ['a stated decimal mark', 'set,element,weight\nA,x,"1,234"\n', { decimal: 'point' }, 'A (1234): x'],
  ['a mark that another cell settles', 'set,element,weight\nA,x,"1,234"\nB,x,"0,5"\n', {}, 'A (1.234): x; B (0.5): x'],
  ['extreme weights', 'set,element,weight\nA,x,0\nB,x,1e-12\nC,x,1E21\n', {}, 'A (0): x; B (1e-12): x; C (1e+21): x'],
])('reads %s', async (_, text, options, meaning) => {
  expect(await spelled(text, options)).toBe(meaning);
});

test('ids are text, whatever they spell', async () => {
  const ids = ['007', '7', '7.0', '9007199254740993', 'constructor', '__proto__', 'a,"b"\nc', ' padded ', '東京'];
  const rows = ids.map((id) => `"${id.replaceAll('"', '""')}",x\n`);
  expect(setsIn(await read(`set,element\n${rows.join('')}`)).map(({ id }) => id)).toEqual(ids);
});

test.each([
  [
    'Title\r\n\r\nset,element,weight\r\nA,x,1\r\n\r\nA,y,2\r\n',
    6,
    /"2" under "weight", expected 1, which line 4 gives set "A"/,
  ],
  ['set,element,weight\nA,x,-1\n', 2, /"-1" under "weight", expected a weight.*set "A"/],
  ['set,element,weight\nA,x,n/a\n', 2, /"n\/a"/],
  ['set,element,weight\nA,x,1\nB,x,\n', 3, /no weight for set "B"/],
  ['set,element,weight\nA,x,0,4\n', 2, /4 cells.*needs quotes/],
  ['set,element,weight\nA,x,"1,234"\n', 2, /1234 with --decimal point, or 1.234 with --decimal comma/],
  ['set;element;weight\nA;x;0,5\nB;x;1.234\n', 3, /one decimal mark/],
  ['set,element,cost,price\nA,x,1,2\n', 1, /--weight-column/],
  ['set,element\n,x\n', 2, /empty cell under "set", expected an id/],
  ['set,element\nA,x\nB', 3, /a cell under "element"/],
  ['set,element\nA,x\nB,"y\n', 3, /closing quote/],
  ['set,x,y\nA,1,0\nB,2,0\n', 3, /"2" under "x", expected 0 or 1/],
  ['set,x,y\nA,1,0\nB,1\n', 3, /a cell under "y"/],
  ['site,p,q\n,1,0\n,0,1\n', 2, /empty cell under "site", expected an id/],
  ['site,covers\nA,"c(2, 4)"\nB,1:3\n', 3, /"1:3".*R writes a range/],
  ['source,target\nu,\n', 2, /under "target", expected an id/],
  ['Our plan, 2024, draft\n\nwho,what\nA,x\n', 3, /found "who,what".*--element-column/],
  ['set,element,hours\nA,x,3\n', 2, /"3" under "hours".*--weight-column "hours".*--ignore-columns "hours"/],
  ['A,x\nB,y\n', 1, /found "A,x", expected a header/],
])('refuses %j', async (text, line, message) => {
  expect(await faultOf(text)).toMatchObject({ line, message: expect.stringMatching(message) });
});
