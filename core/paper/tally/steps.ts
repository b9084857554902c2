// The weight and the bound of the paper's answer, to the same bits as `tallySolution`. The paper's y loads no set
// past its weight but by rounding, so only the sets that their slack shows to be full need their sum taken afresh.

import { Tallier } from '../../certificate/tally.ts';
import { floatAt, forEachRecord, pushFloat } from '../../engine/mail.ts';
import type { PaperStep } from '../state.ts';

/** Several times what the slack and the tally together can lose to rounding, for each element and unit of weight. */
const MARGIN = 16 * Number.EPSILON;

/** Each full set asks its elements for their y. */
const ask: PaperStep = {
  reads: ['weight', 'setStart', 'setElements', 'slackAndRising'],
  writes: [],
  run({ partition, state: { weight, setStart, setElements, slackAndRising }, outbox, params: { epsilon } }) {
    const header = new Int32Array(1);
    for (let set = 0; slackAndRising && set < partition.setCount; set++) {
      const residualWeight = slackAndRising[2 * set] + epsilon * weight[set];
      if (weight[set] === 0 || residualWeight > MARGIN * (setStart[set + 1] - setStart[set]) * weight[set]) continue;
      header[0] = partition.firstSet + set;
      outbox.sendRecords(header, setElements, setStart[set], setStart[set + 1], partition.elementSpan);
    }
    return {};
  },
};

const answer: PaperStep = {
  reads: ['dual'],
  writes: [],
  onlyWithMail: true,
  run({ partition, state: { dual }, inbox, outbox }) {
    forEachRecord(inbox, 1, (message, at, from, to) => {
      const reply = outbox.to(message[at], partition.setSpan);
      reply.push(message[at]);
      reply.push(2 * (to - from));
      for (let i = from; i < to; i++) pushFloat(reply, dual[message[i] - partition.firstElement]);
    });
    return {};
  },
};

/** Mail arrives in the order of the elements, so each set's sum is taken in the same order under any split. */
const add: PaperStep = {
  reads: ['weight', 'setStart', 'chosen', 'dual'],
  writes: [],
  run({ partition, state, inbox }) {
    const load = new Float64Array(partition.setCount);
    forEachRecord(inbox, 1, (message, at, from, to) => {
      for (let i = from; i < to; i += 2) load[message[at] - partition.firstSet] += floatAt(message, i);
    });
    const tallier = new Tallier();
    tallier.addElements(state.dual);
    tallier.addSets(state, load, state.chosen);
    return {
      sum: { coverSize: tallier.coverSize },
      min: { wholeWeights: Number(tallier.wholeWeights) },
      exact: {
        weight: tallier.weight.parts(),
        bound: tallier.bound.parts(),
        roundingError: tallier.roundingError.parts(),
      },
    };
  },
};

export const tallySteps = { 'tally.ask': ask, 'tally.answer': answer, 'tally.add': add };
