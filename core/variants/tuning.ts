// The tuned constants of the other models. None affects whether an answer is right. Work and passes are as in
// core/tuning.ts. They were set on the files of `npm run bench -- models`, and on generated files of a million pairs.

export const EFFORT = {
  leastWork: 2e7, // units for a solve, however small
  turnWork: 2e4, // units before the bound or the search gives way
  exactStepWork: 40, // units that keeping exact sums adds to a set's entry or exit
  roundWorkPerSet: 30, // units for choosing a core and lifting its answer
  exhaustiveSets: 20, // free sets up to which every choice is tried,
  exhaustiveShare: 4, // with this many times the work of all else
  proofShare: 0.5, // the prover's work beside that of the bound and the search
  mostResumedPairs: 5e7, // pairs of a family that `--start` may spell out
};

export const BOUND = {
  firstIterations: 40, // iterations before the first certificate, growing by a quarter
  mostIterations: 1000, // to this many between two
  sweeps: 2, // sweeps of coordinate ascent that polish each
  usableIterations: 300, // iterations before the search begins,
  headShare: 0.4, // or this share of the effort if that is less
  share: 0.2, // share of the work from then on,
  idleShare: 1 / 24, // and once it has stalled:
  stallRounds: 3, // so many certificates have closed
  stallGain: 0.02, // less than this part of the gap
  lastIterations: 3000, // iterations after which it ends, once every choice has been tried
  roundedUp: 0.5, // x above which a set starts out chosen
};

/** For a share or a budget. */
export const ANNEALING = {
  passes: [8, 25, 80, 240], // passes over the core for each cooling of the whole choice
  lastShare: 0.8, // share of the work left that a last cooling takes
  leastCore: 30, // sets in a core,
  coreSizes: [16, 30], // and one of these times the chosen sets more
  heats: [0.045, 0.065, 0.1], // first temperatures, as parts of a move's scale
  cold: 0.3, // the part of it that is left
  quench: 0.15, // for this last share of the work
  priorPull: 2.8, // temperatures by which a set is favoured, times the fourth root of its x,
  usualX: 0.22, // taken as a part of this x,
  leastX: 0.01, // and with this added
  drift: 4, // how far the price can move in one cooling, in powers of e,
  mostDrift: 0.03, // but by at most this part in a sweep
  priceRange: 30, // factor by which a cooling's first price may differ from the greedy method's
  longestRest: 50, // most sweeps that a set is passed over: one for each temperature by which its move failed
  visitWork: 4, // units for looking at a set, besides its pairs
  leastStep: 1e-11, // the least difference that the search's float sums can show, as a part of them
  tolerance: 1e-3, // part of the weights' unit that those sums may be off by
};

/** For annealing a part of the choice. Each round draws one number from each list. */
export const PARTS = {
  shares: [0.15, 0.25, 0.25, 0.4, 0.6], // parts of the chosen sets that are let go,
  leastCount: 6, // but at least this many,
  clusters: [5, 10, 20], // in clusters of this many
  leastRates: [0.6, 0.6, 0.6, 0], // part of its price that a set must earn from the open elements, to take part
  passes: 100, // passes over the part for a cooling
  mostRounds: 100, // coolings before the core is priced afresh
  mostIdleRounds: 15, // coolings in a row with no gain, before a restart
  restartPasses: 250, // passes over the core for a restart's first cooling
};

export const DEMANDS = {
  firstPasses: 100, // passes over a core for the first searches,
  growth: 2, // this many times more in each round,
  mostPasses: 20_000, // up to this many
  lastShare: 0.8, // share of the work left that a last search takes
  leastCore: 20, // sets in a core besides those on which x and the best choice differ,
  coreSizes: [1, 2, 4], // times each of these
  longestTenure: 3, // steps for which a set that left may not return
  firstPenalty: 1, // each element's penalty at the start
  mostUnits: 2 ** 40, // whole units into which a cover's weight is divided
};

export const CURVE = {
  solves: 4, // the effort of this many search workers is shared among the points
};
