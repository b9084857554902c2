// Sees that no upload stays unanswered. It runs on a schedule, when a waiting client asks, and when a solve is stopped.
import { Logger } from '@aws-lambda-powertools/logger';
import { SFNClient } from '@aws-sdk/client-sfn';
import * as z from 'zod/mini';
import { eventBridge } from '../events.ts';
import { describeOwnExecution, PATIENT, startOnce } from '../executions.ts';
import { lambdaS3Client, S3Store } from '../store/s3.ts';
import { onStatusChange, statusChangeSchema } from './stopped.ts';
import { sweep } from './sweep.ts';
import type { SweepWorld } from './world.ts';

const settingsSchema = z.object({ BUCKET: z.string(), SOLVE_MACHINE: z.string(), BATCH_MACHINE: z.string() });
const { BUCKET, SOLVE_MACHINE, BATCH_MACHINE } = z.parse(settingsSchema, process.env);

const logger = new Logger({ serviceName: 'snc-cover' });
const sfn = new SFNClient(PATIENT);
const world: SweepWorld = {
  store: new S3Store(lambdaS3Client(), BUCKET),
  machines: { solve: SOLVE_MACHINE, batch: BATCH_MACHINE },
  announce: eventBridge(),
  describe: (execution) => describeOwnExecution(sfn, execution),
  startOnce: (machine, name, input) => startOnce(sfn, machine, name, input),
  warn: (key, error) => logger.warn('left for the next sweep', { key, error }),
};

export async function handler(event: unknown): Promise<void> {
  const change = z.safeParse(statusChangeSchema, event).data;
  await (change ? onStatusChange(world, change) : sweep(world));
  logger.info('done', { stopped: change?.detail.executionArn });
}
