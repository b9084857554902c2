import { finish } from '../base/work.ts';
import { isLighter } from '../model/incumbent.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { SetSystem } from '../model/set-system.ts';
import { recombine } from './recombine.ts';
import { repaired } from './repair.ts';

/**
 * A cover that is no heavier than `found` or the repaired `start`, and has the start's sets wherever they do as well.
 */
export function keepingStart(system: SetSystem, start: Uint8Array, found: Uint8Array): Uint8Array {
  const earlier = finish(repaired(system, start));
  const lighter = isLighter(system, found, earlier) ? found : earlier;
  const joined = finish(recombine(system, earlier, found));
  if (!joined) return lighter;
  const pruned = finish(withoutRemovable(system, listChosen(joined)));
  return isLighter(system, lighter, pruned) || !isLighter(system, pruned, earlier) ? lighter : pruned;
}
