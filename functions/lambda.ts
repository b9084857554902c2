// Joins a handler to the real world: the bucket, the clock and the log.
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@aws-lambda-powertools/logger';
import * as z from 'zod/mini';
import type { Environment } from './environment.ts';
import { eventBridge } from './events.ts';
import { keepMemoryTight, releaseAllGarbage } from './garbage.ts';
import { eventSchema, type Item, type TaskEvent } from './run/state.ts';
import { lambdaS3Client, S3Store } from './store/s3.ts';
import { dataLocations } from './upload/pins.ts';

const variablesSchema = z.object({
  BUCKET: z.string(),
  MEMORY_MB: z.coerce.number(),
  SHARD_MEMORY_MB: z.coerce.number(),
});

const logger = new Logger({ serviceName: 'snc-cover' });

function realEnvironment(): Environment {
  keepMemoryTight();
  const { BUCKET, MEMORY_MB: memoryMb, SHARD_MEMORY_MB: shardMemoryMb } = z.parse(variablesSchema, process.env);
  const world = {
    store: new S3Store(lambdaS3Client(), BUCKET),
    dataLocations: dataLocations(),
    announce: eventBridge(),
  };
  return { ...world, warm: new Map(), memoryMb, shardMemoryMb, pause: sleep };
}

function subjectOf({ state, execution, retries }: TaskEvent): object {
  const { job, round, index } = (state ?? {}) as Partial<Item>;
  return { execution, retries, key: job?.key, phase: round?.cursor.phase, step: round?.cursor.step, index };
}

export function asLambda<Output>(
  handle: (event: TaskEvent, env: Environment) => Promise<Output>,
): (event: unknown) => Promise<Output> {
  let env: Environment | undefined;
  return async (payload) => {
    const began = performance.now();
    const event = z.parse(eventSchema, payload);
    env ??= realEnvironment();
    try {
      const output = await handle(event, env);
      logger.info('done', { ...subjectOf(event), ms: Math.round(performance.now() - began) });
      return output;
    } catch (error) {
      logger.error('failed', { ...subjectOf(event), error });
      throw error;
    } finally {
      releaseAllGarbage();
    }
  };
}
