// A shard's steps in a join. `planner.ts` lists them.
import { Outbox } from '../../../core/engine/mail.ts';
import { jsonBytes, jsonOf, sectionsOf, sendToAll, sendToFirst, valuesIn } from '../../../core/engine/sections.ts';
import { inFile } from '../../../core/formats/faults.ts';
import { partsIn } from '../../../core/formats/input/markers.ts';
import type { Piece } from '../../../core/formats/input/pieces.ts';
import type { Stored } from '../../../core/formats/input/stored.ts';
import { ownPieces, sendLineCount, withLinesBefore } from '../../../core/formats/split-labelled/lines.ts';
import { announce } from '../../../core/formats/split-labelled/numbering.ts';
import type { LocalIds, SplitFact } from '../../../core/formats/split-labelled/range.ts';
import { indexesWhere, type NoticedIds, notice } from '../../../core/formats/split-labelled/remarks.ts';
import type { SplitTable } from '../../../core/formats/split-labelled/table.ts';
import type { RowsAccount } from '../../../core/formats/tables/reader/table.ts';
import { nameOf } from '../../../core/model/names.ts';
import { SET } from '../../../core/model/sift.ts';
import { startFilesOf } from '../../../core/result/earlier.ts';
import { runInputs } from '../../run/inputs.ts';
import type { Running } from '../../run/state.ts';
import { packMessages } from '../../shard/post.ts';
import type { ShardResult, ShardTask } from '../../shard/task.ts';
import type { Inputs } from '../../upload/input.ts';
import { judgeNotes } from '../judge.ts';
import { addToAccount } from '../kept.ts';
import { ownNames } from '../names.ts';
import { factsIn, planSecond, readEntries, readStartIds, type SecondTable, witnessesAmong } from './entries.ts';
import { type Findings, type Lacking, wordJoin } from './findings.ts';
import { forEachPaired, pair, type Unpaired } from './pairing.ts';
import { type Join, type JoinStep, SECOND_TABLES, sideOf, tableAfter } from './planner.ts';

interface JoinTask extends ShardTask {
  readonly running: Running;
  readonly join: Join;
  readonly inputs: Inputs;
  /** The file or folder that is joined, and the same as a table unless it is the start. */
  readonly source: Stored;
  readonly table?: SecondTable;
}

type Step = (task: JoinTask, outbox: Outbox) => Promise<ShardResult>;

/** What a shard remembers of a join from step to step. Only the first has more than the plan. */
async function recall({ stored }: JoinTask): Promise<Findings> {
  return jsonOf((await stored.read(['join'])).join as Uint8Array);
}

const remember = ({ stored }: JoinTask, findings: Partial<Findings>): Promise<void> =>
  stored.add({ join: jsonBytes(findings) });

const piecesOf = ({ source, partition }: JoinTask): Piece[] => ownPieces(partsIn(source), partition, true);

async function ownIds(task: JoinTask): Promise<LocalIds> {
  const side = sideOf(task.join);
  return { names: await ownNames(task.running, side, task), count: task.partition[`${side}Count`] };
}

const factsOf = ({ table }: JoinTask, plan?: SplitTable): SplitFact[] => (table && plan ? factsIn(plan, table.of) : []);

const probe: Step = async (task, outbox) => {
  const { names, count } = await ownIds(task);
  sendToAll(outbox, task.table ? await witnessesAmong(task.table, names, count) : []);
  await sendLineCount(task.table ? piecesOf(task) : [], task.inputs.read, outbox);
  return {};
};

async function readRange(task: JoinTask): Promise<{ ids: LocalIds; plan?: SplitTable; account?: RowsAccount }> {
  const { table, inputs, partition } = task;
  const next = sectionsOf(await task.collectMail(0));
  if (!table)
    return { ids: await readStartIds(piecesOf(task), startFilesOf(inputs.start as Stored).isJson, inputs.read) };
  const witnesses = new Set(valuesIn<string[]>(next()).flat());
  const find = (id: string): number => (witnesses.has(id) ? 0 : -1);
  const plan = await planSecond(table, find);
  return { plan, ...(await readEntries(table, plan, withLinesBefore(piecesOf(task), next(), partition.index), find)) };
}

const announceBoth: Step = async (task, outbox) => {
  const { ids, plan, account } = await readRange(task);
  await remember(task, { plan });
  for (const side of [await ownIds(task), ids]) announce(side, outbox, { joinsTwins: true, withIndexes: true });
  sendToFirst(outbox, account ?? null);
  return {};
};

const pairIds: Step = async (task, outbox) => {
  const { join, partition, inputs } = task;
  const { plan } = await recall(task);
  const next = sectionsOf(await task.collectMail(0));
  const facts = factsOf(task, plan);
  const form = {
    sent: facts,
    given: facts,
    hasIndexes: true,
    hasLines: plan?.head.part === undefined,
    mayLackWeights: true,
  };
  const universe = inputs.read.universe && new Set(inputs.read.universe.map(String));
  const pairing = { form, span: partition[`${sideOf(join)}Span`], normalizes: join !== 'start', universe };
  const { idBytes, ...unpaired } = pair(next(), next(), pairing, outbox);
  sendToFirst(outbox, unpaired);
  await remember(task, { plan, accounts: valuesIn<RowsAccount>(next()) });
  return { summary: { sum: { idBytes } } };
};

/**
 * Takes in the facts, and returns 1 for each own id that the table has. A number that is not given stays as it was, or
 * 1.
 */
async function takeFacts(task: JoinTask, facts: readonly SplitFact[], section: Int32Array[]): Promise<Uint8Array> {
  const { join, partition, stored } = task;
  const [first, count] =
    sideOf(join) === 'set'
      ? [partition.firstSet, partition.setCount]
      : [partition.firstElement, partition.elementCount];
  const earlier = await stored.read(facts);
  const columns = facts.map((name) =>
    earlier[name] ? Float64Array.from(earlier[name]) : new Float64Array(count).fill(Number(name === join)),
  );
  const isListed = new Uint8Array(count);
  forEachPaired(section, facts.length, (number, factAt) => {
    isListed[number - first] = 1;
    for (let fact = 0; fact < facts.length; fact++)
      if (facts[fact] === join || factAt(fact) === 1) columns[fact][number - first] = factAt(fact);
  });
  await stored.add(Object.fromEntries(facts.map((name, fact) => [name, columns[fact]])));
  return isListed;
}

/** As in one process, the start loses the sets that the question has closed, or left with nothing to cover. */
async function keepStart({ stored }: JoinTask, isListed: Uint8Array): Promise<(set: number) => boolean> {
  const { setStart, role } = await stored.read(['setStart', 'role']);
  await stored.add({ start: isListed.map((bit, set) => (setStart[set] < setStart[set + 1] ? bit : 0)) });
  return (set) => isListed[set] === 1 && role[set] === SET.barred;
}

const place: Step = async (task, outbox) => {
  const { join, partition, stored } = task;
  const findings = await recall(task);
  const next = sectionsOf(await task.collectMail(0));
  const isListed = await takeFacts(task, factsOf(task, findings.plan), next());
  const { names, count } = await ownIds(task);
  const among = (holds: (index: number) => boolean): NoticedIds =>
    notice(
      indexesWhere(count, holds),
      (index) => partition.index * 2 ** 32 + index,
      (index) => ({ id: nameOf(names, index) }),
    );
  const { [join]: numbers } = await stored.read([join]);
  const lacking: Lacking =
    join === 'start'
      ? { barred: among(await keepStart(task, isListed)) }
      : { all: among((index) => !isListed[index]), atOne: among((index) => !isListed[index] && numbers[index] === 1) };
  sendToFirst(outbox, lacking);
  await remember(task, { ...findings, unpaired: valuesIn<Unpaired>(next()) });
  return {};
};

const word: Step = async (task) => {
  const { running, join, source, partition, stored } = task;
  const findings = await recall(task);
  const inbox = await task.collectMail(0);
  await stored.add({ join: undefined });
  if (partition.index > 0) return {};
  await addToAccount(stored, wordJoin(running.run, join, source, findings, valuesIn<Lacking>(sectionsOf(inbox)())));
  return {};
};

const STEPS: Record<JoinStep, Step> = { probe, announce: announceBoth, pair: pairIds, place, word };

export async function runJoinStep(
  shard: ShardTask,
  running: Running,
  join: Join,
  step: JoinStep,
): Promise<ShardResult> {
  const inputs = await runInputs(shard.stored.address.store, running);
  const source =
    join === 'start' ? startFilesOf(inputs.start as Stored).cover : (inputs.read[SECOND_TABLES[join]] as Stored);
  const table = join === 'start' ? undefined : { stored: source, of: join, options: inputs.read };
  const outbox = new Outbox(shard.partition.layout.shards);
  const result = await inFile(source.name, () =>
    STEPS[step]({ ...shard, running, join, inputs, source, table }, outbox),
  );
  if (step === 'word' && table && !tableAfter(running.run, join)) await judgeNotes(shard, running.run, inputs);
  return { ...result, ...packMessages(shard.object, outbox) };
}
