// The time and the price of a solve on AWS, before it runs. Every step is taken to send mail from all shards to all.
import { SncCoverError } from '../../core/base/errors.ts';
import type { SolveSettings } from '../../core/options.ts';
import { priceOf, type Tariff, type Usage } from '../bill.ts';
import {
  eventsOfMap,
  HISTORY_LIMIT,
  hopsOfMap,
  TRANSITIONS_AROUND_LOOPS,
  TRANSITIONS_TO_CONTINUE,
  transitionsOfMap,
  workerCount,
} from '../run/fan-out.ts';
import { coresOf, fitsOneLambda, type LikelySize, type Memory, type Size } from '../run/sizing.ts';
import { PAUSE_MS, SMALL_READS_AT_ONCE } from '../shard/lockstep/barrier.ts';
import { BATCH_SECONDS } from '../shard/lockstep/policy.ts';
import { groupCount } from '../shard/lockstep/relay.ts';
import { FEW_SHARDS } from '../shard/post.ts';
import { READS_AT_ONCE } from '../shard/step-object.ts';
import { ASSUMED, COUNTED, DOCUMENTED } from './figures.ts';
import {
  checkLoad,
  firstLoads,
  ingestLoad,
  type Load,
  regionsLoads,
  roundsLoad,
  type Work,
  writingLoad,
} from './loads.ts';

export interface Estimate {
  readonly shards: number;
  readonly seconds: number;
  readonly usd: number;
  readonly usage: Usage;
}

export interface Fleet extends Memory, Tariff {
  readonly shards: number;
  readonly concurrency: number;
}

/** What a part of a run takes. */
interface Cost extends Usage {
  readonly seconds: number;
}

const NOTHING: Cost = { seconds: 0, invocations: 0, gbSeconds: 0, s3Reads: 0, s3Writes: 0, transitions: 0 };
const SECONDS_PER_MONTH = 30 * 24 * 3600;

/** Parts that follow each other, each so many times. */
function inTurn(...parts: readonly (readonly [times: number, cost: Partial<Cost>])[]): Cost {
  const sum = { ...NOTHING };
  for (const [times, cost] of parts) {
    for (const [unit, count] of Object.entries(cost)) sum[unit as keyof Cost] += times * count;
  }
  return sum;
}

const billed = (seconds: number, memoryMb: number): Pick<Cost, 'seconds' | 'gbSeconds'> => ({
  seconds,
  gbSeconds: (seconds * memoryMb) / 1024,
});

function estimateOf({ seconds, ...usage }: Cost, fleet: Pick<Fleet, 'shards' | 'paysKms'>, storedBytes = 0): Estimate {
  const storage = (storedBytes / 1e9) * (seconds / SECONDS_PER_MONTH) * DOCUMENTED.usdPerGbMonth;
  return { shards: fleet.shards, seconds, usd: priceOf(usage, fleet) + storage, usage };
}

function secondsAlone(
  { pairs, elements }: Size,
  { refine, search, timeLimit = 0 }: SolveSettings,
  memoryMb: number,
  regions: readonly Load[] = [],
): number {
  const { cpuSeconds, searchSeconds, bytesPerPair, bytesPerElement } = COUNTED.alone;
  const bytes = pairs * bytesPerPair + elements * bytesPerElement;
  const searching = regions.reduce((sum, load) => sum + load.cpuSeconds, refine && search ? searchSeconds : 0);
  const computing = (pairs * cpuSeconds + searching) / Math.min(1, coresOf(memoryMb));
  return ASSUMED.coldStartSeconds + Math.max(refine ? timeLimit : 0, computing + bytes / DOCUMENTED.bytesPerSecond);
}

export function estimateAlone(
  size: Size,
  settings: SolveSettings,
  { memoryMb, paysKms }: Memory & Tariff,
  work: Work = {},
): Estimate {
  const { s3Reads, s3Writes, transitions } = COUNTED.alone;
  const waiting = s3Reads * ASSUMED.readSeconds + s3Writes * ASSUMED.writeSeconds;
  const regions = regionsLoads(size, 1, settings, work);
  const time = billed(waiting + secondsAlone(size, settings, memoryMb, regions), memoryMb);
  return estimateOf({ ...time, invocations: 1, s3Reads, s3Writes, transitions }, { shards: 1, paysKms });
}

/** Delivering so many bytes from all shards to all, through relays where they may be used. */
function exchange(bytes: number, shards: number, mayRelay: boolean): Cost {
  const groups = mayRelay ? groupCount(shards, { bytes, senders: shards, addressees: shards }) : 0;
  const readsPerMessage = shards > FEW_SHARDS ? 2 : 1;
  const reading = (objects: number): number =>
    readsPerMessage * Math.ceil(objects / READS_AT_ONCE) * ASSUMED.readSeconds;
  const moving = (lambdas: number): number => (2 * bytes) / lambdas / DOCUMENTED.bytesPerSecond;
  if (groups === 0)
    return { ...NOTHING, seconds: reading(shards) + moving(shards), s3Reads: readsPerMessage * shards ** 2 };
  const relaying = reading(shards / groups) + moving(groups ** 2) + ASSUMED.writeSeconds + PAUSE_MS.least / 1000;
  const seconds = relaying + reading(groups) + moving(shards);
  return { ...NOTHING, seconds, s3Reads: (4 * groups + ASSUMED.pollsPerWait) * shards, s3Writes: groups ** 2 };
}

/** Each shard writes an object. The leader reads them all and writes one, for which the others poll. */
function barrier(shards: number): Cost {
  const readsInTurn = 2 + Math.ceil(shards / SMALL_READS_AT_ONCE);
  const seconds = 2 * (ASSUMED.writeSeconds + PAUSE_MS.least / 1000) + readsInTurn * ASSUMED.readSeconds;
  return { ...NOTHING, seconds, s3Reads: (2 + ASSUMED.pollsPerWait) * shards, s3Writes: shards + 1 };
}

/** The state machine's own part in one Map, with its share of a continuation. */
function mapAround(shards: number): Cost {
  const continuations = Math.min(1, eventsOfMap(shards) / HISTORY_LIMIT);
  const transitions = shards + transitionsOfMap(shards) + continuations * TRANSITIONS_TO_CONTINUE;
  const waiting = hopsOfMap(shards) * ASSUMED.hopSeconds + continuations * ASSUMED.continuationSeconds;
  return {
    ...NOTHING,
    seconds: waiting + transitions / DOCUMENTED.transitionsPerSecond,
    invocations: shards,
    transitions,
  };
}

function stageCost(load: Load, pairs: number, { shards, concurrency, shardMemoryMb }: Fleet): Cost {
  const { steps } = load;
  const waves = Math.ceil(shards / concurrency);
  const isBatched = waves === 1;
  const ownBytes = load.ownBytes + (isBatched ? 0 : pairs * steps * ASSUMED.reloadedBytes);
  const cpuSeconds = (load.cpuSeconds / shards + steps * COUNTED.cpuPerStep) / Math.min(1, coresOf(shardMemoryMb));
  const inSteps = inTurn(
    [1, { seconds: cpuSeconds + ownBytes / shards / DOCUMENTED.bytesPerSecond }],
    [steps, exchange(load.mailBytes / steps, shards, isBatched)],
    [steps, barrier(shards)],
  );
  const maps = isBatched ? (load.maps ?? Math.ceil(inSteps.seconds / BATCH_SECONDS)) : steps;
  // A batch meets once more to take its seats, and once to save its state.
  const inLambdas = inTurn([1, inSteps], [isBatched ? 2 * maps : 0, barrier(shards)]);
  const s3Reads = inLambdas.s3Reads + (shards * inLambdas.seconds * 1000) / PAUSE_MS.most / 2;
  const atS3Rates = Math.max(s3Reads / DOCUMENTED.readsPerSecond, inLambdas.s3Writes / DOCUMENTED.writesPerSecond);
  const seconds = Math.max(waves * inLambdas.seconds, atS3Rates);
  const time = billed(seconds, (shards / waves) * shardMemoryMb);
  return inTurn([1, { ...inLambdas, ...time, s3Reads }], [maps, mapAround(shards)]);
}

/** The shards' Lambdas start, bear the loads in turn, and have their result published. */
function costOfLoads(loads: readonly Load[], pairs: number, fleet: Fleet): Cost {
  const starting = 3 * ASSUMED.coldStartSeconds + fleet.shards / DOCUMENTED.coldStartsPerSecond;
  return inTurn(
    [1, billed(starting + ASSUMED.publishingSeconds, fleet.memoryMb)],
    [1, { invocations: 2, transitions: TRANSITIONS_AROUND_LOOPS }],
    ...loads.map((load) => [1, stageCost(load, pairs, fleet)] as const),
  );
}

const storedBy = (loads: readonly Load[]): number => loads.reduce((sum, { ownBytes }) => sum + ownBytes, 0);

/** For loads that have been counted. */
export const estimateLoads = (loads: readonly Load[], pairs: number, fleet: Fleet): Estimate =>
  estimateOf(costOfLoads(loads, pairs, fleet), fleet, storedBy(loads));

export function estimateSharded(size: LikelySize, settings: SolveSettings, fleet: Fleet, work: Work = {}): Estimate {
  const { shards, memoryMb } = fleet;
  const { refine, search, timeLimit = 0 } = settings;
  const isSearched = refine && search && fitsOneLambda(size, memoryMb);
  const writing = isSearched ? [] : [writingLoad(size, work)];
  const loads = [
    ingestLoad(size, shards, work),
    ...firstLoads(size, shards, settings, work),
    ...regionsLoads(size, shards, settings, work),
    ...writing,
  ];
  const once = costOfLoads(loads, size.pairs, fleet);
  const secondsLeft = timeLimit - once.seconds;

  const schedule = roundsLoad(size, shards);
  const rounds = stageCost(schedule, size.pairs, fleet);
  const schedules = isSearched ? 1 : Math.max(1, secondsLeft / rounds.seconds);
  const searching = secondsAlone(size, { ...settings, timeLimit: secondsLeft - rounds.seconds }, memoryMb);
  const total = inTurn(
    [1, once],
    [refine ? schedules : 0, rounds],
    [Number(isSearched), billed(searching, workerCount({ settings, layout: fleet }) * memoryMb)],
  );
  return estimateOf(total, fleet, storedBy([...loads, schedule]));
}

/** What it takes a run that is stopped to check its answer and publish it, even if that is in single steps. */
export function estimateWindDown(size: Size, fleet: Fleet, work: Work): Estimate {
  const concurrency = Math.min(fleet.concurrency, Math.max(1, fleet.shards - 1));
  return estimateLoads([checkLoad(size), writingLoad(size, work)], size.pairs, { ...fleet, concurrency });
}

export const inDollars = (usd: number): string => `$${usd < 0.1 ? usd.toPrecision(2) : usd.toFixed(2)}`;

/** `limits` are the most dollars that the upload allows, and the stack's owner. */
export function checkCost({ usd, shards }: Estimate, limits: { upload?: number; stack?: number }): void {
  const { upload = Number.POSITIVE_INFINITY, stack = Number.POSITIVE_INFINITY } = limits;
  const [name, most] = upload <= stack ? ['max-cost', upload] : ["the stack's maxCost", stack];
  if (usd <= most) return;
  const found = `found an estimate of ${inDollars(usd)} on ${shards === 1 ? 'one Lambda' : `${shards} shards`}`;
  throw new SncCoverError('TOO_LARGE', `${name}: ${found}, expected at most $${most}. Nothing was solved`);
}
