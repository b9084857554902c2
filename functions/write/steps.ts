// A shard's steps that write its pieces of the result. The partitions hold an answer to the free problem, which here
// becomes one of the instance. `planner.ts` lists the steps.
import { lowerBound, positionsOf } from '../../core/base/arrays.ts';
import { type Partition, partitionOf } from '../../core/engine/layout.ts';
import { floatAt, Outbox, pushFloat } from '../../core/engine/mail.ts';
import { jsonBytes, sectionsOf, writeSection } from '../../core/engine/sections.ts';
import type { Frame } from '../../core/model/frame.ts';
import { highestOf, liftDual } from '../../core/model/free-problem.ts';
import { nameOf } from '../../core/model/names.ts';
import { FATE, SET } from '../../core/model/sift.ts';
import { certificateFile, coverPart, coverPiece, RESULT_FILES } from '../../core/result/files.ts';
import { assignmentsTable, chosenTable, type TableContent } from '../../core/result/tables/columns.ts';
import { type AnswerTable, tablePart } from '../../core/result/tables/names.ts';
import { tableBytes } from '../../core/result/tables/write.ts';
import { LISTED_ELEMENTS, LISTED_SETS } from '../../report/data.ts';
import { largest } from '../../report/largest.ts';
import { releaseGarbage } from '../garbage.ts';
import { ownNames } from '../ingest/names.ts';
import { siftedNames } from '../ingest/question/findings.ts';
import { pieceKey } from '../keys.ts';
import type { Cursor } from '../run/cursor.ts';
import type { Running } from '../run/state.ts';
import type { Arrays } from '../shard/partitions.ts';
import { packMessages } from '../shard/post.ts';
import type { ShardResult, ShardTask } from '../shard/task.ts';
import type { Body } from '../store/store.ts';
import { sendLoads, sendOffers, takeLoads, takeOffers } from './offers.ts';
import type { Writing } from './planner.ts';

interface WritingTask extends ShardTask {
  readonly running: Running;
  readonly cursor: Cursor;
  readonly writing: Writing;
}

type Step = (task: WritingTask, outbox: Outbox) => Promise<ShardResult>;

const arraysOf = <Name extends keyof Arrays>({ stored }: ShardTask, ...names: Name[]) =>
  stored.read(names) as Promise<Pick<Arrays, Name>>;

/** The partition as it was before the open elements were dealt out again. */
const sifted = ({ partition: { layout, index }, cursor }: WritingTask): Partition =>
  partitionOf({ ...layout, elements: cursor.sifting?.siftedElements ?? layout.elements }, index);

/** Only the tables, and the count of the elements of no value, need to know who holds what. */
const needsOffers = ({ running, cursor }: WritingTask): boolean =>
  running.run.tables !== undefined || (cursor.sifting?.survey.sum.worthless ?? 0) > 0;

/** [m] with the required sets */
async function ownChoice(task: WritingTask): Promise<Uint8Array> {
  const { chosen, role } = await arraysOf(task, 'chosen', 'role');
  return role ? chosen.map((bit, set) => bit | Number(role[set] === SET.required)) : chosen;
}

async function writePiece({ stored }: WritingTask, name: string, body: Body): Promise<void> {
  await stored.address.store.put(pieceKey(stored.address.run, name), body);
}

async function writeParts(task: WritingTask, table: AnswerTable, content: TableContent): Promise<void> {
  for (const format of task.running.run.tables ?? [])
    await writePiece(task, tablePart(table, format, task.partition.index), tableBytes(content, format));
}

/** The name of a shard's piece of a file. In the order of their names, the pieces are the file. */
const pieceOf = (file: string, { index }: Partition): string => `${file}/${String(index).padStart(5, '0')}`;

const offer: Step = async (task, outbox) => {
  const { running, partition } = task;
  const { dual, openStart } = await arraysOf(task, 'dual', 'openStart');
  writeSection(outbox, () => {
    if (!openStart) return;
    dual.forEach((price, element) => {
      pushFloat(outbox.messages[lowerBound(openStart, partition.firstElement + element + 1) - 1], price);
    });
  });
  const sets = positionsOf(await ownChoice(task));
  if (needsOffers(task)) {
    const stated = await arraysOf(task, 'statedSetStart', 'statedSetElements');
    const { setStart: start, setElements: items } = stated.statedSetStart
      ? { setStart: stated.statedSetStart, setElements: stated.statedSetElements as Int32Array }
      : await arraysOf(task, 'setStart', 'setElements');
    sendOffers(sifted(task), { sets, rows: { start, items }, names: await ownNames(running, 'set', task) }, outbox);
  }
  return { range: [sets.length], summary: { max: { price: highestOf(dual) } } };
};

function floatsIn(section: readonly Int32Array[]): Float64Array {
  const floats = new Float64Array(section.reduce((sum, { length }) => sum + length / 2, 0));
  let filled = 0;
  for (const words of section) for (let at = 0; at < words.length; at += 2) floats[filled++] = floatAt(words, at);
  return floats;
}

const assign: Step = async (task, outbox) => {
  const { running, cursor, writing, stored, slots } = task;
  const { sifting } = cursor;
  const partition = sifted(task);
  const next = sectionsOf(await task.collectMail(0));
  const own = await arraysOf(task, 'dual', 'openStart', 'kept', 'fate', 'keptValue');
  const { fate, keptValue: value, kept = new Int32Array(partition.elementCount).map((_, element) => element) } = own;
  const returned = floatsIn(next());
  const open = { dual: own.openStart ? returned : own.dual, multiplier: writing.multiplier };
  const price = sifting ? liftDual({ fate, value }, sifting.frame as Frame, open) : open.dual;
  await writePiece(task, pieceOf(RESULT_FILES.certificate, partition), [...certificateFile(price)]);

  const at = { partition, stored };
  const names = await (sifting ? siftedNames(running, sifting, at) : ownNames(running, 'element', at));
  const idOf = (row: number): string => nameOf(names, kept[row]);
  const costly = largest(price, LISTED_ELEMENTS).filter((row) => price[row] > 0);
  await stored.add({ costlyElements: jsonBytes(Array.from(costly, (row) => ({ id: idOf(row), price: price[row] }))) });
  const { range } = slots[partition.index];
  if (!needsOffers(task)) return { range, summary: { sum: { worthlessCovered: 0 } } };

  const rowOf = new Int32Array(partition.elementCount).fill(-1);
  for (let row = 0; row < kept.length; row++) rowOf[kept[row]] = row;
  const offers = takeOffers(partition, [next(), next()], rowOf, kept.length);
  const { assignments } = offers;
  releaseGarbage();
  await writeParts(task, 'assignments', assignmentsTable({ assignments, value, price, idOf, setIdOf: offers.idOf }));
  if (running.run.tables) sendLoads(partition, offers, value, outbox);
  const covered = assignments.holders.filter((holders, row) => holders > 0 && fate?.[row] === FATE.worthless);
  return { range, summary: { sum: { worthlessCovered: covered.length } } };
};

const list: Step = async (task) => {
  const { running, partition, slots, stored } = task;
  const next = sectionsOf(await task.collectMail(0));
  const chosen = await ownChoice(task);
  const names = await ownNames(running, 'set', task);
  const place = {
    isFirst: partition.index === 0,
    isLast: partition.index === slots.length - 1,
    followsIds: slots.slice(0, partition.index).some(({ range = [] }) => range[0] > 0),
  };
  await writePiece(task, pieceOf(RESULT_FILES.cover, partition), coverPart(coverPiece(names, chosen), place));

  const {
    weight,
    setStart,
    statedSetStart: start = setStart,
  } = await arraysOf(task, 'weight', 'setStart', 'statedSetStart');
  const heaviest = Array.from(largest(weight, LISTED_SETS, chosen), (set) => ({
    id: nameOf(names, set),
    weight: weight[set],
    size: start[set + 1] - start[set],
  }));
  await stored.add({ chosenSets: jsonBytes(heaviest) });
  if (!running.run.tables) return {};
  const sets = positionsOf(chosen);
  const loads = takeLoads(partition, sets, [next(), next()]);
  const described = { idOf: (row: number) => nameOf(names, sets[row]), weightOf: (row: number) => weight[sets[row]] };
  await writeParts(task, 'chosen', chosenTable({ loads, hasDistances: false, ...described }));
  return {};
};

const STEPS: Record<Writing['step'], Step> = { offer, assign, list };

export async function runWritingStep(task: WritingTask): Promise<ShardResult> {
  const outbox = new Outbox(task.partition.layout.shards);
  return { ...(await STEPS[task.writing.step](task, outbox)), ...packMessages(task.object, outbox) };
}
