// The steps that tie slots to sets, once, before the first round.
import type { IntList } from '../base/arrays.ts';
import { pushRange } from '../engine/mail.ts';
import { forEachOwner, LINKS, receiveWords } from './exchange.ts';
import { groupElements } from './groups.ts';
import { scaledWeight } from './numbers.ts';
import { firstPrices } from './prices.ts';
import { assignSlots } from './slots.ts';
import { asFloats, type RoundsState, type RoundsStep } from './state.ts';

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

/** Two floats for each set: its scaled weight, and that weight's share for each of its elements. */
function writeWeights({ weight, setStart }: RoundsState, sets: Int32Array, scale: number, message: IntList): void {
  message.reserve(2 * sets.length);
  message.length = 2 * sets.length;
  const floats = asFloats(message.view());
  for (let i = 0; i < sets.length; i++) {
    floats[2 * i] = scaledWeight(weight[sets[i]], scale);
    floats[2 * i + 1] = floats[2 * i] / (setStart[sets[i] + 1] - setStart[sets[i]]);
  }
}

/** Each set notes its links, and sends its weight to its slots. */
const link: RoundsStep = {
  reads: ['weight', 'setStart'],
  writes: LINKS,
  run(context) {
    const { state, partition, inbox, outbox, params } = context;
    const linkStart = new Int32Array(partition.layout.shards + 1);
    for (const message of inbox) linkStart[message[0] + 1] = message.length - 1;
    for (let shard = 1; shard < linkStart.length; shard++) linkStart[shard] += linkStart[shard - 1];
    const linkSet = new Int32Array(linkStart[partition.layout.shards]);
    for (const message of inbox) {
      const shift = linkStart[message[0]] - 1;
      for (let i = 1; i < message.length; i++) linkSet[shift + i] = message[i] - partition.firstSet;
    }
    Object.assign(state, { linkSet, linkStart });
    outbox.messages.forEach((message, shard) => {
      writeWeights(state, linkSet.subarray(linkStart[shard], linkStart[shard + 1]), params.scale, message);
    });
    return {};
  },
};

/** Each slot keeps its set's weight, and each element gets its first price. */
const settle: RoundsStep = {
  reads: ['groupStart', 'pairSlot', 'slotSet'],
  writes: ['slotWeight', 'prices'],
  run(context) {
    const { state, partition } = context;
    state.slotWeight = receiveWords(context, 0, 2).subarray(0, state.slotSet.length);
    state.prices = firstPrices(state, partition.elementCount, asFloats(receiveWords(context, 1, 2)));
    return {};
  },
};

export const linkSteps = { 'rounds.request': request, 'rounds.link': link, 'rounds.settle': settle };
