import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportUploads } from '../../infra/local/bucket.ts';
import { deployApp } from '../../infra/local/deploy.ts';
import { cloud } from '../support/cloud.ts';
import { installPackage, lendPackages } from '../support/package.ts';

const APP = `
import { App, CfnOutput, Stack } from 'aws-cdk-lib';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { SetCoverSolver } from 'snc-cover/cdk';

const stack = new Stack(new App(), 'UsersOwn');
const ours = new SetCoverSolver(stack, 'Ours', { schedule: false, memorySize: 1024 });
const theirs = new SetCoverSolver(stack, 'Theirs', { schedule: false, bucket: new Bucket(stack, 'Data') });
new CfnOutput(stack, 'OurBucket', { value: ours.bucket.bucketName });
new CfnOutput(stack, 'TheirBucket', { value: theirs.bucket.bucketName });
`;

test("the installed package's construct deploys, with our bucket and with the user's, and solves uploads", async () => {
  const folder = installPackage('tarball');
  lendPackages(folder, 'aws-cdk-lib', 'constructs');
  writeFileSync(join(folder, 'app.js'), APP);
  const { OurBucket, TheirBucket } = await deployApp(cloud.endpoint, [process.execPath, join(folder, 'app.js')]);
  // LocalStack skips the custom resource that does this.
  if (process.env.SNC_COVER_EMULATOR === 'localstack') await reportUploads(cloud.endpoint, TheirBucket);

  for (const bucket of [OurBucket, TheirBucket]) {
    await cloud.upload('instances/tiny.json', JSON.stringify({ A: ['x'], B: ['y'], C: ['x', 'y'] }), {}, bucket);
    const result = await cloud.until(() => cloud.text('results/instances/tiny.json/result.json', bucket), 60_000);
    expect(JSON.parse(result)).toMatchObject({ status: 'optimal', weight: 1 });
    expect(JSON.parse(await cloud.text('results/instances/tiny.json/cover.json', bucket))).toEqual(['C']);
  }
});
