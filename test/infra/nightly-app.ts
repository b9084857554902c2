// A CDK app: the solver in the smallest Lambdas, with a queue that hears of every answer, and a warehouse's bucket.
import { App, CfnOutput, Stack } from 'aws-cdk-lib';
import { SqsQueue } from 'aws-cdk-lib/aws-events-targets';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { SetCoverSolver } from '../../infra/cdk.ts';

const stack = new Stack(new App(), 'Nightly');
const warehouse = new Bucket(stack, 'Warehouse');
const dataLocations = [`s3://${warehouse.bucketName}/exports/`];
const solver = new SetCoverSolver(stack, 'Solver', { memorySize: 512, schedule: false, dataLocations });
const queue = new Queue(stack, 'Answers');
solver.onSolved('Solved', { target: new SqsQueue(queue) });
solver.onFailed('Failed', { target: new SqsQueue(queue) });
new CfnOutput(stack, 'bucket', { value: solver.bucket.bucketName });
new CfnOutput(stack, 'exports', { value: warehouse.bucketName });
new CfnOutput(stack, 'machine', { value: solver.stateMachine.stateMachineArn });
new CfnOutput(stack, 'queue', { value: queue.queueUrl });
