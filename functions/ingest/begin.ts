// Chooses the cheapest way to solve an upload, and takes its first step.
import { badOption } from '../../core/base/errors.ts';
import { option, type Phrase, phrase } from '../../core/base/phrase.ts';
import { lowerSolution } from '../../core/model/free-problem.ts';
import { type Instance, sizeOf } from '../../core/model/instance.ts';
import { checkRuledSize } from '../../core/model/rules.ts';
import { startOf } from '../../core/model/start.ts';
import type { SolveSettings } from '../../core/options.ts';
import { multiplierIn, readEarlier, startFilesOf } from '../../core/result/earlier.ts';
import { checkTables } from '../../core/result/tables/names.ts';
import { phaseOf } from '../../core/run/planner.ts';
import { problemToSolve } from '../../core/run/reduce.ts';
import { checkSettings } from '../../core/solve.ts';
import { stackLimit } from '../capacity/turn.ts';
import { checkCost, estimateAlone, estimateSharded, estimateWindDown } from '../cost/estimate.ts';
import type { Work } from '../cost/loads.ts';
import type { Account, Environment } from '../environment.ts';
import { newRunId } from '../keys.ts';
import type { Cursor } from '../run/cursor.ts';
import { lambdasFor } from '../run/fan-out.ts';
import type { Slot } from '../run/report.ts';
import {
  checkIndexable,
  fitsOneLambda,
  type LikelySize,
  ruledLimit,
  SEGMENT_SECONDS,
  shardCount,
} from '../run/sizing.ts';
import type { Job, Run } from '../run/state.ts';
import type { Inputs } from '../upload/input.ts';
import type { UploadOptions } from '../upload/options.ts';
import { readWhole, storedSize } from '../upload/whole.ts';
import { VERSION } from '../version.generated.js';
import { firstPlan } from './first-plan.ts';
import { firstIngestStep } from './planner.ts';
import { scatter } from './scatter.ts';
import { needsOneInvocation, readOrSurvey, type Survey, workOf, workOfInstance } from './survey.ts';

/** The options travel with every Lambda's input, of which AWS allows 256 KB. */
const MAX_OPTIONS_BYTES = 2 ** 15;

/** A run that goes on in the state machine's loops. */
export interface Sharded {
  readonly run: Run;
  readonly slots: Slot[];
  readonly position: Pick<Cursor, 'phase' | 'ingest' | 'labels' | 'plan'>;
}

export interface Beginning {
  readonly env: Environment;
  readonly account: Account;
  readonly job: Job;
  readonly options: UploadOptions;
  readonly inputs: Inputs;
}

async function layOut({ env, account, job, options, inputs }: Beginning, size: LikelySize, work: Work): Promise<Run> {
  const { settings, read, tables, maxCost } = options;
  if (JSON.stringify(read).length > MAX_OPTIONS_BYTES) {
    const remedy = 'name many required or forbidden sets in a column of the table of weights';
    throw badOption(`found more than ${MAX_OPTIONS_BYTES} bytes of options, which is the limit on shards: ${remedy}`);
  }
  const concurrency = Math.min(env.concurrency, stackLimit(env, await account.quota()));
  const shards = shardCount(size, { ...env, concurrency }, settings.shards);
  const fleet = { ...env, shards, concurrency };
  checkCost(estimateSharded(size, settings, fleet, work), { upload: maxCost, stack: env.maxCost });
  const layout = { shards, sets: size.sets, elements: size.elements };
  const { memoryMb, shardMemoryMb, paysKms } = env;
  const terms = { version: VERSION, memoryMb, shardMemoryMb, paysKms, maxCost: env.maxCost };
  const windDownUsd = estimateWindDown(size, fleet, work).usd;
  const lambdas = lambdasFor({ settings, layout }, concurrency);
  const asked = { settings, read, tables, layout, storedBytes: storedSize(inputs) };
  return { id: newRunId(job.execution), ...terms, windDownUsd, lambdas, ...asked };
}

async function beginSplit(beginning: Beginning, { reading, likelySize }: Survey): Promise<Sharded> {
  const { options, inputs } = beginning;
  const { read, tables, settings } = options;
  checkTables(tables, false);
  checkSettings({}, settings, inputs.start !== undefined);
  const start = inputs.start && { multiplier: (await multiplierIn(startFilesOf(inputs.start))) ?? 0 };
  const laidOut = await layOut(beginning, likelySize, workOf(reading, { read, tables, start }));
  const run = { ...laidOut, ...reading, start };
  const slots = Array.from({ length: run.layout.shards }, () => ({}));
  return { run, slots, position: { phase: 'ingest', ...firstIngestStep(run) } };
}

async function beginScattered(beginning: Beginning, instance: Instance): Promise<Sharded> {
  const { env, options, inputs } = beginning;
  checkSettings(instance, options.settings, inputs.start !== undefined);
  if (instance.shape) checkIndexable(instance.pairCount, env.memoryMb);
  const problem = await problemToSolve(instance, options.settings, inputs.start !== undefined);
  const earlier = inputs.start && (await readEarlier(inputs.start, inputs.read.encoding));
  const solution = earlier && lowerSolution(problem, startOf(instance, earlier));
  const { setCount, elementCount, setElements } = problem.system;
  const size = { pairs: setElements.length, sets: setCount, elements: elementCount };
  const laidOut = await layOut(beginning, size, workOfInstance(instance, options.tables));
  const run = { ...laidOut, start: solution && { multiplier: solution.multiplier ?? 0 } };
  const room = { memoryMb: env.shardMemoryMb, isHeld: fitsOneLambda(size, env.memoryMb) };
  const plan = firstPlan(run, room, { knownTau: problem.knownLayers?.tau, frame: problem.frame });
  const slots = await scatter(env, run, problem, solution);
  return { run, slots, position: { phase: phaseOf(plan) as string, plan } };
}

/** Rules are solved within one invocation, and never on shards. */
function checkRulesFit(
  { pairCount, rules = {} }: Instance,
  { shards = 1, timeLimit = 0 }: SolveSettings,
  memoryMb: number,
): void {
  const refuse = (found: Phrase, expected: string): never => {
    throw badOption(phrase`found ${found}, expected ${expected}: a problem with rules is solved within one Lambda`);
  };
  if (shards > 1) refuse(option('shards', shards), '1');
  if (timeLimit > SEGMENT_SECONDS) refuse(option('timeLimit', timeLimit), `at most ${SEGMENT_SECONDS}`);
  checkRuledSize(pairCount, rules, ruledLimit(memoryMb));
}

/** Returns the instance itself where this Lambda is to solve it. */
export async function begin(beginning: Beginning, maySplit: boolean): Promise<Sharded | Instance> {
  const { env, inputs } = beginning;
  const { settings, tables, maxCost } = beginning.options;
  const found = await (maySplit ? readOrSurvey(inputs, settings, env.memoryMb) : readWhole(inputs, env.memoryMb));
  if ('reading' in found) return beginSplit(beginning, found);
  checkTables(tables, found.map !== undefined);
  if (found.rules) checkRulesFit(found, settings, env.memoryMb);
  else if (!needsOneInvocation(found, settings, env.memoryMb)) return beginScattered(beginning, found);
  const estimate = estimateAlone(sizeOf(found), settings, env, workOfInstance(found, tables));
  checkCost(estimate, { upload: maxCost, stack: env.maxCost });
  return found;
}
