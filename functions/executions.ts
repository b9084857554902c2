import {
  DescribeExecutionCommand,
  type DescribeExecutionOutput,
  type SFNClient,
  StartExecutionCommand,
} from '@aws-sdk/client-sfn';
import { TIME_OUTS } from './store/retries.ts';

/** A batch or a sweep asks many times at once, and the calls to Step Functions and Lambda have low rate limits. */
export const PATIENT = { maxAttempts: 8, requestHandler: TIME_OUTS };

/** How an execution stands, or undefined once Step Functions has forgotten it. */
export async function describeExecution(client: SFNClient, arn: string): Promise<DescribeExecutionOutput | undefined> {
  try {
    return await client.send(new DescribeExecutionCommand({ executionArn: arn }));
  } catch (error) {
    if ((error as Error).name === 'ExecutionDoesNotExist') return undefined;
    throw error;
  }
}

/** An execution that may not be looked at is another machine's: one of a stack that served this bucket before. */
export async function describeOwnExecution(
  client: SFNClient,
  arn: string,
): Promise<DescribeExecutionOutput | undefined> {
  try {
    return await describeExecution(client, arn);
  } catch (error) {
    if ((error as Error).name === 'AccessDeniedException') return undefined;
    throw error;
  }
}

export async function isRunning(client: SFNClient, arn: string): Promise<boolean> {
  return (await describeOwnExecution(client, arn))?.status === 'RUNNING';
}

/** Starts an execution, unless there has been one of that name in the last 90 days, and returns its ARN either way. */
export async function startOnce(client: SFNClient, machine: string, name: string, input: object): Promise<string> {
  try {
    await client.send(new StartExecutionCommand({ stateMachineArn: machine, name, input: JSON.stringify(input) }));
  } catch (error) {
    if ((error as Error).name !== 'ExecutionAlreadyExists') throw error;
  }
  return `${machine.replace(':stateMachine:', ':execution:')}:${name}`;
}
