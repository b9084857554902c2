// A schedule is a series of rounds over which the reinforcement rises and the temperature falls. Only its end gives a
// cover and a bound, so a run that may have to stop early has several, each longer than the one before.
import type { Clock } from '../engine/step.ts';
import { ROUNDS } from '../tuning.ts';
import { fractionalPower } from './numbers.ts';
import type { RoundParams } from './round.ts';

export interface Schedule {
  /** The most rounds that it may have. */
  readonly limit: number;
  /** The round at work. Round 0 only starts the messages. */
  readonly round: number;
  /** The last round, as things stand. The clock may move it. */
  readonly lastRound: number;
  /** From 0 at the start to 1 in the last round. */
  readonly progress: number;
  /** What its end takes, in rounds. */
  readonly finishing: number;
  /** The seconds that were left at its start. */
  readonly startedWith?: number;
  /** Measured over its own rounds, or until there are enough of them over those of the schedule before. */
  readonly secondsPerRound?: number;
}

/** The first rounds are slow, since their code is not compiled and their memory not touched yet. */
const ROUNDS_TO_MEASURE = 3;

/** All that the schedules know of an instance. */
export interface Size {
  readonly elements: number;
  readonly pairs: number;
}

const tuningFor = ({ elements, pairs }: Size): typeof ROUNDS.graph =>
  pairs <= ROUNDS.graphFrequency * elements ? ROUNDS.graph : ROUNDS.general;

/** The length of the schedule where nothing else is asked for. */
export function defaultRounds(size: Size): number {
  const { mostDefaultRounds, pairsPerDefaultRound, defaultPairVisits } = ROUNDS;
  const worthwhile = Math.min(mostDefaultRounds, size.pairs / pairsPerDefaultRound, defaultPairVisits / size.pairs);
  return Math.max(tuningFor(size).fewestRounds, Math.floor(worthwhile));
}

/** How many more rounds there is time for, before the cover must be finished. */
function roundsThatFit({ secondsLeft, stop }: Clock, finishing: number, secondsPerRound = 0): number {
  if (stop || (secondsLeft !== undefined && secondsLeft <= 0)) return 0;
  if (secondsLeft === undefined || secondsPerRound <= 0) return Number.POSITIVE_INFINITY;
  return Math.floor(secondsLeft / secondsPerRound) - finishing;
}

function scheduleOf(rounds: number, clock: Clock, finishing: number, secondsPerRound?: number): Schedule {
  const limit = Math.max(ROUNDS.scalingRounds, rounds);
  return { limit, round: 0, lastRound: limit, progress: 0, finishing, startedWith: clock.secondsLeft, secondsPerRound };
}

/** `longest` is the most rounds that any schedule may have. One of `short` rounds comes first, if that is much shorter. */
export function firstSchedule(
  longest: number,
  short: number | undefined,
  clock: Clock,
  finishing = ROUNDS.finishingRounds,
): Schedule {
  return scheduleOf(short && longest > 2 * short ? short : longest, clock, finishing);
}

/** The schedule that follows one that has ended; undefined where the time left is too short to do better. */
export function nextSchedule(ended: Schedule, longest: number, clock: Clock): Schedule | undefined {
  const fitting = roundsThatFit(clock, ended.finishing, ended.secondsPerRound);
  if (fitting <= ended.lastRound) return undefined;
  const grown = ROUNDS.scheduleGrowth * ended.limit;
  // One that would leave no room for a much longer one takes all the room itself.
  const isLast = longest <= 2 * grown || fitting <= 3 * grown;
  return scheduleOf(isLast ? longest : grown, clock, ended.finishing, ended.secondsPerRound);
}

/** Moves on by a round, and spreads what is left of the progress over the rounds for which there is time. */
export function nextRound(schedule: Schedule, clock: Clock): Schedule {
  const { limit, startedWith } = schedule;
  const round = schedule.round + 1;
  const isMeasured = round >= ROUNDS_TO_MEASURE && startedWith !== undefined && clock.secondsLeft !== undefined;
  const secondsPerRound = isMeasured ? (startedWith - (clock.secondsLeft ?? 0)) / round : schedule.secondsPerRound;
  const roundsLeft = Math.max(ROUNDS.scalingRounds, roundsThatFit(clock, schedule.finishing, secondsPerRound));
  const lastRound = isScaling(schedule) ? schedule.lastRound : Math.min(limit, schedule.round + roundsLeft);
  const progress = schedule.progress + (1 - schedule.progress) / (lastRound - schedule.round);
  return { ...schedule, round, lastRound, progress, secondsPerRound };
}

const isScaling = ({ round, lastRound }: Schedule): boolean => lastRound - round < ROUNDS.scalingRounds;

/** What the steps need to know of the schedule's round. */
export function paramsOf(schedule: Schedule, size: Size): Omit<RoundParams, 'noiseKey'> {
  const { round, lastRound, progress } = schedule;
  const { offerStep, reinforcement } = tuningFor(size);
  const { firstTemperature, lowestTemperature } = ROUNDS;
  const lastTemperature = Math.max(lowestTemperature, ROUNDS.lastTemperatureRounds / lastRound);
  return {
    first: Number(round === 0),
    last: Number(round === lastRound),
    scaling: Number(isScaling(schedule)),
    offerStep,
    rate: Math.min(reinforcement / Math.sqrt(lastRound), ROUNDS.mostReinforcement / lastRound) * progress * progress,
    temperature: firstTemperature * fractionalPower(lastTemperature / firstTemperature, progress),
    momentum: 1 - ROUNDS.friction / Math.sqrt(lastRound),
  };
}
