// A large table of pairs or edges on several threads. This thread reads the first range, and takes in the others.
import { InputError } from '../../base/errors.ts';
import type { ThreadPool } from '../../engine/threads.ts';
import type { Instance } from '../../model/instance.ts';
import { fetchFrom, type LabelledTask } from '../jobs.ts';
import type { ReadOptions } from '../options.ts';
import { inferOddRow } from '../tables/infer/index.ts';
import { readWith } from '../tables/read.ts';
import type { Entities } from '../tables/reader/entities.ts';
import type { Table } from '../tables/reader/table.ts';
import { countLines, readLabelledRange, stretchOf } from './index.ts';
import { planLabelled } from './plan.ts';
import type { LocalIds, LocalRecords } from './range.ts';
import { fillFromRange, type TableAccount } from './table.ts';

type Records = LocalRecords<TableAccount>;

/** Any fault ends the attempt. Reading the file in order then finds its place and its cause. */
const giveUp = (): never => {
  throw new InputError('a range has a fault');
};

async function readWithLines({ path, plan, range, options }: LabelledTask): Promise<Records> {
  const fetch = fetchFrom(path);
  let linesBefore = plan.headLines;
  for (let index = 0; index < range.index; index++) linesBefore += await countLines(plan, { ...range, index }, fetch);
  return (await readLabelledRange(plan, { ...range, linesBefore }, fetch, options)) as Records;
}

/** Returns the index of each id. */
function takeIds(entities: Entities, { names, count, facts = [] }: LocalIds): Int32Array {
  const indexes = entities.addAll(names, count, facts[0]?.lines);
  for (const { name, values, lines } of facts) {
    const fact = entities.factOf({ role: name });
    for (let i = 0; i < count; i++)
      if (!Number.isNaN(values[i]) && !fact.give(indexes[i], values[i], lines[i])) giveUp();
  }
  return indexes;
}

function takeIn(table: Table, { items, set, element, account }: Records): void {
  const sets = takeIds(table.sets, set);
  const firsts = table.schema.layout === 'pairs' ? takeIds(table.elements, element) : sets;
  for (let i = 0; i < items.length; i += 2) table.add(firsts[items[i]], sets[items[i + 1]]);
  table.takeAccount(account);
}

/** Undefined if the file is no such table. It throws at any fault. */
export async function readTableOnThreads(
  path: string,
  size: number,
  count: number,
  pool: ThreadPool,
  options: ReadOptions,
): Promise<Instance | undefined> {
  const fetch = fetchFrom(path);
  const plan = await planLabelled(size, fetch, options);
  if (!plan?.table) return undefined;
  const { atLeast, schemas, cover, budget } = options;
  // Lines are counted only for a range that turns out to have something to say of one.
  const tasks: LabelledTask[] = Array.from({ length: count }, (_, index) => ({
    path,
    plan,
    range: { index, count, linesBefore: plan.headLines },
    options: { atLeast, schemas, cover, budget },
  }));
  const reading = { schema: plan.table, notes: plan.notes, inferRow: schemas?.input ? undefined : inferOddRow };
  return readWith(plan.format, reading, options, async (table, reader) => {
    const readOwn = async ({ range }: LabelledTask): Promise<undefined> => {
      await fillFromRange(table, reader, plan, stretchOf(plan, range, fetch));
    };
    const outputs = await pool.share<LabelledTask, Promise<unknown>>('readLabelledRange', readOwn, tasks);
    for (const task of tasks.slice(1)) {
      const records = (outputs[task.range.index] as Records | undefined) ?? giveUp();
      const namesLines = records.account.notes.length > 0 || records.account.shortRow;
      takeIn(table, namesLines ? await readWithLines(task) : records);
    }
    table.finish();
  });
}
