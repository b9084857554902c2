import { expect, test } from 'vitest';
import { Random } from '../../../../core/base/random.ts';
import { finish } from '../../../../core/base/work.ts';
import { presolvedSearch } from '../../../../core/heuristics/presolved-search.ts';
import { Symmetries } from '../../../../core/heuristics/symmetry/symmetries.ts';
import { everySet, hittingSystem, isCover, sampleSystem } from '../../presolve/samples.ts';
import { contextOf, runFor } from '../../search/support.ts';

/** The lines of the affine space of dimension 4 over three digits: triples whose digits sum to 0 in every place. */
const points = [...new Array(81).keys()];
const digit = (point, place) => Math.floor(point / place) % 3;
const third = (a, b) =>
  [1, 3, 9, 27].reduce((c, place) => c + place * ((6 - digit(a, place) - digit(b, place)) % 3), 0);
const lines = points.flatMap((a) => points.map((b) => [a, b, third(a, b)])).filter(([a, b, c]) => a < b && b < c);
const space = hittingSystem(lines, new Array(81).fill(1));

test('the symmetries found map every line to a line', () => {
  const symmetries = new Symmetries(space, new Random(12_345));
  expect(finish(symmetries.prepare())).toBe(true);
  const images = Array.from({ length: 6 }, () => finish(symmetries.find())).filter(Boolean);
  expect(images.length).toBeGreaterThan(2);
  for (const image of images) {
    expect([...image.toSorted()]).toEqual(points);
    expect(lines.every(([a, b, c]) => third(image[a], image[b]) === image[c])).toBe(true);
  }
});

test('a random system is seen to have none', () => {
  expect(finish(new Symmetries(sampleSystem(0, 60, 200), new Random(1)).prepare())).toBe(false);
});

test('the search leaves out the 20 points of the largest cap', () => {
  const context = contextOf(space, everySet(space));
  runFor(presolvedSearch(context), 5e6);
  expect(isCover(space, context.incumbent.chosen)).toBe(true);
  expect(context.incumbent.weight).toBe(61);
});
