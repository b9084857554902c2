import { GetAccountSettingsCommand, LambdaClient } from '@aws-sdk/client-lambda';
import { SFNClient } from '@aws-sdk/client-sfn';
import { MAX_SHARDS } from '../core/options.ts';
import type { Account } from './environment.ts';
import { isRunning, PATIENT } from './executions.ts';

const QUOTA_KEPT_MS = 60_000;

let known: { readonly quota: number; readonly until: number } | undefined;

async function quota(): Promise<number> {
  if (known && Date.now() < known.until) return known.quota;
  const { AccountLimit } = await new LambdaClient(PATIENT).send(new GetAccountSettingsCommand());
  const allowed = Math.max(1, AccountLimit?.UnreservedConcurrentExecutions ?? MAX_SHARDS);
  known = { quota: allowed, until: Date.now() + QUOTA_KEPT_MS };
  return allowed;
}

export const awsAccount: Account = {
  quota,
  concurrency: async () => Math.min(await quota(), Number(process.env.CONCURRENCY ?? MAX_SHARDS)),
  isRunning: (execution) => isRunning(new SFNClient(PATIENT), execution),
};
