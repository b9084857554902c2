// The tuned constants. None affects whether an answer is right, and each affects which answer is found.
// Work is counted in units of about one pair visited; a core does about 10^8 a second. A pass is a unit for each pair.
// "The public files" are those of `npm run bench -- quality`.

/** How much a search worker does without a time limit. Set so that a solve of the public files takes a few seconds. */
export const EFFORT = {
  tinyPasses: 4000, // passes for a tiny system,
  tinyPassesPerPair: 40, // and this many more for each of its pairs
  smallWork: 8e7, // units for a small system,
  smallPasses: 1000, // and this many passes more
  mostWork: 4e8, // units while the system fits the caches,
  cachedElements: 1e5, // and half of that at this many elements
  fewestPasses: 10, // passes below which a search is not worth starting, after the rounds
  pricedPasses: 100, // passes at any size where the relaxation runs on a small core,
  reduciblePasses: 60, // and for the first worker where reductions promise much:
  reducibleSets: 0.1, // where this share of the sets have one or two elements
};

/** Threads and clocks. Measured on two cores. */
export const WORKERS = {
  headStart: 2e6, // units that the first worker does alone, so that an easy system starts no thread
  threadWork: 1e7, // units that starting a thread is worth,
  threadMs: 200, // or milliseconds
  turnWork: 2e6, // units before the next worker on the same thread, which then finds the caches cold
  eventLoopMs: 20, // milliseconds between turns of the event loop, and between reports of progress
  windUpMsPerPair: 2e-5, // milliseconds that lifting, pruning and weighing the last cover take
  mostRecombinedPairs: 3e6, // pairs above which the workers' covers are not recombined
};

/** The bound's part of the effort. Set so that each of the public files proves 99% of its LP optimum. */
export const ASCENT = {
  close: 0.006, // relative distance to the LP optimum, above which the bound comes first
  farShare: 2 / 3, // share of the work until then,
  largeShare: 1 / 4, // or this from
  largePairs: 4e6, // this many pairs, where the rounds have left it little to gain
  closingShare: 1 / 3, // share once it is close, if it might yet close the gap,
  idleShare: 1 / 32, // and if it cannot
  leastWork: 1e5, // units that it gets however small the budget
  far: 0.009, // relative distance at which it goes on past the budget,
  overtimePasses: 250, // to this many passes
  overtimeWork: 2.5e8, // or units
  usable: 0.03, // relative distance at which prices are good enough to search by,
  usableRounds: 10, // or rounds of PDHG
  sweepGain: 2e-4, // relative gain of a sweep, below which PDHG takes over
  sweepsPerOffer: 4, // sweeps between two measurements of the bound
  firstIterations: 40, // PDHG iterations in the first round; each round has a quarter more,
  mostIterations: 2000, // up to this many
};

/** The linear relaxation. Measured on the OR-Library, railway and routing files. */
export const RELAXATION = {
  pricedFrom: 5, // sets for each element, from which it works on a core
  coreDepth: 3, // sets that each element brings into the core
  coreLife: 2, // pricings that a set stays in the core with x = 0
  smallCoreElements: 20_000, // elements above which reductions and components matter as much as prices
  ampleDecay: 0.2, // PDHG restarts when its residual has shrunk to this fraction,
  someDecay: 0.8, // or to this and has begun to rise,
  longestRun: 0.36, // or after this fraction of all iterations so far,
  shortestRun: 16, // but not before this many iterations
  balanceRange: 30, // greatest ratio between dual and primal steps
};

/** The reductions. Measured on the PACE, DIMACS 10 and road files. */
export const PRESOLVE = {
  slowFromPairs: 1e5, // pairs from which the system is first searched as it stands,
  passesBefore: 12, // for this many passes
  setAllowance: 2e7, // units for finding dominated sets and elements,
  allowancePerPair: 100, // and more for each pair that goes
  foldGrowth: 12, // pairs that one fold may add
  graphAllowance: 1e7, // units for the graph rules,
  allowancePerVertex: 1000, // and more for each rule that applies
  edgeGrowths: [0, 20], // edges that a struction may add, in the first passes and in the last
  structionTries: 200, // independent sets tried in one neighbourhood
  confinementDepth: 8, // vertices that one argument supposes to be left out
  tinyWork: 200_000, // units of branch and bound on a tiny component
  mostParts: 512, // components that are searched apart, each with arrays of its own
};

/** The exact method for 1-SNC systems. Measured on generated interval and tree families. */
export const PEELING = {
  passes: 400, // passes after which it gives up,
  freeWork: 1e8, // and units besides
  trialGrowth: 16, // times as many elements in each trial as in the one before
};

/** Sharing work among heuristics and components. Measured on the public files that have no small core. */
export const PORTFOLIO = {
  // For each heuristic: its shares in even and odd workers, and the passes before it joins, in a graph and otherwise.
  annealing: { shares: [0.5, 0.25], joinsAfter: [0, 0] },
  polish: { shares: [2, 1.5], joinsAfter: [50, 0] },
  rounds: { shares: [1, 1], joinsAfter: [60, 30] },
  rebuild: { shares: [1.5, 1], joinsAfter: [500, 500] },
  restarts: { shares: [2, 3], joinsAfter: [300, 200] },
  symmetry: { shares: [6, 2], joinsAfter: [300, 100] },
  cliques: { shares: [40, 20], joinsAfter: [30, 30] },
  reward: 6, // factor on the share of one that gained in the latter half of the search so far
  stalePasses: 200, // passes without a gain before a component's share shrinks
  liftWork: 20, // units for each set between two liftings of the cover to the whole system
};

/** Row weighting local search. Measured on the same files. */
export const ROW_WEIGHTING = {
  mostRaised: 32, // penalties raised in one step
  stepWork: 30, // units that a step costs besides its pairs, and a removal too
  fewSets: 8, // sets for each element, up to which looking ahead is the rule
  polishPasses: 5, // passes in the shortest run from the incumbent,
  mostDoublings: 3, // which doubles this often while it gains nothing
  lastPasses: 20, // passes before the end, at which a cover that is polished apart is handed in
  firstPatience: 100, // passes without a gain that end the first run from scratch,
  patienceGrowth: 1.2, // and the factor for each later one
};

/** Simulated annealing on graphs. Measured on the mesh and PACE 2019 files. */
export const ANNEALING = {
  heats: [0.15, 0.2, 0.25, 0.3, 0.35, 0.4], // starting temperatures, as parts of the median weight
  firstPasses: 3, // passes in the first cooling,
  growth: 1.5, // and the factor for each later one
  moveWork: 6, // units that a move costs besides its edges
};

/** The rounds as a heuristic of the portfolio. Measured on the PACE 2025, mesh and road files. */
export const MESSAGE_PASSING = {
  firstRounds: 100, // rounds in the first schedule,
  growth: 4, // and the factor for each later one,
  mostRounds: 20_000, // up to this many
  fewestRounds: 30, // rounds below which a schedule is not worth starting
  roundPasses: 0.7, // passes that one round takes as long as
  workScale: 0.45, // units for each that the rounds count, since they stream through memory
  fittedPart: 0.6, // part of the effort that is left, which one schedule may take
  patience: 2, // runs of local search without a gain that end the polishing
  leadingShare: 40, // share of the work while each schedule beats the incumbent,
  trailingShare: 0.5, // and otherwise
};

/** The minimum cut that recombines two covers. Measured on the road and grid files. */
export const RECOMBINATION = {
  workPerLink: 100, // units after which it gives up,
  freeWork: 100_000, // and units besides
};

/** The search among symmetric covers. Measured on the Steiner and CYC files. */
export const SYMMETRY = {
  mostPairs: 2e6, // pairs above which it is not tried,
  mostSets: 30_000, // nor above this many sets
  mostColours: 0.25, // colours for each set, above which there is too little symmetry
  mostLevels: 16, // sets that are singled out in one descent
  mostRounds: 16, // rounds of one colour refinement
  triesPerLevel: 4, // sets tried at each level
  generators: 4, // symmetries that are enough,
  attempts: 10, // or attempts to find them
  largestOrbit: 24, // sets
  patience: 100, // passes without a gain that end a run on the orbits
  near: 0.01, // relative excess over the incumbent, up to which a symmetric cover is polished
  mostMisses: 100, // symmetries in a row that come nowhere near, after which it gives up
};

/** The search over a partition into cliques. Measured on the BHOSLIB files. */
export const CLIQUES = {
  mostVertices: 20_000, // above which it is not tried,
  leastDegree: 16, // nor below this average degree,
  largestTable: 1 << 23, // nor above this many words of adjacency bits,
  leastFilled: 0.7, // nor where the incumbent leaves out fewer vertices than this for each clique
  firstPasses: 10, // passes in the first round; each later one doubles
  longPasses: 1000, // passes in a round after which it gives up if it is behind
  stepWork: 20, // units that a step costs besides its table look-ups
};

/** The search that the relaxation guides. Measured on the OR-Library, railway and routing files. */
export const PRICED = {
  unitWeightsFrom: 20, // sets for each element, from which prices tell sets of equal weight apart
  // For each kind of episode: the sets that an element brings into its core, and the passes it may go without a gain.
  greedy: { depths: [5], patience: 0 },
  rowWeighting: { depths: [5, 10, 20], patience: 1000 },
  whole: { depths: [2, 3, 5], patience: 1000 },
  regional: { depths: [5, 10, 20, 30], patience: 100 },
  coverlessPatience: 4, // factor on that patience until a first cover is met
  nearPartition: 1.35, // sets over the average element in the relaxation, below which exchanges come first
  unlikelyShare: 1 / 12, // first share of the other kind of episode
  mostShare: 6, // that an episode can earn, at one for each gain
  regionShares: [1 / 3, 1 / 6, 1 / 12], // parts of the cover that a region frees,
  stretches: [1, 1.25, 1.5, 1.75], // each times one of these,
  smallestRegion: 3, // and at least this many sets
  linkTries: 8, // sets of an element that compete to be the link along which a region grows
  regionRounds: 3, // rounds of a region's relaxation,
  regionIterations: 60, // of this many iterations
};

/** Lagrangian local search by exchanges. Measured on the railway and routing files. */
export const EXCHANGE = {
  paces: [0.02, 0.05, 0.12], // a price's least rise, as a part of its element's scale
  catchUp: 0.2, // part of what the best exchange lacks, by which the price rises besides
  tenure: 3, // steps before a set that left may return
  raisesPerEasing: 0.15, // raises for each element between two easings
  eased: 0.1, // part of the way that an easing moves each price
  floor: 0.8, // toward this part of its y
  stepWork: 30, // units that a step costs besides its pairs
};

/** The search for τ and its layers. Work is in steps of about one word read. Measured on the six families, shuffled. */
export const LAYERS = {
  mostAutoTau: 4, // the greatest τ that `auto` tries
  // A partition may need every set of the instance, so the search is for sizes that any one machine holds:
  autoLimits: { elements: 2 ** 17, pairs: 2 ** 23 }, // with `auto`,
  askedLimits: { elements: 4_000_000, pairs: 2 ** 24 }, // and with a τ that was asked for
  askedWork: 8e9, // steps for a τ that was asked for
  thoroughWork: 3e9, // steps for `auto`, which dense families need,
  thoroughElements: 6000, // up to this many elements; past it they fall with the square,
  leastWork: 2e7, // to this many
  workPerSecond: 5e7, // steps for each second of a time limit
  witnessStarts: 2, // greedy searches for a counterexample among an element's sets,
  witnessTriesPerSet: 4, // and sets tried in each, for each one that a counterexample needs
  neighbourhoodStarts: 4, // greedy searches once the element's neighbourhood is spelled out
};

/** The pipeline on one machine. Measured on two cores, on a graph of five million edges. */
export const PIPELINE = {
  pairsPerThread: 1e6, // pairs for each thread, below which starting it and passing it mail cost more than it saves
  pairsTalliedPerMs: 40_000, // pairs that the last tally takes a millisecond for, which a time limit must leave
};
