// Algorithm 2, lines 4 to 8. Elements are ranked by (layer, a keyed hash), and one joins I when every set of B_k that
// holds it ranks it first among the undecided. That is the greedy independent set in this order, whatever the split.

import { hasBit, lowestBit, newBits, setBit } from '../../base/bits.ts';
import { scramble } from '../../base/random.ts';
import { countMail } from '../../engine/mail.ts';
import { ELEMENT_ROWS, newCounts, toElements, toSets } from '../../steps/messages.ts';
import { layerOfMember } from '../layers/members.ts';
import type { Context, PaperState, PaperStep } from '../state.ts';

/** Line 4. The sets that epoch k picked join B_k, and tell their elements. */
const enter: PaperStep = {
  reads: ['setStart', 'setElements', 'pickedIn'],
  writes: ['chosen', 'leader'],
  run(context) {
    const { partition, state, params } = context;
    const { pickedIn, chosen } = state;
    const entering = toElements(context);
    let nextLayer = 0;
    for (let set = 0; set < partition.setCount; set++) {
      if (pickedIn[set] === params.layer) {
        chosen[set] = 1;
        entering.add(set);
      } else if (pickedIn[set] < params.layer && pickedIn[set] > nextLayer) {
        nextLayer = pickedIn[set];
      }
    }
    entering.flush();
    state.leader = new Int32Array(partition.setCount);
    return { max: { nextLayer } };
  },
};

const count: PaperStep = {
  reads: ['frequencies'],
  writes: ['holders', 'settled'],
  run(context) {
    const { partition, state, inbox } = context;
    state.holders ??= newCounts(context);
    state.settled = newBits(partition.elementCount);
    countMail(inbox, 1, state.holders, partition.firstElement, 1);
    return {};
  },
};

/** A set's first element in layer `least` and above, or -1. */
function firstMember(
  { setStart, setElements, memberLayer }: PaperState,
  set: number,
  least: number,
  key: number,
): number {
  let first = -1;
  let firstLayer = 2 ** 31 - 1;
  let firstRank = 0;
  for (let i = setStart[set], to = setStart[set + 1]; i < to; i++) {
    const layer = memberLayer ? memberLayer[i - setStart[0]] : 1;
    if (layer < least || layer > firstLayer) continue;
    const rank = scramble(key, setElements[i]);
    if (layer === firstLayer && rank > firstRank) continue;
    first = setElements[i];
    firstLayer = layer;
    firstRank = rank;
  }
  return first;
}

/** The first vote. Every element is still undecided, so the sets need no bids. */
const nominate: PaperStep = {
  reads: ['setStart', 'setElements', 'memberLayer', 'chosen'],
  writes: [],
  run({ partition, state, outbox, params }) {
    for (let set = 0; set < partition.setCount; set++) {
      const first = state.chosen[set] === 1 ? firstMember(state, set, params.layer, params.key) : -1;
      if (first >= 0) outbox.to(first, partition.elementSpan).push(first);
    }
    return {};
  },
};

/** An element with the vote of each of its holders joins I, and tells its sets. `holders` ends as it began. */
const elect: PaperStep = {
  reads: ELEMENT_ROWS,
  writes: ['holders'],
  onlyWithMail: true,
  run(context) {
    const {
      partition: { firstElement },
      state: { holders },
      inbox,
    } = context;
    const elected = toSets(context, true);
    for (const message of inbox) {
      for (let i = 0; i < message.length; i++) {
        if (--holders[message[i] - firstElement] === 0) elected.add(message[i] - firstElement);
      }
    }
    elected.flush();
    countMail(inbox, 1, holders, firstElement, 1);
    return {};
  },
};

/** A set of B_k that holds a new element of I settles all its elements. */
const claim: PaperStep = {
  reads: ['setStart', 'setElements', 'chosen'],
  writes: ['leader'],
  onlyWithMail: true,
  run(context) {
    const { partition, state, inbox } = context;
    const claimed = toElements(context);
    for (const message of inbox) {
      for (let i = 0; i < message.length; i += 2) {
        const set = message[i] - partition.firstSet;
        if (state.chosen[set] === 0) continue;
        state.leader[set] = message[i + 1] + 1;
        claimed.add(set);
      }
    }
    claimed.flush();
    return {};
  },
};

function listUndecided({ partition, state: { layer, holders, settled }, params }: Context): Int32Array {
  const list = new Int32Array(partition.elementCount);
  let length = 0;
  for (let word = 0; word < settled.length; word++) {
    for (let open = ~settled[word]; open !== 0; open &= open - 1) {
      const element = 32 * word + lowestBit(open);
      if (element >= holders.length) break;
      if (holders[element] > 0 && (!layer || layer[element] >= params.layer)) list[length++] = element;
    }
  }
  return list.subarray(0, length);
}

/** The elements still undecided tell their sets so. */
const bid: PaperStep = {
  reads: [...ELEMENT_ROWS, 'layer', 'holders'],
  writes: ['settled', 'undecided'],
  run(context) {
    const { partition, state, params } = context;
    const { settled } = state;
    const bidders = toSets(context, true);
    for (const message of context.inbox) {
      for (let i = 0; i < message.length; i++) setBit(settled, message[i] - partition.firstElement);
    }
    const list = params.first ? listUndecided(context) : state.undecided;
    let undecided = 0;
    for (let i = 0; i < list.length; i++) {
      const element = list[i];
      if (hasBit(settled, element)) continue;
      list[undecided++] = element;
      bidders.add(element);
    }
    bidders.flush();
    state.undecided = list.subarray(0, undecided);
    return { sum: { undecided } };
  },
};

function ranksBefore(state: PaperState, set: number, element: number, other: number, key: number): boolean {
  const lead = layerOfMember(state, set, other) - layerOfMember(state, set, element);
  return lead > 0 || (lead === 0 && scramble(key, element) < scramble(key, other));
}

/** Each set of B_k votes for the first of its bidders. */
const vote: PaperStep = {
  reads: ['setStart', 'setElements', 'memberLayer', 'chosen'],
  writes: [],
  onlyWithMail: true,
  run({ partition: { firstSet, setCount, elementSpan }, state, inbox, outbox, params: { key } }) {
    const firstBidder = new Int32Array(setCount).fill(-1);
    for (const message of inbox) {
      for (let i = 0; i < message.length; i += 2) {
        const set = message[i] - firstSet;
        const first = firstBidder[set];
        if (first < 0 || ranksBefore(state, set, message[i + 1], first, key)) firstBidder[set] = message[i + 1];
      }
    }
    for (let set = 0; set < setCount; set++) {
      const first = firstBidder[set];
      if (first >= 0 && state.chosen[set] === 1) outbox.to(first, elementSpan).push(first);
    }
    return {};
  },
};

export const independentSetSteps = {
  'deletion.enter': enter,
  'deletion.count': count,
  'deletion.nominate': nominate,
  'deletion.elect': elect,
  'deletion.claim': claim,
  'deletion.bid': bid,
  'deletion.vote': vote,
};
