// Where the instance fits in one Lambda, the searches and the publisher read it again, and fetch the shards' answer.
import pMap from 'p-map';
import { bytesOf } from '../../core/base/arrays.ts';
import { ThreadPool } from '../../core/engine/threads.ts';
import { lowerSolution } from '../../core/model/free-problem.ts';
import type { Instance } from '../../core/model/instance.ts';
import { withQuestionNotes } from '../../core/model/question-notes.ts';
import type { Solution } from '../../core/model/set-system.ts';
import { startOf } from '../../core/model/start.ts';
import { readEarlier } from '../../core/result/earlier.ts';
import { stateOf } from '../../core/run/planner.ts';
import { problemAsSolved } from '../../core/run/reduce.ts';
import { keepBest } from '../../core/search/combine.ts';
import { Journal } from '../../core/stages/journal.ts';
import { searchSettings } from '../../core/stages/search.ts';
import { type Plan, type SolveState, type StageContext, withSolution } from '../../core/stages/stage.ts';
import type { Environment } from '../environment.ts';
import { workerKey } from '../keys.ts';
import { workerCount } from '../run/fan-out.ts';
import { historyOf } from '../run/history.ts';
import { runInputs } from '../run/inputs.ts';
import { deadlineOf, layoutOf, type Run, type Running } from '../run/state.ts';
import { eachPartition } from '../shard/partitions.ts';
import { readBytes } from '../store/read.ts';
import type { Store } from '../store/store.ts';
import { readWhole } from '../upload/whole.ts';

export interface Gathered {
  readonly instance: Instance;
  readonly context: StageContext;
  /** After the segments that have run. */
  readonly state: SolveState;
}

export async function writeWorker(
  store: Store,
  key: string,
  { chosen, dual, multiplier = 0 }: Solution,
): Promise<void> {
  await store.put(key, [bytesOf(Float64Array.of(multiplier)), bytesOf(dual), chosen]);
}

/** A worker that found the time already up has written nothing. */
async function readWorker(store: Store, key: string, { sets, elements }: Run['layout']): Promise<Solution[]> {
  if (!(await store.head(key))) return [];
  const { buffer } = await readBytes(store, key, 0, 8 * (1 + elements) + sets);
  const floats = new Float64Array(buffer, 0, 1 + elements);
  return [{ multiplier: floats[0], dual: floats.subarray(1), chosen: new Uint8Array(buffer, floats.byteLength) }];
}

async function partitionsSolution(env: Environment, running: Running): Promise<Solution> {
  const { sets, elements } = layoutOf(running.run, running.round.cursor);
  const solution = { chosen: new Uint8Array(sets), dual: new Float64Array(elements) };
  for await (const { partition, chosen, dual } of eachPartition(env, running, ['chosen', 'dual'])) {
    solution.chosen.set(chosen, partition.firstSet);
    solution.dual.set(dual, partition.firstElement);
  }
  return solution;
}

export async function gather(env: Environment, running: Running): Promise<Gathered> {
  const { job, run, round } = running;
  const { segments = 0, plan, cutShort } = round.cursor;
  const ended = stateOf(plan as Plan);
  const solution = { ...(await partitionsSolution(env, running)), multiplier: ended.totals.multiplier };
  const inputs = await runInputs(env.store, running);
  const stated = await readWhole(inputs, env.memoryMb);
  const earlier = inputs.start && startOf(stated, await readEarlier(inputs.start, run.read.encoding));
  const instance = withQuestionNotes(stated, earlier?.notes);
  const problem = await problemAsSolved(instance, plan?.request.frame.isReduced);
  const journal = new Journal(job.startedAt, undefined, historyOf(round.cursor));
  const start = earlier && lowerSolution(problem, earlier);
  const context = {
    problem,
    start,
    settings: run.settings,
    deadline: deadlineOf(running),
    pool: new ThreadPool(1),
    journal,
  };
  // A plan that was left in mid-step may have other totals than the answer that the shards last saved.
  const state = cutShort ? withSolution({ solution, ...ended }, solution, problem) : { solution, ...ended };
  if (segments === 0) return { instance, context, state };
  const keys = Array.from({ length: workerCount(run) }, (_, worker) => workerKey(run.id, segments - 1, worker));
  const workers = await pMap(keys, (key) => readWorker(env.store, key, layoutOf(run, round.cursor)));
  const best = keepBest(problem.system, solution, workers.flat(), searchSettings(context));
  return { instance, context, state: withSolution({ ...state, refinement: 'search' }, best, problem) };
}
