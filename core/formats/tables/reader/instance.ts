// The instance that a table's rows add up to.
import { InputError } from '../../../base/errors.ts';
import { guess, type Note } from '../../../base/notes.ts';
import { listed, option, phrase } from '../../../base/phrase.ts';
import { type Goal, withDemands } from '../../../model/goal.ts';
import type { Instance } from '../../../model/instance.ts';
import { withRules } from '../../../model/rules.ts';
import { columnsWith, columnWith, type TableSchema } from '../../../model/schema.ts';
import { buildInstance, type Memberships } from '../../build.ts';
import { quote } from '../../faults.ts';
import { amountsOf, distancesOf } from '../../pair-numbers.ts';
import { unitWeights } from '../../weight-list.ts';
import { quoteColumn } from '../faults.ts';
import { confirmOrIgnore } from '../roles.ts';
import type { Entities } from './entities.ts';
import { pointsOf } from './rules.ts';
import type { Table } from './table.ts';

export const MAX_NAMED = 5;

export const NO_ROWS: Note = guess('no-rows', 'The table has a header and no rows.');
export const NO_WEIGHTS: Note = guess(
  'no-weights',
  phrase`The column of weights is empty, so each set weighs 1; ${option('weights', 'FILE')} gives others, and ${option('weightColumn', 'none')} confirms it.`,
);

const someOf = (entities: Entities, indexes: ArrayLike<number>): string =>
  listed(
    Array.from({ length: Math.min(indexes.length, MAX_NAMED) }, (_, i) => entities.quoted(indexes[i])),
    indexes.length,
  );

/** Sets weigh 1 if none has a weight. If only some have, the option `weights` may give the rest. */
export function weightsOf({ sets, options, schema, notes }: Table): Float64Array {
  const weights = sets.numbers('weight');
  if (options.weights === undefined) {
    if (weights?.missing.length) sets.refuseMissing('weight', weights.missing[0]);
    if (!weights && columnWith(schema, 'weight') && sets.size > 0) notes.add(NO_WEIGHTS);
  }
  return weights?.values ?? unitWeights(sets.size);
}

export const missingNote = (name: string, ids: string): Note =>
  guess(`no-${name}`, `No ${name} is given for ${ids}, so it is 1.`);

/** A demand of 1 throughout counts as none. */
export const goalFrom = (demand?: Float64Array, value?: Float64Array): Goal => ({
  ...(demand?.some((count) => count !== 1) && withDemands({}, demand)),
  ...(value && { value }),
});

/** The elements' demands and values. One that has none has 1, with a note. */
export function goalOf({ elements, notes }: Table): Goal {
  const [demand, value] = (['demand', 'value'] as const).map((name) => {
    const { values, missing = [] } = elements.numbers(name) ?? {};
    if (missing.length > 0) notes.add(missingNote(name, someOf(elements, missing)));
    return values;
  });
  return goalFrom(demand, value);
}

/** Where a header's word made some sets required or forbidden, a note says which. */
export function constraintNotes(schema: TableSchema, role: 'required' | 'forbidden', ids: string): Note[] {
  const column = columnsWith(schema, role).find(({ reason }) => reason !== 'flag');
  if (!column) return [];
  const name = quoteColumn(column);
  const ways = confirmOrIgnore(name, role, 'leaves it out');
  return [guess(role, phrase`The column ${name} makes these sets ${role}: ${ids}; ${ways}.`)];
}

export const requiredAndForbiddenSet = (id: string, line?: number): InputError =>
  new InputError(`set ${quote(id)} is both required and forbidden`, { line });

export function constraintsOf({ sets, schema, notes, isInferred }: Table): Pick<Instance, 'required' | 'forbidden'> {
  const [required, forbidden] = (['required', 'forbidden'] as const).map((role) => {
    const marked = sets.marked(role);
    if (marked && isInferred) notes.add(...constraintNotes(schema, role, someOf(sets, marked)));
    return marked;
  });
  const barred = new Set(forbidden);
  const both = required?.find((set) => barred.has(set));
  if (both === undefined) return { ...(required && { required }), ...(forbidden && { forbidden }) };
  throw requiredAndForbiddenSet(sets.idOf(both), sets.firstLines.data[both]);
}

/** The elements may come from a second table, and the pairs from elsewhere than `table.items`. */
export function coverInstance(table: Table, format: string, ofElements = table, pairs?: Memberships): Instance {
  const { elements } = ofElements;
  const memberships = pairs ?? { layout: 'pairs', items: table.items.view(), elementCount: elements.size };
  const names = { setNames: table.sets.ids.names(), elementNames: elements.ids.names() };
  const instance = buildInstance(weightsOf(table), memberships, { format, problem: 'set-cover', ...names });
  const distance = !pairs && table.distances && distancesOf(instance.system, table.items.view(), table.distances.data);
  const elementPoints = pointsOf(table, 'element', elements.size);
  const read = {
    ...instance,
    ...goalOf(ofElements),
    ...(distance && { distance }),
    ...(elementPoints && { elementPoints }),
  };
  if (!table.amounts) return read;
  const { amount, notes } = amountsOf(instance.system, table.items.view(), table.amounts.data);
  table.notes.add(...notes);
  return withRules(read, { amount });
}
