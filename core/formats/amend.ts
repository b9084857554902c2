// The options that change an instance of any format. Each part is loaded only when it is asked for.
import { modelOf, parseShare, withDemands } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import { twinNotes } from './amend/name-twins.ts';
import { asksForRules, type ReadOptions } from './options.ts';

/** The formats whose ids people type. A test runner's ids may differ in case alone, and be meant to. */
const TYPED = ['csv', 'tsv', 'xlsx', 'json', 'jsonl', 'parquet', 'lists'];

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
  const listings = (): Promise<typeof import('./amend/listings.ts')> => import('./amend/listings.ts');
  let instance = stated;
  if (demand !== undefined) instance = withDemands(instance, new Float64Array(instance.elementCount).fill(demand));
  if (demandFile !== undefined)
    instance = await (await listings()).applyToElements(instance, demandFile, 'demand', {
      ...options,
      hasAmounts: instance.rules?.amount !== undefined,
    });
  if (values !== undefined) instance = await (await listings()).applyToElements(instance, values, 'value', options);
  return cover === undefined && budget === undefined ? instance : { ...instance, share: parseShare(cover), budget };
}

/** Applies the options that change the problem to an instance from anywhere. */
export async function amendInstance(stated: Instance, options: ReadOptions): Promise<Instance> {
  const { weights, required, forbidden, universe, skipUncoverable, capDemands } = options;
  let instance = withTwinNotes(stated);
  if (weights !== undefined)
    instance = await (await import('./amend/listings.ts')).applyWeights(instance, weights, options);
  if (options.places !== undefined && stated.tables && !stated.map)
    instance = await (await import('./sites/read.ts')).withPlaces(instance, options.places, options);
  instance = await withGoal(instance, options);
  if (!instance.map && (instance.setPoints ?? instance.elementPoints))
    instance = (await import('./sites/beside.ts')).withMap(instance);
  if (instance.rules || asksForRules(options)) {
    const { settleRules, withRuleOptions } = await import('./amend/rules.ts');
    instance = settleRules(withRuleOptions(instance, options));
  }
  if (required?.length || forbidden?.length) instance = (await import('./restrict.ts')).constrain(instance, options);
  if (universe) instance = (await import('./restrict.ts')).narrowUniverse(instance, universe, skipUncoverable);
  if (skipUncoverable || capDemands)
    instance = (await import('./amend/uncoverable.ts')).remedyShortfalls(instance, options);
  modelOf(instance);
  return instance;
}
