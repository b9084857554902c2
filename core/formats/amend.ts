// The options that change an instance of any format. Each part is loaded only when it is asked for.
import type { Instance } from '../model/instance.ts';
import type { ReadOptions } from './options.ts';

/** Applies `weights`, `required`, `forbidden` and `universe` to an instance from anywhere. */
export async function amendInstance(stated: Instance, options: ReadOptions): Promise<Instance> {
  const { weights, required, forbidden, universe } = options;
  let instance = stated;
  if (weights !== undefined)
    instance = await (await import('./tables/weights.ts')).applyWeights(instance, weights, options);
  if (required?.length || forbidden?.length) instance = (await import('./restrict.ts')).constrain(instance, options);
  return universe ? (await import('./restrict.ts')).narrowUniverse(instance, universe) : instance;
}
