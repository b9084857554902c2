import type { Totals } from '../certificate/tally.ts';
import type { Position } from '../engine/step.ts';
import type { Frame } from '../model/frame.ts';
import type { PrunePlan } from '../steps/prune/program.ts';
import type { ThresholdPlan } from '../steps/threshold.ts';
import type { ChallengePlan } from './challenge.ts';
import type { GreedyPlan } from './greedy.ts';
import type { Rates, Usage } from './rates.ts';
import type { Schedule, Size } from './schedule.ts';

export interface RoundsRequest extends Size {
  readonly seed: number;
  /** End once the proven gap is at most this. Above 0, short schedules come first, so that it can. */
  readonly gap?: number;
  /** By default, that of a plain cover with no required set. */
  readonly frame?: Frame;
  /** What the greedy's stage has left, if it ran. The partitions are then linked already. */
  readonly greedy?: Pick<GreedyPlan, 'valueScale' | 'rate'>;
  /** The longest schedule. By default it follows from the size, and with a time limit schedules fill the time. */
  readonly rounds?: number;
  /** The first schedule under a time limit, where a short one is not wanted. The clock may still cut it short. */
  readonly firstRounds?: number;
  /** The share of the time left that the rounds may take. All of it by default. */
  readonly timeShare?: number;
  /** Try a short schedule first, and end if it lightens the cover by less than this share. */
  readonly leastGain?: number;
  /** At the end, mark in each partition's `core` this many sets for each element, and the cover's. */
  readonly corePerElement?: number;
}

/** The planner's whole memory: plain JSON of a fixed size. */
export interface RoundsPlan extends Position {
  readonly request: RoundsRequest;
  /** Of the best cover and the best y so far, which the partitions hold in `chosen` and `dual`. */
  readonly totals: Totals;
  /** The power of two by which the messages' weights are multiplied. */
  readonly scale: number;
  /** Drawn from the seed, for the noise and the greedy. */
  readonly key: number;
  /** The end of the time limit, which is left to later stages. */
  readonly secondsReserved?: number;
  /** The seconds that were left when the bound of the first prices was begun, if it was; 0 with no time limit. */
  readonly firstBoundAt?: number;
  /** Rounds finished, over all schedules. */
  readonly round: number;
  /** The objective at the start. */
  readonly firstObjective: number;
  /** Schedules finished. */
  readonly schedules: number;
  readonly schedule?: Schedule;
  /** Under a limit. The usage is that of the round at work, where the sets have told it. */
  readonly rates?: Rates;
  readonly usage?: Usage;
  /** For a plain cover: the greedy's rounds, over all schedules. */
  readonly biddings: number;
  readonly prune?: PrunePlan;
  readonly threshold?: ThresholdPlan;
  readonly boundChallenge?: ChallengePlan;
  readonly choiceChallenge?: ChallengePlan;
  /** The core's size, once it is marked. */
  readonly core?: { readonly sets: number; readonly pairs: number };
}
