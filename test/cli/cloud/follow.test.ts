// Waiting while nothing starts, on a clock that only the waiting moves.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { follow } from '../../../cli/cloud/follow.ts';
import { SWEEP_KEY, SWEEP_REQUEST_KEY } from '../../../functions/keys.ts';
import { MemoryBucket } from '../../functions/support/memory-store.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: async (ms) => vi.setSystemTime(Date.now() + ms) }));
beforeEach(() => vi.setSystemTime(0));
afterEach(() => vi.useRealTimers());

const MINUTE = 60_000;

/** `describe` is Step Functions' answer about the machine; without it no sweep has ever run. */
function waitUntil(isAnswered, describe = undefined) {
  const bucket = new MemoryBucket();
  if (describe) bucket.set(SWEEP_KEY, JSON.stringify({ stateMachine: 'arn', settled: [], day: '' }));
  const cloud = { bucket: 'mine', store: bucket.storeFor('cli'), stepFunctions: () => ({ send: describe }) };
  return follow(cloud, async () => (isAnswered(bucket) ? { end: 'answered' } : {}));
}

test('it asks for sweeps until one is heard, as none is in the five minutes after a deployment', async () => {
  const isHeard = (bucket) => Date.parse(bucket.bytes(SWEEP_REQUEST_KEY)) > 5 * MINUTE;
  expect(await waitUntil(isHeard)).toBe('answered');
  expect(Date.now()).toBeLessThan(6 * MINUTE);
});

test('it waits for hours for a stack that stands', async () => {
  const afterHours = () => Date.now() > 180 * MINUTE;
  expect(await waitUntil(afterHours, async () => ({}))).toBe('answered');
});

test('it gives up on a stack that is deleted, and on a bucket that shows no sign of one', async () => {
  const gone = () => Promise.reject(Object.assign(new Error('gone'), { name: 'StateMachineDoesNotExist' }));
  await expect(waitUntil(() => false, gone)).rejects.toThrow('the stack that served mine has been deleted');
  await expect(waitUntil(() => false)).rejects.toThrow('Either no stack serves mine, or its account has had no Lambda');
});
