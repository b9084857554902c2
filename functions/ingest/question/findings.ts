// The elements that a note or an error must name. Each shard sends its first few to the first shard, which words them.
import { MAX_NAMED_ELEMENTS } from '../../../core/base/errors.ts';
import type { Outbox } from '../../../core/engine/mail.ts';
import { sectionsOf, sendToFirst, valuesIn } from '../../../core/engine/sections.ts';
import {
  cappedNote,
  countUnheld,
  joinNamed,
  type Named,
  nameMarked,
  REMEDY,
  skippedNote,
} from '../../../core/formats/amend/shortfalls.ts';
import { type Frame, refuseOutOfReach } from '../../../core/model/frame.ts';
import type { Names } from '../../../core/model/names.ts';
import { notesOnQuestion } from '../../../core/model/question-notes.ts';
import { FATE } from '../../../core/model/sift.ts';
import type { Running } from '../../run/state.ts';
import type { Kept } from '../../shard/partitions.ts';
import type { ShardTask } from '../../shard/task.ts';
import { addToAccount } from '../kept.ts';
import { ownNames } from '../names.ts';
import { namesOf, universeOf } from './ids.ts';
import type { Sifting } from './planner.ts';

export interface QuestionTask extends ShardTask {
  readonly running: Running;
  readonly sifting: Sifting;
}

interface Findings extends Record<'skipped' | 'capped' | 'outOfReach', Named> {
  readonly unheld: number;
}

/** The ids of the elements that a partition owned when they were sifted. */
export async function siftedNames(running: Running, { unknown }: Sifting, kept: Kept): Promise<Names> {
  const { read } = running.run;
  if (!read.universe) return ownNames(running, 'element', kept);
  const { firstElement, elementCount } = kept.partition;
  return namesOf(universeOf(read, unknown).slice(firstElement, firstElement + elementCount));
}

type Sifted = Readonly<Record<'remedy' | 'fate', Uint8Array> & Record<'holders' | 'kept', Int32Array>>;

export async function reportFindings(task: QuestionTask, sifted: Sifted, outbox: Outbox): Promise<void> {
  const { remedy, holders, kept, fate } = sifted;
  if (!fate.includes(FATE.outOfReach) && remedy.every((own) => own === REMEDY.none)) return;
  const names = await siftedNames(task.running, task.sifting, task);
  const fates = new Uint8Array(remedy.length);
  kept.forEach((element, i) => {
    fates[element] = fate[i];
  });
  const findings: Findings = {
    skipped: nameMarked(remedy, REMEDY.skipped, names),
    capped: nameMarked(remedy, REMEDY.capped, names),
    outOfReach: nameMarked(fates, FATE.outOfReach, names),
    unheld: countUnheld(holders, remedy),
  };
  sendToFirst(outbox, findings);
}

/** Throws if the question has no answer. The notes are in the order in which one reader of the whole would make them. */
export async function wordFindings({ sifting, partition, stored, collectMail }: QuestionTask): Promise<void> {
  const inbox = await collectMail(0);
  if (partition.index > 0) return;
  const all = valuesIn<Findings>(sectionsOf(inbox)());
  const [skipped, capped, outOfReach] = (['skipped', 'capped', 'outOfReach'] as const).map((kind) =>
    joinNamed(all.map((findings) => findings[kind])),
  );
  const { unknown, survey } = sifting;
  const frame = sifting.frame as Frame;
  refuseOutOfReach(frame, outOfReach.count, () => [...outOfReach.elements]);
  const hasDemands = survey.max.hasDemands === 1;
  const lacking = { count: unknown.length, elements: unknown.slice(0, MAX_NAMED_ELEMENTS) };
  const unheld = all.reduce((sum, findings) => sum + findings.unheld, 0);
  const lightest = partition.layout.sets > 0 ? survey.min.lightestWeight : undefined;
  const notes = [
    ...(lacking.count > 0 ? [skippedNote(lacking, hasDemands)] : []),
    ...(capped.count > 0 ? [cappedNote(capped, unheld)] : []),
    ...(skipped.count > 0 ? [skippedNote(skipped, hasDemands)] : []),
    ...notesOnQuestion(frame.asked, survey.max.hasValues === 1, lightest),
  ];
  await addToAccount(stored, { notes });
}
