// Algorithm 1, lines 8 to 15, for the end of an epoch, which has many ticks and little work in each. One partition
// plays them all, with the same two steps.
import { IntList, lowerBound } from '../../base/arrays.ts';
import { hasBit, newBits, setBit } from '../../base/bits.ts';
import { transpose } from '../../base/transpose.ts';
import { Host } from '../../engine/host.ts';
import { floatAt, forEachRecord, type Inbox, pushFloat, pushRange } from '../../engine/mail.ts';
import type { Params } from '../../engine/step.ts';
import { toElements } from '../../steps/messages.ts';
import { asSteps } from '../../steps/state.ts';
import { OPEN, type PaperState, type PaperStep } from '../state.ts';
import { freeze, pick } from './steps.ts';

/** Every record's header is a set's id, or an element's id inverted, and then a float. */
const HEADER = 3;

function pushHeader(message: IntList, id: number, value: number, count: number): void {
  message.push(id);
  pushFloat(message, value);
  message.push(count);
}

/** Sends the first partition each open set that has a rising element, and each rising element with its sets. */
const gather: PaperStep = {
  reads: ['elementStart', 'elementSets', 'layer', 'covered', 'pickedIn', 'slackAndRising'],
  writes: [],
  run({ partition, state: { elementStart, elementSets, layer, covered, pickedIn, slackAndRising }, outbox, params }) {
    const [message] = outbox.messages;
    for (let set = 0; set < partition.setCount; set++) {
      if (pickedIn[set] === OPEN && slackAndRising[2 * set + 1] > 0)
        pushHeader(message, partition.firstSet + set, slackAndRising[2 * set], 0);
    }
    for (let element = 0; element < partition.elementCount; element++) {
      if (hasBit(covered, element) || (layer && layer[element] !== params.layer)) continue;
      pushHeader(message, ~(partition.firstElement + element), 0, elementStart[element + 1] - elementStart[element]);
      pushRange(message, elementSets, elementStart[element], elementStart[element + 1]);
    }
    return {};
  },
};

type TailState = Pick<
  PaperState,
  | 'frequencies'
  | 'setStart'
  | 'setElements'
  | 'elementStart'
  | 'elementSets'
  | 'pickedIn'
  | 'slackAndRising'
  | 'covered'
  | 'dual'
>;

/** What is left of the epoch, as an instance of its own. `sets` and `elements` give the global ids. */
function assemble(inbox: Inbox): { sets: Int32Array; elements: Int32Array; state: TailState } {
  const setIds = new IntList();
  forEachRecord(inbox, HEADER, (message, at) => message[at] >= 0 && setIds.push(message[at]));
  const sets = setIds.view();
  const slackAndRising = new Float64Array(2 * sets.length);
  const [elements, start, items] = [new IntList(), new IntList(), new IntList()];
  let nextSet = 0;
  start.push(0);
  forEachRecord(inbox, HEADER, (message, at, from, to) => {
    if (message[at] >= 0) {
      slackAndRising[2 * nextSet++] = floatAt(message, at + 1);
      return;
    }
    for (let i = from; i < to; i++) {
      const set = lowerBound(sets, message[i]);
      if (sets[set] !== message[i]) continue;
      items.push(set);
      slackAndRising[2 * set + 1]++;
    }
    elements.push(~message[at]);
    start.push(items.length);
  });
  const byElement = { start: start.view(), items: items.view() };
  const bySet = transpose(byElement, sets.length);
  const state = {
    setStart: bySet.start,
    setElements: bySet.items,
    elementStart: byElement.start,
    elementSets: byElement.items,
    pickedIn: new Int32Array(sets.length),
    frequencies: Int32Array.of(1, sets.length),
    slackAndRising,
    covered: newBits(elements.length),
    dual: new Float64Array(elements.length),
  };
  return { sets, elements: elements.view(), state };
}

/** Plays an epoch from the tick after `epoch.tick` on one partition, and returns its rounds. */
function playOut(state: TailState, epoch: Params): number {
  const layout = { shards: 1, sets: state.pickedIn.length, elements: state.dual.length };
  const host = new Host({ steps: asSteps({ pick, freeze }) }, { layout, states: [{ index: 0, state }] });
  let inbox: Inbox = [];
  const run = (step: string, tick: number, fill = 0): number | undefined => {
    const report = host.run({ command: { step, params: { ...epoch, tick, fill }, tag: 0 }, inboxes: [inbox] });
    inbox = report.messages.map((message) => message.words);
    return report.summary.min?.tick;
  };
  let rounds = 0;
  for (let tick = run('pick', epoch.tick, 1); tick !== undefined; tick = run('pick', tick)) {
    run('freeze', tick);
    rounds++;
  }
  return rounds;
}

/** Sends each element its y, and each set its slack; a picked set's record holds one word. */
const finish: PaperStep = {
  reads: [],
  writes: [],
  onlyWithMail: true,
  run({ partition, inbox, outbox, params }) {
    const { sets, elements, state } = assemble(inbox);
    const rounds = playOut(state, params);
    sets.forEach((id, set) => {
      const message = outbox.to(id, partition.setSpan);
      const picked = state.pickedIn[set] !== OPEN;
      pushHeader(message, id, state.slackAndRising[2 * set], Number(picked));
      if (picked) message.push(state.pickedIn[set]);
    });
    elements.forEach((id, element) => {
      pushHeader(outbox.to(id, partition.elementSpan), ~id, state.dual[element], 0);
    });
    return { sum: { rounds, covered: elements.length } };
  },
};

/** Takes the outcome over. The picked sets then tell their elements, some of which lie in later layers. */
const adopt: PaperStep = {
  reads: ['setStart', 'setElements'],
  writes: ['pickedIn', 'slackAndRising', 'covered', 'dual'],
  onlyWithMail: true,
  run(context) {
    const { partition, state, inbox } = context;
    const picked = toElements(context);
    forEachRecord(inbox, HEADER, (message, at, from, to) => {
      if (message[at] < 0) {
        setBit(state.covered, ~message[at] - partition.firstElement);
        state.dual[~message[at] - partition.firstElement] = floatAt(message, at + 1);
        return;
      }
      const set = message[at] - partition.firstSet;
      state.slackAndRising[2 * set] = floatAt(message, at + 1);
      if (from === to) return;
      state.pickedIn[set] = message[from];
      picked.add(set);
    });
    picked.flush();
    return {};
  },
};

export const tailSteps = { 'forward.gather': gather, 'forward.finish': finish, 'forward.adopt': adopt };
