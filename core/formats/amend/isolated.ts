// A list of edges or pairs cannot name a vertex with no edge, or a set with no element, but its table of weights can.
import { IntList, sharedFloats, sharedInts } from '../../base/arrays.ts';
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

/** A set that holds nothing can be added only where nothing else would have to be known of it. */
export const mayLackEmptySets = (instance: Instance): instance is SpelledInstance =>
  instance.system !== undefined && instance.problem === 'set-cover' && !instance.map;

/** The instance with more sets, which hold nothing. */
export function addEmptySets(instance: SpelledInstance, ids: readonly string[], weights: readonly number[]): Instance {
  const { system, rules, setPoints } = instance;
  const names = new NameTable();
  for (let set = 0; set < instance.setCount; set++) names.intern(nameOf(instance.setNames, set));
  for (const id of ids) names.intern(id);
  const setCount = names.size;
  const padded = (known: Float64Array, length = setCount): Float64Array => {
    const numbers = sharedFloats(length).fill(Number.NaN);
    numbers.set(known);
    return numbers;
  };
  const weight = padded(instance.weight);
  weight.set(weights, instance.setCount);
  const setStart = sharedInts(setCount + 1).fill(instance.pairCount);
  setStart.set(system.setStart);
  return {
    ...instance,
    setCount,
    weight,
    setNames: names.names(),
    system: { ...system, setCount, weight, setStart },
    setPoints: setPoints && { ...setPoints, xy: padded(setPoints.xy, 2 * setCount) },
    rules: rules && {
      ...rules,
      most: rules.most && padded(rules.most),
      capacities: rules.capacities && padded(rules.capacities),
    },
  };
}
