import { Annotations, Duration, RemovalPolicy } from 'aws-cdk-lib';
import {
  BlockPublicAccess,
  Bucket,
  BucketEncryption,
  type CfnBucket,
  type IBucket,
  type LifecycleRule,
} from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { SncCoverError } from '../core/base/errors.ts';
import { PREFIX } from '../functions/keys.ts';

const WORK_EXPIRY: LifecycleRule = {
  prefix: PREFIX.work,
  expiration: Duration.days(7),
  noncurrentVersionExpiration: Duration.days(1),
};

/** The bucket of a solver that was given none. */
export class SolverBucket extends Bucket {
  constructor(scope: Construct, id: string) {
    super(scope, id, {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: BucketEncryption.S3_MANAGED,
      enforceSSL: true,
      removalPolicy: RemovalPolicy.RETAIN,
      lifecycleRules: [WORK_EXPIRY, { abortIncompleteMultipartUploadAfter: Duration.days(7) }],
    });
    // `eventBridgeEnabled` would do the same through a custom resource and a Lambda of its own.
    (this.node.defaultChild as CfnBucket).notificationConfiguration = {
      eventBridgeConfiguration: { eventBridgeEnabled: true },
    };
  }

  /** CDK's notifications replace the bucket's whole configuration, so ours must then be among them. */
  override addEventNotification(...args: Parameters<Bucket['addEventNotification']>): void {
    this.enableEventBridgeNotification();
    super.addEventNotification(...args);
  }
}

/** Makes the user's bucket report its uploads and, where this app defines the bucket, expire `work/`. */
export function adoptBucket(solver: Construct, bucket: IBucket): IBucket {
  bucket.enableEventBridgeNotification();
  if (bucket instanceof Bucket) {
    bucket.addLifecycleRule(WORK_EXPIRY);
  } else {
    const advice = 'An imported bucket cannot be given a lifecycle rule here. Add one that expires work/ after 7 days.';
    Annotations.of(solver).addWarningV2('snc-cover:workNeverExpires', advice);
  }
  return bucket;
}

/** Two solvers on one bucket would both answer every upload. */
export function reserveBucket(solver: Construct, bucket: IBucket): void {
  const marker = 'ReservedBySetCoverSolver';
  if (bucket.node.tryFindChild(marker)) {
    throw new SncCoverError('BAD_OPTION', `${solver.node.path}: bucket: another SetCoverSolver already serves it`);
  }
  new Construct(bucket, marker);
}
