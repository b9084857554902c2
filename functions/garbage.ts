// V8 lets garbage pile up to several times what a step holds, dead shared buffers without limit. A Lambda's memory
// decides how large a shard may be, so the collector is called wherever much may just have become garbage.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const TOLERATED_BYTES = 8 * 2 ** 20;

let collect: (() => void) | undefined;
/** What was held after the last collection, and after the last one between invocations. */
let lastHeld = 0;
let heldAtRest = 0;

const held = (): number => getHeapStatistics().used_heap_size + process.memoryUsage().arrayBuffers;

/** For a Lambda's own process. Until this is called, the collector is left alone. */
export function keepMemoryTight(): void {
  setFlagsFromString('--expose-gc');
  // A young generation that stays small is swept often, and with it the chunks of every response.
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--no-concurrent-array-buffer-sweeping');
  collect = runInNewContext('gc') as () => void;
  heldAtRest = held();
  lastHeld = heldAtRest;
}

/** Returns whether there was enough above `live` bytes to collect. */
function collectAbove(live: number): boolean {
  if (!collect) return false;
  const now = held();
  lastHeld = Math.min(lastHeld, now);
  if (now < live + TOLERATED_BYTES) return false;
  collect();
  lastHeld = held();
  return true;
}

/** In the middle of an invocation. */
export function releaseGarbage(): void {
  collectAbove(lastHeld);
}

/** Whether more than `bytes` have been taken, and kept, since the last invocation. Only a Lambda's process can tell. */
export function holdsMoreThan(bytes: number): boolean {
  if (!collect || held() - heldAtRest <= bytes) return false;
  releaseGarbage();
  return lastHeld - heldAtRest > bytes;
}

/** After an invocation, when nothing that it loaded is in use any more. */
export function releaseAllGarbage(): void {
  if (collectAbove(heldAtRest)) heldAtRest = lastHeld;
}
