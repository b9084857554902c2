// The options that change an instance of any format. Each part is loaded only when it is asked for.

import { SncCoverError } from '../base/errors.ts';
import { modelOf, parseShare } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import { twinNotes } from './amend/name-twins.ts';
import { isGraphProblem } from './build.ts';
import { FILE_OPTIONS, type ReadOptions } from './options.ts';

const COVERAGE = ['lcov', 'coverage-py', 'folder'];
/** The formats whose ids people type. A test runner's ids may differ in case alone, and be meant to. */
const TYPED = ['csv', 'tsv', 'xlsx', 'json', 'lists'];

/** An option that the input has no use for shows that it is not what the user takes it for. */
function refuseUnused({ format, problem, columns }: Instance, options: ReadOptions): void {
  const refuse = (flag: string, expected: string): never => {
    throw new SncCoverError('BAD_OPTION', `found ${flag}, expected it only with ${expected}, and this is ${format}`);
  };
  const hasSecondFile = FILE_OPTIONS.some((option) => options[option] !== undefined);
  if (options.sheet !== undefined && format !== 'xlsx' && !hasSecondFile) refuse('--sheet', 'a workbook');
  if (options.branches && !COVERAGE.includes(format)) refuse('--branches', 'coverage data');
  if (options.atLeast !== undefined && options.within !== undefined)
    throw new SncCoverError('BAD_OPTION', 'found --at-least and --within, expected one of them');
  if (columns) return;
  if (options.directed && (!isGraphProblem(problem) || format === 'binary')) refuse('--directed', "a graph's edges");
  if (options.atLeast !== undefined) refuse('--at-least', 'a table');
  if (options.rows !== undefined && format !== 'json') refuse('--rows', 'a matrix in a table or in JSON');
  if (options.within !== undefined) refuse('--within', 'a table of distances or of coordinates');
  if (options.places !== undefined) refuse('--places', 'a table of coordinates');
  if (options.distanceColumn !== undefined) refuse('--distance-column', 'a table');
  if (options.filterColumn !== undefined) refuse('--filter-column', 'a table');
}

function withTwinNotes(instance: Instance): Instance {
  const { format, setNames, setCount, elementNames, elementCount, notes = [] } = instance;
  if (!TYPED.includes(format)) return instance;
  const twins = twinNotes(setNames, setCount, 'sets');
  if (elementNames !== setNames) twins.push(...twinNotes(elementNames, elementCount, 'elements'));
  return twins.length > 0 ? { ...instance, notes: [...notes, ...twins] } : instance;
}

/** `--cover` and `--budget` each replace whichever of the two the file states. */
async function withGoal(stated: Instance, options: ReadOptions): Promise<Instance> {
  const { demand, demandFile, values, cover, budget } = options;
  const listings = (): Promise<typeof import('./tables/weights.ts')> => import('./tables/weights.ts');
  let instance = stated;
  if (demand !== undefined) instance = { ...instance, demand: new Int32Array(instance.elementCount).fill(demand) };
  if (demandFile !== undefined)
    instance = await (await listings()).applyToElements(instance, demandFile, 'demand', options);
  if (values !== undefined) instance = await (await listings()).applyToElements(instance, values, 'value', options);
  return cover === undefined && budget === undefined ? instance : { ...instance, share: parseShare(cover), budget };
}

/** Applies the options that change the problem to an instance from anywhere. */
export async function amendInstance(stated: Instance, options: ReadOptions): Promise<Instance> {
  const { weights, required, forbidden, universe, skipUncoverable } = options;
  refuseUnused(stated, options);
  let instance = withTwinNotes(stated);
  if (weights !== undefined)
    instance = await (await import('./tables/weights.ts')).applyWeights(instance, weights, options);
  instance = await withGoal(instance, options);
  if (required?.length || forbidden?.length) instance = (await import('./restrict.ts')).constrain(instance, options);
  if (universe) instance = (await import('./restrict.ts')).narrowUniverse(instance, universe, skipUncoverable);
  if (skipUncoverable) instance = (await import('./amend/uncoverable.ts')).skipUncoverable(instance);
  modelOf(instance);
  return instance;
}
