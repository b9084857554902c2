import { Token } from 'aws-cdk-lib';
import { Schedule } from 'aws-cdk-lib/aws-events';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { SncCoverError } from '../core/base/errors.ts';
import { MAX_SHARDS } from '../core/options.ts';
import { MEMORY_RANGE, memoryOf } from '../functions/run/sizing.ts';
import { isDataLocation } from './data-locations.ts';

export interface SetCoverSolverProps {
  /**
   * Your bucket, of which the solver uses `instances/`, `batch/`, `data/`, `results/` and `work/`.
   * @default - a new private, encrypted, TLS-only bucket, which outlives the stack
   */
  readonly bucket?: IBucket;
  /**
   * When to solve what is new or changed under `batch/`. With `false`, batches run on demand only.
   * @default - every hour
   */
  readonly schedule?: Schedule | false;
  /**
   * The memory of each solving Lambda in MB, from 512 to 10,240.
   * @default 3008 - the most that a new account may have
   */
  readonly memorySize?: number;
  /**
   * The memory of each shard's Lambda in MB, from 512 to 10,240. Shards mostly wait for the network, which more memory
   * does not widen.
   * @default - `memorySize` if that is given; else 1769, the least that has a whole core
   */
  readonly shardMemorySize?: number;
  /**
   * The most Lambdas that one solve runs at once, from 1 to 1,000.
   * @default - as many as the account allows
   */
  readonly concurrency?: number;
  /**
   * The most files of a batch that are solved at once, from 1 to 40.
   * @default 8
   */
  readonly batchConcurrency?: number;
  /**
   * Other buckets, or prefixes such as `s3://warehouse/exports/`, that jobs may read.
   * @default - only the solver's own `data/` and `results/`
   */
  readonly dataLocations?: readonly (IBucket | string)[];
}

/** The properties with their defaults filled in. */
export type SolverSettings = SetCoverSolverProps &
  Required<Pick<SetCoverSolverProps, 'schedule' | 'memorySize' | 'shardMemorySize' | 'batchConcurrency'>>;

const RANGES = {
  memorySize: MEMORY_RANGE,
  shardMemorySize: MEMORY_RANGE,
  concurrency: [1, MAX_SHARDS],
  batchConcurrency: [1, 40],
} as const;
const NAMES = ['bucket', 'schedule', 'dataLocations', ...Object.keys(RANGES)];

function problemWith(props: SetCoverSolverProps): string | undefined {
  const unknown = Object.keys(props).find((name) => !NAMES.includes(name));
  if (unknown) return `there is no property ${unknown}; there are ${NAMES.join(', ')}`;
  if (props.bucket !== undefined && typeof props.bucket?.arnForObjects !== 'function') {
    return `bucket: found ${props.bucket}, expected an IBucket such as Bucket.fromBucketName(…)`;
  }
  if (props.schedule !== undefined && props.schedule !== false && !props.schedule?.expressionString) {
    return `schedule: found ${props.schedule}, expected false or a Schedule such as Schedule.rate(…)`;
  }
  const { dataLocations = [] } = props;
  if (!Array.isArray(dataLocations) || !dataLocations.every(isDataLocation)) {
    return `dataLocations: found ${dataLocations}, expected a list of buckets and of addresses such as s3://bucket/prefix/`;
  }
  for (const [name, [least, most]] of Object.entries(RANGES)) {
    const value = props[name as keyof typeof RANGES];
    if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) continue;
    const found = Token.isUnresolved(value) ? 'a value known only at deployment' : value;
    return `${name}: found ${found}, expected a whole number from ${least} to ${most}`;
  }
  return undefined;
}

/** Checks the properties of the construct at `path`, which may come from plain JavaScript. */
export function settingsOf(props: SetCoverSolverProps, path: string): SolverSettings {
  const problem = problemWith(props);
  if (problem) throw new SncCoverError('BAD_OPTION', `${path}: ${problem}`);
  const { memoryMb, shardMemoryMb } = memoryOf(props.memorySize, props.shardMemorySize);
  return {
    ...props,
    schedule: props.schedule ?? Schedule.expression('rate(1 hour)'),
    memorySize: memoryMb,
    shardMemorySize: shardMemoryMb,
    batchConcurrency: props.batchConcurrency ?? 8,
  };
}
