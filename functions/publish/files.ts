import type { ReadOptions } from '../../core/formats/options.ts';
import type { Instance } from '../../core/model/instance.ts';
import { certificateFile, coverFile, coverPiece, summaryFile } from '../../core/result/files.ts';
import type { ResultSummary } from '../../core/result/summary.ts';
import type { Outcome } from '../../core/solve.ts';
import { reportData } from '../../report/data.ts';
import { renderReport } from '../../report/render.ts';
import type { Bill } from '../bill.ts';
import type { ResultFiles } from './commit.ts';

/** What a cloud result says besides the solver's summary. */
export interface Provenance {
  readonly read: ReadOptions;
  /** Asked last of all, so that it counts the other files' requests. */
  readonly bill: () => Bill;
}

/** With the options that the input was read by, `snc-cover verify` needs no flags. */
export function cloudSummary(summary: ResultSummary, { read: { name: _, ...given }, bill }: Provenance): string {
  const readOptions = Object.keys(given).length > 0 ? given : undefined;
  return summaryFile({ ...summary, readOptions, cloud: bill() });
}

/** The files of an outcome that is in memory with its instance. */
export function filesOf(instance: Instance, outcome: Outcome, provenance: Provenance): ResultFiles {
  const report = renderReport(reportData(instance, outcome, provenance.read.name));
  return {
    cover: () => coverFile(coverPiece(instance.setNames, outcome.chosen)),
    certificate: () => certificateFile(outcome.dual),
    proof: outcome.proof && [outcome.proof],
    report: () => report,
    summary: () => cloudSummary(outcome.summary, provenance),
  };
}
