// Algorithm 1, lines 5 to 16. In epoch k the uncovered elements of layer k raise their y together, until nearly tight
// sets cover them. A turn of the paper's while loop is a tick.
//
//   line 6       rise     F^k, the uncovered elements of layer k
//   line 7       price    q_k, the first level of y
//   lines 9, 14  Ticks    y at tick t (ticks.ts); an element stores its y only when it stops rising
//   line 10      pick     the residual weights w′(S), kept as each set's slack
//   lines 11, 12 pick     the nearly tight sets C′ (queue.ts finds them), which join C_k
//   line 13      freeze   their elements leave X′
//   lines 5, 8   planner.ts has the two loops

import { hasBit, setBit } from '../../base/bits.ts';
import type { Inbox } from '../../engine/mail.ts';
import { ELEMENT_ROWS, toElements, toSets } from '../../steps/messages.ts';
import type { Context } from '../state.ts';
import { OPEN, type PaperState, type PaperStep } from '../state.ts';
import { earliest, fillQueue } from './queue.ts';
import { Ticks } from './ticks.ts';

/** Line 6. The uncovered elements of the layer, F^k, tell their sets that they rise. */
const rise: PaperStep = {
  reads: [...ELEMENT_ROWS, 'layer', 'covered'],
  writes: [],
  run(context) {
    const { partition, state, params } = context;
    const rising = toSets(context);
    let nextLayer = Number.MAX_SAFE_INTEGER;
    for (let element = 0; element < partition.elementCount; element++) {
      if (hasBit(state.covered, element)) continue;
      const layer = state.layer?.[element] ?? 1;
      if (layer === params.layer) rising.add(element);
      else if (layer < nextLayer) nextLayer = layer;
    }
    rising.flush();
    return { sum: { pairs: rising.sent }, min: { nextLayer } };
  },
};

const fullSlack = (weight: number, epsilon: number): number => weight - epsilon * weight;

/** Line 3: w′(S) = w(S). The slack is w′(S) − ε w(S), so that line 11 picks a set whose slack is used up. */
function startSlack({ partition: { setCount }, state: { weight }, params }: Context): Float64Array {
  const slackAndRising = new Float64Array(2 * setCount);
  for (let set = 0; set < setCount; set++) slackAndRising[2 * set] = fullSlack(weight[set], params.epsilon);
  return slackAndRising;
}

/** Line 7. Each set counts its rising elements. q_k is the least residual weight for each of them. */
const price: PaperStep = {
  reads: ['weight', 'setStart', 'pickedIn'],
  writes: ['slackAndRising'],
  run(context) {
    const { partition, state, inbox, params } = context;
    state.slackAndRising ??= startSlack(context);
    const { weight, setStart, pickedIn, slackAndRising } = state;
    const { allRise, epsilon } = params;
    for (let set = 0; set < partition.setCount; set++) {
      slackAndRising[2 * set + 1] = allRise ? setStart[set + 1] - setStart[set] : 0;
    }
    for (const message of inbox) {
      for (let i = 0; i < message.length; i++) slackAndRising[2 * (message[i] - partition.firstSet) + 1]++;
    }
    let firstLevel = Number.MAX_VALUE;
    for (let set = 0; set < partition.setCount; set++) {
      if (pickedIn[set] !== OPEN) slackAndRising[2 * set + 1] = 0;
      if (slackAndRising[2 * set + 1] === 0) continue;
      const residualWeight = weight[set] - (fullSlack(weight[set], epsilon) - slackAndRising[2 * set]);
      firstLevel = Math.min(firstLevel, residualWeight / slackAndRising[2 * set + 1]);
    }
    return { min: { firstLevel } };
  },
};

/**
 * Line 10, for the elements that have just stopped rising. They all have the same y, so the order of these
 * subtractions cannot change a bit.
 */
function payFrozen(slackAndRising: Float64Array, message: Int32Array, firstSet: number, level: number): void {
  for (let i = 0; i < message.length; i++) {
    const at = 2 * (message[i] - firstSet);
    slackAndRising[at] -= level;
    slackAndRising[at + 1]--;
  }
}

/** Lines 12 and 13: the sets that were offered for this tick join C_k, and leave S′. */
function confirm({ offered, pickedIn, tightFrom }: PaperState, layer: number): void {
  for (let i = 0; i < offered.length; i++) {
    pickedIn[offered[i]] = layer;
    tightFrom[offered[i]] = Number.POSITIVE_INFINITY;
  }
}

/**
 * Lines 10 to 12. Settles the tick just played, then offers the partition's own earliest picks, tagged with their
 * tick. They count only if no other partition has an earlier one, which saves a hop in every round.
 */
export const pick: PaperStep = {
  reads: ['setStart', 'setElements'],
  writes: ['pickedIn', 'slackAndRising', 'tightFrom', 'blockTightFrom', 'offered', 'offeredAt'],
  run(context) {
    const { partition, state, inbox, outbox, params } = context;
    const ticks = new Ticks(params.firstLevel, params.epsilon);
    if (params.fill) fillQueue(state);
    else if (state.offeredAt[0] === params.tick) confirm(state, params.layer);
    for (const message of inbox) payFrozen(state.slackAndRising, message, partition.firstSet, ticks.level(params.tick));
    const { tick = 0, sets = new Int32Array(0) } = earliest(state, ticks, params.tick) ?? {};
    state.offered = sets;
    state.offeredAt = Int32Array.of(tick);
    if (tick === 0) return {};
    outbox.tag = tick;
    const picked = toElements(context);
    for (let i = 0; i < sets.length; i++) picked.add(sets[i]);
    picked.flush();
    return { min: { tick } };
  },
};

/** Covers the elements in the mail, and lists those that were not covered before. */
function cover(covered: Int32Array, inbox: Inbox, firstElement: number): Int32Array {
  const count = inbox.reduce((sum, message) => sum + message.length, 0);
  const fresh = new Int32Array(count);
  let length = 0;
  for (const message of inbox) {
    for (let i = 0; i < message.length; i++) {
      const element = message[i] - firstElement;
      fresh[length] = element;
      length += (~covered[element >> 5] >>> element) & 1;
      setBit(covered, element);
    }
  }
  return fresh.subarray(0, length);
}

/** Lines 13 and 9. The picked sets' elements are covered. Those that were rising keep this tick's y, and say so. */
export const freeze: PaperStep = {
  reads: [...ELEMENT_ROWS, 'layer'],
  writes: ['covered', 'dual'],
  onlyWithMail: true,
  run(context) {
    const { partition, state, inbox, params } = context;
    const { layer, dual } = state;
    const level = new Ticks(params.firstLevel, params.epsilon).level(params.tick);
    const fresh = cover(state.covered, inbox, partition.firstElement);
    const frozen = layer ? fresh.filter((element) => layer[element] === params.layer) : fresh;
    for (let i = 0; i < frozen.length; i++) dual[frozen[i]] = level;
    const sender = toSets(context);
    for (let i = 0; i < frozen.length; i++) sender.add(frozen[i]);
    sender.flush();
    return { sum: { covered: fresh.length, pairs: sender.sent } };
  },
};

export const forwardSteps = {
  'forward.rise': rise,
  'forward.price': price,
  'forward.pick': pick,
  'forward.freeze': freeze,
};
