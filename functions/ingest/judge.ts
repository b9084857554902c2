// Once all the tables are read, the first shard does what `readInstance` does last: it looks for options that played no
// part, and holds the notes to the option `strict`.
import { unusedOptionNotes } from '../../core/formats/amend/unused-options.ts';
import { isFolder } from '../../core/formats/input/stored.ts';
import type { SplitPlan } from '../../core/formats/split.ts';
import { refuseGuesses } from '../../core/formats/strict.ts';
import type { Run } from '../run/state.ts';
import type { ShardTask } from '../shard/task.ts';
import type { Inputs } from '../upload/input.ts';
import { keepAccount, storedAccount } from './kept.ts';

export async function judgeNotes({ partition, stored }: ShardTask, run: Run, { input, read }: Inputs): Promise<void> {
  if (partition.index > 0) return;
  const account = await storedAccount(stored);
  const { format, problem } = run.labelled ?? (run.split as SplitPlan);
  const schemas = account.tables?.schemas ?? {};
  const unused = unusedOptionNotes({ format, problem, schemas, isFolder: isFolder(input) }, read);
  const notes = [...(read.notes ?? []), ...unused, ...(run.split?.notes ?? []), ...(account.notes ?? [])];
  refuseGuesses(notes, read, account.tables !== undefined && read.schemas === undefined);
  await keepAccount(stored, { ...account, notes });
}
