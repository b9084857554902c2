// A shard's steps in the ingest of a labelled input, up to the one that deals out its pairs. `numbering.ts` has the method.
import { Outbox } from '../../../core/engine/mail.ts';
import type { Column, State } from '../../../core/engine/step.ts';
import { checkCount } from '../../../core/formats/limits.ts';
import type { ReadOptions } from '../../../core/formats/options.ts';
import type { Fetch, RangeOf } from '../../../core/formats/split.ts';
import {
  type Account,
  countLines,
  joinRanges,
  type LabelledPlan,
  readLabelledRange,
} from '../../../core/formats/split-labelled/index.ts';
import type { SplitFact } from '../../../core/formats/split-labelled/range.ts';
import { factsOf } from '../../../core/formats/split-labelled/table.ts';
import { refuseGuesses } from '../../../core/formats/strict.ts';
import type { LabelledStep } from '../../run/cursor.ts';
import { packMessages } from '../../shard/post.ts';
import type { StoredState } from '../../shard/stored-state.ts';
import type { ShardResult, ShardTask } from '../../shard/task.ts';
import { sendRecords } from '../exchange.ts';
import { addToAccount, keepIds, type Side } from './kept.ts';
import { announce, answersInOrder, match, numbersOf, placeIds, type Register, rank, sendNumbers } from './numbering.ts';
import { missingIn, notesOnIds, type Remarks, twinsOf } from './remarks.ts';
import { sectionsOf, sendToFirst, valuesIn } from './sections.ts';
import { packRange, type RangeTotals, rangeOf, sumOf } from './totals.ts';

const SIDES = ['set', 'element'] as const;

export interface LabelledTask extends ShardTask {
  readonly plan: LabelledPlan;
  readonly fetch: Fetch;
  readonly read: ReadOptions;
}

/** Returns what it adds to its range's totals. */
type Step = (task: LabelledTask, outbox: Outbox) => Promise<Partial<RangeTotals>>;

const REGISTER = ['bytes', 'start', 'heard', 'heardUpTo', 'facts'] as const;

/** Reads arrays that no later step needs, and removes them. */
async function takeOut(stored: StoredState, names: readonly string[]): Promise<State> {
  const state = await stored.read(names);
  await stored.add(Object.fromEntries(names.map((name) => [name, undefined])));
  return state;
}

const rangeIn = ({ partition }: ShardTask): RangeOf => ({ index: partition.index, count: partition.layout.shards });
const earlier = ({ slots, partition }: ShardTask, field: keyof RangeTotals): number =>
  sumOf(slots.slice(0, partition.index), field);
const givenFacts = ({ plan, read, slots }: LabelledTask, side: Side): SplitFact[] =>
  factsOf(plan, side, read).filter((name) => sumOf(slots, name) > 0);

const lines: Step = async (task) => ({ lines: await countLines(task.plan, rangeIn(task), task.fetch) });

const read: Step = async (task, outbox) => {
  const { plan, stored } = task;
  checkCount(plan.headLines + sumOf(task.slots, 'lines'), 'lines');
  const range = { ...rangeIn(task), linesBefore: plan.headLines + earlier(task, 'lines') };
  const records = await readLabelledRange(plan, range, task.fetch, task.read);
  await stored.add({ localItems: records.items });
  sendToFirst(outbox, records.account);
  for (const side of SIDES) await stored.add({ [`${side}.registrar`]: announce(records[side], outbox) });
  const given = SIDES.flatMap((side) => records[side].facts ?? []).filter(({ values }) => !values.every(Number.isNaN));
  return { rows: records.items.length / 2, ...Object.fromEntries(given.map(({ name }) => [name, 1])) };
};

const matchIds: Step = async (task, outbox) => {
  const { plan, stored } = task;
  const next = sectionsOf(await task.collectMail(0));
  const accounts = valuesIn<Account>(next());
  if (accounts.length > 0) await addToAccount(stored, joinRanges(plan, accounts, task.read));
  for (const side of SIDES) {
    const register = match(next(), { sent: factsOf(plan, side, task.read), given: givenFacts(task, side) }, outbox);
    await stored.add(Object.fromEntries(REGISTER.map((name) => [`${side}.${name}`, register[name]])));
  }
  return {};
};

const rankIds: Step = async ({ stored, collectMail }, outbox) => {
  const next = sectionsOf(await collectMail(0));
  const state = await stored.read(SIDES.map((side) => `${side}.registrar`));
  const [set, element] = SIDES.map((side) => rank(state[`${side}.registrar`] as Int32Array, next(), outbox));
  return { set, element };
};

async function takeRegister(stored: StoredState, side: Side): Promise<Register> {
  const names = REGISTER.map((name) => `${side}.${name}`);
  const state = await takeOut(stored, names);
  return Object.fromEntries(REGISTER.map((name, i) => [name, state[names[i]]])) as unknown as Register;
}

const number: Step = async (task, outbox) => {
  const { plan, partition, slots, stored, collectMail } = task;
  checkCount(partition.layout.sets, 'sets');
  checkCount(partition.layout.elements, 'elements');
  const next = sectionsOf(await collectMail(0));
  for (const side of SIDES) {
    const register = await takeRegister(stored, side);
    const newIds = slots.map((slot) => rangeOf(slot)[side]);
    const numbers = numbersOf(next(), newIds);
    sendNumbers(register, numbers, partition[`${side}Span`], outbox);
    const twins = plan.table ? twinsOf(register, numbers) : { count: 0, first: [] };
    sendToFirst(outbox, { twins, missing: missingIn(register, numbers, givenFacts(task, side)) });
  }
  return {};
};

/** A fact that an element lacks is 1. */
function columnOf(name: SplitFact, numbers: Float64Array): Column {
  const filled = numbers.map((number) => (Number.isNaN(number) ? 1 : number));
  return name === 'demand' ? Int32Array.from(filled) : filled;
}

/** Keeps the partition's own ids and their facts. Returns the number of each of the range's, and the registrars' remarks. */
async function resolve(task: LabelledTask, side: Side, next: () => Int32Array[]): Promise<[Int32Array, Remarks[]]> {
  const { plan, partition, stored } = task;
  const { [`${side}.registrar`]: registrar } = await takeOut(stored, [`${side}.registrar`]);
  const numbers = answersInOrder(registrar as Int32Array, next());
  const first = side === 'set' ? partition.firstSet : partition.firstElement;
  const count = side === 'set' || plan.layout === 'pairs' ? partition[`${side}Count`] : 0;
  const facts = givenFacts(task, side);
  const { columns, ...ids } = placeIds(next(), { first, count, width: facts.length });
  await keepIds(stored, side, ids);
  await stored.add(Object.fromEntries(facts.map((name, i) => [name, columnOf(name, columns[i])])));
  return [numbers, valuesIn<Remarks>(next())];
}

const deal: Step = async (task, outbox) => {
  const { plan, partition, stored } = task;
  const next = sectionsOf(await task.collectMail(0));
  const [sets, onSets] = await resolve(task, 'set', next);
  const [elements, onElements] = await resolve(task, 'element', next);
  const notes = notesOnIds(onSets, onElements, givenFacts(task, 'element'));
  refuseGuesses(notes, task.read);
  await addToAccount(stored, { notes });
  const firsts = plan.layout === 'pairs' ? elements : sets;
  const { localItems } = await takeOut(stored, ['localItems']);
  const items = (localItems as Int32Array).map((id, i) => (i % 2 === 0 ? firsts[id] : sets[id]));
  const records = { items, weights: new Float64Array(0), weightedSets: new Int32Array(0) };
  sendRecords(plan.layout, partition, { records, firstRow: earlier(task, 'rows') }, outbox);
  return {};
};

const STEPS: Record<Exclude<LabelledStep, 'build'>, Step> = {
  lines,
  read,
  match: matchIds,
  rank: rankIds,
  number,
  deal,
};

export async function runLabelledStep(task: LabelledTask, step: keyof typeof STEPS): Promise<ShardResult> {
  const { partition, slots, object } = task;
  const outbox = new Outbox(partition.layout.shards);
  const totals = { ...rangeOf(slots[partition.index]), ...(await STEPS[step](task, outbox)) };
  return { range: packRange(totals), ...packMessages(object, outbox) };
}
