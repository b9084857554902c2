// Tells EventBridge of an answer, once it can be read. A Lambda that is tried again may do so twice.
import { parseSummary, type StoredSummary } from '../../core/result/read-files.ts';
import { provenOf } from '../../core/result/summary.ts';
import { DETAIL_TYPES, resultFolder } from '../keys.ts';
import type { Store } from '../store/store.ts';
import { readOutcome, type StoredError } from '../upload/outcome.ts';

export interface AnswerEvent {
  readonly type: (typeof DETAIL_TYPES)[keyof typeof DETAIL_TYPES];
  /** With the answer's own fields. Its keys are whole, with the solver's `prefix` if that has one. */
  readonly detail: Readonly<Record<'bucket' | 'key' | 'results', string>> &
    Readonly<Partial<{ prefix: string } & Record<'seconds' | 'estimatedUsd' | 'fallBacks', number>>>;
}

export interface Announcer {
  readonly store: Store;
  announce(event: AnswerEvent): Promise<void>;
}

function detailOf(outcome: { readonly summary: StoredSummary } | { readonly error: StoredError }): object {
  if ('error' in outcome) return outcome.error;
  const { weight, coverSize, covered, distance, radius, tables, notes = [], cloud } = outcome.summary;
  const { upload, execution, seconds, estimatedUsd, fallBacks, cutShort } = Object(cloud);
  const { status, lowerBound, gap } = provenOf(outcome.summary);
  const answer = { status, weight, lowerBound, gap, coverSize, covered, distance, radius, tables, notes: notes.length };
  return { ...answer, upload, execution, seconds, estimatedUsd, fallBacks, cutShort };
}

/** `summary` is the text of `result.json`, where the caller has just written it. */
export async function announceAnswer(
  { store, announce }: Announcer,
  key: string,
  upload: string,
  summary?: string,
): Promise<void> {
  const outcome = summary ? { summary: parseSummary(summary) } : await readOutcome(store, key, upload);
  if (!outcome) return;
  const { bucket, prefix } = store;
  const place = { bucket, prefix: prefix || undefined, key: prefix + key, results: prefix + resultFolder(store, key) };
  const detail = { ...place, ...detailOf(outcome) };
  await announce({ type: 'error' in outcome ? DETAIL_TYPES.failed : DETAIL_TYPES.solved, detail });
}
