// How much search the regions get: by work without a time limit, and by the clock under one.
import type { Clock } from '../engine/step.ts';
import { REGIONS } from '../tuning.ts';

/** What is known of a sweep's time. */
export interface Timing {
  /** What growing the regions took. The other steps take their time in proportion. */
  readonly growthSeconds: number;
  readonly isPlain: boolean;
  readonly isReducible: boolean;
  /** How many partitions take turns on one thread. */
  readonly crowding: number;
}

/** A search that begins with presolve or with prices needs more passes before it gains. */
export const firstPasses = ({ isPlain, isReducible }: Timing): number =>
  isPlain && !isReducible ? REGIONS.passes : REGIONS.morePasses;

/** What must be left for the end of a sweep, and for the end of the solve. */
const finishingSeconds = ({ growthSeconds, isPlain }: Timing): number =>
  (isPlain ? REGIONS.finishing : REGIONS.finishingByRepair) * growthSeconds;

/** Whether regions can be grown, unless they `areGrown`, and then dealt out, and searched for as long as that took. */
export function hasTimeToSweep(timing: Timing, { secondsLeft, stop }: Clock, areGrown: boolean): boolean {
  const preparing = (REGIONS.dealing + Number(!areGrown)) * timing.growthSeconds;
  return !stop && (secondsLeft === undefined || secondsLeft > 2 * preparing + finishingSeconds(timing));
}

/** The words of the first partition's next region, and of all that it has left in this sweep. */
export type Backlog = Readonly<Record<'nextWords' | 'wordsLeft', number>>;

const secondsToSearch = ({ crowding }: Timing, words: number, passes: number): number =>
  (crowding * words * passes) / REGIONS.wordsPerSecond;

/**
 * The seconds that will be left when a sweep's searches end. Each sweep is twice as long as the one before, so that the
 * cover improves everywhere early on. One that would leave too little for the next takes all the time itself.
 */
export function endOfSweep(timing: Timing, sweep: number, { wordsLeft = 0 }: Backlog, secondsLeft: number): number {
  const seconds = secondsToSearch(timing, wordsLeft, Math.min(REGIONS.mostPasses, firstPasses(timing) * 2 ** sweep));
  const finishing = finishingSeconds(timing);
  const between = finishing + (1 + REGIONS.dealing) * timing.growthSeconds;
  return secondsLeft - finishing < 1.5 * seconds + between ? finishing : secondsLeft - seconds;
}

/**
 * The seconds for each region of the next turn; 0 or less if there are none. Where time is short, a few regions are
 * searched properly and the rest not at all.
 */
export function secondsOfTurn(
  timing: Timing,
  { nextWords, wordsLeft }: Backlog,
  secondsLeft: number,
  sweepEnd: number,
): number {
  const fair = (nextWords / wordsLeft) * (secondsLeft - sweepEnd);
  const wanted = Math.max(fair, secondsToSearch(timing, nextWords, firstPasses(timing) / 2));
  return Math.min(wanted, REGIONS.longestSeconds, secondsLeft - finishingSeconds(timing)) / timing.crowding;
}
