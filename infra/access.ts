import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { PREFIX } from '../functions/keys.ts';

/** What may be done in the bucket, each under the given key prefixes alone. */
export interface BucketAccess {
  readonly read?: readonly string[];
  /** Their earlier versions too, which a job's run goes on reading. */
  readonly readVersions?: readonly string[];
  readonly write?: readonly string[];
  readonly delete?: readonly string[];
  /** Without it S3 answers a request for a missing key with 403, not 404. */
  readonly list?: boolean;
}

const { instances, batch, data, results, work } = PREFIX;

/** For a function that writes results or errors. */
export const PUBLISHER: BucketAccess = {
  read: [instances, batch, data, work, results],
  write: [work, results],
  delete: [work, results],
  list: true,
};

/** What a function needs besides, if it reads what a job names. */
export const JOB_DATA = [data, results];

const OBJECT_ACTIONS = {
  read: ['s3:GetObject'],
  readVersions: ['s3:GetObjectVersion'],
  write: ['s3:PutObject', 's3:AbortMultipartUpload'],
  delete: ['s3:DeleteObject'],
};

/** The bucket's own grant methods give whole families of actions; this gives the ones in use. */
export function grantAccess(bucket: IBucket, grantee: IGrantable, access: BucketAccess): Grant {
  const allow = (actions: string[], resourceArns: string[]): Grant =>
    Grant.addToPrincipalOrResource({ grantee, actions, resourceArns, resource: bucket });
  const grants = (['read', 'readVersions', 'write', 'delete'] as const).flatMap((kind) => {
    const objects = access[kind]?.map((prefix) => bucket.arnForObjects(`${prefix}*`)) ?? [];
    return objects.length > 0 ? [allow(OBJECT_ACTIONS[kind], objects)] : [];
  });
  if (access.list) grants.push(allow(['s3:ListBucket'], [bucket.bucketArn]));
  // A multipart upload decrypts its parts to join them, so writing needs both.
  bucket.encryptionKey?.grant(grantee, 'kms:Decrypt', ...(access.write ? ['kms:GenerateDataKey'] : []));
  return grants.reduce((all, grant) => all.combine(grant));
}
