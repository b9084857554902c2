import { App, CfnParameter, Duration, Stack } from 'aws-cdk-lib';
import { Annotations, Match, Template } from 'aws-cdk-lib/assertions';
import { Schedule } from 'aws-cdk-lib/aws-events';
import { SqsQueue } from 'aws-cdk-lib/aws-events-targets';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket, EventType } from 'aws-cdk-lib/aws-s3';
import { SqsDestination } from 'aws-cdk-lib/aws-s3-notifications';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { describe, expect, test, vi } from 'vitest';
import * as entryPoint from '../../infra/cdk.ts';
import { scratchFolder } from '../support/cli.ts';

// CDK's own template checker takes seconds to load; `npm run check:cloud` runs it.
vi.stubEnv('CDK_VALIDATION', 'false');

const { SetCoverSolver } = entryPoint;
const newStack = () => new Stack(new App({ outdir: scratchFolder() }), 'Test');
const propertiesOf = (template, type) => Object.values(template.findResources(type)).map((found) => found.Properties);
const rulesFor = (template, target) =>
  propertiesOf(template, 'AWS::Events::Rule').filter((rule) => target.test(JSON.stringify(rule.Targets)));
const schedulesOf = (template, target = /BatchMachine/) =>
  rulesFor(template, target).flatMap((rule) => rule.ScheduleExpression ?? []);

/** The bucket's prefixes under which the role whose logical id matches may do `action`. */
function prefixesFor(template, role, action) {
  const policies = Object.entries(template.findResources('AWS::IAM::Policy')).filter(([id]) => role.test(id));
  return policies
    .flatMap(([, policy]) => policy.Properties.PolicyDocument.Statement)
    .filter((statement) => [statement.Action].flat().includes(action))
    .flatMap((statement) => [statement.Resource].flat().map((resource) => resource['Fn::Join'][1].at(-1)))
    .sort();
}

test('the entry point exports the construct alone', () => {
  expect(Object.keys(entryPoint)).toEqual(['SetCoverSolver']);
});

test('it is safe by default', () => {
  const stack = newStack();
  const solver = new SetCoverSolver(stack, 'Solver');
  solver.grantSubmit(new Role(stack, 'Submitter', { assumedBy: new AccountRootPrincipal() }));
  solver.grantReadResults(new Role(stack, 'Reader', { assumedBy: new AccountRootPrincipal() }));
  const template = Template.fromStack(stack);

  template.hasResource('AWS::S3::Bucket', {
    DeletionPolicy: 'Retain',
    Properties: {
      BucketEncryption: Match.anyValue(),
      PublicAccessBlockConfiguration: { BlockPublicAcls: true, BlockPublicPolicy: true, RestrictPublicBuckets: true },
    },
  });
  const [{ LifecycleConfiguration }] = propertiesOf(template, 'AWS::S3::Bucket');
  const expiring = LifecycleConfiguration.Rules.filter((rule) => rule.ExpirationInDays);
  expect(expiring.map((rule) => rule.Prefix)).toEqual(['work/']);
  const tlsOnly = Match.objectLike({ Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } });
  template.hasResourceProperties('AWS::S3::BucketPolicy', {
    PolicyDocument: { Statement: Match.arrayWith([tlsOnly]) },
  });

  template.allResourcesProperties('AWS::Logs::LogGroup', { RetentionInDays: 30 });
  template.allResourcesProperties('AWS::IAM::Role', { ManagedPolicyArns: Match.absent() });
  template.allResourcesProperties('AWS::Lambda::Function', { Runtime: 'nodejs24.x', Architectures: ['arm64'] });
  template.resourceCountIs('AWS::CloudWatch::Alarm', 1);
  const starts = propertiesOf(template, 'AWS::Events::Rule').flatMap((rule) => rule.Targets.filter((to) => to.RoleArn));
  expect(starts.map((target) => 'DeadLetterConfig' in target)).toEqual([true, true, true]);
  expect(schedulesOf(template)).toEqual(['rate(1 hour)']);

  for (const action of ['s3:PutObject', 's3:DeleteObject']) {
    for (const prefix of prefixesFor(template, /^Solver/, action)) expect(prefix).toMatch(/^\/(work|results)\//);
  }
  expect(prefixesFor(template, /^Submitter/, 's3:PutObject')).toEqual([
    '/batch/*',
    '/data/*',
    '/instances/*',
    '/work/batches/requests/*',
    '/work/sweep/request*',
  ]);
  expect(prefixesFor(template, /^Reader/, 's3:GetObject')).toEqual(['/results/*']);
  expect(prefixesFor(template, /^Reader/, 's3:PutObject')).toEqual([]);
});

test('two in one stack share no name, and each has its own properties', () => {
  const stack = newStack();
  new SetCoverSolver(stack, 'Small', { schedule: false, memorySize: 640 });
  new SetCoverSolver(stack, 'Large', {
    schedule: Schedule.rate(Duration.days(1)),
    memorySize: 8192,
    batchConcurrency: 3,
  });
  const template = Template.fromStack(stack);
  const machines = propertiesOf(template, 'AWS::StepFunctions::StateMachine');
  expect(new Set(machines.map((machine) => machine.StateMachineName)).size).toBe(4);
  expect(machines.filter((machine) => JSON.stringify(machine).includes('MaxConcurrency\\":3}'))).toHaveLength(1);
  expect(schedulesOf(template)).toEqual(['rate(1 day)']);
  const groups = machines.map(({ LoggingConfiguration: { Destinations } }) => {
    const [id] = Destinations[0].CloudWatchLogsLogGroup.LogGroupArn['Fn::GetAtt'];
    return template.toJSON().Resources[id].Properties.LogGroupName;
  });
  expect(new Set(groups).size).toBe(4);
  for (const group of groups) expect(group).toMatch(/^\/aws\/vendedlogs\/states\/[\w-]+$/);
  for (const MemorySize of [640, 8192]) template.hasResourceProperties('AWS::Lambda::Function', { MemorySize });
});

test('even without batches it sweeps for lost uploads, and every Lambda of its machines may wait for capacity', () => {
  const stack = newStack();
  new SetCoverSolver(stack, 'Solver', { schedule: false });
  const template = Template.fromStack(stack);
  expect(schedulesOf(template, /SweepFunction/)).toEqual(['rate(5 minutes)']);
  expect(JSON.stringify(rulesFor(template, /SweepFunction/))).toContain('"status":["ABORTED","TIMED_OUT"]');

  const tasks = propertiesOf(template, 'AWS::StepFunctions::StateMachine').flatMap(({ DefinitionString }) => {
    const pieces = DefinitionString['Fn::Join'][1].map((piece) => (typeof piece === 'string' ? piece : 'TOKEN'));
    return Object.values(JSON.parse(pieces.join('')).States).filter((state) => state.Resource === 'TOKEN');
  });
  expect(tasks.length).toBeGreaterThanOrEqual(7);
  for (const { Retry } of tasks) {
    expect(Retry[0]).toMatchObject({ ErrorEquals: ['Lambda.TooManyRequestsException'], MaxAttempts: 1000 });
  }
});

test("a user's own notification on our bucket leaves our events on", () => {
  const stack = newStack();
  const { bucket } = new SetCoverSolver(stack, 'Solver');
  bucket.addEventNotification(EventType.OBJECT_CREATED, new SqsDestination(new Queue(stack, 'Done')));
  Template.fromStack(stack).hasResourceProperties('Custom::S3BucketNotifications', {
    NotificationConfiguration: { EventBridgeConfiguration: {}, QueueConfigurations: Match.anyValue() },
  });
});

describe("with the user's bucket", () => {
  test('it turns on its events, expires work/ and may use its key', () => {
    const stack = newStack();
    const bucket = new Bucket(stack, 'Mine', { encryptionKey: new Key(stack, 'Key') });
    expect(new SetCoverSolver(stack, 'Solver', { bucket }).bucket).toBe(bucket);
    const template = Template.fromStack(stack);
    expect(propertiesOf(template, 'AWS::S3::Bucket')).toMatchObject([
      { LifecycleConfiguration: { Rules: [{ Prefix: 'work/' }] } },
    ]);
    template.resourceCountIs('Custom::S3BucketNotifications', 1);
    expect(JSON.stringify(propertiesOf(template, 'AWS::IAM::Policy'))).toContain('kms:GenerateDataKey');
  });

  test('it warns that it cannot expire work/ in an imported one, and refuses to share it', () => {
    const stack = newStack();
    const bucket = Bucket.fromBucketName(stack, 'Mine', 'mine');
    new SetCoverSolver(stack, 'Solver', { bucket });
    expect(() => new SetCoverSolver(stack, 'Second', { bucket })).toThrow('another SetCoverSolver already serves it');
    Annotations.fromStack(stack).hasWarning('/Test/Solver', Match.stringLikeRegexp('expires work/'));
  });
});

test.each([
  [{ memorySize: 100 }, 'memorySize: found 100, expected a whole number from 512 to 10240'],
  [{ concurrency: 1.5 }, 'concurrency: found 1.5, expected a whole number from 1 to 1000'],
  [{ batchConcurrency: Number.NaN }, 'batchConcurrency: found NaN'],
  [{ schedule: 'rate(1 hour)' }, 'schedule: found rate(1 hour), expected false or a Schedule'],
  [{ bucket: 'mine' }, 'bucket: found mine, expected an IBucket'],
  [{ memory: 1024 }, 'there is no property memory'],
])('%j is refused', (props, message) => {
  expect(() => new SetCoverSolver(newStack(), 'Solver', props)).toThrow(`Test/Solver: ${message}`);
});

test('a number that is unknown until deployment is refused as such', () => {
  const stack = newStack();
  const memorySize = new CfnParameter(stack, 'Memory', { type: 'Number' }).valueAsNumber;
  expect(() => new SetCoverSolver(stack, 'Solver', { memorySize })).toThrow('known only at deployment');
});

test('onSolved and onFailed hear the answers in this bucket alone, which only the publishers may announce', () => {
  const stack = newStack();
  const solver = new SetCoverSolver(stack, 'Solver', { bucket: Bucket.fromBucketName(stack, 'Bucket', 'ours') });
  solver.onSolved('Load', { target: new SqsQueue(new Queue(stack, 'Loads')) });
  solver.onFailed('Alert', {
    target: new SqsQueue(new Queue(stack, 'Alerts')),
    eventPattern: { detail: { code: ['FAULT'] } },
  });
  const template = Template.fromStack(stack);
  expect([/Loads/, /Alerts/].flatMap((target) => rulesFor(template, target).map((rule) => rule.EventPattern))).toEqual([
    { source: ['snc-cover'], 'detail-type': ['Set Cover Solved'], detail: { bucket: ['ours'] } },
    { source: ['snc-cover'], 'detail-type': ['Set Cover Failed'], detail: { bucket: ['ours'], code: ['FAULT'] } },
  ]);
  expect(prefixesFor(template, /Shard|Refine|Queue|Batch/, 'events:PutEvents')).toEqual([]);
  expect(prefixesFor(template, /Start|Publish|Fail|Sweep/, 'events:PutEvents')).toHaveLength(4);
});

test('dataLocations may be read and never written, and a wildcard is refused', () => {
  const stack = newStack();
  new SetCoverSolver(stack, 'Solver', {
    dataLocations: ['s3://warehouse/day1', Bucket.fromBucketName(stack, 'Lake', 'lake')],
  });
  const template = Template.fromStack(stack);
  const outside = (action) => prefixesFor(template, /^Solver/, action).filter((arn) => arn.includes(':s3:::'));
  expect(new Set(outside('s3:GetObject'))).toEqual(new Set([':s3:::lake/*', ':s3:::warehouse/day1/*']));
  expect([...outside('s3:PutObject'), ...outside('s3:DeleteObject')]).toEqual([]);
  template.hasResourceProperties('AWS::Lambda::Function', {
    Environment: { Variables: Match.objectLike({ DATA_LOCATIONS: '["s3://warehouse/day1/","s3://lake/"]' }) },
  });
  expect(() => new SetCoverSolver(newStack(), 'Solver', { dataLocations: ['s3://warehouse/*'] })).toThrow(
    'dataLocations',
  );
});
