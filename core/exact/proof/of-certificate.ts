import { finish } from '../../base/work.ts';
import type { SetSystem, Solution } from '../../model/set-system.ts';
import { componentsOf } from '../kernel.ts';
import { Matrix } from '../lp/matrix.ts';
import { unreduced } from '../presolve/presolve.ts';
import { ComponentStanding } from '../standing.ts';
import { costsOf } from './costs.ts';
import { ProofLog } from './log.ts';

/** A certificate as a proof file, with one leaf for each component, so that it can be exported like any other proof. */
export function proofOfCertificate(system: SetSystem, { chosen, dual }: Solution, demand?: Int32Array): Uint8Array {
  const coverWeight = system.weight.reduce((sum, weight, set) => sum + weight * chosen[set], 0);
  const { cost, scale } = costsOf(system.weight, coverWeight);
  const standings = finish(componentsOf(finish(unreduced(system, cost, demand)))).map((component) => {
    const standing = new ComponentStanding(
      component,
      Uint8Array.from(component.sets, (set) => chosen[set]),
      0,
    );
    const { combiner, divisor } = standing;
    const { constraints } = component;
    const values = constraints.map(({ derive }) => (dual[derive()] * scale) / divisor / combiner.unit);
    const duals = { rows: values.map((_, row) => row), values };
    standing.offerCombination(
      combiner.combine(new Matrix(constraints, component.sets.length), duals, combiner.largestScale),
    );
    return standing;
  });
  const least = standings.reduce((sum, { divisor, bound }) => sum + divisor * bound, 0);
  return new ProofLog(system, demand, scale).file(
    standings.flatMap((standing) => standing.lemma() ?? []),
    least,
  );
}
