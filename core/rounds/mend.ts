// A parallel greedy that covers what the candidate leaves out, after Berger, Rompel and Shor, and Blelloch, Peng and
// Tangwongsan. Each set bids its cost for each uncovered element, rounded into buckets, with ties broken at random.
// Each uncovered element votes for its lowest bid, and a set is taken once nearly all that it bid for vote for it.
//
// A voter is so charged at most (1 + 1/8) / VOTES_NEEDED times the least cost for each element among its own sets.
// That is all that the greedy's analysis needs, so its ratio H(n) grows by that factor alone, and distant parts of
// the instance need not wait for one another's buckets.
import { IntList } from '../base/arrays.ts';
import { scramble } from '../base/random.ts';
import { putFloat } from '../engine/mail.ts';
import { receiveWords } from './exchange.ts';
import { endOfPairs, firstPair, LANES } from './groups.ts';
import type { Context, RoundsStep } from './state.ts';

/** The share of the elements that it bid for whose votes a set needs. */
const VOTES_NEEDED = 7 / 8;
/** In place of a bid, and lower than any. */
const TAKEN = -1;
/** The padding's, which is higher than any. */
const NO_BID = 2 ** 31 - 1;
/** A bid is the upper word of a float, whose lowest bits are drawn at random. That leaves 8 buckets for each doubling. */
const RANDOM_BITS = 2 ** 17 - 1;

/**
 * Sends each owner this partition's index, and then three words for each of its sets among `slots` that holds an
 * uncovered element: its id, and the two counts that `counts` has for its slot, of such elements and of votes.
 */
function askForBids({ state, partition, outbox }: Context, slots: Int32Array, counts: Int32Array): void {
  state.askedSlots = slots.filter((slot) => counts[2 * slot] > 0);
  for (const slot of state.askedSlots) {
    const message = outbox.to(state.slotSet[slot], partition.setSpan);
    if (message.length === 0) message.push(partition.index);
    message.push(state.slotSet[slot]);
    message.push(counts[2 * slot]);
    message.push(counts[2 * slot + 1]);
  }
}

/** Lists the own elements that have no set of negative belief, and asks their sets for bids. Returns their number. */
export function beginMending(context: Context): number {
  const { state, partition } = context;
  const { groupStart, pairSlot } = state;
  const beliefs = receiveWords(context);
  const isChosen = new Uint8Array(beliefs.length);
  for (let slot = 0; slot < beliefs.length; slot++) isChosen[slot] = beliefs[slot] >>> 31;
  const counts = new Int32Array(2 * beliefs.length);
  const uncovered = new IntList();
  for (let lane = 0; lane < partition.elementCount; lane++) {
    const first = firstPair(groupStart, lane);
    const end = endOfPairs(groupStart, lane);
    let holders = 0;
    for (let pair = first; pair < end; pair += LANES) holders += isChosen[pairSlot[pair]];
    if (holders > 0) continue;
    uncovered.push(lane);
    for (let pair = first; pair < end; pair += LANES) counts[2 * pairSlot[pair]]++;
  }
  state.uncovered = uncovered.view().slice();
  const slots = new IntList();
  for (let slot = 0; slot < state.slotSet.length; slot++) if (counts[2 * slot] > 0) slots.push(slot);
  askForBids(context, slots.view(), counts);
  return uncovered.length;
}

const floatWords = new Int32Array(2);

function bidOf(cost: number, random: number): number {
  putFloat(floatWords, 0, Math.abs(cost));
  return (floatWords[1] & ~RANDOM_BITS) | (random & RANDOM_BITS);
}

/** Each set that was asked is taken, or bids again. The answers are in the order of the questions. */
const bid: RoundsStep = {
  reads: ['weight'],
  writes: ['candidate', 'bidFor'],
  onlyWithMail: true,
  run({ partition: { firstSet, setCount }, state, inbox, outbox, params }) {
    const { weight, candidate, bidFor } = state;
    const counts = new Int32Array(2 * setCount);
    for (const message of inbox) {
      for (let i = 1; i < message.length; i += 3) {
        counts[2 * (message[i] - firstSet)] += message[i + 1];
        counts[2 * (message[i] - firstSet) + 1] += message[i + 2];
      }
    }
    for (const message of inbox) {
      const answers = outbox.messages[message[0]];
      for (let i = 1; i < message.length; i += 3) {
        const set = message[i] - firstSet;
        const votes = counts[2 * set + 1];
        if (votes > 0 && votes >= VOTES_NEEDED * bidFor[set]) candidate[set] = 1;
        // The votes are spent, so that another partition's question does not weigh them against the next bid.
        counts[2 * set + 1] = 0;
        bidFor[set] = counts[2 * set];
        answers.push(candidate[set] ? TAKEN : bidOf(weight[set] / bidFor[set], scramble(params.key, message[i])));
      }
    }
    return {};
  },
};

/** Each uncovered element is covered by a set that was taken, or votes. */
const vote: RoundsStep = {
  reads: ['groupStart', 'pairSlot', 'slotSet'],
  writes: ['uncovered', 'askedSlots'],
  onlyWithMail: true,
  run(context) {
    const { state, inbox } = context;
    const { groupStart, pairSlot, askedSlots } = state;
    const bids = new Int32Array(state.slotSet.length + 1);
    bids[state.slotSet.length] = NO_BID;
    let asked = 0;
    for (const message of inbox) for (let i = 0; i < message.length; i++) bids[askedSlots[asked++]] = message[i];
    const counts = new Int32Array(2 * bids.length);
    let left = 0;
    for (const lane of state.uncovered) {
      const first = firstPair(groupStart, lane);
      const end = endOfPairs(groupStart, lane);
      let best = pairSlot[first];
      for (let pair = first; pair < end; pair += LANES) if (bids[pairSlot[pair]] < bids[best]) best = pairSlot[pair];
      if (bids[best] === TAKEN) continue;
      state.uncovered[left++] = lane;
      counts[2 * best + 1]++;
      for (let pair = first; pair < end; pair += LANES) counts[2 * pairSlot[pair]]++;
    }
    state.uncovered = state.uncovered.slice(0, left);
    askForBids(context, askedSlots, counts);
    return { sum: { uncovered: left } };
  },
};

export const mendSteps = { 'rounds.bid': bid, 'rounds.vote': vote };
