import { describe, expect, it } from 'vitest';
import { solveShape, spellOut } from '../../../core/families/shapes.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { generate } from '../../../core/generate/generate.ts';
import { KINDS } from '../../../core/generate/options.ts';
import { bruteForceOptimum, elementsOf, rounded, setsOf } from '../../support/systems.ts';
import { range, SHAPES } from '../families/cases.ts';

const textOf = (options) => [...generate(options)].join('');
const instanceOf = (options) => instanceFromObject(JSON.parse(textOf(options)));

describe.each(KINDS)('%s', (kind) => {
  it('has the size asked for, and a cover', () => {
    for (const size of [1, 2, 7, 60]) {
      for (const span of [1, 8, 500]) {
        const system = spellOut(instanceOf({ kind, size, span, seed: size + span }));
        expect(system.elementCount).toBe(size);
        expect(range(size).filter((element) => setsOf(system, element).length === 0)).toEqual([]);
      }
    }
  });

  it('has sets of about the span asked for', () => {
    const { pairCount, setCount } = instanceOf({ kind, size: 400, span: 20 });
    expect(pairCount / setCount).toBeGreaterThan(10);
    expect(pairCount / setCount).toBeLessThan(50);
  });

  it('depends on the seed alone', () => {
    expect(textOf({ kind, size: 20, seed: 5 })).toBe(textOf({ kind, size: 20, seed: 5 }));
    expect(textOf({ kind, size: 20, seed: 5 })).not.toBe(textOf({ kind, size: 20, seed: 6 }));
  });

  it('starts an instance of any size without making the rest', () => {
    const [first] = generate({ kind, size: 100_000_000 });
    expect(first.length).toBeLessThan(100_000);
  });

  it('has the same sets in another order when it is plain', () => {
    const outline = (instance) => {
      const system = spellOut(instance);
      return range(system.setCount, (set) => `${system.weight[set]}/${elementsOf(system, set).length}`);
    };
    const plain = instanceOf({ kind, size: 50, plain: true });
    const named = outline(instanceOf({ kind, size: 50 }));
    expect(plain.problem).toBe('set-cover');
    expect(outline(plain)).not.toEqual(named);
    expect(outline(plain).sort()).toEqual(named.sort());
  });
});

it.each(SHAPES)('keeps the optimum of %s when it is plain', (kind) => {
  const options = { kind, size: 14, span: 3 };
  expect(bruteForceOptimum(instanceOf({ ...options, plain: true }).system)).toBe(
    rounded(solveShape(instanceOf(options)).totals).weight,
  );
});

it('names a bad option at once', () => {
  expect(() => generate({ kind: 'rail', size: 0 })).toThrow('size: found 0, expected a whole number from 1');
  expect(() => generate({ kind: 'ring' })).toThrow('kind: found "ring", expected one of set-cover');
});
