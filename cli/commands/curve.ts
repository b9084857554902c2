import { basename } from 'node:path';
import * as z from 'zod/mini';
import { positionsOf } from '../../core/base/arrays.ts';
import { badOption } from '../../core/base/errors.ts';
import { noteTexts } from '../../core/base/notes.ts';
import { type Curve, traceCurve } from '../../core/curve.ts';
import { nameOf } from '../../core/model/names.ts';
import { MAX_WEIGHT } from '../../core/model/set-system.ts';
import { whole } from '../../core/options.ts';
import { RESULT_FILES } from '../../core/result/files.ts';
import { printable } from '../../report/words.ts';
import { parseFlags, solveSettings } from '../flags.ts';
import { type CommonFlags, inputName, inputPaths, withInstance } from '../input.ts';
import { abortOnInterrupt } from '../interrupt.ts';
import { checkFolder, writeFolder } from '../output.ts';
import { readOptions, recordOf } from '../read-options.ts';
import { noteText } from '../summary.ts';
import { print, say } from '../terminal.ts';

const curveOptionsSchema = z.strictObject({ points: z._default(whole(1, 1000), 20) });
const CURVE_FILE = 'curve.csv';
const COLUMNS = ['budget', 'weight', 'sets', 'elements', 'value', 'share', 'upperBound', 'status'] as const;

function asCsv({ points, totalValue, wholeValue }: Curve): string {
  const shareOf = (value: number, total = 0): number => (total > 0 ? value / total : 1);
  const columns = wholeValue === undefined ? COLUMNS : ([...COLUMNS, 'shareOfWhole'] as const);
  const rows = points.map((point) => ({
    ...point,
    share: shareOf(point.value, totalValue),
    shareOfWhole: shareOf(point.value, wholeValue),
  }));
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))]
    .map((cells) => `${cells.join()}\n`)
    .join('');
}

export async function curve(file: string, flags: CommonFlags): Promise<void> {
  const { out } = flags;
  const settings = solveSettings(flags);
  const { timeLimit } = settings;
  const { points } = parseFlags(curveOptionsSchema, flags);
  const deadline = timeLimit === undefined ? undefined : performance.timeOrigin + 1000 * timeLimit;
  const given = await readOptions(flags);
  if (given.cover !== undefined || given.demand !== undefined) {
    throw badOption('curve tries budgets, which cannot be combined with --cover or --demand');
  }
  if (out !== undefined) checkFolder(out, [CURVE_FILE, RESULT_FILES.report], inputPaths(file, flags));
  const covers: string[][] = [];
  // With a budget, the readers take a column such as a population for the values.
  const { instance, traced } = await withInstance(
    file,
    { budget: MAX_WEIGHT, ...given },
    flags,
    async (instance, { pool, display }) => {
      for (const note of noteTexts(instance.notes)) display.note(noteText(note));
      const signal = abortOnInterrupt(() =>
        display.note('Finishing the curve quickly. Ctrl-C again quits without it.'),
      );
      const traced = await traceCurve(instance, {
        points,
        settings,
        pool,
        deadline,
        signal,
        onPoint({ weight }, chosen) {
          display.show({ phase: 'curve', weight });
          if (flags.json) covers.push(Array.from(positionsOf(chosen), (set) => nameOf(instance.setNames, set)));
        },
      });
      return { instance, traced };
    },
  );
  const withCovers = { ...traced, points: traced.points.map((point, index) => ({ ...point, cover: covers[index] })) };
  if (out !== undefined) {
    const { renderCurveReport } = await import('../../report/curve.ts');
    const report = renderCurveReport(instance, traced, basename(inputName(file)), recordOf(given, file).readOptions);
    await writeFolder(out, { [CURVE_FILE]: asCsv(traced), [RESULT_FILES.report]: report });
    if (!flags.quiet) say(`Wrote ${CURVE_FILE}, ${RESULT_FILES.report} to ${printable(out)}`);
  }
  if (flags.json) await print(`${JSON.stringify(withCovers)}\n`);
  else if (out === undefined) await print(asCsv(traced));
}
