// A model's answer as a result of the instance itself.
import { positionsOf } from '../base/arrays.ts';
import { roundExpansion } from '../base/exact-sum.ts';
import { totalValueOf } from '../model/goal-target.ts';
import { type Instance, sizeOf } from '../model/instance.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { accountOf, type Covered, MODEL_RESULT_VERSION, type ResultSummary } from '../result/summary.ts';
import type { Best } from './best.ts';
import { productAbove } from './certificate.ts';
import { isFeasible } from './choice.ts';
import { plus } from './expansions.ts';
import { countHolders } from './problem.ts';

/** The required sets join the choice. An element that no set offers gets a y that cancels its value. */
export function liftBest(instance: Instance, whole: SetSystem, { problem, answer, certificate }: Best): Solution {
  const { required = [], value } = instance;
  const chosen = answer.chosen.slice();
  for (const set of required) chosen[set] = 1;
  const perValue = problem.model === 'budget' ? 1 : certificate.multiplier;
  const dual = Float64Array.from(countHolders(whole, required), (holders, element) =>
    holders > 0 ? 0 : productAbove(perValue, value?.[element] ?? 1),
  );
  problem.elements.forEach((element, index) => {
    dual[element] = certificate.dual[index];
  });
  return { chosen, dual };
}

function coveredBy(instance: Instance, holders: Int32Array, { problem, answer, quality }: Best): Covered {
  return {
    elements: holders.reduce((count, sets) => count + Math.sign(sets), 0),
    value: roundExpansion(plus(answer.value, problem.requiredValue)),
    totalValue: roundExpansion(totalValueOf(instance)),
    ...(problem.model === 'budget' && { upperBound: quality.upperBound }),
  };
}

/** `chosen` is the best choice, lifted. */
export function summarizeModel(instance: Instance, whole: SetSystem, chosen: Uint8Array, best: Best): ResultSummary {
  const { model } = best.problem;
  const { status, weight, lowerBound, gap } = best.quality;
  const { share, budget, demand } = instance;
  const sets = positionsOf(chosen);
  const holders = countHolders(whole, sets);
  if (
    !isFeasible(best.problem, best.answer) ||
    (model === 'demand' && demand?.some((count, e) => holders[e] < count))
  ) {
    throw new Error("the solver's choice does not meet the goal");
  }
  const valued = model !== 'demand' && {
    ...(model === 'budget' ? { budget } : { share }),
    covered: coveredBy(instance, holders, best),
    multiplier: best.certificate.multiplier,
  };
  return {
    version: MODEL_RESULT_VERSION,
    model,
    status,
    weight,
    lowerBound,
    gap,
    proven: { status, lowerBound, gap },
    coverSize: sets.length,
    ...valued,
    instance: sizeOf(instance),
    refinement: 'search',
    ...accountOf(instance),
  };
}
