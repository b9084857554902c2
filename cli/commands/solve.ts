import { basename } from 'node:path';
import { noteTexts } from '../../core/base/notes.ts';
import type { Instance } from '../../core/model/instance.ts';
import type { SolveSettings } from '../../core/options.ts';
import { certificateFile, coverFile, coverPiece, RESULT_FILES, summaryFile } from '../../core/result/files.ts';
import { idChunks } from '../../core/result/id-writer.ts';
import { type Outcome, solveInstance } from '../../core/solve.ts';
import { printable, sizeInWords } from '../../report/words.ts';
import { solveSettings } from '../flags.ts';
import { type CommonFlags, inputName, inputPaths, withInstance } from '../input.ts';
import { abortOnInterrupt } from '../interrupt.ts';
import { checkFolder, writeFolder } from '../output.ts';
import { readOptions, recordOf } from '../read-options.ts';
import { noteText, summaryText } from '../summary.ts';
import { colours, ID_LINE, print, say } from '../terminal.ts';

/** About what it takes to hand over a result and exit. */
const WRITING_SECONDS = { always: 0.03, perSet: 4e-8, folder: 0.03, folderPerElement: 1.2e-8 };

/** The time limit is for the whole process, so the solve gets what writing will leave of it. */
function leavingTimeToWrite(
  settings: SolveSettings,
  { setCount, elementCount }: Instance,
  toFolder: boolean,
): SolveSettings {
  if (settings.timeLimit === undefined) return settings;
  const { always, perSet, folder, folderPerElement } = WRITING_SECONDS;
  const forFolder = toFolder ? folder + folderPerElement * elementCount : 0;
  return { ...settings, timeLimit: Math.max(0, settings.timeLimit - always - perSet * setCount - forFolder) };
}

async function writeResult(folder: string, file: string, instance: Instance, outcome: Outcome): Promise<void> {
  const [{ reportData }, { renderReport }] = await Promise.all([
    import('../../report/data.ts'),
    import('../../report/render.ts'),
  ]);
  const data = reportData(instance, outcome, basename(inputName(file)));
  await writeFolder(folder, {
    [RESULT_FILES.cover]: coverFile(coverPiece(instance.setNames, outcome.chosen)),
    [RESULT_FILES.certificate]: certificateFile(outcome.dual),
    [RESULT_FILES.proof]: outcome.proof && [outcome.proof],
    [RESULT_FILES.report]: renderReport(data, { input: file === '-' ? undefined : file, folder }),
    [RESULT_FILES.summary]: summaryFile(outcome.summary),
  });
}

function saySummary(file: string, { format, problem }: Instance, { summary, proof }: Outcome, folder?: string): void {
  const input = `${printable(inputName(file))} (${format}, ${problem.replaceAll('-', ' ')})`;
  const seconds = (performance.now() / 1000).toFixed(2);
  say(colours.dim(`${input}: ${sizeInWords(summary.instance)}; ${seconds} s`));
  if (summary.reading) say(colours.dim(printable(summary.reading)));
  const files = Object.values(RESULT_FILES).filter((name) => proof || name !== RESULT_FILES.proof);
  if (folder) say(colours.dim(`Wrote ${files.join(', ')} to ${printable(folder)}`));
  say(summaryText(summary));
}

export async function solve(file: string, flags: CommonFlags): Promise<void> {
  const { out, json, quiet } = flags;
  const settings = solveSettings(flags);
  const options = await readOptions(flags);
  const start =
    typeof flags.start === 'string'
      ? await (await import('../start.ts')).readStart(flags.start, options.encoding)
      : undefined;
  if (out !== undefined) checkFolder(out, Object.values(RESULT_FILES), inputPaths(file, flags));

  const { instance, outcome } = await withInstance(file, options, flags, async (instance, { pool, display }) => {
    for (const note of noteTexts(instance.notes)) display.note(noteText(note));
    const signal = abortOnInterrupt(() => {
      if (!quiet) display.note('Stopping with the best cover so far. Ctrl-C again quits without it.');
    });
    const outcome = await solveInstance(instance, leavingTimeToWrite(settings, instance, out !== undefined), {
      pool,
      signal,
      start,
      startedAt: performance.timeOrigin,
      onProgress: (progress) => display.show(progress),
    });
    for (const note of outcome.summary.notes?.slice(instance.notes?.length) ?? []) display.note(noteText(note));
    return { instance, outcome };
  });

  const summary = { ...outcome.summary, ...recordOf(options, file) };
  if (out !== undefined) await writeResult(out, file, instance, { ...outcome, summary });
  const listed = flags.complement ? outcome.chosen.map((bit) => 1 - bit) : outcome.chosen;
  if (json) await print(summaryFile(summary));
  else if (out === undefined || flags.complement) await print(idChunks(instance.setNames, listed, ID_LINE));
  if (flags.stats) (await import('../stats.ts')).sayStats(outcome.stats);
  if (!quiet) saySummary(file, instance, outcome, out);
}
