/** The rounds' tuned constants. They were measured on the files of `npm run bench -- rounds`. */
export const ROUNDS = {
  /** The share of the way to its target that an offer moves in a round. */
  offerStep: 0.4,
  /** The most that one element offers a set, in the set's weights. */
  offerCap: 4,
  /** The share of its belief that a set adds to its reinforcement in a schedule's last round. */
  reinforcementRate: 0.15,
  /** The most reinforcement, in the set's weights. With `offerCap` it must stay below 32, the range of a belief. */
  reinforcementCap: 24,
  /** The width of the random change to each weight that breaks ties, as a share of the weight. */
  noise: 0.05,

  /** θ in a schedule's first and last round, as a share of a set's weight. */
  firstTemperature: 0.3,
  lastTemperature: 0.01,
  /** The share of a price's last move that it repeats. */
  momentum: 0.85,
  /** What lets a price rise from 0, as a share of the element's first price. */
  priceFloor: 0.1,
  /** Rounds at a schedule's end that scale the prices until they are feasible. */
  scalingRounds: 2,

  /** Elements are ordered by the tiles of their sets: at most this many ranges, of at least 2 to this power sets. */
  mostTiles: 16,
  smallestTileBits: 14,

  /** The default schedule visits about this many pairs, within the two limits on its rounds below. */
  defaultPairVisits: 2e8,
  fewestDefaultRounds: 40,
  mostDefaultRounds: 1000,
  /** Rounds in the first of several schedules, and how many times longer each is than the one before. */
  firstSchedule: 10,
  scheduleGrowth: 4,
  /** Rounds in the longest schedule. Time beyond that goes to more schedules, each with other noise. */
  longestSchedule: 20_000,
  /** What mending, pruning and weighing a cover take, in rounds. */
  finishingRounds: 5,
};
