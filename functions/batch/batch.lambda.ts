import { Logger } from '@aws-lambda-powertools/logger';
import { SFNClient } from '@aws-sdk/client-sfn';
import { isRunning, PATIENT } from '../executions.ts';
import { PREFIX } from '../keys.ts';
import { lambdaS3Client, S3Store } from '../store/s3.ts';
import { listFiles } from './listing.ts';
import type { BatchWorld } from './state.ts';
import { runBatchStep } from './steps.ts';

const logger = new Logger({ serviceName: 'snc-cover' });
const bucket = process.env.BUCKET as string;
const s3 = lambdaS3Client();
const sfn = new SFNClient(PATIENT);
const world: BatchWorld = {
  store: new S3Store(s3, bucket),
  listFiles: () => listFiles(s3, bucket, PREFIX.batch),
  isRunning: (execution) => isRunning(sfn, execution),
};

export function handler(event: unknown): Promise<unknown> {
  logger.info('batch step', { event });
  return runBatchStep(world, event);
}
