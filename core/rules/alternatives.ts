// `--alternatives`: each choice lacks some set of every earlier one. One that held them all would be no better, so the
// sets that it added would be needless.
import type { RowKind } from './builder.ts';
import type { Rule } from './rule.ts';
import { columnForAtLeast } from './times.ts';

/** Whether a choice has each set at least as many times as another. */
export const holdsAllOf = (times: Float64Array, other: Float64Array): boolean =>
  other.every((count, set) => times[set] >= count);

export const alternativesRule: Rule = {
  addRows(builder, { excluded = [] }) {
    const kind: RowKind = { name: 'differs' };
    for (const [index, times] of excluded.entries()) {
      const sets = [...times.keys()].filter((set) => times[set] > 0);
      const columns = sets.map((set) => columnForAtLeast(builder, set, times[set]));
      for (const column of columns) builder.addTerm(column);
      builder.endRow(kind, index, { most: columns.length - 1 });
    }
  },

  // It is about several choices. `core/verify/rules/` compares those.
  check: () => [],
};
