// A large table of pairs or edges on several threads, by the program that shards run.
import { positionsOf, sharedFloats, sharedInts } from '../../base/arrays.ts';
import type { Hosted } from '../../engine/host.ts';
import { runLocally } from '../../engine/local.ts';
import type { State } from '../../engine/step.ts';
import type { ThreadPool } from '../../engine/threads.ts';
import type { Instance } from '../../model/instance.ts';
import type { Names } from '../../model/names.ts';
import { buildInstance } from '../build.ts';
import { fileAt } from '../input/disk.ts';
import { partsIn } from '../input/markers.ts';
import { metered, type Part, type Stored, sizeOf } from '../input/stored.ts';
import { joinArrays, joinStarts } from '../join-arrays.ts';
import { checkCount } from '../limits.ts';
import type { ReadOptions } from '../options.ts';
import { describeTable } from '../tables/describe.ts';
import { goalFrom } from '../tables/reader/instance.ts';
import { unitWeights } from '../weight-list.ts';
import { accountIn } from './account.ts';
import { type LabelledPlan, planLabelled } from './plan.ts';
import { idArrays, type LabelsWorld, labelsProgram, startLabels } from './program.ts';
import type { Side, SplitFact } from './range.ts';

/** The world as plain data, for a message to a worker. Its files are on disk. */
interface Brief extends Pick<LabelsWorld, 'plan' | 'options'> {
  readonly files: readonly Omit<Part, 'fetch'>[];
}

export function hostLabels({ plan, options, files }: Brief): Required<Hosted<LabelsWorld>> {
  const parts = files.map(({ id, name, size }) => ({ ...fileAt(name, size), id }));
  return { steps: labelsProgram.steps, world: { plan, options, parts, isApart: false } };
}

function namesIn(states: readonly State[], side: Side): Names {
  const [bytes, start] = idArrays(side).map((name) => states.map((state) => state[name]));
  checkCount(
    bytes.reduce((sum, { length }) => sum + length, 0),
    'bytes of ids',
  );
  return { kind: 'text', bytes: Buffer.concat(bytes as Uint8Array[]), start: joinStarts(start as Int32Array[]) };
}

function instanceOf({ format, problem, layout }: LabelledPlan, states: readonly State[]): Instance {
  const factOf = (name: SplitFact): Float64Array | undefined =>
    states[0][name] &&
    joinArrays(
      states.map((state) => state[name] as Float64Array),
      sharedFloats,
    );
  const marked = (name: SplitFact): Int32Array | undefined =>
    factOf(name)?.includes(1) ? positionsOf(Uint8Array.from(factOf(name) as Float64Array)) : undefined;
  const countOf = (side: Side): number => states.reduce((sum, state) => sum + state[idArrays(side)[1]].length - 1, 0);
  const items = joinArrays(
    states.map((state) => state.items as Int32Array),
    sharedInts,
  );
  checkCount(items.length, 'ids');
  const weight = factOf('weight') ?? unitWeights(countOf('set'));
  const described = { format, problem, setNames: namesIn(states, 'set') };
  const instance =
    layout === 'pairs'
      ? buildInstance(
          weight,
          { layout, items, elementCount: countOf('element') },
          { ...described, elementNames: namesIn(states, 'element') },
        )
      : buildInstance(weight, { layout, items }, described);
  const [required, forbidden] = [marked('required'), marked('forbidden')];
  const constraints = { ...(required && { required }), ...(forbidden && { forbidden }) };
  return { ...instance, ...goalFrom(factOf('demand'), factOf('value')), ...constraints };
}

/** Undefined if the input is no such table. It throws at any fault. */
export async function readTableOnThreads(
  stored: Stored,
  count: number,
  pool: ThreadPool,
  options: ReadOptions,
): Promise<Instance | undefined> {
  const plan = await planLabelled(stored, options);
  if (!plan?.table) return undefined;
  const { atLeast, cover, budget, encoding } = options;
  // A range asks only whether there are weights to come.
  const weights = options.weights === undefined ? undefined : '';
  const files = partsIn(stored).map(({ id, name, size }) => ({ id, name, size }));
  const brief: Brief = { plan, files, options: { atLeast, cover, budget, encoding, weights } };
  // This thread's range stands for all. It passes over text twice, to count its lines and to read them.
  const ownBytes = (sizeOf(files) * (plan.format === 'parquet' ? 1 : 2)) / count;
  const watchedParts = partsIn(metered(stored, ownBytes, options.onRead));
  const states = Array.from({ length: count }, (): State => ({}));
  await runLocally({
    program: labelsProgram,
    start: startLabels(plan),
    layout: { shards: count, sets: 0, elements: 0 },
    states,
    workers: Array.from({ length: count - 1 }, (_, index) => pool.worker(index)),
    reading: { name: 'labels', brief, world: { ...hostLabels(brief).world, parts: watchedParts } },
  });
  const { notes, tables } = accountIn(states[0]);
  return { ...describeTable(instanceOf(plan, states), plan.table, options), notes, tables };
}
