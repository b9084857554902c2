import { describe, test } from 'vitest';
import { expectReading, table } from '../tables/support.ts';

const check = ([_, rows, within, meaning, note]) => expectReading(table(rows), { within }, meaning, note);
const each = (cases) => test.for(cases)('%s', check);
const NEAR = 'A (1): p; B (1): q';

describe('a row for each pair', () => {
  each([
    ['the limit counts', 'facility,customer,distance / A,p,5 / A,q,5.01 / B,q,0', 5, NEAR],
    ['a place out of reach stays', 'site,town,km / A,p,2 / A,q,9', 5, 'A (1): p | in no set: q'],
    ['weights beside them', 'site,town,cost,miles / A,p,7,2 / A,q,7,9 / B,q,3,1', 5, 'A (7): p; B (3): q'],
    [
      'a cost of travel',
      'site,customer,cost / A,p,2 / A,q,9 / B,p,8 / B,q,1',
      5,
      NEAR,
      /"cost" are taken for the distances/,
    ],
    ['numbered ids', 'store,tract,dist / 1,1,2 / 1,2,9 / 2,1,8 / 2,2,1', 5, '1 (1): 1; 2 (1): 2'],
    ['any headers', 'i,j,d / A,p,2.5 / A,q,9 / B,p,8 / B,q,1', 5, NEAR, /"i" is taken for the sets/],
    [
      "spopt's",
      'distance,name,DestinationName,demand / 2,A,06.01,650 / 9,A,06.02,30',
      5,
      'A (1): 06.01 | in no set: 06.02',
      /people/,
    ],
    ['a unit in the header', 'site,town,distance_m / A,p,1100 / A,q,1101 / B,q,5', '1.1km', NEAR],
    ['a unit in a row', 'site,town,distance / ,,miles / A,p,3 / A,q,3.2 / B,q,1', '5km', NEAR],
    ['units in the cells', 'site,town,distance / A,p,900 m / A,q,1.2 km / B,q,0.5 km', '1km', NEAR],
    ['a unit on the limit alone', 'site,town,distance / A,p,2 / A,q,9 / B,q,1', '5km', NEAR, /taken to be in km/],
    [
      'a time picks the minutes',
      'site,town,km,minutes / A,p,20,9 / A,q,1,11 / B,q,1,1',
      '10min',
      NEAR,
      /"km" is not used/,
    ],
    ['the clock', 'site,town,time / A,p,0:10:00 / A,q,0:10:01 / B,q,0:00:30', '10min', NEAR],
    ['no route', 'site,town,km / A,p,2 / A,q,inf / B,p, / B,q,1', 5, NEAR, /for 2 pairs/],
    ['decimal commas', 'site;town;km / A;p;4,5 / A;q;5,5 / B;q;1', 5, NEAR],
    ['thousands', 'site,town,metres / A,p,950 / A,q,"5,400" / B,q,"1,200"', 5000, NEAR, /--decimal/],
    ['coordinates beside them', 'site,lat,lon,town,km / A,52,5,p,2 / A,52,5,q,9 / B,53,5,q,1', 5, NEAR, /"lat"/],
  ]);
});

describe('from and to', () => {
  each([
    ['sites and places', 'from,to,km / A,p,2 / A,q,9 / B,q,1', 5, NEAR, /"from" are taken for the sites/],
    [
      'longer headers',
      'OriginID,DestinationID,Total_Length / 1,1,2.5 / 1,2,9 / 2,2,1',
      5,
      '1 (1): 1; 2 (1): 2',
      /for the sites/,
    ],
    [
      'each pair of towns once',
      'from,to,km / a,b,2 / a,c,9 / b,c,4',
      5,
      'a (1): b a; b (1): b c a; c (1): b c',
      /both ways/,
    ],
    ['a longer way back', 'from,to,km / a,b,2 / b,a,9', 5, 'a (1): b a; b (1): b', /both ways/],
    [
      'some towns as the sites',
      'from,to,km / a,b,9 / a,c,1 / b,a,9 / b,c,9',
      5,
      'a (1): c a; b (1): b',
      /for the sites/,
    ],
  ]);
});

describe('a matrix', () => {
  each([
    ['of sites', 'site,p,q / A,2,9 / B,8,1', 5, NEAR],
    ['of places, with their people', 'town,population,A,B / p,900,2,8 / q,120,9,1', 5, NEAR],
    ['with costs', 'Site,Cost,p,q / A,300,2,9 / B,450,8,1', 5, 'A (300): p; B (450): q'],
    ['with a row of costs', 'customer,A,B / p,2,8 / q,9,1 / Fixed cost,3,4', 5, 'A (3): p; B (4): q', /"Fixed cost"/],
    ['with gaps', 'site,p,q / A,2,- / B,,1', 5, NEAR, /for 2 pairs/],
    ['with an average', 'site,p,q,Average / A,2,9,5 / B,8,1,4.5 / Min,2,1,4.5', 5, NEAR, /"Average".*\n.*"Min"/],
    ['with a unit in its corner', 'site (km),p,q / A,2,9 / B,8,1', '5000m', NEAR],
    ['of towns', ',a,b / a,0,9 / b,2,0', 5, 'a (1): a; b (1): a b', /--rows elements/],
    ['half filled', 'town,a,b,c / a,-,2,9 / b,,-,9 / c,,,-', 5, 'a (1): a b; b (1): a b; c (1): c', /half/],
  ]);
});
