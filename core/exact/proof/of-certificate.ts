import { finish } from '../../base/work.ts';
import { asProgramCover } from '../../model/covering-program.ts';
import type { CoverProblem } from '../../model/problem.ts';
import type { Solution } from '../../model/set-system.ts';
import { componentsOf } from '../kernel.ts';
import { Matrix } from '../lp/matrix.ts';
import { unreduced } from '../presolve/presolve.ts';
import { ComponentStanding } from '../standing.ts';
import { ProofLog } from './log.ts';
import { wholeProgram } from './whole-program.ts';

/** A certificate as a proof file, with one leaf for each component, so that it can be exported like any other proof. */
export function proofOfCertificate(problem: CoverProblem, { chosen, dual, multiplier = 0 }: Solution): Uint8Array {
  const whole = finish(wholeProgram(problem, chosen));
  const { scale, knapsack } = whole;
  const cover = asProgramCover(problem, chosen);
  const standings = finish(componentsOf(finish(unreduced(whole)))).map((component) => {
    const standing = new ComponentStanding(
      component,
      Uint8Array.from(component.sets, (set) => cover[set]),
      0,
    );
    const { combiner, divisor } = standing;
    const { constraints } = component;
    const values = constraints.map(({ derive, unit }) => {
      const price = unit && knapsack ? (multiplier * unit) / knapsack.scale : dual[derive()];
      return (price * scale) / divisor / combiner.unit;
    });
    const duals = { rows: values.map((_, row) => row), values };
    standing.offerCombination(
      combiner.combine(new Matrix(constraints, component.sets.length), duals, combiner.largestScale),
    );
    return standing;
  });
  const least = standings.reduce((sum, { divisor, bound }) => sum + divisor * bound, 0);
  return new ProofLog(problem, scale, knapsack).file(
    standings.flatMap((standing) => standing.lemma() ?? []),
    least,
  );
}
