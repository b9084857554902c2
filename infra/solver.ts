import type { Alarm } from 'aws-cdk-lib/aws-cloudwatch';
import { type OnEventOptions, Rule } from 'aws-cdk-lib/aws-events';
import type { Grant, IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { REPLIES, REQUESTS } from '../functions/batch/keys.ts';
import { PREFIX, progressKey, SWEEP_KEY, SWEEP_REQUEST_KEY } from '../functions/keys.ts';
import { grantAccess } from './access.ts';
import { Batches } from './batches.ts';
import { adoptBucket, reserveBucket, SolverBucket } from './bucket.ts';
import { DeadLetters } from './dead-letters.ts';
import { answersIn, uploadsTo } from './events.ts';
import { type SetCoverSolverProps, settingsOf } from './props.ts';
import { SolvePipeline } from './solve/pipeline.ts';
import { Sweeper } from './sweeper.ts';

/**
 * The whole pipeline. An upload to `instances/NAME` is solved at once and one to `batch/NAME` in the next batch;
 * the result's files appear under `results/`.
 */
export class SetCoverSolver extends Construct {
  readonly bucket: IBucket;
  /** Solves one upload. */
  readonly stateMachine: IStateMachine;
  /** Holds the events that started nothing and the executions that ended in a fault. Bad input is not among them. */
  readonly deadLetterQueue: IQueue;
  /** Rings while that queue holds anything. It has no action until you add one. */
  readonly alarm: Alarm;
  private readonly batchMachine: IStateMachine;

  constructor(scope: Construct, id: string, props: SetCoverSolverProps = {}) {
    super(scope, id);
    const settings = settingsOf(props, this.node.path);
    const { schedule, memorySize, shardMemorySize, concurrency, batchConcurrency, dataLocations } = settings;
    const bucket = settings.bucket ? adoptBucket(this, settings.bucket) : new SolverBucket(this, 'Bucket');
    reserveBucket(this, bucket);
    this.bucket = bucket;

    this.stateMachine = new SolvePipeline(this, 'Solve', {
      bucket,
      memorySize,
      shardMemorySize,
      concurrency,
      dataLocations,
    }).stateMachine;

    this.batchMachine = new Batches(this, 'Batch', {
      bucket,
      solver: this.stateMachine,
      filesAtOnce: batchConcurrency,
      dataLocations,
    }).stateMachine;

    new Sweeper(this, 'Sweep', { bucket, solve: this.stateMachine, batch: this.batchMachine });

    const deadLetters = new DeadLetters(this, 'Events');
    this.deadLetterQueue = deadLetters.queue;
    this.alarm = deadLetters.alarm;
    deadLetters.trigger('Upload', this.stateMachine, { eventPattern: uploadsTo(bucket, PREFIX.instances) });
    deadLetters.trigger('BatchRequest', this.batchMachine, { eventPattern: uploadsTo(bucket, REQUESTS) });
    if (schedule) deadLetters.trigger('BatchSchedule', this.batchMachine, { schedule });
    deadLetters.watch([this.stateMachine, this.batchMachine], ['BadInput']);
  }

  /** A rule for each result, once it can be read. The event's `detail` names the upload, its results and the answer. */
  onSolved(id: string, options: OnEventOptions = {}): Rule {
    return this.onAnswer('solved', id, options);
  }

  /** A rule for each `error.json`: of bad input, of a fault, or of an execution that was stopped. */
  onFailed(id: string, options: OnEventOptions = {}): Rule {
    return this.onAnswer('failed', id, options);
  }

  private onAnswer(kind: 'solved' | 'failed', id: string, { target, ...options }: OnEventOptions): Rule {
    const rule = new Rule(this, id, options);
    rule.addEventPattern(answersIn(this.bucket, kind));
    rule.addTarget(target);
    return rule;
  }

  /** Lets `grantee` upload instances, batch files and the data of jobs, ask for a batch, and follow their progress. */
  grantSubmit(grantee: IGrantable): Grant {
    const inputs = [PREFIX.instances, PREFIX.batch];
    const access = {
      write: [...inputs, PREFIX.data, REQUESTS, SWEEP_REQUEST_KEY],
      read: [...inputs, REPLIES, progressKey('*'), SWEEP_KEY],
      list: true,
    };
    return [this.stateMachine, this.batchMachine]
      .map((machine) => machine.grantExecution(grantee, 'states:DescribeExecution'))
      .concat(this.stateMachine.grant(grantee, 'states:DescribeStateMachine'))
      .reduce((all, grant) => all.combine(grant), grantAccess(this.bucket, grantee, access));
  }

  /** Lets `grantee` read results, errors and the summary of batches, but not the inputs. */
  grantReadResults(grantee: IGrantable): Grant {
    return grantAccess(this.bucket, grantee, { read: [PREFIX.results], list: true });
  }
}
