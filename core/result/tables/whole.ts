// The tables of an answer that is in memory with its instance.
import { positionsOf } from '../../base/arrays.ts';
import { spellOut } from '../../families/shapes.ts';
import { distancesOn } from '../../formats/sites/nearby.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { hasRepeats, type Selection } from '../../model/rules.ts';
import type { Solution } from '../../model/set-system.ts';
import { Evaluation } from '../../rules/evaluation.ts';
import { asRuled } from '../../rules/ruled.ts';
import { asSolved } from '../as-solved.ts';
import type { ResultSummary } from '../summary.ts';
import { assignmentsTable, chosenTable, type TableContent } from './columns.ts';
import { ANSWER_TABLES, type AnswerTable, type TableFormat, tableFile } from './names.ts';
import { Assignments, Loads } from './service.ts';
import { tableBytes } from './write.ts';

/** Under rules a solution is a selection too. */
type Answer = Solution & Partial<Selection> & { readonly summary: Pick<ResultSummary, 'radius'> };

function contentsOf(
  instance: Instance,
  { chosen, dual, times, assignment }: Answer,
): Record<AnswerTable, TableContent> {
  const { elementCount, setNames, elementNames, weight, value, map, distance } = instance;
  const { elementStart, elementSets } = spellOut(instance);
  const onMap = map && !distance ? distancesOn(map) : undefined;
  const hasDistances = (map ?? distance) !== undefined;
  const sets = positionsOf(chosen);
  const rowOf = new Int32Array(chosen.length);
  for (let row = 0; row < sets.length; row++) rowOf[sets[row]] = row;
  const assignments = new Assignments(elementCount, hasDistances);
  const loads = new Loads(sets.length);
  const isCovered = times && new Evaluation(asRuled(instance), { times, assignment }).isCovered;
  for (let element = 0; element < elementCount; element++) {
    for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++) {
      const set = elementSets[pair];
      if (chosen[set] === 0) continue;
      loads.elements[rowOf[set]]++;
      const mayServe = assignment ? assignment[element] === set : isCovered?.[element] !== 0;
      assignments.offer(element, rowOf[set], onMap ? onMap(set, element) : distance?.[pair], mayServe);
    }
    const holders = assignments.holders[element];
    if (assignments.set[element] >= 0)
      loads.assign(assignments.set[element], holders, value?.[element] ?? 1, assignments.distance?.[element]);
  }
  const setIdOf = (row: number): string => nameOf(setNames, sets[row]);
  const timesOf = times && hasRepeats(instance.rules ?? {}) ? (row: number): number => times[sets[row]] : undefined;
  const idOf = (element: number): string => nameOf(elementNames, element);
  return {
    chosen: {
      ...chosenTable({ loads, hasDistances, idOf: setIdOf, weightOf: (row) => weight[sets[row]], timesOf }),
      pointAt: map && ((row) => [map.sets[2 * sets[row]], map.sets[2 * sets[row] + 1]]),
    },
    assignments: {
      ...assignmentsTable({ assignments, value, price: dual, idOf, setIdOf }),
      pointAt: map && ((row) => [map.elements[2 * row], map.elements[2 * row + 1]]),
    },
  };
}

/** Each file by its name. Its bytes are made as they are asked for. */
export function tablesOf(
  instance: Instance,
  answer: Answer,
  formats: readonly TableFormat[],
): Record<string, AsyncIterable<Uint8Array>> {
  const contents = contentsOf(asSolved(instance, answer.summary), answer);
  const files = formats.flatMap((format) =>
    ANSWER_TABLES.map((table) => [tableFile(table, format), tableBytes(contents[table], format)]),
  );
  return Object.fromEntries(files);
}
