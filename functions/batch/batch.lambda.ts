import { Logger } from '@aws-lambda-powertools/logger';
import { SFNClient } from '@aws-sdk/client-sfn';
import { isRunning, PATIENT } from '../executions.ts';
import { lambdaS3Client, S3Store } from '../store/s3.ts';
import { dataLocations } from '../upload/pins.ts';
import type { BatchWorld } from './state.ts';
import { runBatchStep } from './steps.ts';

const logger = new Logger({ serviceName: 'snc-cover' });
const sfn = new SFNClient(PATIENT);
const world: BatchWorld = {
  store: new S3Store(lambdaS3Client(), process.env.BUCKET as string),
  dataLocations: dataLocations(),
  isRunning: (execution) => isRunning(sfn, execution),
};

export function handler(event: unknown): Promise<unknown> {
  logger.info('batch step', { event });
  return runBatchStep(world, event);
}
