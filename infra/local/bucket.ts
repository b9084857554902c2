// What a bucket of the user's needs on an emulator, which starts empty.
import {
  CreateBucketCommand,
  GetBucketNotificationConfigurationCommand,
  PutBucketNotificationConfigurationCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { LOCAL_REGION } from './environment.ts';

function clientFor(endpoint: string): S3Client {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
  return new S3Client({ endpoint, region: LOCAL_REGION, credentials, forcePathStyle: true, defaultsMode: 'standard' });
}

export async function createIfMissing(endpoint: string, bucket: string): Promise<void> {
  try {
    await clientFor(endpoint).send(new CreateBucketCommand({ Bucket: bucket }));
  } catch (error) {
    const { name, message } = error as Error;
    if (name !== 'BucketAlreadyOwnedByYou') throw new Error(`Cannot create the bucket ${bucket}: ${message}`);
  }
}

/** LocalStack skips the custom resource by which CDK turns a bucket's events on. Other notifications are kept. */
export async function reportUploads(endpoint: string, bucket: string): Promise<void> {
  const s3 = clientFor(endpoint);
  const { $metadata: _, ...found } = await s3.send(new GetBucketNotificationConfigurationCommand({ Bucket: bucket }));
  if (found.EventBridgeConfiguration) return;
  const NotificationConfiguration = { ...found, EventBridgeConfiguration: {} };
  await s3.send(new PutBucketNotificationConfigurationCommand({ Bucket: bucket, NotificationConfiguration }));
}
