// One execution at a time owns a key, and only the owner writes its result. Each change of owner is a conditional
// write that follows a fresh look at the input, so the owner is always the one with the newest upload seen.
import * as z from 'zod/mini';
import type { Account } from '../environment.ts';
import { claimKey } from '../keys.ts';
import { Superseded } from '../run/halt.ts';
import type { Job } from '../run/state.ts';
import { readJson } from '../store/read.ts';
import { ConditionFailed, type ObjectInfo, type Store } from '../store/store.ts';
import { type Answer, answerTo, uploadId } from './identity.ts';

const claimSchema = z.object({
  upload: z.string(),
  execution: z.string(),
  /** From then until its execution ends, the key cannot be taken from the owner. */
  publishing: z.optional(z.boolean()),
});
type Claim = z.output<typeof claimSchema>;

export interface Refusal {
  readonly verdict: 'solved' | 'duplicate' | 'missing' | 'wait';
  /** The upload that is there now, and its answer if it has one. */
  readonly upload?: string;
  readonly answer?: Answer;
}

export type Admission =
  { readonly verdict: 'claimed'; readonly job: Job; readonly metadata: ObjectInfo['metadata'] } | Refusal;

/** With `presentInputs`, a job's answer counts only while what it names is unchanged. */
interface Executions extends Pick<Account, 'isRunning'> {
  presentInputs?(key: string): Promise<string | undefined>;
}

export async function readClaim(store: Store, key: string): Promise<Claim | undefined> {
  return (await readJson(store, claimKey(key), claimSchema))?.value;
}

async function refusalOf(
  { store, account }: { store: Store; account: Executions },
  key: string,
  wanted: Claim,
  held: Claim | undefined,
): Promise<Refusal | undefined> {
  const { presentInputs } = account;
  const isOwn = held?.execution === wanted.execution;
  const isSameUpload = held?.upload === wanted.upload;
  if (held && !isOwn && (isSameUpload || held.publishing) && (await account.isRunning(held.execution))) {
    return { verdict: isSameUpload ? 'duplicate' : 'wait' };
  }
  // A run for another upload may yet replace the answer that is there now.
  if (held && !isSameUpload) return undefined;
  const answer = await answerTo(store, key, wanted.upload, presentInputs && (() => presentInputs(key)));
  if (answer === undefined || answer === 'fault') return undefined;
  return { verdict: isOwn && answer === 'solved' ? 'solved' : 'duplicate', upload: wanted.upload, answer };
}

/** Claims whatever the key holds now, unless that is solved, being solved or not there. */
export async function admit(store: Store, account: Executions, key: string, execution: string): Promise<Admission> {
  const held = await readJson(store, claimKey(key), claimSchema);
  const info = key.endsWith('/') ? undefined : await store.head(key);
  if (!info) return { verdict: 'missing' };
  const wanted = { upload: uploadId(key, info), execution };
  const refusal = await refusalOf({ store, account }, key, wanted, held?.value);
  if (refusal) return refusal;
  try {
    await store.put(claimKey(key), JSON.stringify(wanted), { expected: held?.etag ?? null });
  } catch (error) {
    if (error instanceof ConditionFailed) return admit(store, account, key, execution);
    throw error;
  }
  const job = { key, ...wanted, etag: info.etag, size: info.size, startedAt: Date.now() };
  return { verdict: 'claimed', job, metadata: info.metadata };
}

/** Makes sure that the key stays the job's while it writes. */
export async function lockForPublishing(store: Store, { key, upload, execution }: Job): Promise<void> {
  const held = await readJson(store, claimKey(key), claimSchema);
  if (held?.value.upload !== upload || held.value.execution !== execution) {
    throw new Superseded('another execution has claimed the key');
  }
  await store.put(claimKey(key), JSON.stringify({ upload, execution, publishing: true }), { expected: held.etag });
}
