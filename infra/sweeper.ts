import { Duration } from 'aws-cdk-lib';
import { Rule, type RuleProps, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { SWEEP_REQUEST_KEY } from '../functions/keys.ts';
import { PUBLISHER } from './access.ts';
import { grantAnnouncing, stoppedSolves, uploadsTo } from './events.ts';
import { SolverFunction } from './function.ts';

const SWEEP_EVERY = Duration.minutes(5);

export interface SweeperProps {
  readonly bucket: IBucket;
  readonly solve: IStateMachine;
  readonly batch: IStateMachine;
}

/** Starts what no event has started, and writes `error.json` for a solve that was stopped before it could. */
export class Sweeper extends Construct {
  constructor(scope: Construct, id: string, { bucket, solve, batch }: SweeperProps) {
    super(scope, id);
    const handler = new SolverFunction(this, 'Function', {
      bundle: 'sweep',
      description: 'Sees that no upload stays unanswered',
      bucket,
      access: PUBLISHER,
      memorySize: 512,
      environment: { SOLVE_MACHINE: solve.stateMachineArn, BATCH_MACHINE: batch.stateMachineArn },
    });
    for (const machine of [solve, batch]) machine.grantStartExecution(handler);
    grantAnnouncing(handler);
    solve.grantExecution(handler, 'states:DescribeExecution');

    // An event that is lost here needs no dead-letter queue: the next sweep does its work.
    const rules: Record<string, RuleProps> = {
      Schedule: { schedule: Schedule.rate(SWEEP_EVERY) },
      Request: { eventPattern: uploadsTo(bucket, SWEEP_REQUEST_KEY) },
      Stopped: { eventPattern: stoppedSolves(solve) },
    };
    for (const [name, rule] of Object.entries(rules)) {
      new Rule(this, name, { ...rule, targets: [new LambdaFunction(handler)] });
    }
  }
}
