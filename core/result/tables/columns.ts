// The columns of the two tables. docs/command-line.md says what each holds.
import type { Assignments, Loads } from './service.ts';

export type Cell = string | number | null;

export interface AnswerColumn {
  readonly name: string;
  readonly type: 'text' | 'count' | 'number';
  at(row: number): Cell;
}

export interface TableContent {
  readonly rows: number;
  readonly columns: readonly AnswerColumn[];
  /** Where each row's site or place lies, if the input says. */
  pointAt?(row: number): readonly [x: number, y: number];
}

const column = (name: string, type: AnswerColumn['type'], at: AnswerColumn['at']): AnswerColumn => ({ name, type, at });

export interface ChosenSets {
  /** By row. */
  readonly loads: Loads;
  readonly hasDistances: boolean;
  idOf(row: number): string;
  weightOf(row: number): number;
  /** Where sets may repeat. */
  timesOf?(row: number): number;
}

export function chosenTable({ loads, hasDistances, idOf, weightOf, timesOf }: ChosenSets): TableContent {
  const { elements, alone, assigned, assignedValue, travel, farthest } = loads;
  const distances = [
    column('mean_distance', 'number', (row) => (assignedValue[row] > 0 ? travel[row] / assignedValue[row] : null)),
    column('max_distance', 'number', (row) => (assigned[row] > 0 ? farthest[row] : null)),
  ];
  const columns = [
    column('set_id', 'text', idOf),
    column('weight', 'number', weightOf),
    column('elements', 'count', (row) => elements[row]),
    column('alone', 'count', (row) => alone[row]),
    column('assigned', 'count', (row) => assigned[row]),
    column('assigned_value', 'number', (row) => assignedValue[row]),
  ];
  if (hasDistances) columns.push(...distances);
  if (timesOf) columns.push(column('times', 'count', timesOf));
  return { rows: elements.length, columns };
}

export interface ServedElements {
  readonly assignments: Assignments;
  readonly value?: Float64Array;
  readonly price: Float64Array;
  idOf(element: number): string;
  /** Takes what `assignments` calls the set. */
  setIdOf(set: number): string;
}

export function assignmentsTable({ assignments, value, price, idOf, setIdOf }: ServedElements): TableContent {
  const { set, holders, distance } = assignments;
  const columns = [
    column('element_id', 'text', idOf),
    column('set_id', 'text', (row) => (set[row] < 0 ? null : setIdOf(set[row]))),
    column('holders', 'count', (row) => holders[row]),
    column('value', 'number', (row) => value?.[row] ?? 1),
    column('price', 'number', (row) => price[row]),
  ];
  if (distance) columns.push(column('distance', 'number', (row) => (set[row] < 0 ? null : distance[row])));
  return { rows: set.length, columns };
}
