import * as z from 'zod/mini';
import { positionsOf } from '../../core/base/arrays.ts';
import { SncCoverError } from '../../core/base/errors.ts';
import { nameOf } from '../../core/model/names.ts';
import { MAX_WEIGHT } from '../../core/model/set-system.ts';
import { whole } from '../../core/options.ts';
import { type Curve, traceCurve } from '../../core/variants/curve.ts';
import { parseFlags, solveSettings } from '../flags.ts';
import { type CommonFlags, withInstance } from '../input.ts';
import { abortOnInterrupt } from '../interrupt.ts';
import { readOptions } from '../read-options.ts';
import { noteText } from '../summary.ts';
import { print } from '../terminal.ts';

const curveOptionsSchema = z.strictObject({ points: z._default(whole(1, 1000), 20) });
const COLUMNS = ['budget', 'weight', 'sets', 'elements', 'value', 'share', 'upperBound', 'status'] as const;

function asCsv({ points, totalValue }: Curve): string {
  const rows = points.map((point) => ({ ...point, share: totalValue > 0 ? point.value / totalValue : 1 }));
  return [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => row[column]))]
    .map((cells) => `${cells.join()}\n`)
    .join('');
}

export async function curve(file: string, flags: CommonFlags): Promise<void> {
  const { seed, timeLimit } = solveSettings(flags);
  const { points } = parseFlags(curveOptionsSchema, flags);
  const deadline = timeLimit === undefined ? undefined : performance.timeOrigin + 1000 * timeLimit;
  const given = await readOptions(flags);
  if (given.cover !== undefined || given.demand !== undefined) {
    throw new SncCoverError('BAD_OPTION', 'curve tries budgets, which cannot be combined with --cover or --demand');
  }
  const covers: string[][] = [];
  // With a budget, the readers take a column such as a population for the values.
  const traced = await withInstance(file, { budget: MAX_WEIGHT, ...given }, flags, (instance, { display }) => {
    for (const note of instance.notes ?? []) display.note(noteText(note));
    const signal = abortOnInterrupt(() => display.note('Finishing the curve quickly. Ctrl-C again quits without it.'));
    return traceCurve(instance, {
      points,
      seed,
      deadline,
      signal,
      onPoint({ weight }, chosen) {
        display.show({ phase: 'curve', weight });
        if (flags.json) covers.push(Array.from(positionsOf(chosen), (set) => nameOf(instance.setNames, set)));
      },
    });
  });
  const withCovers = { ...traced, points: traced.points.map((point, index) => ({ ...point, cover: covers[index] })) };
  await print(flags.json ? `${JSON.stringify(withCovers)}\n` : asCsv(traced));
}
