// A job's second tables, and its start, are joined to the input by id, each in these steps. As in the numbering of ids,
// each id has a registrar, so no shard holds more than its share of either side.
//
//   probe     each shard says which of its ids the table's first rows have, and counts the lines of its range
//   announce  it infers the schema from that, reads its range, and sends those ids and its own to their registrars
//   pair      the registrar sends what the table says of each id to the id's owner
//   place     the owner takes that in
//   word      the first shard notes, or refuses, the ids that only one side has
import type { Side } from '../../../core/formats/split-labelled/range.ts';
import type { Run } from '../../run/state.ts';

export const JOIN_STEPS = ['probe', 'announce', 'pair', 'place', 'word'] as const;
export type JoinStep = (typeof JOIN_STEPS)[number];

/** By what each gives, in the order in which one process applies them. */
export const SECOND_TABLES = { weight: 'weights', demand: 'demandFile', value: 'values' } as const;

export const JOINS = ['weight', 'demand', 'value', 'start'] as const;
export type Join = (typeof JOINS)[number];

export const sideOf = (join: Join): Side => (join === 'weight' || join === 'start' ? 'set' : 'element');

/** The next of the run's second tables. The start is joined later, once the question is applied. */
export function tableAfter({ read }: Pick<Run, 'read'>, last?: Join): Join | undefined {
  const later = JOINS.slice(last ? JOINS.indexOf(last) + 1 : 0);
  return later.find((join) => join !== 'start' && read[SECOND_TABLES[join]] !== undefined);
}
