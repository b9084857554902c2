import type { Instance } from '../model/instance.ts';
import { withinRadius } from '../rules/radius.ts';
import { asRuled } from '../rules/ruled.ts';
import type { ResultSummary } from './summary.ts';

/** The instance as a result's tables and report show it. Where the radius was minimised, sets reach just that far. */
export const asSolved = (instance: Instance, { radius }: Pick<ResultSummary, 'radius'>): Instance =>
  radius === undefined ? instance : withinRadius(asRuled(instance), radius);
