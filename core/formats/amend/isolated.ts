// An edge list cannot name a vertex that has no edge, but its table of weights can.
import { IntList, sharedFloats } from '../../base/arrays.ts';
import type { Instance } from '../../model/instance.ts';
import { NameTable } from '../../model/name-table.ts';
import { nameOf } from '../../model/names.ts';
import { buildInstance, type SpelledInstance } from '../build.ts';

/** Whether a vertex that the input does not name would change the answer. Some formats count all their vertices. */
export const namesVerticesByEdges = ({ problem, format }: Pick<Instance, 'problem' | 'format'>): boolean =>
  problem === 'dominating-set' && !['pace-ds', 'pace-gr', 'dimacs', 'metis', 'mtx', 'binary'].includes(format);

export const mayLackVertices = (instance: Instance): instance is SpelledInstance =>
  instance.system !== undefined && namesVerticesByEdges(instance);

/** The dominating set with more vertices, each of which only it dominates. */
export function addVertices(instance: SpelledInstance, ids: readonly string[], weights: readonly number[]): Instance {
  const { system, setCount, format, problem, demand, value } = instance;
  const names = new NameTable();
  for (let vertex = 0; vertex < setCount; vertex++) names.intern(nameOf(instance.setNames, vertex));
  const start = new IntList(setCount + ids.length + 1);
  const items = new IntList(system.elementSets.length + ids.length);
  for (const position of system.elementStart) start.push(position);
  for (const set of system.elementSets) items.push(set);
  for (const id of ids) {
    items.push(names.intern(id));
    start.push(items.length);
  }
  const weight = sharedFloats(names.size);
  weight.set(instance.weight);
  weight.set(weights, setCount);
  const rows = { start: start.view(), items: items.view() };
  return {
    ...instance,
    ...buildInstance(weight, { layout: 'elements', rows }, { format, problem, setNames: names.names() }),
    demand: demand && new Int32Array(names.size).map((_, vertex) => demand[vertex] ?? 1),
    value: value && new Float64Array(names.size).map((_, vertex) => value[vertex] ?? 1),
  };
}
