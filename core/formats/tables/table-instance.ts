// The instance that a table's rows add up to, with the account of how they were read.

import { InputError } from '../../base/errors.ts';
import type { Goal } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { buildInstance } from '../build.ts';
import { unitWeights } from '../weight-list.ts';
import { columnsWith, type Layout, listed, ROLES } from './layout.ts';
import { nounsOf } from './nouns.ts';
import type { Side } from './side.ts';
import type { Table } from './table.ts';

/** Sets weigh 1 if none has a weight. If only some have, `--weights` may give the rest. */
export function weightsOf({ sets, options, layout, notes }: Table): Float64Array {
  const weights = sets.numbers('weight');
  if (weights?.missing.length && options.weights === undefined) sets.refuseMissing('weight', weights.missing[0]);
  if (!weights && layout.roles.includes('weight') && options.weights === undefined && sets.ids.size > 0) {
    notes.push('The column of weights is empty, so each set weighs 1; --weights FILE gives others.');
  }
  return weights?.values ?? unitWeights(sets.ids.size);
}

/** The elements' demands and values. One that has none has 1, with a note. */
export function goalOf({ elements, notes }: Table): Goal {
  const [demand, value] = (['demand', 'value'] as const).map((name) => {
    const numbers = elements.numbers(name);
    const missing = numbers?.missing ?? [];
    const names = missing.slice(0, 5).map((element) => elements.quoted(element));
    if (names.length > 0) notes.push(`No ${name} is given for ${listed(names, missing.length)}, so it is 1.`);
    return numbers?.values;
  });
  return { ...(demand?.some((count) => count !== 1) && { demand: Int32Array.from(demand) }), ...(value && { value }) };
}

export function constraintsOf(sets: Side): Pick<Instance, 'required' | 'forbidden'> {
  const [required, forbidden] = [sets.marked('required'), sets.marked('forbidden')];
  const both = required?.find((set) => sets.known('forbidden')?.of(set) === 1);
  if (both === undefined) return { ...(required && { required }), ...(forbidden && { forbidden }) };
  throw new InputError(`set ${sets.quoted(both)} is both required and forbidden`, {
    line: sets.known('forbidden')?.lineOf(both),
  });
}

/** `table.items` holds the pairs. */
export function coverInstance(table: Table, format: string): Instance {
  const { sets, elements, items } = table;
  const pairs = { layout: 'pairs', items: items.view(), elementCount: elements.ids.size } as const;
  const description = {
    format,
    problem: 'set-cover',
    setNames: sets.ids.names(),
    elementNames: elements.ids.names(),
  } as const;
  return { ...buildInstance(weightsOf(table), pairs, description), ...goalOf(table) };
}

/** How each column was understood. A matrix's own columns are one entry. */
export function columnsOf(layout: Layout): NonNullable<Instance['columns']> {
  const { cells } = layout.header;
  const members = columnsWith(layout, 'member');
  const across = layout.kind === 'matrix' && layout.rowsAre === 'elements' ? 'set' : 'element';
  return layout.roles.flatMap((role, column) => {
    const header = cells[column] || `column ${column + 1}`;
    if (role !== 'member')
      return !cells[column] && (role === 'blank' || role === 'unused') ? [] : [{ header, role: ROLES[role] }];
    if (column !== members[0]) return [];
    const span = members.length > 1 ? `${header} … ${cells[members[members.length - 1]]}` : header;
    return [{ header: span, role: `the ${across}s, one a column (${members.length})` }];
  });
}

/** Adds the table's required and forbidden sets, and the account of how it was read. Call it last. */
export function withAccount(instance: Instance, table: Table): Instance {
  const { layout } = table;
  const constraints = constraintsOf(table.sets);
  if (instance.setCount + instance.elementCount === 0) table.notes.push('The table has a header and no rows.');
  for (const kind of ['required', 'forbidden'] as const) {
    const [column] = columnsWith(layout, kind);
    const names = Array.from(constraints[kind]?.subarray(0, 5) ?? [], (set) => table.sets.quoted(set));
    if (column === undefined || names.length === 0) continue;
    const name = JSON.stringify(layout.header.cells[column]);
    table.notes.push(
      `The column ${name} makes these sets ${kind}: ${listed(names, constraints[kind]?.length)}; --ignore-columns ${name} leaves it out.`,
    );
  }
  return {
    ...instance,
    ...constraints,
    notes: [...table.allNotes(), ...(instance.notes ?? [])],
    columns: [...columnsOf(layout), ...(instance.columns ?? [])],
    nouns: { ...nounsOf(table, instance), ...instance.nouns },
  };
}
