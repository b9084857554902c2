import { Names, RemovalPolicy } from 'aws-cdk-lib';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import { LogLevel, type LogOptions } from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';

export function expiringLogGroup(scope: Construct, id: string, logGroupName?: string): LogGroup {
  return new LogGroup(scope, id, {
    logGroupName,
    retention: RetentionDays.ONE_MONTH,
    removalPolicy: RemovalPolicy.DESTROY,
  });
}

/**
 * Step Functions adds each log group to one policy for the whole account, which may hold 5,120 characters. One entry
 * there covers all groups with this prefix.
 */
const VENDED_LOGS = '/aws/vendedlogs/states/';

/** A state machine logs its errors alone: a line for every event of every shard would cost more than the solve. */
export function machineLogs(scope: Construct, id: string): LogOptions {
  const name = VENDED_LOGS + Names.uniqueResourceName(scope, { separator: '-' });
  return { destination: expiringLogGroup(scope, id, name), level: LogLevel.ERROR, includeExecutionData: true };
}
