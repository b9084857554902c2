// Projects the time and the price of a solve on AWS from counted requests. It runs nothing.
//   npm run bench -- cloud-cost [MEMORY_MB [CONCURRENCY]]
import { MAX_COUNT } from '../core/model/set-system.ts';
import { MAX_SHARDS } from '../core/options.ts';
import { priceOf, type Usage } from '../functions/bill.ts';
import { transitionsOfMap } from '../functions/run/fan-out.ts';
import { fitsOneLambda, type Size, shardCount } from '../functions/run/sizing.ts';
import { READS_AT_ONCE } from '../functions/shard/step-object.ts';

/**
 * From the real handlers on a bucket in memory, solving a weighted graph of 10^6 pairs without refinement on 1, 16 and
 * 48 shards. Where the last two differ, the larger figure is taken.
 */
const COUNTED = {
  alone: { s3Reads: 13, s3Writes: 9, transitions: 4, bytesPerPair: 13, cpuPerPair: 1.3e-6 },
  sharded: {
    hops: 230,
    readsPerCall: 5.1,
    writesPerCall: 0.9,
    bytesPerPair: 1900,
    cpuPerPair: 2.9e-6,
    cpuPerCall: 0.003,
  },
};

/** What no emulator can tell, in seconds and bytes. */
const ASSUMED = { coldStart: 0.5, hop: 0.1, request: 0.015, bytesPerSecond: 100e6 };

/** A step reads its manifest, then its arrays, and writes once. */
const REQUESTS_IN_TURN = 3;
/** At worst every shard writes to every other in every hop, and a message takes two reads. */
const READS_PER_MESSAGE = 2;
/** The publisher reads and writes each element's y. */
const PUBLISHED_BYTES_PER_ELEMENT = 16;

interface Projection {
  readonly seconds: number;
  readonly usage: Usage;
}

/** Two pairs for each edge, and five edges for each vertex. */
const graphOf = (pairs: number): Size => ({ pairs, elements: pairs / 2, sets: pairs / 10 });

function alone({ pairs }: Size, memoryMb: number): Projection {
  const { bytesPerPair, cpuPerPair, ...requests } = COUNTED.alone;
  const waiting = ASSUMED.coldStart + (requests.s3Reads + requests.s3Writes) * ASSUMED.request;
  const seconds = waiting + pairs * (cpuPerPair + bytesPerPair / ASSUMED.bytesPerSecond);
  return { seconds, usage: { ...requests, invocations: 1, gbSeconds: (seconds * memoryMb) / 1024 } };
}

function sharded({ pairs, elements }: Size, memoryMb: number, shards: number, concurrency: number): Projection {
  const { hops, readsPerCall, writesPerCall, bytesPerPair, cpuPerPair, cpuPerCall } = COUNTED.sharded;
  const requestsInTurn = REQUESTS_IN_TURN + READS_PER_MESSAGE * Math.ceil(shards / READS_AT_ONCE);
  const work = (pairs / shards) * (cpuPerPair + bytesPerPair / ASSUMED.bytesPerSecond);
  const perShard = work + hops * (cpuPerCall + requestsInTurn * ASSUMED.request);
  const publishing = (elements * PUBLISHED_BYTES_PER_ELEMENT) / ASSUMED.bytesPerSecond;
  const waves = Math.ceil(shards / concurrency);
  const invocations = hops * shards;
  return {
    seconds: 3 * ASSUMED.coldStart + waves * (perShard + hops * ASSUMED.hop) + publishing,
    usage: {
      invocations,
      gbSeconds: ((shards * perShard + publishing) * memoryMb) / 1024,
      s3Reads: invocations * (readsPerCall + READS_PER_MESSAGE * shards),
      s3Writes: invocations * writesPerCall,
      transitions: invocations + hops * transitionsOfMap(shards),
    },
  };
}

const rounded = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 2, notation: value < 1e6 ? 'standard' : 'compact' });
const timeOf = (seconds: number): string => (seconds < 120 ? `${rounded(seconds)} s` : `${rounded(seconds / 60)} min`);

function rowOf(exponent: number, memoryMb: number, concurrency: number): string[] {
  const size = graphOf(10 ** exponent);
  const pairs = `10^${exponent}${size.elements > MAX_COUNT ? ' (past the limit)' : ''}`;
  let shards: number;
  try {
    shards = shardCount(size, { memoryMb, shardMemoryMb: memoryMb, concurrency });
  } catch {
    return [pairs, `over ${MAX_SHARDS}`, '', '', '', '', ''];
  }
  const { seconds, usage } = shards === 1 ? alone(size, memoryMb) : sharded(size, memoryMb, shards, concurrency);
  const counts = [usage.invocations, usage.s3Reads + usage.s3Writes, usage.gbSeconds].map(rounded);
  return [pairs, String(shards), ...counts, timeOf(seconds), `$${rounded(priceOf(usage))}`];
}

/** Compares one Lambda with the quickest fan-out, at the largest size that one Lambda holds. */
function breakEven(memoryMb: number, concurrency: number): string {
  let pairs = 1e5;
  while (fitsOneLambda(graphOf(pairs + 1e5), memoryMb)) pairs += 1e5;
  const choices = Array.from({ length: MAX_SHARDS - 1 }, (_, index) => index + 2);
  const fanOuts = choices.map((shards) => ({ shards, ...sharded(graphOf(pairs), memoryMb, shards, concurrency) }));
  const best = fanOuts.reduce((a, b) => (b.seconds < a.seconds ? b : a));
  const describe = ({ seconds, usage }: Projection): string => `${timeOf(seconds)} for $${rounded(priceOf(usage))}`;
  return [
    `One Lambda of ${memoryMb} MB holds ${rounded(pairs)} pairs and takes ${describe(alone(graphOf(pairs), memoryMb))}.`,
    `The quickest fan-out of that size, on ${best.shards} shards, takes ${describe(best)}.`,
  ].join(' ');
}

export async function run(args: string[]): Promise<void> {
  const [memoryMb = 3008, concurrency = 1000] = args.map(Number);
  if (!(memoryMb >= 512 && concurrency >= 1)) throw new Error('usage: cloud-cost [MEMORY_MB [CONCURRENCY]]');
  const header = ['Pairs', 'Shards', 'Invocations', 'S3 requests', 'GB-seconds', 'Time, estimated', 'Price, estimated'];
  const rows = [6, 7, 8, 9, 10].map((exponent) => rowOf(exponent, memoryMb, concurrency));
  for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n${breakEven(memoryMb, concurrency)}`);
}
