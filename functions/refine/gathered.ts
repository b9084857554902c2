// Where the instance fits in one Lambda, the searches and the publisher read it again, and fetch the shards' answer.
import pMap from 'p-map';
import { Tallier, type Tally, tallySolution } from '../../core/certificate/tally.ts';
import { spellOut } from '../../core/families/shapes.ts';
import { type FreeProblem, freeProblem } from '../../core/model/constraints.ts';
import type { Instance } from '../../core/model/instance.ts';
import type { Solution } from '../../core/model/set-system.ts';
import { keepBest } from '../../core/search/lanes.ts';
import type { RefineSettings } from '../../core/search/settings.ts';
import type { Environment } from '../environment.ts';
import { laneKey } from '../keys.ts';
import { laneCount } from '../run/fan-out.ts';
import type { Run, Running } from '../run/state.ts';
import { eachPartition } from '../shard/partitions.ts';
import { bytesOf } from '../shard/step-object.ts';
import { readBytes } from '../store/read.ts';
import type { Store } from '../store/store.ts';
import { readWhole } from '../upload/input.ts';

export interface Gathered {
  readonly instance: Instance;
  readonly problem: FreeProblem;
  readonly settings: RefineSettings;
  /** Of the free problem, after the segments that have run. */
  readonly best: Solution;
  readonly tally: Tally;
}

export async function writeLane(store: Store, key: string, { chosen, dual }: Solution): Promise<void> {
  await store.put(key, [bytesOf(dual), chosen]);
}

/** A lane that found the time already up has written nothing. */
async function readLane(store: Store, key: string, { sets, elements }: Run['layout']): Promise<Solution[]> {
  if (!(await store.head(key))) return [];
  const { buffer } = await readBytes(store, key, 0, 8 * elements + sets);
  return [{ dual: new Float64Array(buffer, 0, elements), chosen: new Uint8Array(buffer, 8 * elements) }];
}

async function paperSolution(env: Environment, running: Running): Promise<Solution> {
  const { sets, elements } = running.run.layout;
  const solution = { chosen: new Uint8Array(sets), dual: new Float64Array(elements) };
  for await (const { partition, chosen, dual } of eachPartition(env, running, ['chosen', 'dual'])) {
    solution.chosen.set(chosen, partition.firstSet);
    solution.dual.set(dual, partition.firstElement);
  }
  return solution;
}

export async function gather(env: Environment, running: Running): Promise<Gathered> {
  const { job, run } = running;
  const { segments = 0 } = running.round.cursor;
  const { seed, gap, timeLimit } = run.settings;
  let best = await paperSolution(env, running);
  const instance = await readWhole(env, job, run.read);
  const problem = freeProblem(instance, spellOut(instance));
  const settings = {
    seed,
    gap,
    deadline: timeLimit === undefined ? undefined : job.startedAt + 1000 * timeLimit,
    baseWeight: new Tallier(problem.requiredWeights).total().weight,
  };
  if (segments > 0) {
    const keys = Array.from({ length: laneCount(run) }, (_, lane) => laneKey(run.id, segments - 1, lane));
    const lanes = await pMap(keys, (key) => readLane(env.store, key, run.layout));
    best = keepBest(problem.system, best, lanes.flat(), settings);
  }
  const tally = tallySolution(problem.system, best, new Tallier(problem.requiredWeights));
  return { instance, problem, settings, best, tally };
}
