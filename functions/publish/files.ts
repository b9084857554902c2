import type { Instance } from '../../core/model/instance.ts';
import { certificateFile, coverFile, coverPiece, RESULT_FILES, summaryFile } from '../../core/result/files.ts';
import type { ResultSummary } from '../../core/result/summary.ts';
import { tablesOf } from '../../core/result/tables/whole.ts';
import type { Outcome } from '../../core/solve.ts';
import { reportData } from '../../report/data.ts';
import { renderReport } from '../../report/render.ts';
import { type Bill, secondsSince } from '../bill.ts';
import type { Cursor } from '../run/cursor.ts';
import type { fallBacksOf } from '../run/fall-backs.ts';
import type { Job } from '../run/state.ts';
import type { UploadOptions } from '../upload/options.ts';
import type { ResultFiles } from './commit.ts';

/** What a cloud result says besides the solver's summary. */
export interface Provenance extends Pick<UploadOptions, 'read' | 'tables'> {
  readonly job: Job;
  readonly prefix: string;
  /** What went otherwise than planned in a sharded run. */
  readonly course?: ReturnType<typeof fallBacksOf> & Pick<Cursor, 'cutShort'>;
  /** Asked last of all, so that it counts the other files' requests. */
  readonly bill: () => Bill;
}

/** With the options that the input was read by, `snc-cover verify` needs no flags. `tables` are files or folders. */
export function cloudSummary(
  summary: ResultSummary,
  tables: readonly string[],
  { read, job, prefix, course, bill }: Provenance,
): string {
  const { name: _name, notes: _notes, schema: _schema, ...given } = read;
  const { key, upload, execution } = job;
  const early = course?.cutShort && `The solve ended early, with the best answer that it had: ${course.cutShort}.`;
  return summaryFile({
    ...summary,
    ...(early && { notes: [...(summary.notes ?? []), early] }),
    tables: tables.length > 0 ? tables : undefined,
    readOptions: Object.keys(given).length > 0 ? given : undefined,
    cloud: { key: prefix + key, upload, execution, seconds: secondsSince(job), ...bill(), ...course },
  });
}

/** The files of an outcome that is in memory with its instance. */
export function filesOf(instance: Instance, outcome: Outcome, provenance: Provenance): ResultFiles {
  const tables = provenance.tables ? tablesOf(instance, outcome, provenance.tables) : {};
  const companions = {
    [RESULT_FILES.cover]: coverFile(coverPiece(instance.setNames, outcome.times ?? outcome.chosen)),
    [RESULT_FILES.certificate]: certificateFile(outcome.dual),
    [RESULT_FILES.report]: renderReport(reportData(instance, outcome, provenance.read.name)),
    ...(outcome.proof && { [RESULT_FILES.proof]: [outcome.proof] }),
    ...tables,
  };
  return { companions, summary: () => cloudSummary(outcome.summary, Object.keys(tables), provenance) };
}
