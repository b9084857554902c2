import { MAX_NAMED_ELEMENTS } from './base/errors.ts';
import { noteTexts } from './base/notes.ts';
import { ThreadPool } from './engine/threads.ts';
import { uncoverableElements } from './formats/amend/uncoverable.ts';
import { type Model, modelOf } from './model/goal.ts';
import { type Instance, layerCount, type Problem, sizeOf } from './model/instance.ts';
import { nameOf } from './model/names.ts';
import { ruleNames } from './model/rules.ts';
import type { SolveSettings } from './options.ts';
import type { ResultSummary } from './result/summary.ts';
import { runOnPartitions } from './run/partitions.ts';
import { paperFactsOf } from './run/planner.ts';
import { problemToSolve } from './run/reduce.ts';

const SHOWN_SETS = 5;
const SHOWN_ELEMENTS = 6;

/** A set as it was read. A family whose pairs are not spelled out gives no elements. */
export interface SetSample {
  readonly id: string;
  readonly weight: number;
  readonly size?: number;
  /** The first few. */
  readonly elements?: readonly string[];
}

/** An instance's size, how it was read, and the τ and layers that a solve would use. */
export interface Inspection extends Pick<ResultSummary, 'instance'>, Pick<Instance, 'columns'> {
  readonly format: string;
  readonly problem: Problem;
  readonly model: Model;
  /** Absent where there are none. */
  readonly rules?: readonly string[];
  /** How many sets are required, and how many forbidden. */
  readonly constraints: { readonly required: number; readonly forbidden: number };
  /** Absent where no cover exists, and for the other models. */
  readonly structure?: ResultSummary['structure'];
  /** The elements that too few sets hold: how many, and the first hundred. */
  readonly uncoverable?: { readonly count: number; readonly elements: readonly string[] };
  readonly firstSets: readonly SetSample[];
  readonly notes: readonly string[];
}

async function structureOf(instance: Instance, settings: SolveSettings): Promise<Inspection['structure']> {
  if (instance.shape && instance.knownLayers && settings.tau === 'auto') {
    return { tau: instance.knownLayers.tau, layers: layerCount(instance.knownLayers) };
  }
  const problem = await problemToSolve(instance, settings, false);
  const { plan } = await runOnPartitions({ problem, settings, layersOnly: true, pool: new ThreadPool(1) });
  return paperFactsOf(plan)?.structure;
}

function sampleOf({ system, weight, setNames, elementNames }: Instance, set: number): SetSample {
  const named = { id: nameOf(setNames, set), weight: weight[set] };
  if (!system) return named;
  const elements = system.setElements.subarray(system.setStart[set], system.setStart[set + 1]);
  const first = Array.from(elements.subarray(0, SHOWN_ELEMENTS), (element) => nameOf(elementNames, element));
  return { ...named, size: elements.length, elements: first };
}

function uncoverableOf(instance: Instance): Inspection['uncoverable'] {
  const found = uncoverableElements(instance);
  const elements = Array.from(found.subarray(0, MAX_NAMED_ELEMENTS), (element) =>
    nameOf(instance.elementNames, element),
  );
  return found.length > 0 ? { count: found.length, elements } : undefined;
}

export async function inspectInstance(instance: Instance, settings: SolveSettings): Promise<Inspection> {
  const model = modelOf(instance);
  const uncoverable = uncoverableOf(instance);
  return {
    format: instance.format,
    problem: instance.problem,
    model,
    rules: instance.rules && ruleNames(instance.rules),
    instance: sizeOf(instance),
    constraints: { required: instance.required?.length ?? 0, forbidden: instance.forbidden?.length ?? 0 },
    structure: model === 'plain' && !instance.rules && !uncoverable ? await structureOf(instance, settings) : undefined,
    uncoverable,
    columns: instance.columns,
    firstSets: Array.from({ length: Math.min(SHOWN_SETS, instance.setCount) }, (_, set) => sampleOf(instance, set)),
    notes: noteTexts(instance.notes),
  };
}
