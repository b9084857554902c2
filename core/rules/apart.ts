// `--apart`: of two sites that are too near, at most one is chosen. The reader has found those pairs.
import { nameOf } from '../model/names.ts';
import type { RowKind } from './builder.ts';
import { faults, type Rule } from './rule.ts';
import { setInWords } from './ruled.ts';
import { columnForAtLeast } from './times.ts';

export const apartRule: Rule = {
  addRows(builder) {
    const { instance } = builder;
    const { apart = new Int32Array(0) } = instance.rules;
    const isChosen = new Map([...new Set(apart)].map((set) => [set, columnForAtLeast(builder, set, 1)]));
    const kind: RowKind = {
      name: 'apart',
      describe: (i) =>
        `${setInWords(instance, apart[2 * i])} and ${setInWords(instance, apart[2 * i + 1])} are too near`,
    };
    for (let i = 0; 2 * i < apart.length; i++) {
      for (const set of apart.subarray(2 * i, 2 * i + 2)) builder.addTerm(isChosen.get(set) as number);
      builder.endRow(kind, i, { most: 1 });
    }
  },

  check({ instance: { setNames, rules }, selection: { times } }) {
    const { apart = new Int32Array(0) } = rules;
    return faults(
      'chosen sites are too near each other',
      apart.length / 2,
      (i) => times[apart[2 * i]] > 0 && times[apart[2 * i + 1]] > 0,
      (i) => `${nameOf(setNames, apart[2 * i])} – ${nameOf(setNames, apart[2 * i + 1])}`,
    );
  },
};
