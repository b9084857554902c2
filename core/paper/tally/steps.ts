// A cover's weight, what it leaves uncovered, and its certificate's bound, to the same bits as `tallySolution`.

import { addLoad, Tallier } from '../../certificate/tally.ts';
import { floatAt, forEachRecord, pushFloat } from '../../engine/mail.ts';
import type { PaperStep } from '../state.ts';

/** Several times what the slack and the tally together can lose to rounding, for each element and unit of weight. */
const MARGIN = 16 * Number.EPSILON;

/** Why a set writes to its elements: either or both. */
const IS_CHOSEN = 1;
const ASKS_FOR_Y = 2;

/** The paper's y loads no set past its weight but by rounding, so only sets with no slack left need their sum. */
const ask: PaperStep = {
  reads: ['weight', 'setStart', 'setElements', 'chosen', 'slackAndRising'],
  writes: [],
  run({ partition, state: { weight, setStart, setElements, chosen, slackAndRising }, outbox, params: { epsilon } }) {
    const mayBeFull = (set: number): boolean => {
      if (epsilon === undefined) return true;
      if (!slackAndRising || weight[set] === 0) return false;
      const residualWeight = slackAndRising[2 * set] + epsilon * weight[set];
      return residualWeight <= MARGIN * (setStart[set + 1] - setStart[set]) * weight[set];
    };
    const header = new Int32Array(2);
    for (let set = 0; set < partition.setCount; set++) {
      header[0] = partition.firstSet + set;
      header[1] = (chosen[set] === 1 ? IS_CHOSEN : 0) | (mayBeFull(set) ? ASKS_FOR_Y : 0);
      if (header[1] !== 0)
        outbox.sendRecords(header, setElements, setStart[set], setStart[set + 1], partition.elementSpan);
    }
    return {};
  },
};

const answer: PaperStep = {
  reads: ['dual'],
  writes: [],
  run({ partition: { firstElement, elementCount, setSpan }, state: { dual }, inbox, outbox }) {
    const isCovered = new Uint8Array(elementCount);
    forEachRecord(inbox, 2, (message, at, from, to) => {
      if (message[at + 1] & IS_CHOSEN) for (let i = from; i < to; i++) isCovered[message[i] - firstElement] = 1;
      if (!(message[at + 1] & ASKS_FOR_Y)) return;
      const reply = outbox.to(message[at], setSpan);
      reply.push(message[at]);
      reply.push(2 * (to - from));
      for (let i = from; i < to; i++) pushFloat(reply, dual[message[i] - firstElement]);
    });
    let uncovered = elementCount;
    for (let element = 0; element < elementCount; element++) uncovered -= isCovered[element];
    return { sum: { uncovered } };
  },
};

/** Mail arrives in the order of the elements, so each set's sum is taken in the same order under any split. */
const add: PaperStep = {
  reads: ['weight', 'setStart', 'chosen', 'dual'],
  writes: [],
  run({ partition, state, inbox }) {
    const loads = new Float64Array(2 * partition.setCount);
    forEachRecord(inbox, 1, (message, at, from, to) => {
      for (let i = from; i < to; i += 2) addLoad(loads, message[at] - partition.firstSet, floatAt(message, i));
    });
    const tallier = new Tallier();
    tallier.addPrices({}, state.dual);
    tallier.addSets(state, loads, state.chosen);
    const { coverSize, areWhole, resolution, weight, bound } = tallier.totals();
    return { sum: { coverSize }, min: { areWhole: Number(areWhole), resolution }, exact: { weight, bound } };
  },
};

export const tallySteps = { 'tally.ask': ask, 'tally.answer': answer, 'tally.add': add };
