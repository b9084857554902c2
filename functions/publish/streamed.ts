// The result of an instance that no Lambda holds, from the pieces that the shards have written.
import pMap from 'p-map';
import { MAX_NAMED_ELEMENTS, NoCoverError } from '../../core/base/errors.ts';
import { jsonOf } from '../../core/engine/sections.ts';
import type { Account } from '../../core/formats/split-labelled/account.ts';
import { columnsOf, nounsOf } from '../../core/formats/tables/describe.ts';
import type { Instance } from '../../core/model/instance.ts';
import { nameOf } from '../../core/model/names.ts';
import { RESULT_FILES } from '../../core/result/files.ts';
import { summarize } from '../../core/result/summary.ts';
import { ANSWER_TABLES, isTableName } from '../../core/result/tables/names.ts';
import { paperFactsOf, stateOf } from '../../core/run/planner.ts';
import { Journal } from '../../core/stages/journal.ts';
import type { Plan } from '../../core/stages/stage.ts';
import type { ChosenSet, CostlyElement } from '../../report/data.ts';
import { renderReport } from '../../report/render.ts';
import type { Environment } from '../environment.ts';
import { storedAccount } from '../ingest/kept.ts';
import { ownNames } from '../ingest/names.ts';
import { instanceOf } from '../ingest/question/planner.ts';
import { pieceKey } from '../keys.ts';
import { historyOf } from '../run/history.ts';
import type { Run, Running } from '../run/state.ts';
import { eachPartition, keptPartition } from '../shard/partitions.ts';
import { READS_AT_ONCE } from '../shard/step-object.ts';
import type { ResultFiles } from './commit.ts';
import { cloudSummary, type Provenance } from './files.ts';

/** The problem in the user's words, and how a table's columns were read. */
function wordsOf(
  { split, labelled }: Run,
  { nouns }: Account,
): Partial<Pick<Instance, 'columns' | 'nouns' | 'problem'>> {
  const { problem } = labelled ?? split ?? {};
  const table = labelled?.table;
  const own = table && problem === 'set-cover' ? nounsOf(table) : {};
  return { problem, columns: table && columnsOf(table), nouns: { ...own, ...nouns } };
}

/** Names the elements whose rows are empty. */
export async function noCoverError(env: Environment, running: Running): Promise<NoCoverError> {
  const named: string[] = [];
  let count = 0;
  for await (const { elementStart, ...kept } of eachPartition(env, running, ['elementStart'])) {
    const names = await ownNames(running, 'element', kept);
    for (let element = 0; element < kept.partition.elementCount; element++) {
      const isUncoverable = elementStart[element] === elementStart[element + 1];
      if (isUncoverable && count++ < MAX_NAMED_ELEMENTS) named.push(nameOf(names, element));
    }
  }
  return new NoCoverError(named, count);
}

/** The rows that the shards have picked for the report's tables. */
async function listedRows(env: Environment, running: Running) {
  const read = (_: unknown, shard: number) =>
    keptPartition(env, running, shard).stored.read(['chosenSets', 'costlyElements']);
  const states = await pMap(new Array(running.run.layout.shards), read, { concurrency: READS_AT_ONCE });
  return {
    chosenSets: states.flatMap(({ chosenSets }) => jsonOf<ChosenSet[]>(chosenSets as Uint8Array)),
    costlyElements: states.flatMap(({ costlyElements }) => jsonOf<CostlyElement[]>(costlyElements as Uint8Array)),
  };
}

export async function streamedFiles(env: Environment, running: Running, provenance: Provenance): Promise<ResultFiles> {
  const { job, run } = running;
  const { cursor } = running.round;
  const plan = cursor.plan as Plan;
  const { elements, sets, frame } = plan.request;
  const account = await storedAccount(keptPartition(env, running, 0).stored);
  const { totals, refinement } = stateOf(plan);
  const { multiplier, worthlessCovered } = cursor.writing ?? {};
  const summary = summarize(totals, frame, {
    ...(cursor.sifting
      ? instanceOf(cursor.sifting, sets, account.leftOut)
      : { instance: { elements, sets, pairs: plan.paper?.pairs ?? 0 } }),
    notes: account.notes,
    tables: account.tables,
    refinement,
    paper: paperFactsOf(plan),
    multiplier,
    worthlessCovered,
  });
  const history = new Journal(job.startedAt, undefined, historyOf(cursor)).close(summary);
  const about = {
    summary,
    history,
    name: run.read.name,
    ...wordsOf(run, account),
    ...(await listedRows(env, running)),
  };

  const folder = pieceKey(run.id, '');
  const pieces = await env.store.list(folder);
  const joined = (file: string) => ({ pieces: pieces.filter(({ key }) => key.startsWith(`${folder}${file}/`)) });
  const parts = pieces.map((piece) => [piece.key.slice(folder.length), { pieces: [piece] }] as const);
  const companions = {
    [RESULT_FILES.cover]: joined(RESULT_FILES.cover),
    [RESULT_FILES.certificate]: joined(RESULT_FILES.certificate),
    [RESULT_FILES.report]: renderReport(about),
    ...Object.fromEntries(parts.filter(([name]) => isTableName(name))),
  };
  const tables = run.tables ? ANSWER_TABLES.map((table) => `${table}/`) : [];
  return { companions, summary: () => cloudSummary(summary, tables, provenance) };
}
