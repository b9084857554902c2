// A shard's steps that apply the question to the pairs that it has read. `planner.ts` lists them.
import { IntList, lowerBound, positionsOf } from '../../../core/base/arrays.ts';
import { floatBelow } from '../../../core/base/expansions.ts';
import { countsToCursors } from '../../../core/base/rows.ts';
import { forEachRecord, type Inbox, Outbox } from '../../../core/engine/mail.ts';
import type { Column } from '../../../core/engine/step.ts';
import { mergeSummaries } from '../../../core/engine/summary.ts';
import { cappedDemands, partMarked, REMEDY, remediesOf } from '../../../core/formats/amend/shortfalls.ts';
import { bytesAt, type Stored } from '../../../core/formats/input/stored.ts';
import { requiredAndForbidden } from '../../../core/formats/restrict.ts';
import { budgetLeft, type Frame } from '../../../core/model/frame.ts';
import { goalOfOpen } from '../../../core/model/free-problem.ts';
import { goalOver } from '../../../core/model/goal.ts';
import { nameOf } from '../../../core/model/names.ts';
import {
  barDominatedSets,
  barHeavySets,
  elementsUnder,
  FATE,
  type Reduction,
  SET,
  siftElements,
  surveySets,
} from '../../../core/model/sift.ts';
import { properPrice } from '../../../core/model/start.ts';
import { startFilesOf } from '../../../core/result/earlier.ts';
import { parseCertificate } from '../../../core/result/read-files.ts';
import type { SystemState } from '../../../core/steps/state.ts';
import type { QuestionStep } from '../../run/cursor.ts';
import { runInputs } from '../../run/inputs.ts';
import type { Slot } from '../../run/report.ts';
import { packMessages } from '../../shard/post.ts';
import type { ShardResult, ShardTask } from '../../shard/task.ts';
import { ownNames } from '../names.ts';
import { type QuestionTask, reportFindings, wordFindings } from './findings.ts';
import { findAmong, namedIds, universeOf } from './ids.ts';
import { isRedealt, limitOf } from './planner.ts';
import { receiveElements, sendElements } from './redeal.ts';

/** What the steps leave in a partition, besides its share of the free problem. */
export interface SiftedState {
  /** [m] with the values of `SET` */
  role: Uint8Array;
  /** Of the elements that it owned when they were sifted, those that were not skipped, and the `FATE` of each. */
  kept: Int32Array;
  fate: Uint8Array;
  keptValue?: Float64Array;
  /**
   * Where the open elements were dealt out again: [shards + 1] the first new number of each shard's, and the sets'
   * rows.
   */
  openStart?: Int32Array;
  statedSetStart?: Int32Array;
  statedSetElements?: Int32Array;
}

interface PassingState extends SystemState, SiftedState, Reduction {
  /** For each kept element, how many required sets hold it. */
  held: Int32Array;
  /** The sets that hold an own element and are not free, ascending. */
  closedSets: Int32Array;
}

type Step = (task: QuestionTask, outbox: Outbox) => Promise<ShardResult>;

const arraysOf = <Name extends keyof PassingState>({ stored }: ShardTask, ...names: Name[]) =>
  stored.read(names) as Promise<Pick<PassingState, Name>>;

/** 1 for each set that a column, or a binary file, makes required or forbidden. */
async function statedRoles({ stored }: ShardTask): Promise<Partial<Record<'required' | 'forbidden', Column>>> {
  const stated = await stored.read(['required', 'forbidden']);
  await stored.add({ required: undefined, forbidden: undefined });
  return stated;
}

const name: Step = async (task) => {
  const { running, partition, stored } = task;
  const { setCount } = partition;
  const { read, labelled } = running.run;
  const stated = await statedRoles(task);
  const { demand: counts } = await arraysOf(task, 'demand');
  const demand = counts && Int32Array.from(counts);
  const named = namedIds(read);
  const lookUp = async (side: 'set' | 'element'): Promise<ReturnType<typeof findAmong>> => {
    const wanted = named.filter(({ kind }) => (kind === 'universe') === (side === 'element'));
    return wanted.length > 0 ? findAmong(wanted, await ownNames(running, side, task), partition[`${side}Count`]) : [];
  };
  const sets = await lookUp('set');
  const ownSets = (kind: 'required' | 'forbidden'): number[] => [
    ...positionsOf(Uint8Array.from(stated[kind] ?? [])),
    ...sets.filter((found) => found.kind === kind).map(({ index }) => index),
  ];
  const role = new Uint8Array(setCount);
  for (const set of ownSets('forbidden')) role[set] = SET.barred;
  for (const set of ownSets('required')) {
    if (role[set] === SET.barred) throw requiredAndForbidden(nameOf(await ownNames(running, 'set', task), set));
    role[set] = SET.required;
  }
  await stored.add({ role, demand });
  const { weight } = await arraysOf(task, 'weight');
  const range = [...sets, ...(await lookUp('element'))].map(({ position }) => position);
  // A table's column in which every demand is 1 counts as none.
  const otherDemands = demand?.some((count) => count !== 1) ?? false;
  const hasDemands =
    (read.demand ?? read.demandFile) !== undefined || (demand !== undefined && (!labelled || otherDemands));
  const max = { hasDemands: Number(hasDemands), otherDemands: Number(otherDemands) };
  return { range, summary: { ...surveySets(weight, role), max } };
};

const narrow: Step = async (task, outbox) => {
  const { running, sifting, partition, stored } = task;
  const universe = universeOf(running.run.read, sifting.unknown).map((entry, position) => ({ ...entry, position }));
  const own = findAmong(universe, await ownNames(running, 'element', task), partition.elementCount);
  const rows = Int32Array.from(own, ({ index }) => index);
  await stored.add(goalOver(await arraysOf(task, 'demand', 'value'), rows));
  const numbers = Int32Array.from(own, ({ position }) => position);
  await sendElements(task, { rows, numbers, elements: universe.length }, outbox);
  return {};
};

/**
 * In a set's message, in place of its role: it is too heavy or dominated, which does not make an element uncoverable.
 */
const NOT_WANTED = 3;

const bar: Step = async (task, outbox) => {
  const { running, sifting, partition } = task;
  const {
    role: asked,
    weight,
    setStart,
    setElements,
  } = await arraysOf(task, 'role', 'weight', 'setStart', 'setElements');
  const { budget } = limitOf(running.run);
  const role = asked.slice();
  if (budget !== undefined) barHeavySets(weight, role, floatBelow(budgetLeft(budget, sifting.survey)));
  if (sifting.isReduced) barDominatedSets((await arraysOf(task, 'isDominated')).isDominated, role);
  let closedSets = 0;
  for (let set = 0; set < role.length; set++) {
    if (role[set] === SET.free) continue;
    const header = Int32Array.of(partition.firstSet + set, asked[set] === SET.free ? NOT_WANTED : role[set]);
    outbox.sendRecords(header, setElements, setStart[set], setStart[set + 1], partition.elementSpan);
    closedSets++;
  }
  return { summary: { sum: { closedSets } } };
};

/** For each own element: how many of its sets are required, how many are free, and how many are not forbidden. */
function countSets({ partition }: ShardTask, elementStart: Int32Array, inbox: Inbox) {
  const held = new Int32Array(partition.elementCount);
  const offered = held.map((_, element) => elementStart[element + 1] - elementStart[element]);
  const holders = offered.slice();
  const closedSets = new IntList();
  forEachRecord(inbox, 2, (message, at, from, to) => {
    closedSets.push(message[at]);
    for (let i = from; i < to; i++) {
      const element = message[i] - partition.firstElement;
      offered[element]--;
      if (message[at + 1] === SET.required) held[element]++;
      if (message[at + 1] === SET.barred) holders[element]--;
    }
  });
  return { held, offered, holders, closedSets: closedSets.view() };
}

const sift: Step = async (task, outbox) => {
  const { running, sifting, stored } = task;
  const { elementStart, demand, value } = await arraysOf(task, 'elementStart', 'demand', 'value');
  const stated = { demand: sifting.survey.max.hasDemands ? demand : undefined, value };
  const { holders, closedSets, ...counts } = countSets(task, elementStart, await task.collectMail(0));
  const remedy = remediesOf(holders, stated.demand, running.run.read);
  const isKept = remedy.map((own) => Number(own !== REMEDY.skipped));
  const kept = positionsOf(isKept);
  const goal = goalOver({ ...stated, demand: stated.demand && cappedDemands(holders, stated.demand, remedy) }, kept);
  const [held, offered] = [counts.held, counts.offered].map((count) => kept.map((element) => count[element]));
  const elements = elementsUnder({ ...goal, ...limitOf(running.run) }, { held, offered });
  const marks = sifting.isReduced ? await arraysOf(task, 'isImplied') : undefined;
  const isImplied = marks && Uint8Array.from(kept, (element) => marks.isImplied[element]);
  const { fate, summary } = siftElements({ ...elements, isImplied });
  await stored.add({ kept, fate, held, closedSets, demand: elements.demand, value: elements.value });
  await reportFindings(task, { remedy, holders, kept, fate }, outbox);

  const [keptPart, skipped] = [1, 0].map((mark) => partMarked(isKept, mark, stated.value));
  const keptPairs = kept.reduce((sum, element) => sum + elementStart[element + 1] - elementStart[element], 0);
  const demands = goal.demand ?? new Int32Array(0);
  const own = {
    sum: { kept: kept.length, keptPairs, skipped: skipped.elements },
    min: { demand: demands.reduce((least, count) => Math.min(least, count), 1) },
    max: {
      demand: demands.reduce((most, count) => Math.max(most, count), 1),
      hasValues: Number(goal.value !== undefined),
    },
    exact: { keptValue: keptPart.value, skippedValue: skipped.value },
  };
  return { range: [summary.sum?.open ?? 0, kept.length], summary: mergeSummaries([summary, own]) };
};

/** The y of the start for the shard's `count` kept elements. It counts only if it has a price for each of all. */
async function startPrices(
  { running, sifting, partition, slots, stored }: QuestionTask,
  count: number,
): Promise<Float64Array> {
  const { certificate } = startFilesOf((await runInputs(stored.address.store, running)).start as Stored);
  const { BYTES_PER_ELEMENT: width } = Float64Array;
  if (certificate?.size !== width * sifting.survey.sum.kept) return new Float64Array(count);
  const first = slots.slice(0, partition.index).reduce((sum, { range = [] }) => sum + range[1], 0);
  return parseCertificate(await bytesAt(certificate, width * first, width * (first + count))).map(properPrice);
}

const free: Step = async (task, outbox) => {
  const { running, sifting, partition, slots, stored } = task;
  await wordFindings(task);
  const { kept, fate, closedSets, ...elements } = await arraysOf(
    task,
    'kept',
    'fate',
    'closedSets',
    'held',
    'demand',
    'value',
  );
  const open = positionsOf(fate, FATE.open);
  const { demand, value } = goalOfOpen(elements, open, sifting.frame as Frame);
  const prices = running.run.start && (await startPrices(task, kept.length));
  const candidateDual = prices && Float64Array.from(open, (index) => prices[index]);
  await stored.add({ demand, value, candidateDual, keptValue: elements.value, held: undefined, closedSets: undefined });
  if (!isRedealt(sifting)) return {};

  const { setStart, setElements } = await arraysOf(task, 'setStart', 'setElements');
  const openStart = Int32Array.from([...slots, {}], ({ range = [0] }: Slot) => range[0]);
  countsToCursors(openStart);
  await stored.add({ openStart, statedSetStart: setStart, statedSetElements: setElements });
  const before = openStart[partition.index];
  const deal = {
    rows: open.map((index) => kept[index]),
    numbers: open.map((_, i) => before + i),
    elements: sifting.survey.sum.open,
    keepsSet: (set: number) => closedSets[lowerBound(closedSets, set)] !== set,
  };
  await sendElements(task, deal, outbox);
  return {};
};

const rebuild: Step = async (task) => {
  await receiveElements(task);
  return {};
};

const STEPS: Record<QuestionStep, Step> = { name, narrow, narrowed: rebuild, bar, sift, free, rebuild };

export async function runQuestionStep(task: QuestionTask, step: QuestionStep): Promise<ShardResult> {
  const outbox = new Outbox(task.partition.layout.shards);
  return { ...(await STEPS[step](task, outbox)), ...packMessages(task.object, outbox) };
}
