import type { Random } from '../base/random.ts';
import type { Best } from './best.ts';
import type { ModelRelaxation } from './relaxation.ts';

/** What a model's search works with. */
export interface ModelSearchContext {
  readonly best: Best;
  readonly relaxation: ModelRelaxation;
  readonly random: Random;
  /** About how much more work the search will be given. */
  workLeft(): number;
}
