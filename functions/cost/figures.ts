// What an estimate rests on. docs/cloud-cost.md says how far to trust it.

/** A part of a sharded run. Bytes and seconds are for each pair. */
export interface StageFigures {
  /** Maps of the state machine, and steps of all shards within them. */
  readonly maps: number;
  readonly steps: number;
  /** What the shards send each other, and what they store of their own state. */
  readonly mailBytes: number;
  readonly savedBytes: number;
  readonly cpuSeconds: number;
}

/** By `npm run bench -- cloud`, with the real handlers, on a weighted graph of 10^8 pairs with ε = 0.1. */
export const COUNTED = {
  ingest: { maps: 1, steps: 3, mailBytes: 18, savedBytes: 11, cpuSeconds: 0.6e-6 },
  paper: { maps: 126, steps: 271, mailBytes: 25, savedBytes: 78, cpuSeconds: 4.7e-6 },
  /** The prune, and the tallies before and after the rounds. */
  finish: { maps: 3, steps: 25, mailBytes: 24, savedBytes: 1, cpuSeconds: 0.5e-6 },
  /** With a message for every pair, which is the most that many shards can need. */
  rounds: { maps: 6, steps: 90, mailBytes: 400, savedBytes: 72, cpuSeconds: 4.8e-6 },
  roundCount: 32,
  /**
   * For a budget, a share or demands, in place of the paper and the finish: making the free problem, and the greedy. From
   * a share of 10^7 pairs on 4 shards. The mail is raised as the rounds' is, for a message for every pair.
   */
  question: { maps: 4, steps: 160, mailBytes: 340, savedBytes: 30, cpuSeconds: 7.3e-6 },
  /** Reading, checking and sending a request, for each shard in each step. */
  cpuPerStep: 0.02,
  /** The text of a pair, which is read twice. */
  inputBytes: 10,
  publishedBytesPerElement: 20,
  /** A solve in one Lambda. A small system is searched for a few seconds whatever its size. */
  alone: { s3Reads: 13, s3Writes: 9, transitions: 4, cpuSeconds: 1.5e-6, searchSeconds: 4 },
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
  /** Looks that find nothing, for each wait of a shard, besides one for each longest pause. */
  pollsPerWait: 2,
  /** What a shard loads and stores for each pair in each step, where the shards cannot all run at once. */
  reloadedBytes: 30,
};
