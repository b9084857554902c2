import { ThreadPool } from './engine/threads.ts';
import { spellOut } from './families/shapes.ts';
import { freeProblem } from './model/constraints.ts';
import { type Instance, layerCount, type Problem } from './model/instance.ts';
import type { SolveSettings } from './options.ts';
import type { ResultSummary } from './result/summary.ts';
import { runOnPartitions } from './run/partitions.ts';
import { factsOf } from './run/planner.ts';

/** An instance's size, how it was read, and the τ and layers that a solve would use. */
export interface Inspection extends Pick<ResultSummary, 'instance' | 'structure'> {
  readonly format: string;
  readonly problem: Problem;
}

async function structureOf(instance: Instance, settings: SolveSettings): Promise<Inspection['structure']> {
  if (instance.shape && instance.knownLayers && settings.tau === 'auto') {
    return { tau: instance.knownLayers.tau, layers: layerCount(instance.knownLayers) };
  }
  const problem = freeProblem(instance, spellOut(instance));
  const { plan } = await runOnPartitions({ problem, settings, layersOnly: true, pool: new ThreadPool(1) });
  return factsOf(plan).structure;
}

export async function inspectInstance(instance: Instance, settings: SolveSettings): Promise<Inspection> {
  return {
    format: instance.format,
    problem: instance.problem,
    instance: { elements: instance.elementCount, sets: instance.setCount, pairs: instance.pairCount },
    structure: await structureOf(instance, settings),
  };
}
