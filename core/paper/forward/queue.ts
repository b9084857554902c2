// Algorithm 1, line 11: finds the sets that turn nearly tight next, and skips the ticks at which none does. The level
// of y at which a set turns tight only ever grows. So the last level noted for a set is a lower bound, and its slack
// is looked at again only when the rising elements reach that level.
import { IntList } from '../../base/arrays.ts';
import type { PaperState } from '../state.ts';
import type { Ticks } from './ticks.ts';

type Queue = Pick<PaperState, 'slackAndRising' | 'tightFrom' | 'blockTightFrom'>;

const BLOCK_BITS = 4;
const NEVER = Number.POSITIVE_INFINITY;
/** Keeps a quotient below the level that the exact test accepts, whichever way it was rounded. */
const JUST_UNDER = 1 - 2 ** -40;

function note({ slackAndRising, tightFrom, blockTightFrom }: Queue, set: number): void {
  const rising = slackAndRising[2 * set + 1];
  const level = rising > 0 ? (JUST_UNDER * slackAndRising[2 * set]) / rising : NEVER;
  tightFrom[set] = level;
  if (level < blockTightFrom[set >> BLOCK_BITS]) blockTightFrom[set >> BLOCK_BITS] = level;
}

export function fillQueue(queue: Queue): void {
  const setCount = queue.slackAndRising.length / 2;
  queue.tightFrom = new Float64Array(setCount);
  queue.blockTightFrom = new Float64Array((setCount >> BLOCK_BITS) + 1).fill(NEVER);
  for (let set = 0; set < setCount; set++) note(queue, set);
}

/** Lists the sets noted at `level` or below. Their blocks forget them, until they are noted again. */
function takeCandidates({ tightFrom, blockTightFrom }: Queue, level: number, list: IntList): void {
  for (let block = 0; block < blockTightFrom.length; block++) {
    if (blockTightFrom[block] > level) continue;
    let least = NEVER;
    const end = Math.min(tightFrom.length, (block + 1) << BLOCK_BITS);
    for (let set = block << BLOCK_BITS; set < end; set++) {
      if (tightFrom[set] <= level) list.push(set);
      else if (tightFrom[set] < least) least = tightFrom[set];
    }
    blockTightFrom[block] = least;
  }
}

/** Keeps the candidates that really are nearly tight at `level`. */
function keepTight(queue: Queue, level: number, list: IntList): void {
  const { slackAndRising } = queue;
  const { data, length } = list;
  list.length = 0;
  for (let i = 0; i < length; i++) note(queue, data[i]);
  for (let i = 0; i < length; i++) {
    const rising = slackAndRising[2 * data[i] + 1];
    if (rising > 0 && rising * level >= slackAndRising[2 * data[i]]) data[list.length++] = data[i];
  }
}

function leastOf(levels: Float64Array): number {
  let least = NEVER;
  for (let i = 0; i < levels.length; i++) if (levels[i] < least) least = levels[i];
  return least;
}

/** Scratch space, empty between calls. */
const candidates = new IntList(0);

/** The first tick after `now` at which sets turn nearly tight, and those sets; undefined if none will. */
export function earliest(queue: Queue, ticks: Ticks, now: number): { tick: number; sets: Int32Array } | undefined {
  for (let tick = now + 1; ; tick++) {
    const least = leastOf(queue.blockTightFrom);
    if (least === NEVER) return undefined;
    tick = ticks.reaching(least, tick);
    takeCandidates(queue, ticks.level(tick), candidates);
    keepTight(queue, ticks.level(tick), candidates);
    if (candidates.length === 0) continue;
    const sets = candidates.view().slice();
    candidates.length = 0;
    return { tick, sets };
  }
}
