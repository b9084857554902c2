import { randomKey } from '../base/random.ts';
import { BoundAscent } from '../bound/ascent.ts';
import { hasSmallCore } from '../bound/relaxation.ts';
import type { Search } from '../heuristics/local/search.ts';
import { CoverSearch } from '../heuristics/presolved-search.ts';
import { PricedSearch } from '../heuristics/priced/priced-search.ts';
import type { SetSystem } from '../model/set-system.ts';
import type { Incumbent } from './incumbent.ts';
import type { RefineSettings } from './settings.ts';

/** What one lane runs. */
export interface Methods {
  readonly search: Search;
  readonly ascent?: BoundAscent;
}

/** With equal weights, reduced costs tell sets apart only where there are this many sets to an element. */
const UNIT_PRICED_FROM = 20;

/** Where the shape leaves it open which search is better, even lanes take the priced one and odd lanes the other. */
function isPriced(system: SetSystem, lane: number): boolean {
  const { setCount, elementCount, elementSets, weight } = system;
  if (setCount < elementCount || elementSets.length <= 3 * elementCount) return false;
  const isEven = lane % 2 === 0;
  if (weight.every((value) => value === weight[0])) return isEven && setCount >= UNIT_PRICED_FROM * elementCount;
  return isEven || hasSmallCore(system);
}

/** Chooses by a system's shape. Lane 0 always raises the bound; another does only if its search needs the prices. */
export function chooseMethods(system: SetSystem, best: Incumbent, settings: RefineSettings, lane: number): Methods {
  const ascent = new BoundAscent(system, best, settings);
  if (isPriced(system, lane)) {
    return {
      search: new PricedSearch(system, best.chosen, ascent, randomKey(settings.seed, `priced/${lane}`)),
      ascent,
    };
  }
  return { search: new CoverSearch(system, best.chosen, settings.seed, lane), ascent: lane === 0 ? ascent : undefined };
}
