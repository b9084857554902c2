// Asks whether a sharded run's turn has come. After a Map that stayed throttled, it asks for half as many Lambdas.
import * as z from 'zod/mini';
import { awsAccount } from '../account.ts';
import { addCounts, countsOf, startMeter } from '../bill.ts';
import type { Account, Environment } from '../environment.ts';
import { asLambda } from '../lambda.ts';
import { eventsOfTask } from '../run/cursor.ts';
import { fanOutOf } from '../run/fan-out.ts';
import { type MachineState, runningSchema, type TaskEvent } from '../run/state.ts';
import { pauseBefore } from './turn.ts';

const queuedSchema = z.extend(runningSchema, {
  fanOut: z.object({ lambdas: z.number() }),
  throttled: z.optional(z.unknown()),
  askedAt: z.optional(z.number()),
});

/** The Choice that leads here, and the Wait. */
const TRANSITIONS_AROUND = 2;

export async function queue({ state, retries }: TaskEvent, env: Environment, account: Account): Promise<MachineState> {
  const meter = startMeter(env, retries);
  const { job, run, round, fanOut: before, throttled, askedAt = Date.now() } = z.parse(queuedSchema, state);
  const fanOut = fanOutOf(run, throttled ? Math.ceil(before.lambdas / 2) : before.lambdas);
  const pause = await pauseBefore(env.store, account, job, fanOut.lambdas);
  const now = Date.now();
  const cursor = {
    ...round.cursor,
    events: round.cursor.events + eventsOfTask(retries),
    usage: addCounts([round.cursor.usage, meter(), countsOf({ transitions: TRANSITIONS_AROUND })]),
  };
  return {
    // Time spent in the queue does not count toward a time limit.
    job: { ...job, startedAt: job.startedAt + now - askedAt },
    run,
    fanOut,
    round: { ...round, cursor },
    ...(pause !== undefined && { pause, askedAt: now }),
  };
}

export const handler = asLambda((event, env) => queue(event, env, awsAccount));
