// The tuned constants. None affects whether an answer is right, and each affects which answer is found.
// Work is counted in units of about one pair visited; a core does about 10^8 a second. A pass is a unit for each pair.
// "The public files" are those of `npm run bench -- quality`.

/** The prover takes a system up to this size as it is. The methods for large systems begin where it ends. */
const MOST_PROVEN_PAIRS = 1.2e6;

/** How much a search worker does without a time limit. Set so that a solve of the public files takes a few seconds. */
export const EFFORT = {
  tinyPasses: 4000, // passes for a tiny system,
  tinyPassesPerPair: 40, // and this many more for each of its pairs
  smallWork: 8e7, // units for a small system,
  reducedWork: 1.2e7, // or fewer if it is what the cheap reductions have left, to take no longer than reading did,
  smallPasses: 1000, // and this many passes more
  fewSetsWork: 1e7, // units where the sets are so few that the prover does better
  mostWork: 4e8, // units while the system fits the caches,
  cachedElements: 1e5, // and half of that at this many elements
  fewestPasses: 10, // passes below which a search is not worth starting, after the rounds
  pricedPasses: 100, // passes at any size where the relaxation runs on a small core,
  reduciblePasses: 60, // and for the first worker where reductions promise much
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
  largePairs: 4e6, // this many pairs,
  afterRoundsShare: 1 / 24, // or this where the rounds have left it little to gain:
  afterRoundsPairs: MOST_PROVEN_PAIRS, // above this many pairs, with no small core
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
  passesBefore: 12, // for this many passes,
  fewestPasses: 60, // or to the end if fewer than these are left,
  reducibleSets: 0.1, // unless this share of the sets have one or two elements
  setAllowance: 2e7, // units for finding dominated sets and elements,
  allowancePerPair: 100, // and more for each pair that goes
  foldGrowth: 12, // pairs that one fold may add
  graphAllowance: 1e7, // units for the graph rules,
  allowancePerVertex: 1000, // and more for each rule that applies
  mostShares: [0.8, 0.4], // share of an even and an odd worker's effort, after which they end all the same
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
  annealing: { shares: [0.5, 2], joinsAfter: [0, 0] },
  polish: { shares: [2, 1.5], joinsAfter: [50, 0] },
  rounds: { shares: [1, 1], joinsAfter: [60, 300] },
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
  usualGain: 1e-5, // part of the weight for each pass, beyond which the runs' own gains decide that
  firstPenalty: 10, // of each element, so that one raise changes little
  polishPasses: 3, // passes in the shortest run from the incumbent,
  mostDoublings: 3, // which doubles this often while it gains nothing
  lastPasses: 20, // passes before the end, at which a cover that is polished apart is handed in
  fewestRestartPasses: 600, // passes that must be left, for runs from scratch
  firstPatience: 100, // passes without a gain that end the first run from scratch,
  patienceGrowth: 1.2, // and the factor for each later one
};

/** When elements watch their sets, and are not visited at each move. Tried on PACE 2025's hs_010. */
export const DENSE = {
  setSize: 200, // elements in the average set,
  holders: 4, // and chosen sets over the average element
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
  near: 0.01, // relative excess of a schedule's own cover over the incumbent, above which it cannot lead
  leadingShares: [40, 1], // share of the work in even and odd workers while each schedule beats the incumbent,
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
  mostResumedPairs: 5e7, // pairs of a family that `--start` may spell out
  pairsTalliedPerMs: 40_000, // pairs that the last tally takes a millisecond for, which a time limit must leave,
  rowsTalliedPerMs: 5000, // and sets or elements, with the writing of the result
};

/**
 * What fits in a short time limit. Times are multiples of what the sequential greedy has taken, and were measured on
 * the shapes of `npm run bench -- regions`.
 */
export const HASTE = {
  fromPairs: MOST_PROVEN_PAIRS, // pairs up to which every stage starts soon enough
  paper: 20, // time left, below which the paper's algorithm would take more than a quarter of it,
  sharing: 4, // and below which the bound in its place has one pass only
  survey: 6, // time to grow regions, deal them out and search some
  rounds: 5, // time for the shortest schedule,
  mostRoundsShare: 0.35, // for which a small share of the time is stretched up to this
};

/** The cheap reductions. Items are pairs, sets and elements together. Measured on the shapes of `bench -- regions`. */
export const REDUCTIONS = {
  fromPairs: MOST_PROVEN_PAIRS, // pairs up to which presolve and the prover take the instance as it is
  sampleRate: 32, // one row in so many is in the sample,
  alwaysSampled: 1024, // and each that has this many items
  leastPromised: 0.4, // part of the items that the sample must promise,
  leastMarked: 0.5, // and that must then be found, for a smaller problem to be worth making
};

/** Message passing. Measured on the files of `npm run bench -- rounds` and on random sparse systems. */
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
  /** Rounds in the schedule that shows whether longer ones are worth their time. */
  trialRounds: 40,
  /** Rounds in the longest schedule. Time beyond that goes to more schedules, each with other noise. */
  longestSchedule: 20_000,
  /** What mending, pruning, weighing and the last tally take, in rounds. */
  finishingRounds: 10,
};

/** The parallel greedy. */
export const GREEDY = {
  loose: { votesNeeded: 7 / 8, bucketBits: 3 }, // for the few elements that a plain cover's rounds leave out
  strict: { votesNeeded: 31 / 32, bucketBits: 5 }, // as good as the sequential greedy
  quick: { votesNeeded: 3 / 4, bucketBits: 4 }, // up to 0.2% heavier, in as little as a quarter of the rounds,
  quickPairs: 3e7, // for the first answer from so many pairs on, where each round is a step of many Lambdas
  stoppablePairs: 3e5, // pairs below which it and the first bound end too soon for Ctrl-C to cut them short
  slowRound: 0.1, // seconds for its first round, from which a time limit may cut it short,
  finishingRounds: 3.5, // so as to leave that many times as long for what must follow
};

/** Budgets and shares on partitions. Measured on the shapes of `npm run bench -- questions`. */
export const LIMITS = {
  priceGain: 1, // the prices' rate moves by this, times θ, times its shortfall,
  mostShortfall: 1, // which counts up to this much
  offerGain: 0.1, // the offers' rate moves by this times its shortfall,
  mostOfferShortfall: 0.5,
  offersSteerFrom: 0.25, // from this part of a schedule on
  firstBounds: 5, // a schedule begins only with time left for so many times what the first bound took
  priceMargin: 1.15, // factor on the last price, up to which sets bid to fill a small gap
  leastSlack: 2 ** -13, // part of the weight or the value that is worth another move,
  lateSlack: 2 ** -5, // or this part once the time is up,
  mostMoves: 12, // for up to this many moves
  fewestRounds: 20, // rounds below which a schedule's beliefs are not worth repairing
  finishingRounds: 25, // what the end of a schedule takes, in rounds
};

/** When the rounds run on partitions, and for how long, where something follows them. */
export const ROUNDS_STAGE = {
  /** Below this many pairs the search runs the rounds itself, on the presolved system and only while they gain. */
  pairsBeforeSearch: 1e5,
  /** Before a search, a time limit allows this many times the default rounds. */
  timedFactor: 2,
  /** The share of the weight that the trial schedule must gain, for a longer one to come before the search. */
  leastGain: 0.02,
  /** From this many pairs on, more rounds gain more than the search does in the same time. */
  largePairs: 4e6,
  /** The rounds' share of a time limit on such a system, and on a smaller one or before the search of a core. */
  largeTimeShare: 0.8,
  timeShare: 0.5,
  /** Their share where regions follow, or presolve of a large system. They are then wanted mostly for their bound. */
  shortTimeShare: 0.15,
  /** A core is worth searching from this many sets to an element, and has this many sets for each element. */
  coreFromSetsPerElement: 5,
  coreSetsPerElement: 10,
};

/**
 * Growing regions. Measured on maps, meshes and road networks, and on random systems, which have no local structure.
 */
export const GROWTH = {
  numbersPerRegion: 4, // numbers from which the centres draw, for each region that is wanted
  hubShare: 1 / 64, // part of a region's pairs above which a row is a hub,
  shortestHub: 64, // if it is longer than this
  hopsPerWave: 48, // before more centres are drawn among the sets that have no region,
  waveFactor: 4, // so many times as dense
  enough: 63 / 64, // part of the pairs at which the growth ends
  mostInOneHop: 0.5, // part of all the pairs that one hop may reach,
  mostGrowth: 4, // and the factor by which it may multiply those reached so far,
  fewestHops: 4, // from this hop on, as the first few do that on a map too,
  judgedFrom: 1 / 64, // and from this part of the pairs
  mostCrossing: 0.2, // part of the offers that cross a border, above which regions are mostly border
};

/** Search by regions. Measured on the files of `npm run bench -- regions`. */
export const REGIONS = {
  fromPairs: MOST_PROVEN_PAIRS, // pairs up to which the whole system is searched, and the prover needs the time
  pairs: 250_000, // in the average region,
  fewestChosen: 100, // or more, so that it has this many chosen sets
  fewestRegions: 4,
  mostPairs: 1.5e6, // above which a region is left as it is in this sweep
  largeItems: 4e6, // pairs, sets and elements from which, without a time limit, no search of the whole follows
  sweeps: 2, // without a time limit,
  leastGain: 2e-4, // while each gains this part of the objective,
  passes: 25, // with so many passes over each region, as in the first sweep under a time limit,
  morePasses: 60, // or so many where presolve or prices come first: if it is reducible, or no plain cover
  mostPasses: 400, // in later ones, after which other borders gain more
  wordsPerSecond: 1e8, // of a region's records that its search passes over, to turn passes into seconds
  longestSeconds: 3, // for one region, since Ctrl-C waits for a turn to end
  // As parts of the time that growing the regions takes:
  dealing: 0.4, // dealing them out,
  finishing: 0.8, // pruning, the last tally and the result,
  finishingByRepair: 2.5, // or the same with a repair
};

/** The prover. It and the next six groups were measured on the files of `npm run bench -- proofs`. */
export const PROVER = {
  /** Pairs. Past this, building the prover's own structures would take most of a solve. */
  mostPairs: MOST_PROVEN_PAIRS,
  /** Work until presolve has ended and there is a first bound: so much for each pair, and for each set. */
  startPerPair: 200,
  startPerSet: 2500,
  /** Beside the search it runs only if that takes at most this part of the time. */
  mostStartShare: 0.25,
  /** Work without a time limit: about a second. */
  budget: 1e8,
  /** Under demands or a limit, up to this many sets are left to the prover, with this much work. */
  fewSets: 48,
  fewSetsBudget: 1.5e9,
  /** Work that presolve and the first bounds get at an even share: this, and so much for each pair. */
  opening: 1.5e7,
  openingPerPair: 200,
  /** It gets as much again whenever it has closed this part of the gap. */
  leap: 0.3,
  /** Shares of a thread: at the opening, while a proof is within reach, and while only the bound can rise. */
  openingShare: 0.5,
  closingShare: 0.85,
  liftingShare: 0.1,
  /** A share added in full once the search has long stopped improving. */
  idleShare: 0.5,
  /** Bytes of all trees together. It leaves room for the other steps below the file's limit of 64 MiB. */
  mostTreeBytes: 40 * 2 ** 20,
  mostStepBytes: 20 * 2 ** 20,
};

/** Under a time limit the prover and the search share a thread by the clock. */
export const PACE = {
  /** A first guess at the prover's speed. */
  workPerMs: 7e4,
  /** The part of the limit that is kept for the prover where the search runs in other Lambdas. */
  remoteShare: 0.15,
  /** The prover runs in one Lambda, so that part is no longer than this. */
  remoteSeconds: 600,
  longestTurnMs: 120,
  eventLoopMs: 20,
  /** The certificate has settled when the last so much of the search has raised it by less than this fraction. */
  settledAfter: 0.3,
  certificateGain: 0.002,
};

export const LOGGED_PRESOLVE = {
  /** Sets. Presolve runs only if some row is no longer. */
  shortRow: 6,
  /** Work for each pair, after which the rules stop. */
  workPerPair: 600,
  /** Members. Dominance is not looked for along longer lists. */
  longestScan: 100,
  /** A struction takes a vertex with at most this many neighbours, and independent sets among them. */
  mostNeighbours: 20,
  mostIndependentSets: 256,
  /** Rows that a struction may add, in each pass. */
  growth: [0, 4],
};

export const CUTS = {
  /** Columns for each row, past which cuts are too dense to pay. */
  mostColumnsPerRow: 3,
  /** A cut must be violated by this much. */
  leastViolation: 0.03,
  /** Degrees between which a vertex is searched for a large clique, at a cost of its degree squared. */
  denseDegrees: [20, 600],
  /** Cliques grown from each vertex in a round. */
  cliqueTries: 3,
  /** Fractional columns in one search for zero-half cuts. Rounds take these in turn. */
  regionSizes: [16, 48, 140],
  /** Rows in a region, for each of its columns. */
  rowsPerColumn: 4,
  /** Cuts kept from one region, for each of its columns. */
  cutsPerColumn: 0.2,
  largestCoefficient: 8,
  /** Columns in a zero-half cut. */
  longest: 120,
  /** Cutting ends when this many rounds together close less than this part of the gap. */
  stallRounds: 6,
  stallGain: 0.02,
  /** A cut leaves the pool after this many rounds with no multiplier. */
  mostIdleRounds: 4,
};

export const LP = {
  /** Rows or columns, whichever are fewer. From the first, PDHG makes the cuts; past the second, there is no tree. */
  firstOrderFrom: 600,
  simplexUpTo: 2500,
  /** Entries of the basis inverse: 8 bytes each. */
  mostEntries: 1.2e7,
  /** A row with more slack leaves the LP until it is violated again. */
  mostSlack: 0.1,
  /** The size of PDHG’s dual steps against its primal ones. */
  balance: 0.3,
  /** PDHG iterations between two rounds of cuts. */
  iterationsPerRound: 120,
  /** Fewer come before the first bound, so that it comes early. */
  firstIterations: 25,
};

export const TREE = {
  firstTry: 3e6, // units for a first try at the whole gap
  mostOfRest: 0.8, // part of the work left, within which a tree goes for the whole gap,
  longestLeap: 100, // if it takes at most this many times the tree before
  visitsPerUnit: 3, // entries that a node visits in the time of a unit
  longestCut: 12, // columns, above which a cut stays at the root
  rootPatience: 20, // factor on the root's sweeps
  stiffness: 0.4, // the size of a proximal step, as a part of the usual cost
  leastFixed: 0.25, // part of the open columns that fixing by reduced cost must settle, to be written down
  leastSpread: 0.01, // what a whole column counts for in branching, where one at ½ counts for 0.25
  lossPerRow: 0.25, // what rounding a multiplier is expected to lose, in steps of its scale
};

export const NODE_ASCENT = {
  leastSweeps: 2, // sweeps for a node,
  mostSweeps: 30,
  lookahead: 15, // which end once this many more at the same pace would not close it
  memory: 0.5, // part of that pace which a sweep leaves as it was
  fullEvery: 6, // sweeps between two that visit the idle rows too,
  idleSlack: 0.1, // which have no multiplier and this much slack
  reach: 0.8, // distance from ½ within which a column counts toward a row's curvature,
  damping: 0.6, // which starts from this
  relaxation: 1.3, // factor on each Newton step
};

/** The sequential repair. This group and the rest were set on `npm run bench -- models`. */
export const REPAIR = {
  exactStepWork: 40, // units that keeping exact sums adds to a set's entry or exit
  liftWorkPerSet: 30, // units for choosing a core and lifting its answer
};

/** The bound's part of the effort under demands or a limit. */
export const STALLING = {
  trustedBound: 0.5, // part of the objective that a certificate must prove, for PDHG to start from its λ;
  firstRate: 0.5, // else the first rate is this part of the greedy's next one
  usableRounds: 5, // rounds of PDHG before the search begins,
  headShare: 0.4, // or this share of the effort if that is less
  share: 0.2, // share of the work from then on,
  idleShare: 1 / 24, // and once it has stalled:
  rounds: 3, // so many rounds have closed
  gain: 0.02, // less than this part of the gap
};

/** For a share or a budget. */
export const VALUE_ANNEALING = {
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
  priceRange: 30, // factor by which a cooling's first price may differ from the greedy's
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
  openingPasses: 30, // passes over all the sets for a first run that looks ahead; each later one doubles,
  openingGain: 0.002, // while they gain this part of the weight
  firstPasses: 100, // passes over a core for the first searches,
  growth: 2, // this many times more in each round,
  mostPasses: 20_000, // up to this many
  lastPasses: 12, // passes over the whole before the end, at which a search hands in its choice
  leastCore: 20, // sets in a core besides those on which x and the best choice differ,
  coreSizes: [1, 2, 4], // times each of these
  longestTenure: 3, // steps for which a set that left may not return
  mostUnits: 2 ** 40, // whole units into which a cover's weight is divided
};

export const CURVE = {
  solves: 2, // the effort of this many solves is shared among the points
};

/** Problems with rules, in HiGHS. Measured on the files of `npm run bench -- rules`, and on generated large ones. */
export const MIP = {
  work: 1.5e10, // units for one objective without a time limit,
  laterShare: 0.25, // and this part of them for each alternative after the first, or each reach that is tried
  startWork: 5e5, // units that one call of HiGHS counts as,
  setUpWork: 500, // and this many for each term that it is given
  iterationWork: 1.5e4, // units of a simplex iteration with its share of the cuts,
  rowWork: 5, // and this many more for each row,
  termWork: 0.25, // and for each term
  offerWork: 30, // units for each term, to check a solution
  mostTerms: 2e6, // terms that HiGHS is given at once
  relaxationShare: 0.3, // part of the work or the time that the linear relaxation may take,
  distanceShare: 0.8, // or this for a distance without capacities
  interiorFrom: 5000, // rows from which an interior point method solves it,
  interiorWork: 100, // at this many units for each term and iteration
  siftedFrom: 30, // columns for each row,
  siftedTerms: 2e5, // and terms in all, from which the relaxation is sifted
  siftedPerRow: 5, // columns that each row brings in at first; each round doubles that
  mostSiftings: 100, // rounds of that
  corePerRow: 3, // columns in the first core for each row,
  leastCoreTerms: 4000, // but enough for this many terms
  coreGrowth: 3, // times as many in each later one,
  gainingCoreGrowth: 1.5, // or only this many times after one that held a better solution
  presolvedRowTerms: 100, // terms in the average row of a partition's core, above which it is not presolved
  coreSlack: 1.5, // a core takes all the promising columns if they are at most this many times its size
  regionsFrom: 1e5, // terms of the promising columns, from which a dive and regions come first
  divedCores: 10, // times the first core's columns for the dive,
  regionCores: 30, // and for the regions
  growthWork: 10, // units for each term that growing a region looks at
  regionTerms: 3000, // terms in a first region,
  mostRegionTerms: 1e5, // and in the largest, where the whole is too large for HiGHS
  regionNodes: 50, // nodes of branch and bound in a region
  longRowShare: 0.03, // part of a region's terms, above which a row counts as long
  offerShare: 0.02, // part of the program's terms that regions hold between two checks of their solution
  conflictWork: 2e9, // units for naming the rules that conflict,
  conflictShare: 0.1, // of which one trial may take this part
};

/** What comes before HiGHS. */
export const RULED = {
  ownShare: 0.25, // part of a time limit for our own answer without the rules
  mostExactPairs: 5000, // pairs above which a light cover is too unlikely to be exact to be worth a search
  fewElements: 1000, // elements up to which HiGHS needs no choice to begin from
  mostExactReaches: 2000, // reaches that are tried for an exact cover without a time limit
  balanceWork: 2e6, // pairs visited to even out the loads once,
  capacityWork: 1e8, // and in all, to open and close sets until the loads fit
  interchangeWork: 1e9, // units for swapping sites toward a shorter distance
};
