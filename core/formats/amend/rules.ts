// The options that add rules to an instance of any format, and what a set of rules must have to make sense.
import { sharedFloats } from '../../base/arrays.ts';
import { badOption } from '../../base/errors.ts';
import { remark } from '../../base/notes.ts';
import { option, type Phrase, phrase } from '../../base/phrase.ts';
import { isWholeDemand, parseShare } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { checkRuledSize, hasCapacities, type Rules, withRules } from '../../model/rules.ts';
import { columnWith } from '../../model/schema.ts';
import type { ReadOptions } from '../options.ts';
import { withConstraints } from '../restrict.ts';
import { withApart } from '../sites/apart.ts';
import { distancesOn } from '../sites/nearby.ts';

const NO_AMOUNTS = remark(
  'no-amounts',
  phrase`There are no amounts, so ${option('target')} is a share of the sets that hold each element; ${option('amountColumn')} gives amounts.`,
);

/** Coordinates give each pair a distance, where no table does. */
function withDistances(instance: Instance, minimize: string): Instance {
  const { distance, map, system } = instance;
  if (distance) return instance;
  if (!map || !system) {
    throw badOption(
      phrase`found ${option('minimize', minimize)}, expected it only with a table of distances or of coordinates`,
    );
  }
  const between = distancesOn(map);
  const measured = sharedFloats(instance.pairCount);
  for (let place = 0; place < instance.elementCount; place++) {
    for (let pair = system.elementStart[place]; pair < system.elementStart[place + 1]; pair++) {
      measured[pair] = between(system.elementSets[pair], place);
    }
  }
  return { ...instance, distance: measured };
}

/** An option replaces what the input says under the same name. */
export function withRuleOptions(stated: Instance, options: ReadOptions): Instance {
  const { exact, repeat, capacity, minimize, alternatives, apart } = options;
  if (
    options.perGroup !== undefined &&
    !Object.values(stated.tables?.schemas ?? {}).some((schema) => columnWith(schema, 'group'))
  ) {
    throw badOption(phrase`${option('perGroup')} needs ${option('groupColumn')}: the column of each set's group`);
  }
  const target = parseShare(options.target);
  const given = Object.entries({ exact, repeat, target, capacity, minimize, alternatives }).filter(
    ([, value]) => value !== undefined,
  );
  let instance = withRules(stated, Object.fromEntries(given));
  if (target !== undefined) instance = withRules({ ...instance, demand: undefined }, { need: undefined });
  if (instance.rules) checkRuledSize(instance.pairCount, instance.rules);
  if (minimize) instance = withDistances(instance, minimize);
  return apart === undefined ? instance : withApart(instance, apart);
}

/** The rows of an LP file that is no cover are not elements that could be left out, or assigned. */
function unfitForRows({ budget, share }: Instance, rules: Rules): Phrase | undefined {
  if (budget !== undefined) return option('budget');
  if (share !== undefined) return option('cover');
  if (hasCapacities(rules)) return option('capacity');
  if (rules.target !== undefined) return option('target');
  return rules.exact ? option('exact') : undefined;
}

/** Refuses rules that lack something, once all of them are there. A set that may be chosen 0 times is forbidden. */
export function settleRules(instance: Instance): Instance {
  const { rules, budget, notes = [] } = instance;
  if (!rules) return instance;
  checkRuledSize(instance.pairCount, rules);
  const fraction = rules.amount ? undefined : rules.need?.find((demand) => !isWholeDemand(demand));
  if (fraction !== undefined) {
    throw badOption(
      phrase`found a demand of ${fraction}, expected a whole number of sets, or amounts: see ${option('amountColumn')}`,
    );
  }
  if (rules.minimize === 'radius' && budget === undefined) {
    throw badOption(
      phrase`${option('minimize', 'radius')} needs ${option('budget', 'B')}: the most that the chosen sites may weigh`,
    );
  }
  const unfit = rules.ceiling && unfitForRows(instance, rules);
  if (unfit) throw badOption(phrase`found ${unfit}, expected none for a program with upper limits: state it as a row`);
  const never = [...(rules.most ?? []).keys()].filter((set) => rules.most?.[set] === 0);
  const lacksAmounts = rules.target !== undefined && !rules.amount && !notes.includes(NO_AMOUNTS);
  return withConstraints(lacksAmounts ? { ...instance, notes: [...notes, NO_AMOUNTS] } : instance, [], never);
}
