// Our own solver's answer to the problem without its rules. It often keeps them, and otherwise is a place to begin.
import { SncCoverError } from '../base/errors.ts';
import { remedyShortfalls } from '../formats/amend/uncoverable.ts';
import { fitToCapacities } from '../heuristics/capacities.ts';
import { modelOf } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import { hasCapacities, type Selection } from '../model/rules.ts';
import { onlyRestrict, withoutRules } from '../rules/relaxation.ts';
import { isLimited, needsOf, type RuledInstance } from '../rules/ruled.ts';
import { MIP, RULED } from '../tuning.ts';
import { type Attempt, withShareOfTime } from './attempt.ts';

export interface OwnAnswer {
  readonly selection: Selection;
  /** Whether that is our best answer to a problem that the rules only restrict, with nothing changed for a capacity. */
  readonly isUnchanged: boolean;
  /** Where its bound holds under the rules: the multipliers of the elements' rows and of the limit's, and the proof. */
  readonly multipliers?: Float64Array;
  readonly proof?: Uint8Array;
}

/** A problem of ours whose answer resembles one for rules that do more than restrict. It proves nothing of them. */
function likenessOf(instance: RuledInstance): Instance {
  const demand = Int32Array.from(needsOf(instance), (need, element) =>
    instance.rules.amount || !instance.demand ? Number(need.sign > 0) : instance.demand[element],
  );
  const stated = { ...withoutRules(instance), demand: isLimited(instance) ? undefined : demand };
  return remedyShortfalls(stated, { capDemands: true });
}

/**
 * `isQuick` leaves out the search and the prover. Undefined where the answer would be of no use, or there is none: if
 * that is so under the rules too, HiGHS will say why.
 */
export async function ownAnswer(
  instance: RuledInstance,
  attempt: Attempt,
  isQuick = false,
): Promise<OwnAnswer | undefined> {
  // Where a quick cover already lacks room, a lighter one would lack more.
  const quick = !isQuick && hasCapacities(instance.rules) ? await ownAnswer(instance, attempt, true) : undefined;
  if (quick && !quick.isUnchanged) return quick;
  const isRelaxation = onlyRestrict(instance);
  const mayStand = isRelaxation && !(instance.rules.exact && instance.pairCount > RULED.mostExactPairs);
  const needsStart = instance.pairCount > MIP.regionsFrom && instance.elementCount > RULED.fewElements;
  if (!mayStand && !needsStart) return undefined;
  const { deadline } = withShareOfTime(attempt, RULED.ownShare);
  const timeLimit = deadline && Math.max(0, deadline - Date.now()) / 1000;
  const settings = { ...attempt.settings, timeLimit, search: mayStand && !isQuick };
  try {
    const problem = isRelaxation ? withoutRules(instance) : likenessOf(instance);
    const { chosen, dual, multiplier = 0, proof } = await attempt.solveOwn(problem, settings);
    const selection = fitToCapacities(instance, new Float64Array(chosen));
    if (!isRelaxation) return { selection, isUnchanged: false };
    const ofLimit = isLimited(instance) ? [modelOf(instance) === 'budget' ? -multiplier : multiplier] : [];
    const mayLeaveSome = isLimited(instance) && hasCapacities(instance.rules);
    const isUnchanged = mayStand && !mayLeaveSome && selection.times.every((count, set) => count <= chosen[set]);
    return { selection, isUnchanged, multipliers: Float64Array.from([...dual, ...ofLimit]), proof };
  } catch (error) {
    if (error instanceof SncCoverError && error.code === 'NO_COVER') return undefined;
    throw error;
  }
}
