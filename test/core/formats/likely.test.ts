// What is known of a large table before it is read, and while it is.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sql } from '../../../bench/support/warehouse.ts';
import { statusText } from '../../../cli/progress.ts';
import { asStored } from '../../../core/formats/input/disk.ts';
import { partsIn } from '../../../core/formats/input/markers.ts';
import { readInstance } from '../../../core/formats/read.ts';
import { likelyContent } from '../../../core/formats/split-labelled/likely.ts';
import { planLabelled } from '../../../core/formats/split-labelled/plan.ts';
import { scratchFolder } from '../../support/cli.ts';

const [ROWS, SITES, CUSTOMERS] = [1_000_000, 25_000, 200_000];
const ORDERS = {
  'in no order': [`hash(i) % ${SITES}`, `hash(i::VARCHAR) % ${CUSTOMERS}`],
  'sorted by site': [`i // ${ROWS / SITES}`, `hash(i) % ${CUSTOMERS}`],
  'sorted by customer': [`hash(i) % ${SITES}`, `i // ${ROWS / CUSTOMERS}`],
};

async function exported(name, [site, customer]) {
  const path = join(scratchFolder(), name);
  const query = `SELECT 's' || (100000 + ${site}) AS site, md5((${customer})::VARCHAR) AS customer FROM range(${ROWS}) AS t(i)`;
  await sql(`COPY (${query}) TO '${path}'`);
  return path;
}

test.each(['t.parquet', 't.csv', 't.csv.gz'].flatMap((name) => Object.keys(ORDERS).map((order) => [name, order])))(
  'the counts of %s, %s, are guessed to within a third',
  async (name, order) => {
    const stored = await asStored(await exported(name, ORDERS[order]));
    const { rows, set, element } = await likelyContent(await planLabelled(stored, {}), partsIn(stored), {});
    for (const ratio of [rows / ROWS, set.count / SITES, element.count / CUSTOMERS])
      expect(Math.abs(ratio - 1)).toBeLessThan(1 / 3);
  },
);

test.each(['t.parquet', 't.csv'])('progress follows the share of %s that has been read', async (name) => {
  const shares = [];
  await readInstance(await exported(name, ORDERS['in no order']), { onRead: (share) => shares.push(share) });
  expect(shares).toEqual(shares.toSorted((one, other) => one - other));
  expect(shares.some((share) => share > 0.3 && share < 0.7)).toBe(true);
  expect(statusText({ phase: 'reading', read: shares.at(-1) })).toMatch(/^reading.* 9\d% read$/);
});
