// A parallel greedy that covers what the candidate leaves out, after Berger, Rompel and Shor, and Blelloch, Peng and
// Tangwongsan. Each set bids its price: its weight for each unit of value that it would add, rounded into buckets, with
// ties broken at random. Each uncovered element votes for its lowest bid, or for as many as it lacks sets (`vote.ts`). A
// set is taken once nearly all that it bid for vote for it.
//
// A voter is so charged little more than the least price among its own sets. That is all that the greedy's analysis needs,
// so its ratio H(n) grows by that factor alone, and distant parts of the instance need not wait for one another's buckets.
// Under a limit each set that is taken notes its price, so that `cut.ts` can keep the cheapest.
import { scramble } from '../../base/random.ts';
import { floatKey } from '../../steps/threshold.ts';
import type { RoundsStep } from '../state.ts';
import { Workspace } from '../workspace.ts';
import { priceKey } from './cut.ts';
import { NO_BID, TAKEN, voteSteps } from './vote.ts';

/** How close the greedy keeps to the sequential one. A stricter one takes more rounds. */
export type Strictness = {
  /** The share of what it bid for whose votes a set needs. */
  readonly votesNeeded: number;
  /** Each doubling of the price has two to the power of this many buckets. */
  readonly bucketBits: number;
};

export type FillParams = Strictness & {
  readonly key: number;
  /** Under a limit: a set that is heavier, or whose price is higher, does not bid. */
  readonly mostWeight?: number;
  readonly mostPrice?: number;
  /** No set is credited with more units of value. */
  readonly mostGain?: number;
};

/** A float's key has so many bits after its exponent. In a bid, those that the bucket leaves are drawn at random. */
const FRACTION_BITS = 20;

/** In place of a set's gain, once its answer stands in place of its votes. */
const ANSWERED = -1;

/** Each set that was asked is taken, or bids again. The answers are in the order of the questions. */
const bid: RoundsStep = {
  reads: ['weight'],
  writes: ['candidate', 'bidFor', 'rankKey'],
  onlyWithMail: true,
  run({ partition: { firstSet, setCount }, state, inbox, outbox, params }) {
    const { weight, candidate, bidFor, rankKey } = state;
    const { key, votesNeeded, bucketBits, ...limits } = params as FillParams;
    const { mostWeight = Infinity, mostPrice = Infinity, mostGain = Infinity } = limits;
    const randomBits = (1 << (FRACTION_BITS - bucketBits)) - 1;
    const answerOf = (set: number, gain: number, votes: number): number => {
      if (votes > 0 && votes >= votesNeeded * bidFor[set]) {
        candidate[set] = 1;
        bidFor[set] = votes;
        if (rankKey) rankKey[set] = priceKey(weight[set] / Math.min(votes, mostGain), key, firstSet + set);
        return TAKEN;
      }
      bidFor[set] = gain;
      const price = weight[set] / Math.min(gain, mostGain);
      if (candidate[set] === 1 || weight[set] > mostWeight || price > mostPrice) return NO_BID;
      return (floatKey(price) & ~randomBits) | (scramble(key, firstSet + set) & randomBits);
    };

    const space = Workspace.borrow();
    const sums = space.view(space.allocate(2 * setCount), 2 * setCount).fill(0);
    for (const message of inbox) {
      for (let i = 1; i < message.length; i += 3) {
        sums[2 * (message[i] - firstSet)] += message[i + 1];
        sums[2 * (message[i] - firstSet) + 1] += message[i + 2];
      }
    }
    for (const message of inbox) {
      const answers = outbox.messages[message[0]];
      answers.reserve((message.length - 1) / 3);
      for (let i = 1; i < message.length; i += 3) {
        const set = message[i] - firstSet;
        if (sums[2 * set] !== ANSWERED) sums[2 * set + 1] = answerOf(set, sums[2 * set], sums[2 * set + 1]);
        sums[2 * set] = ANSWERED;
        answers.push(sums[2 * set + 1]);
      }
    }
    space.release();
    return {};
  },
};

export const fillSteps = { 'repair.bid': bid, ...voteSteps };
