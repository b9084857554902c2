// A problem in the whole numbers that its proof works in.
import { roundExpansion } from '../../base/exact-sum.ts';
import type { Work } from '../../base/work.ts';
import type { Precision } from '../../certificate/precision.ts';
import { Tallier } from '../../certificate/tally.ts';
import { asProgramCover, type CoveringProgram, coveringProgram } from '../../model/covering-program.ts';
import type { CoverProblem } from '../../model/problem.ts';
import { type Costs, costsOf, type WholeKnapsack, wholeKnapsack } from './costs.ts';

export interface WholeProgram extends Costs {
  readonly problem: CoverProblem;
  readonly program: CoveringProgram;
  readonly knapsack?: WholeKnapsack;
  /** The objective of the choice that set the scale, and how finely its terms are given. */
  readonly objective: number;
  readonly precision: Precision;
}

/** `chosen` is any feasible choice. */
export function* wholeProgram(problem: CoverProblem, chosen: Uint8Array): Work<WholeProgram> {
  const program = yield* coveringProgram(problem);
  const cover = asProgramCover(problem, chosen);
  const tallier = new Tallier();
  for (let set = 0; set < program.setCount; set++) tallier.addWeight(program.weight[set], cover[set] === 1);
  const { areWhole, resolution, weight } = tallier.totals();
  const objective = roundExpansion(weight);
  const knapsack = program.knapsack && wholeKnapsack(program.knapsack);
  return {
    problem,
    program,
    knapsack,
    objective,
    precision: { areWhole, resolution },
    ...costsOf(program.weight, objective),
  };
}
