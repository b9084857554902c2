import { describe, test } from 'vitest';
import { expectReading, table } from './support.ts';

const check = ([_, rows, options, meaning, note]) => expectReading(table(rows), options, meaning, note);
const each = (cases) => test.for(cases)('%s', check);

describe('a column that says whether a row counts', () => {
  const AB = 'A (1): p; B (1): q';
  each([
    ['True and False', 'site,town,covered / A,p,True / A,q,False / B,p,False / B,q,True', {}, AB],
    ['called as the elements may be', 'site,town,covers / A,p,yes / A,q,no / B,q,yes', {}, AB],
    ['ticks', 'facility,customer,in_range / A,p,x / A,q, / B,q,✓', {}, AB],
    ["pandas' index and floats", ',site,customer,value / 0,A,p,1.0 / 1,A,q,0.0 / 2,B,q,1.0', {}, AB],
    ['counts of hits', 'test,requirement,hits / A,p,12 / A,q,0 / B,q,3', {}, AB],
    ['any header, where every pair is listed', 'camera,zone,sees / A,p,Y / A,q,N / B,p,N / B,q,Y', {}, AB, /"sees"/],
    ['an element with only a no', 'site,customer,reached / A,p,1 / A,q,0', {}, 'A (1): p | in no set: q'],
    ['not one that describes the sets', 'site,customer,urban / A,p,no / B,q,yes', {}, AB, /"urban" are not used/],
    ['ids that are 0 and 1', 'set,element,covered / 0,0,1 / 0,1,0 / 1,0,0 / 1,1,1', {}, '0 (1): 0; 1 (1): 1'],
  ]);
});

describe('columns that change the problem', () => {
  each([
    ['required', 'site,customer,Must open / A,p,yes / A,q, / B,q,no', {}, 'A (1): p q; B (1): q | required: A', /"A"/],
    ['forbidden', 'site,customer,excluded / A,p,0 / B,p,1', {}, 'A (1): p; B (1): p | forbidden: B', /forbidden/],
    ['demands', 'site,customer,demand / A,p,2 / B,p,2 / B,q,1', {}, 'A (1): p; B (1): p q | demands: 2 1', /how many/],
    ['a demand that is a population', 'site,customer,demand / A,p,6540 / B,q,80', {}, 'A (1): p; B (1): q', /people/],
    ['a population', 'site,customer,population / A,p,90 / A,q,3', {}, 'A (1): p q'],
    ['one that is not used, in any style', 'site,customer,population / A,p,"18,400"', {}, 'A (1): p'],
    [
      'a population under a budget',
      'site,customer,pop_2020 / A,p,90 / A,q,3',
      { budget: 1 },
      'A (1): p q | values: 90 3',
      /worth/,
    ],
    ['named values', 'site,customer,weight / A,p,90 / A,q,3', { valueColumn: 'weight' }, 'A (1): p q | values: 90 3'],
    [
      'any other column',
      'site,customer,status,notes / A,p,closed,hm',
      {},
      'A (1): p',
      /^The column "status" is not used/,
    ],
    ['a term above the header', 'Budget: 50 / site,customer / A,p', {}, 'A (1): p', /line 1.*Budget: 50/],
  ]);

  test('a column that is empty at first is still accounted for', () =>
    expectReading(`set,element,odd\n${'A,x,\n'.repeat(300)}A,x,7\n`, {}, 'A (1): x', /"odd" is not used/));
});

describe('less usual headers', () => {
  each([
    ['both likely', 'Tract ID,Fire station / 101,North / 102,North', {}, 'North (1): 101 102'],
    ['one likely', 'shift,thing,cost / early,a,3 / early,b,3', {}, 'early (3): a b', /"thing" for the elements/],
    ['an id that only counts rows', 'id,store,customer / 1,A,p / 2,A,q / 3,A,r', {}, 'A (1): p q r'],
    ['lines of files', 'test,file,line / A,a.py,1 / B,b.py,1', {}, 'A (1): a.py:1; B (1): b.py:1'],
    ['a town and its region', 'depot,region,town / A,N,p / A,N,q', {}, 'A (1): p q', /"region"/],
    ['ends, with --problem set-cover', 'source,target / A,p / A,q', { problem: 'set-cover' }, 'A (1): p q'],
    ['money under any header', 'site,customer,Lease / A,p,$950', {}, 'A (950): p'],
    ['a header of two lines', '"Site\nname",Covers,"Cost\n(€)" / A,p,4', {}, 'A (4): p'],
  ]);
});

describe('lists in cells', () => {
  const LISTED = 'A (5): p q; B (4): q r';
  const LIST = /read as lists/;
  each([
    ['semicolons', 'site,cost,covers / A,5,p; q / B,4,q;r', {}, LISTED, LIST],
    ['commas', 'site,cost,element / A,5,"p, q" / B,4,"q, r"', {}, LISTED, LIST],
    ["Python's", `set,cost,items / A,5,"['p', 'q']" / B,4,"{'q', 'r'}"`, {}, LISTED, LIST],
    ["Python's sets", 'set,cost,items / A,5,"frozenset({p, q})" / B,4,"frozenset({q, r})"', {}, LISTED, LIST],
    ['line breaks', 'site,cost,towns / A,5,"p\nq" / B,4,"q\nr"', {}, LISTED, LIST],
    ['spaces', 'pairing,cost,flights / A,5,F1 F2 / B,4,F3', {}, 'A (5): F1 F2; B (4): F3', LIST],
    ['no quotes', 'set,cost,elements / A,5,p,q / B,4,q,r', {}, LISTED, /more elements/],
    ['numbered columns', 'set,cost,item1,item2,item3 / A,5,p,q, / B,4,q,r,', {}, LISTED],
    ['lists of sets', 'requirement,tests / p,A / q,A|B / r,', {}, 'A (1): p q; B (1): q | in no set: r', LIST],
    [
      'not names of two words',
      'site,covers / A,Old Town / A,New Town / B,Docks',
      {},
      'A (1): Old Town New Town; B (1): Docks',
    ],
    [
      'not names with a comma',
      'site,customer / A,"Salem, OR" / A,"Bend, OR"',
      {},
      'A (1): Salem, OR Bend, OR',
      /one id/,
    ],
  ]);
});

describe('what spreadsheets leave', () => {
  each([
    ['merged sets', 'Site,Cost,Covers / A,4,p / ,,q / B,3,r', {}, 'A (4): p q; B (3): r', /repeats the id above/],
    ['merged elements', 'customer,site / p,A / ,B / q,B', {}, 'A (1): p; B (1): p q', /repeats the id above/],
    ['a total', 'site,customer,cost / A,p,4 / B,q,3 / Total,,7', {}, 'A (4): p; B (3): q', /"Total" on line 4/],
    ['a total with no label', 'site,customer,cost / A,p,4 / ,,4', {}, 'A (4): p', /total/],
    ['a set called Total', 'site,customer / Shell,p / Total,q', {}, 'Shell (1): p; Total (1): q'],
    ['a footnote', 'site,customer / A,p / Source: the census', {}, 'A (1): p', /remark/],
    ['a row of units', 'site,customer,cost / ,,EUR / A,p,4', {}, 'A (4): p'],
    ['pounds', 'site,customer,cost / A,p,"£1,200" / B,p,£ 95', {}, 'A (1200): p; B (95): p'],
    ['euros', 'site;customer;cost / A;p;1.200 € / B;p;95,50 €', {}, 'A (1200): p; B (95.5): p'],
    [
      'thousands beside hundreds',
      'site,customer,cost / A,p,"1,200" / B,p,950',
      {},
      'A (1200): p; B (950): p',
      /--decimal/,
    ],
    [
      'thousands beside millions',
      'site,customer,cost / A,p,"1,200" / B,p,"2,000,000"',
      {},
      'A (1200): p; B (2000000): p',
    ],
    ['times', 'test,covers,duration / A,p,0:01:30 / B,p,2.5s', {}, 'A (90): p; B (2.5): p'],
    [
      'ids that are nearly twins',
      'site,element / A,Café / a,Cafe\u0301',
      {},
      'A (1): Café; a (1): Cafe\u0301',
      /"A" and "a".*\n.*u0301/,
    ],
  ]);
});

describe('edges', () => {
  const DOMINATE = { problem: 'dominating-set' };
  const ONE_WAY = 'a (1): a b; b (1): b c; c (1): c';
  each([
    ['--directed', 'source,target / a,b / b,c', { ...DOMINATE, directed: true }, ONE_WAY],
    [
      "Gephi's types",
      'Source,Target,Type / a,b,Directed / b,c,Undirected',
      DOMINATE,
      'a (1): a b; b (1): b c; c (1): b c',
    ],
    ['a column of direction', 'from,to,directed / a,b,true / b,c,true', DOMINATE, ONE_WAY],
    ['overridden', 'from,to,directed / a,b,1', { ...DOMINATE, directed: false }, 'a (1): a b; b (1): a b'],
    ['no direction', 'from,to / a,b', DOMINATE, 'a (1): a b; b (1): a b', /--directed/],
    ['weights of their own', 'source,target,weight / a,b,7', {}, 'a (1): 1; b (1): 1', /--within/],
    ['a column of yes and no', 'u,v,connected / a,b,1 / b,c,0', {}, 'a (1): 1; b (1): 1; c (1):'],
    [
      'the headers of pairs',
      'site,customer / a,b',
      { problem: 'vertex-cover' },
      'a (1): 1; b (1): 1',
      /taken for the header/,
    ],
    ['any header', 'who,knows / a,b', { problem: 'vertex-cover' }, 'a (1): 1; b (1): 1', /taken for the header/],
    ['no header', 'a,b / b,c', { ...DOMINATE, directed: true }, ONE_WAY, /--no-header/],
    [
      'neighbours',
      'state,neighbours / a,b;c / d,',
      { ...DOMINATE, directed: false },
      'a (1): a b c; b (1): a b; c (1): a c; d (1): d',
      /lists/,
    ],
    ['an adjacency matrix', ',a,b,c / a,0,1,0 / b,0,0,1 / c,0,0,0', { ...DOMINATE, directed: true }, ONE_WAY],
    ['a symmetric one', 'id,a,b / a,0,1 / b,1,0', { problem: 'vertex-cover' }, 'a (1): 1; b (1): 1'],
  ]);
});
