// The result of a solve under rules, in version 3.
import { SncCoverError } from '../base/errors.ts';
import { modelOf } from '../model/goal.ts';
import { totalValueOf } from '../model/goal-target.ts';
import { sizeOf } from '../model/instance.ts';
import { wholeOf } from '../model/left-out.ts';
import { MAX_TERMS, ruleNames } from '../model/rules.ts';
import { type Alternative, accountOf, type ResultSummary, RULES_RESULT_VERSION } from '../result/summary.ts';
import { brokenRules } from '../rules/compile.ts';
import type { Evaluation } from '../rules/evaluation.ts';
import { namedChoice } from '../rules/named.ts';
import { isLimited, type RuledInstance } from '../rules/ruled.ts';
import { qualityOf } from '../verify/rules/quality.ts';
import { coverageOf } from '../verify/rules/verify.ts';
import type { Evidence } from './attempt.ts';

const coverSizeOf = ({ selection }: Evaluation): number => selection.times.reduce((sum, count) => sum + count, 0);

function checkWritable(choice: Evaluation): void {
  const [broken] = brokenRules(choice);
  if (broken) throw new Error(`the solver's choice breaks a rule: ${broken}`);
  if (coverSizeOf(choice) <= MAX_TERMS) return;
  const found = `found a best choice of ${coverSizeOf(choice)} sets with their repeats`;
  throw new SncCoverError('TOO_LARGE', `${found}, expected at most ${MAX_TERMS}: state the demands in larger units`);
}

const secondObjectiveOf = ({ distance, radius }: Evaluation): Pick<Alternative, 'distance' | 'radius'> => ({
  ...(distance && { distance: distance.toNumber() }),
  ...(radius !== undefined && { radius }),
});

function alternativeOf(instance: RuledInstance, choice: Evaluation): Alternative {
  const { cover, assignment } = namedChoice(instance, choice.selection);
  const value = isLimited(instance) && { value: choice.value.toNumber() };
  return {
    cover,
    weight: choice.weight.toNumber(),
    ...value,
    ...secondObjectiveOf(choice),
    ...(assignment && { assignment }),
  };
}

/** `choices` are the alternatives, best first, or the one choice. */
export function summarizeRuled(
  instance: RuledInstance,
  choices: readonly Evaluation[],
  { certified, strongest }: Evidence,
  highs: ResultSummary['highs'],
): ResultSummary {
  choices.forEach(checkWritable);
  const { rules, share, budget, leftOut, elementCount } = instance;
  const [choice] = choices;
  const model = modelOf(instance);
  const { status, upperBound, ...bounds } = qualityOf(choice, certified);
  const coverage = coverageOf(choice);
  const { assignment } = namedChoice(instance, choice.selection);
  return {
    version: RULES_RESULT_VERSION,
    ...(model !== 'plain' && { model }),
    rules: ruleNames(rules),
    status,
    weight: choice.weight.toNumber(),
    ...secondObjectiveOf(choice),
    ...bounds,
    proven: qualityOf(choice, strongest),
    ...(highs && { highs }),
    coverSize: coverSizeOf(choice),
    ...(share !== undefined && { share }),
    ...(budget !== undefined && { budget }),
    ...(coverage && { covered: { ...coverage, ...(upperBound !== undefined && { upperBound }) } }),
    ...(leftOut && {
      whole: wholeOf({ elements: elementCount, value: totalValueOf(instance) }, leftOut, coverage?.value),
    }),
    instance: sizeOf(instance),
    refinement: 'search',
    ...accountOf(instance),
    ...(rules.alternatives && { alternatives: choices.map((each) => alternativeOf(instance, each)) }),
    ...(assignment && { assignment }),
  };
}
