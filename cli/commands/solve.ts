import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { badOption } from '../../core/base/errors.ts';
import { noteTexts } from '../../core/base/notes.ts';
import type { Instance } from '../../core/model/instance.ts';
import type { Earlier } from '../../core/model/start.ts';
import type { SolveSettings } from '../../core/options.ts';
import { certificateFile, coverFile, coverPiece, RESULT_FILES, summaryFile } from '../../core/result/files.ts';
import { idChunks } from '../../core/result/id-writer.ts';
import { checkTables, type TableFormat, tableFiles } from '../../core/result/tables/names.ts';
import { type Outcome, solveInstance } from '../../core/solve.ts';
import { printable, sizeInWords } from '../../report/words.ts';
import { tablesAsked, withCover } from '../answer.ts';
import { solveSettings } from '../flags.ts';
import { type CommonFlags, inputName, inputPaths, withInstance } from '../input.ts';
import { abortOnInterrupt } from '../interrupt.ts';
import { checkFolder, type Files, writeFolder } from '../output.ts';
import { readOptions, recordOf } from '../read-options.ts';
import { noteText, summaryText } from '../summary.ts';
import { settleFolder } from '../swap.ts';
import { colours, ID_LINE, print, say } from '../terminal.ts';

/** About what it takes to hand over a result and exit. */
const WRITING_SECONDS = { always: 0.03, perSet: 4e-8, folder: 0.03, folderPerElement: 1.2e-8, tablePerElement: 5e-6 };

/** The time limit is for the whole process, so the solve gets what writing will leave of it. */
function leavingTimeToWrite(
  settings: SolveSettings,
  { setCount, elementCount }: Instance,
  toFolder: boolean,
  tableFormats: number,
): SolveSettings {
  if (settings.timeLimit === undefined) return settings;
  const { always, perSet, folder, folderPerElement, tablePerElement } = WRITING_SECONDS;
  const forFolder = toFolder ? folder + (folderPerElement + tableFormats * tablePerElement) * elementCount : 0;
  return { ...settings, timeLimit: Math.max(0, settings.timeLimit - always - perSet * setCount - forFolder) };
}

/** Returns the names of the files. */
async function writeResult(
  folder: string,
  file: string,
  instance: Instance,
  outcome: Outcome,
  formats?: readonly TableFormat[],
): Promise<string[]> {
  const [{ reportData }, { renderReport }] = await Promise.all([
    import('../../report/data.ts'),
    import('../../report/render.ts'),
  ]);
  const data = reportData(instance, outcome, basename(inputName(file)));
  const files: Files = {
    [RESULT_FILES.cover]: coverFile(coverPiece(instance.setNames, outcome.times ?? outcome.chosen)),
    [RESULT_FILES.certificate]: certificateFile(outcome.dual),
    [RESULT_FILES.proof]: outcome.proof && [outcome.proof],
    [RESULT_FILES.report]: renderReport(data, { input: file === '-' ? undefined : file, folder }),
    ...(formats && (await import('../../core/result/tables/whole.ts')).tablesOf(instance, outcome, formats)),
    [RESULT_FILES.summary]: summaryFile(outcome.summary),
  };
  await writeFolder(folder, files);
  return Object.keys(files).filter((name) => files[name] !== undefined);
}

/** A job may start from the folder that it writes, which its first run does not have. */
async function readStart({ start, out, job }: CommonFlags, encoding?: string): Promise<Earlier | undefined> {
  if (typeof start !== 'string') return undefined;
  await settleFolder(start);
  const isOwn = start === job?.start && out !== undefined && resolve(start) === resolve(out);
  if (isOwn && !existsSync(join(start, RESULT_FILES.cover))) return undefined;
  return (await import('../../core/result/earlier.ts')).readEarlierAt(start, encoding);
}

function saySummary(file: string, { format, problem }: Instance, { summary }: Outcome, written?: string): void {
  const input = `${printable(inputName(file))} (${format}, ${problem.replaceAll('-', ' ')})`;
  const seconds = (performance.now() / 1000).toFixed(2);
  say(colours.dim(`${input}: ${sizeInWords(summary.instance)}; ${seconds} s`));
  if (summary.reading) say(colours.dim(printable(summary.reading)));
  if (written) say(colours.dim(written));
  say(summaryText(summary));
}

export async function solve(file: string, flags: CommonFlags): Promise<void> {
  const { out, json, quiet } = flags;
  const settings = solveSettings(flags);
  const options = await readOptions(flags);
  const start = await readStart(flags, options.encoding);
  const asked = tablesAsked(flags);
  if (flags.tables !== undefined && out === undefined)
    throw badOption('--tables needs --out, the folder to write them to');
  const formats = out === undefined ? undefined : asked;
  const tables = formats && tableFiles(formats);
  if (out !== undefined) checkFolder(out, [...Object.values(RESULT_FILES), ...(tables ?? [])], inputPaths(file, flags));

  const { instance, outcome } = await withInstance(file, options, flags, async (instance, { pool, display }) => {
    checkTables(formats, instance.map !== undefined);
    for (const note of noteTexts(instance.notes)) display.note(noteText(note));
    const signal = abortOnInterrupt(() => {
      if (!quiet) display.note('Stopping with the best cover so far. Ctrl-C again quits without it.');
    });
    const outcome = await solveInstance(
      instance,
      leavingTimeToWrite(settings, instance, out !== undefined, formats?.length ?? 0),
      {
        pool,
        signal,
        start,
        startedAt: performance.timeOrigin,
        onProgress: (progress) => display.show(progress),
      },
    );
    for (const note of outcome.summary.notes?.slice(instance.notes?.length) ?? []) display.note(noteText(note));
    return { instance, outcome };
  });

  const summary = { ...outcome.summary, tables, ...recordOf(options, file) };
  const written =
    out === undefined ? undefined : await writeResult(out, file, instance, { ...outcome, summary }, formats);
  const listed = flags.complement ? outcome.chosen.map((bit) => 1 - bit) : (outcome.times ?? outcome.chosen);
  const cover = coverFile(coverPiece(instance.setNames, outcome.times ?? outcome.chosen));
  if (json) await print(flags.ids ? withCover(summaryFile(summary), cover) : summaryFile(summary));
  else if (out === undefined || flags.complement || flags.ids)
    await print(idChunks(instance.setNames, listed, ID_LINE));
  if (flags.stats) (await import('../stats.ts')).sayStats(outcome.stats);
  if (!quiet)
    saySummary(file, instance, outcome, written && `Wrote ${written.join(', ')} to ${printable(out as string)}`);
}
