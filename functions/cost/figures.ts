// What an estimate rests on. docs/cloud-cost.md says how far to trust it.

/**
 * By `npm run bench -- cloud`, with the real handlers: on a weighted graph of 10^8 pairs with ε = 0.1, and on a job
 * with as many. Steps are for a whole run. Bytes and seconds are for each thing that the name says, or else for each
 * pair.
 */
export const COUNTED = {
  /** Its text is read twice. Three of the steps are the sample of the cheap reductions. */
  numberedPair: { steps: 6, mailBytes: 18, ownBytes: 31, cpuSeconds: 0.6e-6 },
  /** With the steps that make the free problem. */
  labelledRow: { steps: 11, mailBytes: 16, ownBytes: 26, cpuSeconds: 1.3e-6 },
  sentId: { steps: 0, mailBytes: 12, copies: 1, ownBytes: 0, cpuSeconds: 1.5e-6 },
  joinedId: { mailBytes: 40, copies: 2, ownBytes: 8, cpuSeconds: 7.5e-6 },
  paper: { maps: 126, steps: 271, mailBytes: 25, ownBytes: 78, cpuSeconds: 4.7e-6 },
  /** The prune, and the tallies before and after the rounds. */
  finish: { maps: 3, steps: 25, mailBytes: 24, ownBytes: 1, cpuSeconds: 0.5e-6 },
  /** One of those tallies, with the Maps that only lead into it and out of it. */
  check: { steps: 6, mailBytes: 8, ownBytes: 0, cpuSeconds: 0.15e-6 },
  /** The mail and the time are for one step of the greedy or of the rounds. */
  passing: { mailPerSlot: 5, cpuPerSlot: 5e-8, cpuPerElement: 3.3e-8, savedPerPair: 8, savedPerSlot: 80 },
  /** Fitted to sets of 10 and of 400 elements. */
  greedySteps: { biddingPerRootOfSize: 24, mostBidding: 600, quickShare: 0.25, others: 65 },
  stepsAroundRounds: 30,
  /** A sweep of the regions, on a map of 10^7 pairs. The steps in which the regions are searched come on top. */
  sweep: { steps: 58, mailBytes: 26, ownBytes: 0.4, cpuSeconds: 1.75e-6 },
  writtenElement: { steps: 3, mailBytes: 8, ownBytes: 10, cpuSeconds: 0.3e-6 },
  tableRow: { steps: 0, mailBytes: 20, ownBytes: 45, cpuSeconds: 7e-6 },
  /** Reading, checking and sending a request, for each shard in each step. */
  cpuPerStep: 0.02,
  /** A solve in one Lambda. A small system is searched for a few seconds whatever its size. */
  alone: {
    s3Reads: 13,
    s3Writes: 9,
    transitions: 4,
    cpuSeconds: 1.5e-6,
    searchSeconds: 4,
    bytesPerPair: 10,
    bytesPerElement: 20,
  },
};

/** From AWS's documentation. */
export const DOCUMENTED = {
  /** 625 Mbit/s for each Lambda. */
  bytesPerSecond: 625e6 / 8,
  /** For one prefix. S3 gives a busy bucket more, but only by and by, so a run is held to these. */
  readsPerSecond: 5500,
  writesPerSecond: 3500,
  /** In the regions that allow the fewest. */
  transitionsPerSecond: 800,
  /** 1,000 new environments in 10 s. */
  coldStartsPerSecond: 100,
  usdPerGbMonth: 0.023,
};

/** What no emulator can tell. */
export const ASSUMED = {
  coldStartSeconds: 0.5,
  /** From the end of one Lambda to the start of the next. */
  hopSeconds: 0.1,
  continuationSeconds: 2,
  readSeconds: 0.015,
  writeSeconds: 0.03,
  /** For S3 to join the pieces of a result. */
  publishingSeconds: 10,
  /** Looks that find nothing, for each wait of a shard, besides one for each longest pause. */
  pollsPerWait: 2,
  /** What a shard loads and stores for each pair in each step, where the shards cannot all run at once. */
  reloadedBytes: 30,
};
