// The steps that tie slots to sets, once, before the first greedy or round, and that then give the slots their weights.
import type { IntList } from '../base/arrays.ts';
import { pushRange } from '../engine/mail.ts';
import { prepare } from '../steps/state.ts';
import { forEachOwner, LINKS, receiveWords } from './exchange.ts';
import { groupElements, LANES } from './groups.ts';
import { scaledWeight } from './numbers.ts';
import { firstPrices } from './prices.ts';
import { assignSlots } from './slots.ts';
import { asFloats, type Context, type RoundsState, type RoundsStep } from './state.ts';

/** Each partition sends the sets' owners its index, and the sets for which it has slots. */
const request: RoundsStep = {
  reads: ['elementStart', 'elementSets', 'setStart', 'value'],
  writes: ['elementLane', 'groupStart', 'pairSlot', 'slotSet', 'chosen', 'dual', 'frequencies'],
  run(context) {
    const { state, partition } = context;
    const { elementStart, setStart, value } = state;
    prepare(state, partition);
    const { elementLane, groupStart, pairSet } = groupElements(state, partition.layout.sets);
    const slotSet = assignSlots(pairSet, partition.layout.sets);
    Object.assign(state, { elementLane, groupStart, slotSet, pairSlot: pairSet });
    forEachOwner(context, (message, from, to) => {
      message.reserve(2 * (to - from));
      message.push(partition.index);
      pushRange(message, state.slotSet, from, to);
    });
    const max = { setSize: 0, value: 0 };
    for (let set = 0; value && set < partition.setCount; set++)
      max.setSize = Math.max(max.setSize, setStart[set + 1] - setStart[set]);
    for (let element = 0; value && element < value.length; element++) max.value = Math.max(max.value, value[element]);
    return { sum: { pairs: elementStart[partition.elementCount] - elementStart[0] }, max };
  },
};

function noteLinks({ state, partition, inbox }: Context): void {
  const linkStart = new Int32Array(partition.layout.shards + 1);
  for (const message of inbox) linkStart[message[0] + 1] = message.length - 1;
  for (let shard = 1; shard < linkStart.length; shard++) linkStart[shard] += linkStart[shard - 1];
  const linkSet = new Int32Array(linkStart[partition.layout.shards]);
  for (const message of inbox) {
    const shift = linkStart[message[0]] - 1;
    for (let i = 1; i < message.length; i++) linkSet[shift + i] = message[i] - partition.firstSet;
  }
  Object.assign(state, { linkSet, linkStart });
}

/** Puts the demands or the values in the order of the lanes. */
function fillLanes({ state, params }: Context): void {
  const { elementLane, groupStart, demand, value } = state;
  if (!demand && !value) return;
  const lanes = new Int32Array(LANES * (groupStart.length - 1)).fill(demand ? 1 : 0);
  for (let element = 0; element < elementLane.length; element++) {
    lanes[elementLane[element]] = value
      ? Math.max(1, Math.ceil(value[element] * params.valueScale))
      : (demand as Int32Array)[element];
  }
  state[demand ? 'laneDemand' : 'laneValue'] = lanes;
}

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

/**
 * Each set notes its links, unless it `isLinked` already. Given a `scale`, it sends its weight to its slots. That scale
 * follows from a first answer, so the greedy that finds one links without it.
 */
const link: RoundsStep = {
  reads: ['weight', 'setStart', 'elementLane', 'groupStart', 'demand', 'value'],
  writes: [...LINKS, 'laneDemand', 'laneValue'],
  run(context) {
    const { state, outbox, params } = context;
    if (!params.isLinked) {
      noteLinks(context);
      fillLanes(context);
    }
    const { linkSet, linkStart } = state;
    outbox.messages.forEach((message, shard) => {
      if (params.scale)
        writeWeights(state, linkSet.subarray(linkStart[shard], linkStart[shard + 1]), params.scale, message);
    });
    return {};
  },
};

/** Each slot keeps its set's weight, and each element gets its first price, which `isFeasible` if that is asked. */
const settle: RoundsStep = {
  reads: ['groupStart', 'pairSlot', 'slotSet', 'laneDemand'],
  writes: ['slotWeight', 'prices'],
  run(context) {
    const { state, partition, params } = context;
    state.slotWeight = receiveWords(context, 0, 2).subarray(0, state.slotSet.length);
    const shares = asFloats(receiveWords(context, 1, 2));
    state.prices = firstPrices(state, partition.elementCount, shares, params.isFeasible === 1);
    return {};
  },
};

export const linkSteps = { 'rounds.request': request, 'rounds.link': link, 'rounds.settle': settle };
