// The steps that tie slots to sets, once, before the first round.
import { pushRange } from '../engine/mail.ts';
import { firstPrices } from './bound.ts';
import { forEachOwner, LINKS, SLOTS, sendToSlots, setWords } from './exchange.ts';
import { scaledWeight } from './numbers.ts';
import { assignSlots } from './slots.ts';
import { asFloats, type RoundsStep } from './state.ts';

/** Each partition sends the sets' owners its index, and the sets for which it has slots. */
const request: RoundsStep = {
  reads: ['elementStart', 'elementSets'],
  writes: ['slotSet', 'pairSlot'],
  run(context) {
    const { state, partition } = context;
    const pairSet = state.elementSets.subarray(state.elementStart[0], state.elementStart[partition.elementCount]);
    Object.assign(state, assignSlots(pairSet, partition.layout.sets));
    forEachOwner(context, (message, from, to) => {
      message.reserve(2 * (to - from));
      message.push(partition.index);
      pushRange(message, state.slotSet, from, to);
    });
    return {};
  },
};

/** Each set notes its links, and sends its scaled weight and that weight's share for each of its elements. */
const link: RoundsStep = {
  reads: ['weight', 'setStart'],
  writes: LINKS,
  run(context) {
    const { state, partition, inbox, params } = context;
    const linkStart = new Int32Array(partition.layout.shards + 1);
    for (const message of inbox) linkStart[message[0] + 1] = message.length - 1;
    for (let shard = 1; shard < linkStart.length; shard++) linkStart[shard] += linkStart[shard - 1];
    const linkSet = new Int32Array(linkStart[partition.layout.shards]);
    for (const message of inbox) {
      const shift = linkStart[message[0]] - 1;
      for (let i = 1; i < message.length; i++) linkSet[shift + i] = message[i] - partition.firstSet;
    }
    Object.assign(state, { linkSet, linkStart });
    const words = setWords(context);
    for (let set = 0; set < partition.setCount; set++) {
      const weight = scaledWeight(state.weight[set], params.scale);
      words.floats[2 * set] = weight;
      words.floats[2 * set + 1] = weight / Math.max(1, state.setStart[set + 1] - state.setStart[set]);
    }
    sendToSlots(context, words);
    return {};
  },
};

/** Each slot keeps its set's weight, and each element gets its first price. */
const settle: RoundsStep = {
  reads: SLOTS.filter((name) => name !== 'slotWeight'),
  writes: ['slotWeight', 'prices'],
  run({ state, inbox, params }) {
    const slotWeight = new Int32Array(state.slotSet.length);
    const slotShare = new Int32Array(state.slotSet.length);
    let slot = 0;
    for (const message of inbox) {
      for (let i = 0; i < message.length; i += 2, slot++) {
        slotWeight[slot] = message[i];
        slotShare[slot] = message[i + 1];
      }
    }
    state.slotWeight = slotWeight;
    state.prices = params.bound ? firstPrices(state, asFloats(slotShare)) : new Int32Array(0);
    return {};
  },
};

export const linkSteps = { 'rounds.request': request, 'rounds.link': link, 'rounds.settle': settle };
