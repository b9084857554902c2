import { gather } from '../base/arrays.ts';
import { MAX_NAMED_ELEMENTS, NoCoverError } from '../base/errors.ts';
import { exactSumOf } from '../base/exact-sum.ts';
import { option, phrase } from '../base/phrase.ts';
import { Tallier, type Totals } from '../certificate/tally.ts';
import { type Frame, PLAIN_FRAME } from '../model/frame.ts';
import type { Instance } from '../model/instance.ts';
import { nameOf } from '../model/names.ts';
import { type SetSystem, type Solution, systemFromElements, systemFromSets } from '../model/set-system.ts';
import type { Shape } from '../model/shape.ts';
import { checkPairCount } from './family.ts';
import { intervalCoverPaths } from './interval-cover.ts';
import { intervalHittingPaths, unhittableIntervals } from './interval-hitting.ts';
import { pointsByInterval, rankLine } from './line.ts';
import { type PathSystem, solvePaths, type Terms, uncoverableEdges } from './one-pass.ts';
import { edgesByPath, treeCoverPaths } from './tree-cover.ts';

/** An instance's pairs. A shape with more than `MAX_SPELLED_PAIRS` is refused before any is made. */
export function spellOut({ system, shape, weight, elementCount, pairCount }: Instance): SetSystem {
  if (system) return system;
  checkPairCount(
    pairCount,
    phrase`a plain solve, with no ${option('refine', false)} or ${option('tau')}, needs no pairs and is exact`,
  );
  if (shape.kind === 'tree-cover') return systemFromSets(weight, edgesByPath(shape, pairCount), elementCount);
  const rows = pointsByInterval(rankLine(shape));
  if (shape.kind === 'interval-cover') return systemFromSets(weight, rows, elementCount);
  return systemFromElements(weight, rows);
}

function pathsOf(shape: Shape): PathSystem {
  if (shape.kind === 'tree-cover') return treeCoverPaths(shape);
  return shape.kind === 'interval-cover' ? intervalCoverPaths(shape) : intervalHittingPaths(shape);
}

function marksOf(sets: Int32Array | undefined, setCount: number): Uint8Array {
  const marks = new Uint8Array(setCount);
  for (const set of sets ?? []) marks[set] = 1;
  return marks;
}

function noCover({ shape, elementNames }: Instance, elements: Int32Array): NoCoverError {
  const names = Array.from(elements.subarray(0, MAX_NAMED_ELEMENTS), (element) => {
    const name = nameOf(elementNames, element);
    const isBarePosition = shape?.kind === 'interval-hitting' && elementNames.kind === 'counted';
    return isBarePosition ? `interval ${name} [${shape.start[element]}, ${shape.end[element]}]` : name;
  });
  return new NoCoverError(names, elements.length);
}

/** The elements that lie in no set but those marked 1. */
function heldOnlyBy(shape: Shape, paths: PathSystem, marks: Uint8Array): Int32Array {
  return shape.kind === 'interval-hitting' ? unhittableIntervals(shape, marks) : uncoverableEdges(paths, marks);
}

/** The pass rounds every y down, so no set is overloaded and no load needs adding up. */
function totalsOf({ weight, required, forbidden }: Terms, { chosen, dual }: Solution, uncovered: number): Totals {
  const tallier = new Tallier();
  tallier.addPrices({}, dual);
  for (let set = 0; set < weight.length; set++) {
    if (!forbidden[set]) tallier.addWeight(weight[set], chosen[set] === 1 && !required[set]);
  }
  return { ...tallier.totals(), uncovered };
}

/** Solves an instance that has a shape exactly, without its pairs. The totals leave the required sets to the frame. */
export function solveShape(instance: Instance): { solution: Solution; totals: Totals; frame: Frame } {
  const { shape, weight, setCount, elementCount, required = [] } = instance;
  if (!shape) throw new TypeError('solveShape needs an instance with a shape');
  const forbidden = marksOf(instance.forbidden, setCount);
  const terms = { weight, required: marksOf(instance.required, setCount), forbidden };
  const paths = pathsOf(shape);
  const uncoverable = heldOnlyBy(shape, paths, forbidden);
  if (uncoverable.length > 0) throw noCover(instance, uncoverable);
  const solution = solvePaths(paths, terms, elementCount);
  const unchosen = solution.chosen.map((chosen) => 1 - chosen);
  const frame = { ...PLAIN_FRAME, requiredSets: required.length, requiredWeight: exactSumOf(gather(weight, required)) };
  return { solution, totals: totalsOf(terms, solution, heldOnlyBy(shape, paths, unchosen).length), frame };
}
