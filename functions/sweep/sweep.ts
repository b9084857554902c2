// Finds the uploads and the requests for a batch that no event has brought. A bucket's events begin about five minutes
// after they are turned on, and those of Step Functions are sent on a best-effort basis.
import pMap from 'p-map';
import { REPLIES, REQUESTS } from '../batch/keys.ts';
import { digest, PREFIX, SWEEP_KEY } from '../keys.ts';
import type { Listed } from '../store/store.ts';
import { readClaim } from '../upload/claim.ts';
import { answerTo, uploadId } from '../upload/identity.ts';
import { readSweepRecord, type SweepRecord } from './record.ts';
import { hasStopped, recordStop } from './stopped.ts';
import type { SweepWorld } from './world.ts';

/** A younger object is left to its event. A second start would do no harm, but it would cost a little. */
const GRACE_MS = 30_000;
/** This many take a few minutes. The next sweep goes on. */
const MAX_LOOKS = 20_000;
const LOOKS_AT_ONCE = 16;

const fingerprintOf = ({ key, etag, modified }: Listed): string => digest(JSON.stringify([key, etag, modified]));

/** Returns whether the upload needs no further look. */
async function settleUpload(world: SweepWorld, key: string): Promise<boolean> {
  const { store, describe } = world;
  const info = await store.head(key);
  if (!info) return true;
  const upload = uploadId(key, info);
  if (await answerTo(store, key, upload)) return true;

  const claim = await readClaim(store, key);
  if (claim?.upload === upload) {
    const ending = await describe(claim.execution);
    if (ending?.status === 'RUNNING') return false;
    if (hasStopped(ending)) {
      await recordStop(world, { key, upload, execution: claim.execution }, ending);
      return false;
    }
  }
  // Named after the upload, so that later sweeps add no more executions while this one waits for capacity.
  const execution = await world.startOnce(world.machines.solve, `sweep-${upload}`, { key });
  const ending = await describe(execution);
  if (hasStopped(ending)) await recordStop(world, { key, upload, execution }, ending);
  return false;
}

async function settleRequest({ store, machines, startOnce }: SweepWorld, key: string): Promise<boolean> {
  if (await store.head(REPLIES + key.slice(REQUESTS.length))) return true;
  await startOnce(machines.batch, `sweep-${digest(key)}`, { detail: { object: { key } } });
  return false;
}

export async function sweep(world: SweepWorld): Promise<void> {
  const { store } = world;
  const [before, requests, uploads] = await Promise.all([
    readSweepRecord(store),
    store.list(REQUESTS),
    store.list(PREFIX.instances),
  ]);
  const objects = [...requests, ...uploads];
  const settled = new Set(before?.settled);
  const due = objects.filter(
    (object) => !settled.has(fingerprintOf(object)) && Date.now() > object.modified + GRACE_MS,
  );
  const look = async (object: Listed): Promise<void> => {
    const settle = object.key.startsWith(REQUESTS) ? settleRequest : settleUpload;
    const isSettled = await settle(world, object.key).catch((error) => world.warn(object.key, error));
    if (isSettled) settled.add(fingerprintOf(object));
  };
  await pMap(due.slice(0, MAX_LOOKS), look, { concurrency: LOOKS_AT_ONCE });

  const after: SweepRecord = {
    stateMachine: world.machines.solve,
    settled: objects.map(fingerprintOf).filter((fingerprint) => settled.has(fingerprint)),
    day: new Date(Date.now()).toISOString().slice(0, 'YYYY-MM-DD'.length),
  };
  if (JSON.stringify(after) !== JSON.stringify(before)) await store.put(SWEEP_KEY, JSON.stringify(after));
}
