import { CfnOutput, Stack } from 'aws-cdk-lib';
import { Schedule } from 'aws-cdk-lib/aws-events';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import type { Construct } from 'constructs';
import { SetCoverSolver } from './solver.ts';

/** One solver, set up by the app's context: `cdk deploy -c memorySize=4096 -c schedule='rate(1 day)'`. */
export class SolverStack extends Stack {
  constructor(scope: Construct, id: string) {
    super(scope, id, { description: 'snc-cover: weighted set cover on Step Functions, Lambda and S3' });
    const setting = <T>(name: string, read: (text: string) => T): T | undefined => {
      const value = this.node.tryGetContext(name);
      return value === undefined ? undefined : read(String(value));
    };
    const solver = new SetCoverSolver(this, 'Solver', {
      bucket: setting('bucket', (name) => Bucket.fromBucketName(this, 'Bucket', name)),
      schedule: setting('schedule', (text) => text !== 'none' && Schedule.expression(text)),
      memorySize: setting('memorySize', Number),
      shardMemorySize: setting('shardMemorySize', Number),
      concurrency: setting('concurrency', Number),
      batchConcurrency: setting('batchConcurrency', Number),
      dataLocations: setting('dataLocations', (text) => text.split(',').map((address) => address.trim())),
    });
    new CfnOutput(this, 'BucketName', { value: solver.bucket.bucketName });
    new CfnOutput(this, 'StateMachineArn', { value: solver.stateMachine.stateMachineArn });
  }
}
