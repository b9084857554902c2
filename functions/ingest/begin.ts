// Chooses the cheapest way to solve an upload, and takes its first step.

import { randomUUID } from 'node:crypto';
import { SncCoverError } from '../../core/base/errors.ts';
import { spellOut } from '../../core/families/shapes.ts';
import { type SplitPlan, statedPairs } from '../../core/formats/split.ts';
import { freeProblem } from '../../core/model/constraints.ts';
import { modelOf } from '../../core/model/goal.ts';
import type { Instance } from '../../core/model/instance.ts';
import { solvesByShape } from '../../core/solve.ts';
import { requiredWeightOf } from '../../core/stages/search.ts';
import type { Account, Environment } from '../environment.ts';
import type { Cursor } from '../run/cursor.ts';
import { fanOutOf } from '../run/fan-out.ts';
import type { Slot } from '../run/report.ts';
import {
  checkIndexable,
  fitsOneLambda,
  likelyPairs,
  SEGMENT_SECONDS,
  type Size,
  shardCount,
  streamLimit,
} from '../run/sizing.ts';
import type { FanOut, Job, Run } from '../run/state.ts';
import { readWhole, splitOf } from '../upload/input.ts';
import type { UploadOptions } from '../upload/options.ts';
import { firstPlan } from './first-plan.ts';
import { scatter } from './scatter.ts';

/** A run that goes on in the state machine's loops. */
export interface Sharded {
  readonly run: Run;
  readonly fanOut: FanOut;
  readonly slots: Slot[];
  readonly position: Pick<Cursor, 'phase' | 'ingest' | 'plan'>;
}

/** A file this small fits in one Lambda whatever it holds, so it is not looked at first. */
const SMALL_BYTES = 2 ** 20;

export interface Beginning extends UploadOptions {
  readonly env: Environment;
  readonly account: Account;
  readonly job: Job;
}

async function layOut(
  { env, account, settings, read }: Beginning,
  size: Size,
): Promise<Pick<Sharded, 'run' | 'fanOut'>> {
  const concurrency = await account.concurrency();
  const shards = shardCount(size, { ...env, concurrency }, settings.shards);
  const run = { id: randomUUID(), settings, read, layout: { shards, sets: size.sets, elements: size.elements } };
  return { run, fanOut: fanOutOf(run, concurrency) };
}

const likelySize = (split: SplitPlan): Size => ({
  pairs: Math.min(statedPairs(split) ?? likelyPairs(split.size), split.size),
  sets: split.setCount,
  elements: split.elementCount,
});

async function splitWorthUsing({ env, job, settings, read }: Beginning): Promise<SplitPlan | undefined> {
  const fansOut = (settings.shards ?? 1) > 1;
  const mustSplit = job.size > streamLimit(env.memoryMb);
  if (!fansOut && !mustSplit && job.size <= SMALL_BYTES) return undefined;
  const split = await splitOf(env.store, job, read);
  // A header that claims more sets and elements than the file has bytes is for the reader to judge, not to pay for.
  if (!split || mustSplit) return split;
  if (split.setCount + split.elementCount > job.size + SMALL_BYTES) return undefined;
  return fansOut || !fitsOneLambda(likelySize(split), env.memoryMb) ? split : undefined;
}

async function beginSplit(beginning: Beginning, split: SplitPlan): Promise<Sharded> {
  const { run, fanOut } = await layOut(beginning, likelySize(split));
  const slots = Array.from({ length: run.layout.shards }, () => ({}));
  const ingest = split.needsCount ? 'count' : 'measure';
  return { run: { ...run, split }, fanOut, slots, position: { phase: 'ingest', ingest } };
}

async function beginScattered(beginning: Beginning, instance: Instance): Promise<Sharded> {
  const { env } = beginning;
  if (instance.shape) checkIndexable(instance.pairCount, env.memoryMb);
  const problem = freeProblem(instance, spellOut(instance));
  const { setCount, elementCount, setElements } = problem.system;
  const size = { pairs: setElements.length, sets: setCount, elements: elementCount };
  const { run, fanOut } = await layOut(beginning, size);
  const room = { memoryMb: env.shardMemoryMb, isHeld: fitsOneLambda(size, env.memoryMb) };
  const plan = firstPlan(run, room, { knownTau: problem.knownLayers?.tau, baseWeight: requiredWeightOf(problem) });
  return { run, fanOut, slots: await scatter(env, run, problem), position: { phase: 'weights', plan } };
}

function needsOneInvocation({ env, settings }: Beginning, instance: Instance): boolean {
  if (solvesByShape(instance, settings)) return true;
  const { shards = 1, timeLimit = 0, refine } = settings;
  const size = { pairs: instance.pairCount, sets: instance.setCount, elements: instance.elementCount };
  if (modelOf(instance) !== 'plain') {
    if (fitsOneLambda(size, env.memoryMb)) return true;
    const found = `found ${size.pairs} pairs, more than one Lambda of ${env.memoryMb} MB holds`;
    const remedy = 'Shards solve no demands, cover or budget: give the Lambdas more memory, or use the command line';
    throw new SncCoverError('TOO_LARGE', `${found}. ${remedy}`);
  }
  return shards === 1 && (timeLimit <= SEGMENT_SECONDS || !refine) && fitsOneLambda(size, env.memoryMb);
}

/** Returns the instance itself where this Lambda is to solve it. */
export async function begin(beginning: Beginning, maySplit: boolean): Promise<Sharded | Instance> {
  const split = maySplit ? await splitWorthUsing(beginning) : undefined;
  if (split) return beginSplit(beginning, split);
  const instance = await readWhole(beginning.env, beginning.job, beginning.read);
  return needsOneInvocation(beginning, instance) ? instance : beginScattered(beginning, instance);
}
