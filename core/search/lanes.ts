import { finish } from '../base/work.ts';
import { recombine } from '../heuristics/recombine.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { closesGap, Incumbent, isLighter, type Scored, safeBound } from './incumbent.ts';
import type { RefineSettings } from './settings.ts';
import { createBoard, stoppingOnAbort } from './shared-bounds.ts';
import { runAlone } from './worker-pool.ts';

/** How many lanes run when there is no deadline. The answer depends on it, so it never follows the machine. */
export const LANES = 2;
/** Fusing the covers of a larger system takes too long. */
const MOST_FUSED_PAIRS = 3e6;

/** Runs one lane by itself, as a Lambda does. On abort it returns the best so far. */
export async function runLane(
  system: SetSystem,
  start: Solution,
  settings: RefineSettings,
  lane: number,
  signal?: AbortSignal,
): Promise<Solution> {
  const board = createBoard(lane + 1);
  const { chosen, dual } = await stoppingOnAbort(board, signal, () =>
    runAlone({ system, start, settings, board, lane }),
  );
  return { chosen, dual };
}

/** The lighter of two covers, or the better regions of both where that is lighter still. */
function joinCovers(system: SetSystem, first: Uint8Array, second: Uint8Array): Uint8Array {
  const [lighter, heavier] = isLighter(system, second, first) ? [second, first] : [first, second];
  const fused = system.setElements.length <= MOST_FUSED_PAIRS ? finish(recombine(system, lighter, heavier)) : undefined;
  return fused && isLighter(system, fused, lighter) ? finish(withoutRemovable(system, listChosen(fused))) : lighter;
}

/** The best of the lanes' covers and the highest bound, the earlier lane's among equals. */
export function combineLanes(system: SetSystem, lanes: readonly Scored[], settings: RefineSettings): Solution {
  const [leader] = lanes;
  // Lane 0 stops the others when it closes the gap, and how far they had come by then depends on the clock.
  const leaderAlone = settings.deadline === undefined && closesGap(leader.weight, leader.proof, settings);
  const counted = leaderAlone ? [leader] : lanes;
  const chosen = counted.map((lane) => lane.chosen).reduce((best, other) => joinCovers(system, best, other));
  const { dual } = counted.reduce((best, lane) => (safeBound(lane.proof) > safeBound(best.proof) ? lane : best));
  return { chosen, dual };
}

/** Joins the answers of `runLane`, in lane order. Without a deadline this is exactly the answer of `refine`. */
export function keepBest(
  system: SetSystem,
  start: Solution,
  solutions: readonly Solution[],
  settings: RefineSettings,
): Solution {
  if (solutions.length === 0) return start;
  const scored = solutions.map((solution) => {
    const incumbent = new Incumbent(system, solution);
    finish(incumbent.measure());
    return incumbent;
  });
  return combineLanes(system, scored, settings);
}
