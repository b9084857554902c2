// When a request to S3 is tried again. The SDK's own strategy gives SlowDown a few seconds, and stops retrying
// altogether once a client has met a hundred failures. A prefix that S3 has yet to split stays slow for minutes.
import type { S3ClientConfig, S3ServiceException } from '@aws-sdk/client-s3';

/** A connection that stalls is given up, and tried again, long before a Lambda's time runs out. */
export const TIME_OUTS = { connectionTimeout: 10_000, socketTimeout: 60_000 };

export const MAX_RETRIES = 5;
/** With the pauses below, about four minutes in all. */
const MAX_SLOW_DOWN_RETRIES = 30;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 20_000;

/** Two conditional writes have met. It does not say that the other one went through. */
const CONFLICT = 'ConditionalRequestConflict';

export const statusOf = (error: unknown): number | undefined =>
  (error as S3ServiceException | undefined)?.$metadata?.httpStatusCode;

/** Exponential back-off with full jitter, before the retry of this number, counted from 1. */
export const pauseMs = (retry: number): number =>
  Math.random() * Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** (retry - 1));

type Strategy = Extract<S3ClientConfig['retryStrategy'], { acquireInitialRetryToken: unknown }>;
type Token = Awaited<ReturnType<Strategy['acquireInitialRetryToken']>>;

/** Counts each request's failures, so that a long slow-down leaves the tries for other failures unspent. */
export function patientRetries(pause: (retry: number) => number): Strategy {
  const otherFailures = new WeakMap<Token, number>();
  const tokenFor = (retries: number, others: number): Token => {
    const delay = retries === 0 ? 0 : pause(retries);
    const token = { getRetryCount: () => retries, getRetryDelay: () => delay };
    otherFailures.set(token, others);
    return token;
  };
  return {
    acquireInitialRetryToken: async () => tokenFor(0, 0),
    async refreshRetryTokenForRetry(token, { errorType, error }) {
      // The answer to a HEAD has no body, so only its status says SlowDown.
      const isSlowDown = errorType === 'THROTTLING' || statusOf(error) === 503;
      const retries = token.getRetryCount() + 1;
      const others = (otherFailures.get(token) ?? 0) + (isSlowDown ? 0 : 1);
      const isPassing = isSlowDown || errorType === 'TRANSIENT' || error?.name === CONFLICT;
      if (!isPassing || others > MAX_RETRIES || retries - others > MAX_SLOW_DOWN_RETRIES) throw error;
      return tokenFor(retries, others);
    },
    recordSuccess() {},
  };
}
