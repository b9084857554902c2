// What a table's columns say for the rules: how often each set may be chosen, its capacity, its group, and where it
// lies.
import { badOption } from '../../../base/errors.ts';
import { guess } from '../../../base/notes.ts';
import { listed, option, phrase } from '../../../base/phrase.ts';
import type { Instance, Points } from '../../../model/instance.ts';
import { nameOf } from '../../../model/names.ts';
import { type Group, parseRange, withRules } from '../../../model/rules.ts';
import { columnWith } from '../../../model/schema.ts';
import { quote } from '../../faults.ts';
import type { Entities } from './entities.ts';
import type { FactName } from './facts.ts';
import type { Table } from './table.ts';

const MAX_NAMED = 5;

/** For each id of a second table, its index in the instance, or -1. In the input itself the two are the same. */
type Indexes = Int32Array | undefined;

/** One for each of the instance's `count` ids: NaN where the table has none. */
function numbersOf(entities: Entities, name: FactName, count: number, indexes: Indexes): Float64Array {
  const numbers = new Float64Array(count).fill(Number.NaN);
  const fact = entities.known(name);
  for (let entry = 0; fact && entry < entities.size; entry++) {
    const index = indexes?.[entry] ?? entry;
    if (index >= 0) numbers[index] = fact.of(entry);
  }
  return numbers;
}

/** Undefined if no columns beside the ids say where these lie. */
export function pointsOf(
  { schema, sets, elements }: Table,
  of: 'set' | 'element',
  count: number,
  indexes?: Int32Array,
): Points | undefined {
  const x = schema.columns.find((column) => column.of === of && (column.role === 'x' || column.role === 'longitude'));
  if (!x) return undefined;
  const isGeographic = x.role === 'longitude';
  const names = isGeographic ? (['longitude', 'latitude'] as const) : (['x', 'y'] as const);
  const axes = names.map((name) => numbersOf(of === 'set' ? sets : elements, name, count, indexes));
  return { isGeographic, unit: x.numbers?.unit, xy: new Float64Array(2 * count).map((_, at) => axes[at & 1][at >> 1]) };
}

function groupsOf({ sets, options }: Table, groupOf: Float64Array): Group[] {
  const range = parseRange(options.perGroup);
  if (!range)
    throw badOption(
      phrase`${option('groupColumn')} needs ${option('perGroup', 'MIN..MAX')}: how many of each group are chosen`,
    );
  const labels = sets.known('group')?.labels ?? [];
  const members = labels.map((): number[] => []);
  for (const [set, group] of groupOf.entries()) members[group]?.push(set);
  return labels.map((name, group) => ({ name, sets: Int32Array.from(members[group]), ...range }));
}

function noteLackOfCapacities({ options, notes }: Table, { setNames }: Instance, capacities: Float64Array): void {
  const lacking = [...capacities.keys()].filter((set) => Number.isNaN(capacities[set]));
  if (lacking.length === 0 || options.capacity !== undefined) return;
  const ids = listed(
    lacking.slice(0, MAX_NAMED).map((set) => quote(nameOf(setNames, set))),
    lacking.length,
  );
  notes.add(
    guess(
      'no-capacity',
      phrase`No capacity is given for ${ids}, so there is no limit; ${option('capacity', 'N')} gives one.`,
    ),
  );
}

/** The instance with all that the table says of its sets for the rules. It adds to the table's notes. */
export function withSetColumns(instance: Instance, table: Table, indexes?: Int32Array): Instance {
  const [most, capacities, groupOf] = (['most', 'capacity', 'group'] as const).map(
    (role) =>
      (columnWith(table.schema, role) || table.sets.known(role)) &&
      numbersOf(table.sets, role, instance.setCount, indexes),
  );
  if (capacities) noteLackOfCapacities(table, instance, capacities);
  const setPoints = pointsOf(table, 'set', instance.setCount, indexes);
  return withRules(setPoints ? { ...instance, setPoints } : instance, {
    ...(most && { most }),
    ...(capacities && { capacities }),
    ...(groupOf && { groups: groupsOf(table, groupOf) }),
  });
}
