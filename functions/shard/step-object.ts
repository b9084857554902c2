// A shard writes at most one object in a step: its mail, then what it changed. No object is ever changed, and a
// step that runs again writes the same bytes to the same key.
import pMap from 'p-map';
import * as z from 'zod/mini';
import { bytesOf } from '../../core/base/arrays.ts';
import { stepKey } from '../keys.ts';
import { readBytes } from '../store/read.ts';
import type { Store } from '../store/store.ts';

/** Some bytes of one of a shard's objects: the step that wrote it, the offset and the length. */
export const extentSchema = z.tuple([z.number(), z.number(), z.number()]);
export type Extent = z.output<typeof extentSchema>;

/** A Map's steps are numbered from its own number times this, and name the objects that they write. */
export const STEPS_PER_MAP = 10_000;

/** S3 gets no faster with more reads at once than this. */
export const READS_AT_ONCE = 16;
/** Reading this much too many is quicker than another request. */
const SPARE_BYTES = 1 << 16;
/** Every extent starts where a Float64Array may. */
const ALIGNMENT = 8;

/** One shard of one run, and the means to reach its objects. */
export interface ShardAddress {
  readonly store: Store;
  readonly run: string;
  readonly shard: number;
}

export class StepObject {
  readonly step: number;
  private readonly parts: Uint8Array[] = [];
  /** The bytes so far, with those of the head. */
  size: number;

  /** The first `headBytes` are kept for what is known only last. */
  constructor(step: number, headBytes = 0) {
    this.step = step;
    this.size = headBytes;
  }

  /** The views are not copied until the object is written. */
  append(views: readonly ArrayBufferView[]): Extent {
    const padding = new Uint8Array((ALIGNMENT - (this.size % ALIGNMENT)) % ALIGNMENT);
    const offset = this.size + padding.length;
    for (const view of [padding, ...views]) {
      this.parts.push(bytesOf(view));
      this.size += view.byteLength;
    }
    return [this.step, offset, this.size - offset];
  }

  async write({ store, run, shard }: ShardAddress, head: Uint8Array = new Uint8Array(0)): Promise<void> {
    if (this.size === 0) return;
    await store.put(stepKey(run, shard, this.step), [head, ...this.parts.splice(0)]);
  }
}

/** Joins extents that lie close together in one object. */
function spansOver(extents: readonly Extent[]): Extent[] {
  const spans: Extent[] = [];
  for (const [step, offset, length] of extents.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
    const last = spans.at(-1);
    if (last?.[0] === step && offset <= last[1] + last[2] + SPARE_BYTES) last[2] = offset + length - last[1];
    else spans.push([step, offset, length]);
  }
  return spans;
}

/** Fetches the extents in few requests, and returns a way to get the bytes of each. */
export async function fetchExtents(
  { store, run, shard }: ShardAddress,
  extents: readonly Extent[],
): Promise<(extent: Extent) => Uint8Array> {
  const spans = spansOver(extents);
  const fetchSpan = ([step, offset, length]: Extent): Promise<Uint8Array> =>
    readBytes(store, stepKey(run, shard, step), offset, length);
  const fetched = await pMap(spans, fetchSpan, { concurrency: READS_AT_ONCE });
  return ([step, offset, length]) => {
    const index = spans.findLastIndex((span) => span[0] === step && span[1] <= offset);
    const from = offset - spans[index][1];
    return fetched[index].subarray(from, from + length);
  };
}
