// A shard's steps that read its range of the input, deal the pairs out, and build its partition.
import { Outbox } from '../../core/engine/mail.ts';
import type { Command, State } from '../../core/engine/step.ts';
import { fetchedSlices } from '../../core/formats/binary/ranges.ts';
import { partsIn } from '../../core/formats/input/markers.ts';
import { metered, type StoredFile, sizeOf } from '../../core/formats/input/stored.ts';
import { checkTotals, countRecords, readRange, type SplitPlan, sumTotals } from '../../core/formats/split.ts';
import type { LabelledPlan } from '../../core/formats/split-labelled/plan.ts';
import { type LabelledState, labelsProgram } from '../../core/formats/split-labelled/program.ts';
import { releaseGarbage } from '../garbage.ts';
import type { NumberedStep } from '../run/cursor.ts';
import { runInputs } from '../run/inputs.ts';
import type { Running } from '../run/state.ts';
import { runCommand } from '../shard/command.ts';
import { packMessages } from '../shard/post.ts';
import type { ShardResult, ShardTask } from '../shard/task.ts';
import type { Inputs } from '../upload/input.ts';
import { ProgressWriter } from '../upload/progress.ts';
import { buildPartition, sendRecords } from './exchange.ts';
import { tableAfter } from './join/planner.ts';
import { judgeNotes } from './judge.ts';
import { numberedInput } from './names.ts';
import { packTotals, totalsOf } from './planner.ts';

/** Lends a step the inputs. Where it `tells`, the first shard's range stands for all in the run's progress. */
async function withInputs(
  { partition, stored }: ShardTask,
  running: Running,
  tells: boolean,
  work: (inputs: Inputs) => Promise<ShardResult>,
): Promise<ShardResult> {
  const { store } = stored.address;
  const inputs = await runInputs(store, running);
  if (!tells || partition.index > 0) return work(inputs);
  const progress = new ProgressWriter(store, running.job);
  const ownBytes = sizeOf(partsIn(inputs.input)) / partition.layout.shards;
  const input = metered(inputs.input, ownBytes, (read) => progress.note({ phase: 'ingest', read }));
  return work({ ...inputs, input }).finally(progress.settle);
}

export function runLabelsStep(task: ShardTask, running: Running, command: Command): Promise<ShardResult> {
  return withInputs(task, running, command.step === 'read', ({ input, read: options }) => {
    const world = { plan: running.run.labelled as LabelledPlan, options, parts: partsIn(input), isApart: true };
    return runCommand(task, labelsProgram.steps[command.step], command, world);
  });
}

async function dealLabelled({ partition, stored, object }: ShardTask, { layout }: LabelledPlan): Promise<ShardResult> {
  const { items, firstRow } = (await stored.read(['items', 'firstRow'])) as State & LabelledState;
  await stored.add({ items: undefined, firstRow: undefined });
  releaseGarbage();
  const outbox = new Outbox(partition.layout.shards);
  const records = { items, weights: new Float64Array(0), weightedSets: new Int32Array(0) };
  sendRecords(layout, partition, { records, firstRow: firstRow[0] }, outbox);
  return { ...packMessages(object, outbox) };
}

/** A range is parsed twice, to measure it and to deal it out: that is as quick as storing it in between. */
async function readNumbered(
  task: ShardTask,
  step: NumberedStep,
  split: SplitPlan,
  { fetch }: StoredFile,
): Promise<ShardResult> {
  const { partition, object } = task;
  const range = { index: partition.index, count: partition.layout.shards };
  if (step === 'count')
    return { range: packTotals({ ...totalsOf({}), recordCount: await countRecords(split, range, fetch) }) };
  const ranges = task.slots.map(totalsOf);
  const earlier = sumTotals(ranges.slice(0, range.index));
  if (step === 'deal') checkTotals(split, ranges);
  const records = await readRange(split, range, fetch, split.needsCount ? earlier.recordCount : 0);
  if (step === 'measure') return { range: packTotals(records.totals) };
  releaseGarbage();
  const outbox = new Outbox(range.count);
  sendRecords(split.layout, partition, { records, firstRow: earlier.rowCount }, outbox);
  return { ...packMessages(object, outbox) };
}

/**
 * The partition's share of what a binary file says of its sets and elements, as the columns that a table would leave.
 */
async function statedFacts({ partition, stored }: ShardTask, running: Running): Promise<Partial<State>> {
  const { binary } = running.run.split ?? {};
  if (!binary) return {};
  const { firstSet, setCount, firstElement, elementCount } = partition;
  const slices = fetchedSlices(binary, numberedInput(stored.address.store, running));
  const { demand, value } = await slices.goal(firstElement, firstElement + elementCount);
  const { required, forbidden } = await slices.constraints();
  const marks = (sets?: Int32Array): Uint8Array | undefined => {
    const marked = sets && new Uint8Array(setCount);
    for (const set of sets ?? [])
      if (marked && set >= firstSet && set < firstSet + setCount) marked[set - firstSet] = 1;
    return marked;
  };
  return { demand, value, required: marks(required), forbidden: marks(forbidden) };
}

/** The weights of labelled sets have come with their ids. */
async function build(task: ShardTask, running: Running): Promise<ShardResult> {
  const { partition, stored, collectMail } = task;
  const { run } = running;
  const built = buildPartition(partition, await collectMail(0));
  await stored.add({ ...built, ...(await stored.read(['weight'])), ...(await statedFacts(task, running)) });
  if (run.read.demand !== undefined)
    await stored.add({ demand: new Int32Array(partition.elementCount).fill(run.read.demand) });
  if (partition.index === 0 && !tableAfter(run))
    await judgeNotes(task, run, await runInputs(stored.address.store, running));
  return {};
}

export function runRangeStep(task: ShardTask, running: Running, step: NumberedStep): Promise<ShardResult> {
  const { labelled, split } = running.run;
  if (step === 'build') return build(task, running);
  if (labelled) return dealLabelled(task, labelled);
  return withInputs(task, running, step === 'measure', ({ input }) =>
    readNumbered(task, step, split as SplitPlan, input as StoredFile),
  );
}
