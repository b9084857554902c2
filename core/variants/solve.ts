// Solves demands, a share or a budget:  problem ─► greedy ─► bound and search in turns ─► result
import { finish } from '../base/work.ts';
import { isWorthProving } from '../exact/worth.ts';
import { spellOut } from '../families/shapes.ts';
import type { Instance } from '../model/instance.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import type { Outcome } from '../run/outcome.ts';
import { stopTime } from '../search/settings.ts';
import type { StageContext, Standing } from '../stages/stage.ts';
import { Best } from './best.ts';
import { precisionOf } from './certificate.ts';
import { compare, minus } from './expansions.ts';
import { type ModelProblem, modelProblem, type OtherModel } from './problem.ts';
import { refineModel } from './refine.ts';
import { liftBest, summarizeModel } from './result.ts';
import { dualOver, type Start } from './start.ts';

export interface ModelContext extends Omit<StageContext, 'problem'> {
  readonly start?: Start;
  /** The plain pipeline, for a problem that comes down to a plain cover. */
  solvePlain(system: SetSystem): Promise<Solution>;
}

/** Whether each element that is left needs exactly one set. */
function isPlain({ model, demand, value, reachable, limit }: ModelProblem): boolean {
  if (demand) return demand.every((count) => count === 1);
  const least = value.reduce((low, worth) => Math.min(low, worth), Number.MAX_VALUE);
  return model === 'partial' && compare(minus(reachable, limit), [least]) < 0;
}

/** A plain cover's y proves as much here, with a λ so high that no element is worth leaving out. */
function adoptPlain(best: Best, { chosen, dual }: Solution): void {
  const { model, value } = best.problem;
  const highest = dual.reduce((most, y, element) => Math.max(most, y / value[element]), 0);
  finish(best.offer(chosen));
  finish(best.offerCertificate({ dual, multiplier: model === 'demand' ? 0 : Math.ceil(highest) }));
}

/** Returns a function that tells the journal of any improvement. */
function watch(best: Best, { journal }: ModelContext): () => void {
  let round = 0;
  let told: Best['quality'] | undefined;
  return () => {
    if (best.quality === told) return;
    told = best.quality;
    const { weight, lowerBound, gap } = told;
    const proven = best.problem.model === 'budget' ? { gap } : { lowerBound };
    journal.note({ phase: 'refine', round: round++, uncovered: best.answer.uncovered, weight, ...proven });
  };
}

/** Returns a proof file, where one shows more than the certificate. */
async function improve(
  instance: Instance,
  best: Best,
  context: ModelContext,
  onTurn: () => void,
): Promise<Standing['proof']> {
  const { model, system } = best.problem;
  const { seed, gap } = context.settings;
  if (isPlain(best.problem)) {
    adoptPlain(best, await context.solvePlain(system));
    return undefined;
  }
  const deadline = context.deadline && stopTime(system, { seed, gap, deadline: context.deadline });
  const canProve = model === 'demand' && instance.system && isWorthProving(system, deadline && deadline - Date.now());
  const companion = canProve
    ? new (await import('./demand-proof.ts')).DemandProof(best, deadline !== undefined)
    : undefined;
  await refineModel(best, { seed, gap, deadline }, { signal: context.signal, companion, onTurn });
  return companion?.conclude(instance);
}

export async function solveModel(instance: Instance, model: OtherModel, context: ModelContext): Promise<Outcome> {
  const { settings, journal, start } = context;
  const whole = spellOut(instance);
  const problem = modelProblem(instance, model, whole);
  const precision = precisionOf(model === 'budget' ? (instance.value ?? []) : instance.weight);
  const best = new Best(problem, precision, start?.chosen);
  const dual = start && dualOver(start, problem.elements);
  if (dual) finish(best.offerCertificate({ dual, multiplier: model === 'demand' ? 0 : start.multiplier }));
  const report = watch(best, context);
  report();
  const proof = best.quality.gap > settings.gap ? await improve(instance, best, context, report) : undefined;
  report();
  const solution = liftBest(instance, whole, best);
  const certified = summarizeModel(instance, whole, solution.chosen, best);
  const summary = { ...certified, proven: proof?.proven ?? certified.proven };
  const history =
    model === 'budget' ? { improvements: [], rounds: [] } : journal.close({ ...summary, ...summary.proven });
  return { ...solution, summary, history, proof: proof?.bytes };
}
