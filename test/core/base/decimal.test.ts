import { expect, it } from 'vitest';
import { Decimal } from '../../../core/base/decimal.ts';

it('adds and multiplies floats as the decimals that they print as', () => {
  expect(Decimal.of(0.1).plus(0.2).compare(0.3)).toBe(0);
  expect(Decimal.of(1.1).times(-1.1).toNumber()).toBe(-1.21);
  expect(Decimal.of(1e150).plus(1e-150).compare(1e150)).toBe(1);
  expect([Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY].map((end) => Decimal.ONE.compare(end))).toEqual([-1, 1]);
});

it('rounds to the common step of some numbers, on both sides of 0', () => {
  const step = Decimal.commonStep([0, 1.5, -0.25, 4]);
  const rounded = (number) => [
    Decimal.of(number).roundDownTo(step).toNumber(),
    Decimal.of(number).roundUpTo(step).toNumber(),
  ];
  expect([1.3, 1.25, -1.3].map(rounded)).toEqual([
    [1.25, 1.5],
    [1.25, 1.25],
    [-1.5, -1.25],
  ]);
});

it.each([1e-30, -1e-30, 0])('has floats on both sides of 0.1 + %d', (tiny) => {
  const number = Decimal.of(0.1).plus(tiny);
  const signs = [number.floatBelow(), number.floatAbove()].map((float) => number.compare(float));
  expect(signs).toEqual(tiny === 0 ? [0, 0] : [1, -1]);
});
