/** The rounds' tuned constants, measured on the files of `npm run bench -- rounds` and on random sparse systems. */
export const ROUNDS = {
  /** A system counts as a graph, or nearly one, up to this many sets to the average element. */
  graphFrequency: 3.25,
  /**
   * - `offerStep` is the share of the way to its target that an offer moves in a round. Longer steps settle sooner, but
   *   where elements have many sets, all of those then turn on and off together.
   * - `reinforcement`, divided by the square root of a schedule's rounds, is the share of its belief that a set adds to
   *   its reinforcement at the schedule's end.
   * - `fewestRounds` is the default schedule's length on the largest systems.
   */
  graph: { offerStep: 0.55, reinforcement: 0.4, fewestRounds: 32 },
  general: { offerStep: 0.4, reinforcement: 0.65, fewestRounds: 80 },
  /** The most that this share, times the rounds, may be. A set gains about a third of that, in its own weights. */
  mostReinforcement: 24,
  /** The most that one element offers a set, in the set's weights: above any reinforcement, and below 16. */
  offerCap: 12,
  /** The width of the random change to each weight that breaks ties, as a share of the weight. */
  noise: 0.04,

  /** θ in a schedule's first round, as a share of a set's weight. */
  firstTemperature: 0.2,
  /** θ in its last round is this, divided by its rounds, but no lower than the next. */
  lastTemperatureRounds: 0.5,
  lowestTemperature: 0.001,
  /** A price repeats all of its last move but a share: this, divided by the square root of the schedule's rounds. */
  friction: 0.8,
  /** What lets a price rise from 0, as a share of the element's first price. */
  priceFloor: 0.5,
  /** Rounds at a schedule's end that scale the prices until they are feasible. */
  scalingRounds: 2,

  /** Elements are ordered by the tiles of their sets: at most this many ranges, of at least 2 to this power sets. */
  mostTiles: 16,
  smallestTileBits: 14,

  /** Beyond its fewest rounds, the default schedule visits at most this many pairs, and has at most the next many rounds. */
  defaultPairVisits: 2e8,
  mostDefaultRounds: 200,
  /** A small system settles sooner, so it gets a round for each this many pairs. */
  pairsPerDefaultRound: 1000,
  /** Rounds in the first of several schedules, and how many times longer each is than the one before. */
  firstSchedule: 10,
  scheduleGrowth: 4,
  /** Rounds in the longest schedule. Time beyond that goes to more schedules, each with other noise. */
  longestSchedule: 20_000,
  /** What mending, pruning, weighing and the last tally take, in rounds. */
  finishingRounds: 10,
};

/** When the rounds run on partitions, and for how long, where something follows them. */
export const ROUNDS_STAGE = {
  /** Below this many pairs the search runs the rounds itself, on the presolved system and only while they gain. */
  pairsBeforeSearch: 1e5,
  /** From this many pairs on, more rounds gain more than the search does in the same time. */
  largePairs: 4e6,
  /** The rounds' share of a time limit on such a system, and on a smaller one or before the search of a core. */
  largeTimeShare: 0.8,
  timeShare: 0.5,
  /** A core is worth searching from this many sets to an element, and has this many sets for each element. */
  coreFromSetsPerElement: 5,
  coreSetsPerElement: 10,
};
