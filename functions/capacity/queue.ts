// Solves that need many Lambdas, or one for long, share the account's quota: first come, first served. The queue is
// one object, changed by conditional writes. A place is never given back: it lapses when its execution ends, however
// that happens. Other work may use the quota too, so a turn makes throttling unlikely, and not impossible.
import pMap from 'p-map';
import * as z from 'zod/mini';
import type { Account } from '../environment.ts';
import { QUEUE_KEY } from '../keys.ts';
import { readJson } from '../store/read.ts';
import { ConditionFailed, type Store } from '../store/store.ts';

const placeSchema = z.object({
  execution: z.string(),
  /** How many Lambdas it runs at once. */
  lambdas: z.number(),
  /** Since when it has waited, in epoch milliseconds. Absent once it runs. */
  waitingSince: z.optional(z.number()),
});
type Place = z.output<typeof placeSchema>;

const PAUSE_SECONDS = { least: 2, whenNext: 15, most: 300 };
/** Each solve that starts clears away this many of the oldest places if they have lapsed, so the queue stays short. */
const OLDEST_CHECKED = 4;
const CHECKS_AT_ONCE = 8;
/** After losing this many races for the object, a solve waits instead of holding its Lambda. */
const MAX_RACES = 4;

const isWaiting = (place: Place): boolean => place.waitingSince !== undefined;

/** Those that run, and those that wait and came earlier. */
function placesAhead(places: readonly Place[], own: Place): Place[] {
  const position = places.indexOf(own);
  return places.filter((place, index) => place !== own && (index < position || !isWaiting(place)));
}

/** How many times the whole quota must come free before there is room for `own`. */
function turnsToWait(places: readonly Place[], own: Place, quota: number): number {
  const needed = [...placesAhead(places, own), own].reduce((sum, { lambdas }) => sum + Math.min(lambdas, quota), 0);
  return Math.ceil(needed / quota) - 1;
}

/** The first in line watches those that run, and every other the one before it, so that Step Functions is asked little. */
function worthChecking(places: readonly Place[], own: Place, quota: number): Place[] {
  const ahead = placesAhead(places, own);
  if (turnsToWait(places, own, quota) === 0) return ahead.slice(0, OLDEST_CHECKED);
  const before = ahead.findLast(isWaiting);
  return before ? [before] : ahead;
}

async function withoutLapsed(places: Place[], own: Place, quota: number, account: Account): Promise<Place[]> {
  const suspects = worthChecking(places, own, quota);
  const isRunning = ({ execution }: Place): Promise<boolean> => account.isRunning(execution);
  const running = await pMap(suspects, isRunning, { concurrency: CHECKS_AT_ONCE });
  const lapsed = new Set(suspects.filter((_, index) => !running[index]));
  const left = places.filter((place) => !lapsed.has(place));
  return lapsed.size > 0 && turnsToWait(left, own, quota) > 0 ? withoutLapsed(left, own, quota, account) : left;
}

/** The pause grows with the time waited and with the line ahead, as each look costs a few state transitions. */
function pauseFor(waitingSince: number, turns: number): number {
  const { least, whenNext, most } = PAUSE_SECONDS;
  const whenFirst = Math.min(whenNext, Math.max(least, (Date.now() - waitingSince) / 10_000));
  return Math.round(Math.min(most, whenFirst * turns));
}

/** The queue after `execution` has asked. One that runs keeps its turn if it asks for no more than it has. */
async function afterAsking(
  found: readonly Place[],
  { execution, lambdas }: Place,
  account: Account,
): Promise<{ places: Place[]; pause?: number }> {
  const earlier = found.find((place) => place.execution === execution);
  const own: Place = { execution, lambdas };
  const asked = earlier ? found.map((place) => (place === earlier ? own : place)) : [...found, own];
  if (earlier && !isWaiting(earlier) && lambdas <= earlier.lambdas) return { places: asked };

  const quota = await account.quota();
  const places = await withoutLapsed(asked, own, quota, account);
  const turns = turnsToWait(places, own, quota);
  if (turns === 0) return { places };
  own.waitingSince = earlier?.waitingSince ?? Date.now();
  return { places, pause: pauseFor(own.waitingSince, turns) };
}

/** Asks to run `lambdas` at once. Returns the seconds to wait before asking again, or undefined if the turn has come. */
export async function askForTurn(
  store: Store,
  account: Account,
  wanted: Pick<Place, 'execution' | 'lambdas'>,
): Promise<number | undefined> {
  for (let races = 0; races < MAX_RACES; races++) {
    const found = await readJson(store, QUEUE_KEY, z.array(placeSchema));
    const { places, pause } = await afterAsking(found?.value ?? [], wanted, account);
    const content = JSON.stringify(places);
    if (content === JSON.stringify(found?.value)) return pause;
    try {
      await store.put(QUEUE_KEY, content, { expected: found?.etag ?? null });
      return pause;
    } catch (error) {
      if (!(error instanceof ConditionFailed)) throw error;
    }
  }
  return Math.ceil(PAUSE_SECONDS.least * (1 + 2 * Math.random()));
}
