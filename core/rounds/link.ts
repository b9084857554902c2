// The steps that tie slots to sets, once, before the first round.
import { pushRange } from '../engine/mail.ts';
import { forEachOwner, LINKS, newSetWords, receiveWords, sendToSlots } from './exchange.ts';
import { groupElements } from './groups.ts';
import { scaledWeight } from './numbers.ts';
import { firstPrices } from './prices.ts';
import { assignSlots } from './slots.ts';
import { asFloats, type RoundsStep } from './state.ts';
import { Workspace } from './workspace.ts';

/** Each partition sends the sets' owners its index, and the sets for which it has slots. */
const request: RoundsStep = {
  reads: ['elementStart', 'elementSets'],
  writes: ['elementLane', 'groupStart', 'pairSlot', 'slotSet'],
  run(context) {
    const { state, partition } = context;
    const { elementLane, groupStart, pairSet } = groupElements(state, partition.layout.sets);
    const slotSet = assignSlots(pairSet, partition.layout.sets);
    Object.assign(state, { elementLane, groupStart, slotSet, pairSlot: pairSet });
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
    const space = Workspace.borrow();
    const words = newSetWords(space, context);
    const floats = asFloats(space.view(words, 2 * partition.setCount));
    for (let set = 0; set < partition.setCount; set++) {
      const weight = scaledWeight(state.weight[set], params.scale);
      floats[2 * set] = weight;
      floats[2 * set + 1] = weight / Math.max(1, state.setStart[set + 1] - state.setStart[set]);
    }
    sendToSlots(space, context, words);
    space.release();
    return {};
  },
};

/** Each slot keeps its set's weight, and each element gets its first price. */
const settle: RoundsStep = {
  reads: ['groupStart', 'pairSlot', 'slotSet'],
  writes: ['slotWeight', 'prices'],
  run(context) {
    const { state, partition } = context;
    state.slotWeight = receiveWords(context, 0).subarray(0, state.slotSet.length);
    state.prices = firstPrices(state, partition.elementCount, asFloats(receiveWords(context, 1)));
    return {};
  },
};

export const linkSteps = { 'rounds.request': request, 'rounds.link': link, 'rounds.settle': settle };
