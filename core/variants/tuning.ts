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
  share: 0.3, // share of the work from then on,
  idleShare: 1 / 24, // and once it has stalled:
  stallRounds: 3, // so many certificates have closed
  stallGain: 0.01, // less than this part of the gap
  lastIterations: 3000, // iterations after which it ends, once every choice has been tried
  roundedUp: 0.5, // x above which a set starts out chosen
};

/** For a share or a budget. */
export const ANNEALING = {
  firstPasses: 10, // passes for the first cooling,
  growth: 1.5, // each next this many times longer,
  mostPasses: 400, // up to this many passes
  lastShare: 0.8, // share of the work left that a last cooling takes
  leastCore: 30, // sets in a core,
  coreSizes: [30], // and one of these times the chosen sets more
  heats: [0.12], // first temperatures, as parts of the price of a chosen set's mean weight
  cold: 0.3, // the part of it that is left
  quench: 0.15, // for this last share of the work
  kink: 0, // part by which weight is dearer above the limit, and cheaper below it
  drift: 4, // how far the price can move in one cooling, in powers of e,
  mostDrift: 0.03, // but by at most this part in a sweep
  priceRange: 30, // factor by which a cooling's first price may differ from the greedy method's
  rest: 1, // sweeps that a set is passed over for each temperature by which its move failed,
  longestRest: 50, // up to this many sweeps
  visitWork: 4, // units for looking at a set, besides its pairs
  leastStep: 1e-11, // the least difference that the search's float sums can show, as a part of them
  tolerance: 1e-3, // part of the weights' unit that those sums may be off by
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
