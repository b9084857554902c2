// Chooses the cheapest way to solve an upload, and takes its first step.

import { randomUUID } from 'node:crypto';
import { spellOut } from '../../core/families/shapes.ts';
import { freeProblem } from '../../core/model/free-problem.ts';
import { modelOf } from '../../core/model/goal.ts';
import { type Instance, sizeOf } from '../../core/model/instance.ts';
import { phaseOf } from '../../core/run/planner.ts';
import { checkSettings } from '../../core/solve.ts';
import { checkCost, estimateAlone, estimateSharded } from '../cost/estimate.ts';
import type { Account, Environment } from '../environment.ts';
import type { Cursor } from '../run/cursor.ts';
import { fanOutOf } from '../run/fan-out.ts';
import type { Slot } from '../run/report.ts';
import { checkIndexable, fitsOneLambda, type Size, shardCount } from '../run/sizing.ts';
import type { FanOut, Job, Run } from '../run/state.ts';
import { sourceOf } from '../upload/input.ts';
import type { UploadOptions } from '../upload/options.ts';
import { readWhole } from '../upload/whole.ts';
import { firstPlan } from './first-plan.ts';
import { seemsPlain } from './question/planner.ts';
import { scatter } from './scatter.ts';
import { needsOneInvocation, type Survey, surveyInput } from './survey.ts';

/** A run that goes on in the state machine's loops. */
export interface Sharded {
  readonly run: Run;
  readonly fanOut: FanOut;
  readonly slots: Slot[];
  readonly position: Pick<Cursor, 'phase' | 'ingest' | 'plan'>;
}

export interface Beginning extends UploadOptions {
  readonly env: Environment;
  readonly account: Account;
  readonly job: Job;
}

async function layOut(
  { env, account, settings, read, maxCost }: Beginning,
  size: Size,
  isPlain: boolean,
): Promise<Pick<Sharded, 'run' | 'fanOut'>> {
  const concurrency = await account.concurrency();
  const shards = shardCount(size, { ...env, concurrency }, settings.shards);
  checkCost(estimateSharded(size, settings, { ...env, shards, concurrency }, isPlain), maxCost);
  const run = { id: randomUUID(), settings, read, layout: { shards, sets: size.sets, elements: size.elements } };
  return { run, fanOut: fanOutOf(run, concurrency) };
}

async function beginSplit(beginning: Beginning, { reading, firstStep, likelySize }: Survey): Promise<Sharded> {
  const { run, fanOut } = await layOut(beginning, likelySize, seemsPlain({ ...reading, read: beginning.read }));
  const slots = Array.from({ length: run.layout.shards }, () => ({}));
  return { run: { ...run, ...reading }, fanOut, slots, position: { phase: 'ingest', ingest: firstStep } };
}

async function beginScattered(beginning: Beginning, instance: Instance): Promise<Sharded> {
  const { env } = beginning;
  checkSettings(instance, beginning.settings);
  if (instance.shape) checkIndexable(instance.pairCount, env.memoryMb);
  const problem = freeProblem(instance, spellOut(instance));
  const { setCount, elementCount, setElements } = problem.system;
  const size = { pairs: setElements.length, sets: setCount, elements: elementCount };
  const { run, fanOut } = await layOut(beginning, size, modelOf(instance) === 'plain');
  const room = { memoryMb: env.shardMemoryMb, isHeld: fitsOneLambda(size, env.memoryMb) };
  const plan = firstPlan(run, room, { knownTau: problem.knownLayers?.tau, frame: problem.frame });
  return { run, fanOut, slots: await scatter(env, run, problem), position: { phase: phaseOf(plan) as string, plan } };
}

/** Returns the instance itself where this Lambda is to solve it. */
export async function begin(beginning: Beginning, maySplit: boolean): Promise<Sharded | Instance> {
  const { env, job, settings, read, maxCost } = beginning;
  const source = sourceOf(env.store, job);
  const survey = maySplit ? await surveyInput(source, beginning, env.memoryMb) : undefined;
  if (survey) return beginSplit(beginning, survey);
  const instance = await readWhole(source, read, env.memoryMb);
  if (!needsOneInvocation(instance, settings, env.memoryMb)) return beginScattered(beginning, instance);
  checkCost(estimateAlone(sizeOf(instance), settings, env.memoryMb), maxCost);
  return instance;
}
