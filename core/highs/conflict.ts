// Why no choice keeps the rules: a few rows that cannot all hold, found by leaving out the others while that is so.
import type { Highs } from 'highs';
import { compile } from '../rules/compile.ts';
import type { IntegerProgram } from '../rules/program.ts';
import { type RuledInstance, setInWords } from '../rules/ruled.ts';
import { usefulTimes } from '../rules/times.ts';
import { MIP } from '../tuning.ts';
import { movableColumns } from './pricing.ts';
import { type Limits, Search } from './search.ts';

/** One thing that the user asked for, and how it narrows the program. */
interface Condition {
  readonly text: string;
  impose(program: IntegerProgram): void;
}

/** The program with no objective and none of the conditions, and those. */
function conditionsOf(instance: RuledInstance): { loose: IntegerProgram; conditions: Condition[] } {
  const { program, builder } = compile(instance);
  const { cost, lower, upper, least, most } = program;
  const loose = {
    ...program,
    cost: cost.map(() => 0),
    lower: lower.map(() => 0),
    upper: upper.slice(),
    least: least.slice(),
    most: most.slice(),
  };
  loose.upper.set(usefulTimes(instance));
  const conditions: Condition[] = [];
  for (let row = 0; row < least.length; row++) {
    const text = builder.describeRow(row);
    if (text === undefined) continue;
    loose.least[row] = Number.NEGATIVE_INFINITY;
    loose.most[row] = Number.POSITIVE_INFINITY;
    const impose = (narrowed: IntegerProgram): void => {
      narrowed.least[row] = least[row];
      narrowed.most[row] = most[row];
    };
    conditions.push({ text, impose });
  }
  for (const set of instance.required ?? []) {
    conditions.push({
      text: `${setInWords(instance, set)} is required`,
      impose: (narrowed) => narrowed.lower.fill(1, set, set + 1),
    });
  }
  for (const set of instance.forbidden ?? []) {
    conditions.push({
      text: `${setInWords(instance, set)} is forbidden`,
      impose: (narrowed) => narrowed.upper.fill(0, set, set + 1),
    });
  }
  return { loose, conditions };
}

/**
 * Calls `onSmaller` with ever fewer conditions that no choice meets together, beginning with all. It leaves out halves,
 * then quarters, and at last single ones. If its work lasts, none of those that remain can be left out.
 */
export function narrowConflict(
  highs: Highs,
  instance: RuledInstance,
  limits: Limits,
  onSmaller: (texts: string[]) => void,
): void {
  const { loose, conditions } = conditionsOf(instance);
  let work = limits.work;
  const isInfeasible = (some: readonly Condition[]): boolean => {
    const { lower, upper, least, most } = loose;
    const program = { ...loose, lower: lower.slice(), upper: upper.slice(), least: least.slice(), most: most.slice() };
    for (const { impose } of some) impose(program);
    const search = new Search(
      highs,
      program,
      { ...limits, work: Math.min(work, MIP.conflictShare * limits.work), enough: 0 },
      { settle: (values) => values },
    );
    const isComplete = search.solve(movableColumns(search.program), program.lower, {});
    work -= search.spent;
    return isComplete && !search.best;
  };
  // The rules' own rows come last, and say most to a reader.
  const tell = (some: readonly Condition[]): void => onSmaller(some.map(({ text }) => text).reverse());
  let kept = conditions;
  tell(kept);
  for (
    let chunk = Math.ceil(kept.length / 2);
    chunk >= 1;
    chunk = chunk === 1 ? 0 : Math.ceil(Math.min(chunk, kept.length) / 2)
  ) {
    for (let from = 0; from < kept.length && work > 0; ) {
      const rest = kept.toSpliced(from, chunk);
      if (!isInfeasible(rest)) from += chunk;
      else {
        kept = rest;
        tell(kept);
      }
    }
  }
}
