import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ExactSum } from '../../../core/base/exact-sum.ts';

const sumOf = (values) => {
  const sum = new ExactSum();
  for (const value of values) sum.add(value);
  return sum;
};

it('rounds once, as whole-number arithmetic does, in any order and under any split', () => {
  const term = fc.tuple(fc.integer({ min: -(2 ** 53) + 1, max: 2 ** 53 - 1 }), fc.integer({ min: 0, max: 120 }));
  fc.assert(
    fc.property(fc.array(term, { maxLength: 30 }), (terms) => {
      const values = terms.map(([mantissa, shift]) => Number(BigInt(mantissa) << BigInt(shift)));
      const exact = Number(values.reduce((sum, value) => sum + BigInt(value), 0n));
      expect(sumOf(values).value()).toBe(exact);
      expect(sumOf([...sumOf(values.slice(7).reverse()).parts(), ...sumOf(values.slice(0, 7)).parts()]).value()).toBe(
        exact,
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('keeps a small term beside large ones, and breaks a tie by what lies below it', () => {
  expect(sumOf([1e21, 0.02, -1e21]).value()).toBe(0.02);
  expect(sumOf([2 ** 53, 1, 2 ** -60]).value()).toBe(2 ** 53 + 2);
});
