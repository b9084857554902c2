// The elements' side of the parallel greedy in `fill.ts`. A slot's *gain* is the value of its uncovered elements.
//
// Most of the time here goes to fetching slots from memory. So no loop over pairs branches on what it has fetched, which
// lets the processor wait for many at once, and a gain is only touched when one of its elements is covered.
import { IntList, lowerBound } from '../../base/arrays.ts';
import { endOfPairs, firstPair, kthLeastInLane, LANES } from '../groups.ts';
import type { Context, RoundsState, RoundsStep } from '../state.ts';
import { Workspace } from '../workspace.ts';

/** In place of a bid, and lower than any. */
export const TAKEN = -1;
/** Higher than any bid: that of the padding, and of a set that is chosen already or will not be. */
export const NO_BID = 2 ** 31 - 2;

const ROWS = ['groupStart', 'pairSlot', 'slotSet', 'laneValue'] as const;

/** Each has a word for each slot. Only those of the slots that were asked mean anything, but for the bids. */
interface Ballot {
  readonly bids: Int32Array;
  readonly gains: Int32Array;
  readonly votes: Int32Array;
}

function ballotIn(space: Workspace, { slotSet }: RoundsState): Ballot {
  const length = slotSet.length + 1;
  const [bids, gains, votes] = [0, 1, 2].map(() => space.allocate(length)).map((at) => space.view(at, length));
  return { bids, gains, votes };
}

/** Sends each owner this partition's index, and then for each of its sets among `slots` the id, the gain and the votes. */
function askForBids({ state, partition, outbox }: Context, slots: Int32Array, { gains, votes }: Ballot): void {
  const { slotSet } = state;
  const askedGain = new Int32Array(slots.length);
  Object.assign(state, { askedSlots: slots, askedGain });
  let i = 0;
  outbox.messages.forEach((message, shard) => {
    const end = lowerBound(slots, lowerBound(slotSet, (shard + 1) * partition.setSpan), i);
    if (end === i) return;
    message.reserve(1 + 3 * (end - i));
    const { data } = message;
    let length = 0;
    data[length++] = partition.index;
    for (; i < end; i++) {
      askedGain[i] = gains[slots[i]];
      data[length++] = slotSet[slots[i]];
      data[length++] = askedGain[i];
      data[length++] = votes[slots[i]];
    }
    message.length = length;
  });
}

/** Adds the values of the `lanes`, times `sign`, to the gains of their slots. */
function addGains(state: RoundsState, lanes: Int32Array, sign: number, gains: Int32Array): void {
  const { groupStart, pairSlot, laneValue } = state;
  for (let i = 0; i < lanes.length; i++) {
    const value = sign * (laneValue ? laneValue[lanes[i]] : 1);
    const end = endOfPairs(groupStart, lanes[i]);
    for (let pair = firstPair(groupStart, lanes[i]); pair < end; pair += LANES) gains[pairSlot[pair]] += value;
  }
}

/** Asks the sets of the uncovered elements for their first bids. */
export function openBidding(context: Context): void {
  const { state } = context;
  const space = Workspace.borrow();
  const ballot = ballotIn(space, state);
  const { bids: slots, gains, votes } = ballot;
  votes.fill(0);
  addGains(state, state.uncovered, 1, gains.fill(0));
  let count = 0;
  for (let slot = 0; slot < state.slotSet.length; slot++) if (gains[slot] > 0) slots[count++] = slot;
  askForBids(context, slots.slice(0, count), ballot);
  space.release();
}

const ask: RoundsStep = {
  reads: [...ROWS, 'uncovered'],
  writes: ['askedSlots', 'askedGain'],
  run(context) {
    openBidding(context);
    return {};
  },
};

/** For each uncovered lane, the slot with the lowest bid. */
function lowestBidders({ groupStart, pairSlot, uncovered }: RoundsState, bids: Int32Array): Int32Array {
  const lowest = new Int32Array(uncovered.length);
  for (let i = 0; i < uncovered.length; i++) {
    const end = endOfPairs(groupStart, uncovered[i]);
    let least = NO_BID;
    let best = bids.length - 1;
    for (let pair = firstPair(groupStart, uncovered[i]); pair < end; pair += LANES) {
      const slot = pairSlot[pair];
      const excess = (bids[slot] - least) | 0;
      least += excess & (excess >> 31);
      best ^= (best ^ slot) & (excess >> 31);
    }
    lowest[i] = best;
  }
  return lowest;
}

/** This and the next move the lanes that voted to the front of `uncovered`, and count them. They list those now `covered`. */
function voteForOne(state: RoundsState, { bids, votes }: Ballot, covered: IntList): number {
  const { uncovered, laneValue } = state;
  const lowest = lowestBidders(state, bids);
  let voters = 0;
  for (let i = 0; i < uncovered.length; i++) {
    const lane = uncovered[i];
    const least = bids[lowest[i]];
    if (least === TAKEN) covered.push(lane);
    if (least === TAKEN || least === NO_BID) continue;
    votes[lowest[i]] += laneValue ? laneValue[lane] : 1;
    uncovered[voters++] = lane;
  }
  return voters;
}

function voteForSeveral(state: RoundsState, { bids, votes }: Ballot, covered: IntList): number {
  const { groupStart, pairSlot, uncovered } = state;
  const lacking = state.laneLacks as Int32Array;
  const own = new IntList();
  let voters = 0;
  for (let i = 0; i < uncovered.length; i++) {
    const lane = uncovered[i];
    const first = firstPair(groupStart, lane);
    const end = endOfPairs(groupStart, lane);
    // The sets that were just taken are the lowest of those that it lacked.
    const highest = kthLeastInLane(state, lane, lacking[lane], bids, own);
    if (highest === TAKEN) {
      covered.push(lane);
      continue;
    }
    for (let pair = first; pair < end; pair += LANES) {
      const bid = bids[pairSlot[pair]];
      lacking[lane] -= bid >>> 31;
      if (bid <= highest) votes[pairSlot[pair]]++;
    }
    uncovered[voters++] = lane;
  }
  return voters;
}

function fillBallot({ state: { askedSlots, askedGain }, inbox }: Context, { bids, gains, votes }: Ballot): void {
  bids.fill(NO_BID);
  let asked = 0;
  for (const message of inbox) {
    for (let i = 0; i < message.length; i++, asked++) {
      bids[askedSlots[asked]] = message[i];
      gains[askedSlots[asked]] = askedGain[asked];
      votes[askedSlots[asked]] = 0;
    }
  }
}

/** Each uncovered element is covered by the sets that were taken, or has no bid left, or votes. */
const vote: RoundsStep = {
  reads: ROWS,
  writes: ['uncovered', 'askedSlots', 'askedGain', 'laneLacks'],
  onlyWithMail: true,
  run(context) {
    const { state } = context;
    const { askedSlots } = state;
    const space = Workspace.borrow();
    const ballot = ballotIn(space, state);
    const { bids, gains } = ballot;
    fillBallot(context, ballot);
    const covered = new IntList();
    const voters = (state.laneLacks ? voteForSeveral : voteForOne)(state, ballot, covered);
    state.uncovered = state.uncovered.slice(0, voters);
    let bidders = 0;
    if (voters > 0) {
      addGains(state, covered.view(), -1, gains);
      for (let i = 0; i < askedSlots.length; i++) {
        const slot = askedSlots[i];
        if (gains[slot] > 0 && bids[slot] !== TAKEN && bids[slot] !== NO_BID) askedSlots[bidders++] = slot;
      }
    }
    askForBids(context, askedSlots.slice(0, bidders), ballot);
    space.release();
    return { sum: { uncovered: voters } };
  },
};

export const voteSteps = { 'repair.ask': ask, 'repair.vote': vote };
