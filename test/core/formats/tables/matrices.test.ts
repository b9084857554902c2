import { describe, test } from 'vitest';
import { expectReading, table } from './support.ts';

const check = ([_, rows, options, meaning, note]) => expectReading(table(rows), options, meaning, note);
const each = (cases) => test.for(cases)('%s', check);
const PLAIN = 'A (1): p; B (1): p q';
const WEIGHED = 'A (4): p; B (5): p q';

describe('which way round', () => {
  each([
    ['a likely header of sets', 'Store,p,q / A,1,0 / B,1,1', {}, PLAIN],
    ['a likely header of elements', 'tract,A,B / p,1,1 / q,0,1', {}, PLAIN],
    ['a corner with both', 'town \\ site,A,B / p,1,1 / q,0,1', {}, PLAIN],
    ['ids', 'id,p,q / A,1,0 / B,1,1', {}, PLAIN, /--rows elements/],
    ['a column of costs', ',cost,p,q / A,4,1,0 / B,5,1,1', {}, WEIGHED],
    ['a row of costs', ',A,B / p,1,1 / q,0,1 / Cost,4,5', {}, WEIGHED, /row "Cost"/],
    ['a row of costs with a currency', ',A,B / cost_usd,4,5 / p,1,1 / q,0,1', {}, WEIGHED, /row "cost_usd"/],
    ['a weight, which may be a value', 'id,weight,p,q / A,4,1,0 / B,5,1,1', { budget: 4 }, WEIGHED, /--rows elements/],
    ['a title that may be the corner', 'Depot plan,, / ,p,q / A,1,0 / B,1,1', {}, PLAIN, /--rows elements/],
    ['a population', 'id,population,A,B / p,90,1,1 / q,12,0,1', {}, PLAIN, /--rows sets/],
    ['labels', ',site1,site2 / p,1,0 / q,0,1', {}, 'site1 (1): p; site2 (1): q', /--rows sets/],
    ["pandas' index before the ids", ',site,p,q / 0,A,1,0 / 1,B,1,1', {}, PLAIN],
    ['no ids', 'A,B / 1,1 / 0,1', { rows: 'elements' }, 'A (1): 1; B (1): 1 2'],
    ['no header', '1,0,0 / 1,1,1', { rows: 'sets' }, '1 (1): 1; 2 (1): 1 2 3'],
    ['as NumPy saves it', '1.000e+00 0.000e+00 / 1.000e+00 1.000e+00', { rows: 'sets' }, '1 (1): 1; 2 (1): 1 2'],
    ['a name beside the id', 'requirement,name,A,B / p,log in,x,x / q,log out,,x', {}, PLAIN],
  ]);
});

describe('columns that are no cells', () => {
  each([
    ['yes and no among digits', 'Site,Cost,Listed,p,q / A,4,no,1,0 / B,5,yes,1,1', {}, WEIGHED, /"Listed"/],
    [
      'used as a filter',
      'Site,Approved,p,q / A,yes,1,0 / B,no,1,1',
      { filterColumn: 'approved' },
      'A (1): p; B (1): | in no set: q',
    ],
    [
      'a status in the same style',
      'Site,p,active / A,1,0',
      {},
      'A (1): p | in no set: active',
      /--ignore-columns "active"/,
    ],
    ['text', 'Site,Region,Address,p,q / A,N1,High St,x, / B,S2,Low St,x,x', {}, PLAIN, /"Region" and "Address"/],
    ['numbers', 'Site,Cost,Floors,p,q / A,4,3,1,0 / B,5,2,1,1', {}, WEIGHED, /"Floors"/],
    ['coordinates', 'Site,lat,lon,p,q / A,52.1,5.1,1,0 / B,52.2,5.3,1,1', {}, PLAIN, /"lat".*\n.*"lon"/],
    ['a total', 'Site,p,q,Total / A,1,0,1 / B,1,1,2', {}, PLAIN, /"Total"/],
    ['required', 'Site,required,p,q / A,1,1,0 / B,0,1,1', {}, `${PLAIN} | required: A`, /required/],
    ['demands', 'element,A,B,demand / p,1,1,2 / q,0,1,1', {}, `${PLAIN} | demands: 2 1`, /how many/],
    ['values', 'tract,population,A,B / p,90,1,1 / q,12,0,1', { cover: 0.5 }, `${PLAIN} | values: 90 12`, /worth/],
  ]);
});

describe('rows that are no sets', () => {
  each([
    ['sums', 'Site,Cost,p,q / A,4,1,0 / B,5,1,1 / TOTAL,9,2,1', {}, WEIGHED, /"TOTAL" on line 4/],
    ['sums that look like marks', 'Site,p,q / A,1,0 / B,0,1 / Total,1,1', {}, 'A (1): p; B (1): q', /"Total"/],
    ["pandas' margins", 'site,p,q,All / A,1,0,1 / B,1,1,2 / All,2,1,3', {}, PLAIN, /"All"/],
    ['sums under any label', 'Site,Cost,p,q / A,4,1,0 / B,5,1,1 / ,9,2,1', {}, WEIGHED, /total/],
    ['but a set called Total is one', 'Site,Cost,p,q / Esso,4,1,0 / Total,5,0,1', {}, 'Esso (4): p; Total (5): q'],
    ['marks under "cost" are an element', 'feature,A,B / cost,1,0 / p,0,1', {}, 'A (1): cost; B (1): p'],
    ['units', 'Site,Cost,p,q / ,(k€),, / A,4,1,0 / B,5,1,1', {}, WEIGHED],
    ['a header of two rows', 'Site,Cost,Covers, / ,,p,q / A,4,✓,- / B,5,✓,✓', {}, WEIGHED],
    ['a caption over the columns', ',,Towns, / Site,Cost,p,q / A,4,●,✗ / B,5,●,●', {}, WEIGHED, /line 1, ",,Towns"/],
    ['demands', 'shift,cost,p,q / A,4,1,0 / B,5,1,1 / Required,,2,1', {}, `${WEIGHED} | demands: 2 1`, /"Required"/],
    ['a population', 'Site,p,q / Population,900,120 / A,1,0 / B,1,1', {}, PLAIN, /"Population".*not used/],
    ['the same id twice', 'Site,p,q / A,1,0 / B,1,0 / B,0,1', {}, PLAIN, /same id/],
  ]);
});
