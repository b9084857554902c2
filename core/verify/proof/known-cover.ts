// A debug mode. Every row of a sound proof holds for every cover, so one known optimum exposes the first step that
// would cut it off, even if the prover and the checker shared a fault.
import type { Listener } from './check.ts';
import { ProofError } from './reader.ts';
import type { Row } from './rows.ts';

/** Pass it to `checkProof`. `chosen` has 1 for each set of a cover. */
export function heldAgainst(chosen: ArrayLike<number>): Listener {
  const value = Array.from(chosen);
  let steps = 0;
  const holds = ({ indexes, numbers, least }: Row): boolean =>
    indexes.reduce((sum, variable, i) => sum + BigInt(numbers[i] * value[variable]), 0n) >= BigInt(least);
  const test = (step: string, ...rows: Row[]): void => {
    steps++;
    if (!rows.every(holds)) throw new ProofError(`step ${steps}, ${step}, cuts off the known cover`);
  };
  return {
    define(variable, ifAny, onlyThen) {
      value[variable] = 0;
      if (!holds(ifAny)) value[variable] = 1;
      test('a definition', ifAny, onlyThen);
    },
    cut: (_multipliers, _upperBounds, _divisor, result) => test('a cut', result),
    suppose: (claim, _hints, isConclusion) => test(isConclusion ? 'the conclusion' : 'a claim', claim),
  };
}
