// The result of an instance that no Lambda holds: one partition's share at a time.

import { MAX_NAMED_ELEMENTS, NoCoverError } from '../../core/base/errors.ts';
import { columnsOf, nounOf } from '../../core/formats/tables/describe.ts';
import type { Instance } from '../../core/model/instance.ts';
import { nameOf } from '../../core/model/names.ts';
import { certificateFile, coverFile, coverPiece } from '../../core/result/files.ts';
import type { Circumstances, ResultSummary } from '../../core/result/summary.ts';
import type { Plan } from '../../core/stages/stage.ts';
import type { History } from '../../core/steps/progress.ts';
import { type ChosenSet, type CostlyElement, LISTED_ELEMENTS, LISTED_SETS } from '../../report/data.ts';
import { largest } from '../../report/largest.ts';
import { renderReport } from '../../report/render.ts';
import type { Environment } from '../environment.ts';
import { storedAccount } from '../ingest/labels/kept.ts';
import { ownNames } from '../ingest/names.ts';
import { instanceOf } from '../ingest/question/planner.ts';
import type { Run, Running } from '../run/state.ts';
import { eachPartition, keptPartition } from '../shard/partitions.ts';
import type { ResultFiles } from './commit.ts';
import { cloudSummary, type Provenance } from './files.ts';
import { certificatePieces, chosenPieces } from './lifted.ts';

/** What a summary says of the input: its size, how it was read, and what that assumed or left out. */
export async function streamedInput(
  env: Environment,
  running: Running,
): Promise<Pick<Circumstances, 'instance' | 'parts' | 'notes' | 'tables'>> {
  const { sifting, plan } = running.round.cursor;
  const {
    request: { elements, sets },
    paper,
  } = plan as Plan;
  const { notes = [], tables } = await storedAccount(keptPartition(env, running, 0).stored);
  return {
    ...(sifting ? instanceOf(sifting, sets) : { instance: { elements, sets, pairs: paper?.pairs ?? 0 } }),
    notes: [...(running.run.split?.notes ?? []), ...notes],
    tables,
  };
}

/** The problem in the user's words, and how a table's columns were read. */
function wordsOf({ split, labelled }: Run): Pick<Instance, 'columns' | 'nouns'> & Partial<Pick<Instance, 'problem'>> {
  const { problem } = labelled ?? split ?? {};
  const table = labelled?.table;
  if (!table) return { problem };
  return {
    problem,
    columns: columnsOf(table),
    nouns: { set: nounOf(table, 'set'), element: nounOf(table, 'element') },
  };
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

/** The report's tables fill while the cover and the certificate stream past. */
export function streamedFiles(
  env: Environment,
  running: Running,
  { summary, history }: { readonly summary: ResultSummary; readonly history: History },
  provenance: Provenance,
): ResultFiles {
  const chosenSets: ChosenSet[] = [];
  const costlyElements: CostlyElement[] = [];

  async function* coverPieces(): AsyncGenerator<Uint8Array> {
    for await (const { chosen, weight, setStart, ...kept } of chosenPieces(env, running)) {
      const names = await ownNames(running, 'set', kept);
      for (const set of largest(weight, LISTED_SETS, chosen)) {
        chosenSets.push({ id: nameOf(names, set), weight: weight[set], size: setStart[set + 1] - setStart[set] });
      }
      yield* coverPiece(names, chosen);
    }
  }

  async function* certificate(): AsyncGenerator<Uint8Array> {
    for await (const { dual, idOf } of certificatePieces(env, running, summary.multiplier)) {
      for (const element of largest(dual, LISTED_ELEMENTS)) {
        if (dual[element] > 0) costlyElements.push({ id: idOf(element), price: dual[element] });
      }
      yield* certificateFile(dual);
    }
  }

  const about = { summary, history, name: provenance.read.name, ...wordsOf(running.run) };
  return {
    cover: () => coverFile(coverPieces()),
    certificate,
    report: () => renderReport({ ...about, chosenSets, costlyElements }),
    summary: () => cloudSummary(summary, provenance),
  };
}
