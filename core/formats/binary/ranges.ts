import { sharedBytes } from '../../base/arrays.ts';
import { mismatch } from '../faults.ts';
import type { Fetch } from '../input/stored.ts';
import type { Records } from '../numeric/records.ts';
import type { BinaryHeader } from './layout.ts';
import { BinarySlices } from './slices.ts';

/** The pieces of a binary file that lies elsewhere. */
export function fetchedSlices(header: BinaryHeader, fetch: Fetch): BinarySlices {
  return new BinarySlices(header, async (from, to) => {
    const bytes = sharedBytes(to - from);
    let length = 0;
    for await (const chunk of from < to ? fetch(from, to) : []) {
      bytes.set(chunk, length);
      length += chunk.length;
    }
    if (length < bytes.length) throw mismatch('the end of the file', `byte ${from + length}: it is cut short`);
    return bytes;
  });
}

/** The rows of some elements and the weights of some sets, each given as [from, to). */
export async function readBinaryRange(
  slices: BinarySlices,
  elements: readonly [number, number],
  sets: readonly [number, number],
): Promise<Records> {
  const [{ start, items }, weights] = await Promise.all([slices.rows(...elements), slices.weights(...sets)]);
  const rowCount = start.length - 1;
  const totals = { lineCount: 0, recordCount: rowCount, rowCount, itemCount: items.length, checksum: 0 };
  return { totals, start, items, weights, weightedSets: new Int32Array(weights.length).map((_, i) => sets[0] + i) };
}
