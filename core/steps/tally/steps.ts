// A choice's weight, what it leaves uncovered, and its certificate's bound, to the same bits as `tallySolution`.

import { addLoad, SLACK_ERROR, shrinkPastRounding, Tallier } from '../../certificate/tally.ts';
import { floatAt, forEachRecord, pushFloat } from '../../engine/mail.ts';
import type { Step } from '../../engine/step.ts';
import { newCounts } from '../messages.ts';
import type { SystemState } from '../state.ts';

/** The last array is the paper's, where that has run. */
type TallyStep = Step<SystemState & { slackAndRising?: Float64Array }>;

/** Why a set writes to its elements: either or both. */
const IS_CHOSEN = 1;
const ASKS_FOR_Y = 2;

const shrink: TallyStep = {
  reads: [],
  writes: ['dual'],
  run({ state: { dual }, partition }) {
    shrinkPastRounding(dual, partition.layout.elements);
    return {};
  },
};

/** The paper's y loads no set past its weight but by rounding, so only sets with no slack left need their sum. */
const ask: TallyStep = {
  reads: ['weight', 'setStart', 'setElements', 'chosen', 'slackAndRising'],
  writes: [],
  run({ partition, state: { weight, setStart, setElements, chosen, slackAndRising }, outbox, params }) {
    const { epsilon, isFeasible } = params;
    const mayBeFull = (set: number): boolean => {
      if (epsilon === undefined) return !isFeasible;
      if (!slackAndRising || weight[set] === 0) return false;
      const residualWeight = slackAndRising[2 * set] + epsilon * weight[set];
      return residualWeight <= SLACK_ERROR * (setStart[set + 1] - setStart[set]) * weight[set];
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

const answer: TallyStep = {
  reads: ['dual', 'demand', 'value', 'frequencies'],
  writes: [],
  run(context) {
    const { partition, state, inbox, outbox } = context;
    const { firstElement, elementCount, setSpan } = partition;
    const { dual } = state;
    const holders = newCounts(context);
    forEachRecord(inbox, 2, (message, at, from, to) => {
      if (message[at + 1] & IS_CHOSEN) for (let i = from; i < to; i++) holders[message[i] - firstElement]++;
      if (!(message[at + 1] & ASKS_FOR_Y)) return;
      const reply = outbox.to(message[at], setSpan);
      reply.push(message[at]);
      reply.push(2 * (to - from));
      for (let i = from; i < to; i++) pushFloat(reply, dual[message[i] - firstElement]);
    });
    const tallier = new Tallier();
    for (let element = 0; element < elementCount; element++) tallier.addHolders(state, element, holders[element]);
    const { uncovered, loss } = tallier.totals();
    return { sum: { uncovered }, exact: { loss } };
  },
};

/** Mail arrives in the order of the elements, so each set's sum is taken in the same order under any split. */
const add: TallyStep = {
  reads: ['weight', 'setStart', 'chosen', 'dual', 'demand', 'value'],
  writes: [],
  run({ partition, state, inbox, params }) {
    const loads = new Float64Array(2 * partition.setCount);
    forEachRecord(inbox, 1, (message, at, from, to) => {
      for (let i = from; i < to; i += 2) addLoad(loads, message[at] - partition.firstSet, floatAt(message, i));
    });
    const tallier = new Tallier({ weight: params.weight, loss: params.loss });
    tallier.addPrices(state, state.dual);
    tallier.addSets(state, loads, state.chosen);
    const { coverSize, areWhole, resolution, weight, bound } = tallier.totals();
    return { sum: { coverSize }, min: { areWhole: Number(areWhole), resolution }, exact: { weight, bound } };
  },
};

export const tallySteps = { 'tally.shrink': shrink, 'tally.ask': ask, 'tally.answer': answer, 'tally.add': add };
