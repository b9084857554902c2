import { expect, test } from 'vitest';
import { fitsOneLambda } from '../../functions/run/sizing.ts';
import { cloud } from '../support/cloud.ts';
import { runTwoNights } from './nightly-job.ts';

test('a nightly job runs in Lambdas of 512 MB, none of which holds it', { timeout: 900_000 }, async () => {
  for (const { instance, tables, cloud: bill } of await runTwoNights(cloud.endpoint, 3_700_000)) {
    expect(fitsOneLambda(instance, 512)).toBe(false);
    expect(bill.shards).toBeGreaterThan(1);
    expect(tables).toEqual(['chosen/', 'assignments/']);
  }
});
