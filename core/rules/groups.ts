// `--group-column` and `--per-group`: how many of each group are chosen. A set counts each time that it is.
import { quote } from '../formats/faults.ts';
import type { Group } from '../model/rules.ts';
import type { RowKind } from './builder.ts';
import { faults, type Rule } from './rule.ts';
import { rangeInWords } from './ruled.ts';

export const groupsRule: Rule = {
  addRows(builder) {
    const { groups = [] } = builder.instance.rules;
    const describe = ({ name, atLeast, atMost }: Group): string =>
      `group ${quote(name)} needs ${rangeInWords(atLeast, atMost)} chosen`;
    const kind: RowKind = { name: 'group', describe: (index) => describe(groups[index]) };
    for (const [index, { sets, atLeast, atMost }] of groups.entries()) {
      for (const set of sets) builder.addTerm(set);
      builder.endRow(kind, index, { least: atLeast, most: atMost });
    }
  },

  check({ instance, selection: { times } }) {
    const { groups = [] } = instance.rules;
    const counts = groups.map(({ sets }) => sets.reduce((count, set) => count + times[set], 0));
    const nameOf = (index: number): string => groups[index].name;
    return [
      ...faults('groups have too few chosen sets', groups.length, (i) => counts[i] < groups[i].atLeast, nameOf),
      ...faults('groups have too many chosen sets', groups.length, (i) => counts[i] > groups[i].atMost, nameOf),
    ];
  },
};
