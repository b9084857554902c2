// The patterns of the events that the stack listens for.
import type { EventPattern } from 'aws-cdk-lib/aws-events';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';

export function uploadsTo(bucket: IBucket, prefix: string): EventPattern {
  return {
    source: ['aws.s3'],
    detailType: ['Object Created'],
    detail: { bucket: { name: [bucket.bucketName] }, object: { key: [{ prefix }] } },
  };
}

/** Executions that end with one of `statuses`, or that fail with any error but `exceptErrors`. */
export function badEndings(machines: IStateMachine[], statuses: string[], exceptErrors: string[]): EventPattern {
  return {
    source: ['aws.states'],
    detailType: ['Step Functions Execution Status Change'],
    detail: {
      stateMachineArn: machines.map((machine) => machine.stateMachineArn),
      $or: [{ status: statuses }, { status: ['FAILED'], error: [{ 'anything-but': exceptErrors }] }],
    },
  };
}

/** The solves that ended without passing through the state that writes `error.json`. */
export const stoppedSolves = (solve: IStateMachine): EventPattern =>
  badEndings([solve], ['ABORTED', 'TIMED_OUT'], ['BadInput', 'Fault']);
