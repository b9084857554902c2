import { positionsOf, sharedFloats, sharedInts } from '../base/arrays.ts';
import { MAX_NAMED_ELEMENTS, NoCoverError } from '../base/errors.ts';
import { selectRows } from '../base/rows.ts';
import { finish } from '../base/work.ts';
import { refuseOtherModels } from './goal.ts';
import type { Instance, KnownLayers } from './instance.ts';
import { nameOf } from './names.ts';
import { type SetSystem, type Solution, systemFromElements } from './set-system.ts';

/** An instance with its required and forbidden sets worked in: what the algorithms see. */
export interface FreeProblem {
  /** The same sets, the required and forbidden ones empty, over the elements that no required set holds. */
  readonly system: SetSystem;
  readonly knownLayers?: KnownLayers;
  readonly requiredWeights: Float64Array;
  /** Each element's index in the instance; absent where they are the same. */
  readonly elements?: Int32Array;
}

function withoutConstraints(instance: Instance, system: SetSystem): FreeProblem {
  const { required = new Int32Array(0), forbidden = new Int32Array(0), knownLayers } = instance;
  const requiredWeights = Float64Array.from(required, (set) => system.weight[set]);
  if (required.length + forbidden.length === 0) return { system, knownLayers, requiredWeights };
  const label = new Int32Array(system.setCount).map((_, set) => set + 1);
  const isOpen = new Uint8Array(system.elementCount).fill(1);
  for (const set of forbidden) label[set] = 0;
  for (const set of required) {
    for (let i = system.setStart[set]; i < system.setStart[set + 1]; i++) isOpen[system.setElements[i]] = 0;
  }
  const elements = positionsOf(isOpen);
  const rows = finish(
    selectRows({ start: system.elementStart, items: system.elementSets }, elements, label, sharedInts),
  );
  const layer = knownLayers?.layer;
  return {
    system: systemFromElements(system.weight, rows),
    // The SNC property is hereditary, so a family's layers hold for any part of it.
    knownLayers: layer ? { ...knownLayers, layer: elements.map((element) => layer[element]) } : knownLayers,
    requiredWeights,
    elements,
  };
}

/** An edge that has only a number is better known by its ends. */
function elementName({ problem, elementNames, setNames }: Instance, system: SetSystem, element: number): string {
  if (problem !== 'vertex-cover' || elementNames.kind !== 'counted') return nameOf(elementNames, element);
  const ends = system.elementSets.subarray(system.elementStart[element], system.elementStart[element + 1]);
  return `edge ${nameOf(elementNames, element)} (${Array.from(ends, (set) => nameOf(setNames, set)).join(' – ')})`;
}

/** `system` is the instance's pairs, spelled out. Throws a {@link NoCoverError} if no cover exists. */
export function freeProblem(instance: Instance, system: SetSystem): FreeProblem {
  refuseOtherModels(instance, 'this step');
  const problem = withoutConstraints(instance, system);
  const { elementCount, elementStart } = problem.system;
  const names: string[] = [];
  let count = 0;
  for (let element = 0; element < elementCount; element++) {
    if (elementStart[element] < elementStart[element + 1] || count++ >= MAX_NAMED_ELEMENTS) continue;
    names.push(elementName(instance, system, problem.elements?.[element] ?? element));
  }
  if (count > 0) throw new NoCoverError(names, count);
  return problem;
}

/** A solution of the free problem as one of the instance: the required sets join it, and their elements get y = 0. */
export function liftSolution(
  instance: Instance,
  { elements }: Pick<FreeProblem, 'elements'>,
  solution: Solution,
): Solution {
  if (!elements) return solution;
  const chosen = solution.chosen.slice();
  const dual = sharedFloats(instance.elementCount);
  for (const set of instance.required ?? []) chosen[set] = 1;
  for (let i = 0; i < elements.length; i++) dual[elements[i]] = solution.dual[i];
  return { chosen, dual };
}
