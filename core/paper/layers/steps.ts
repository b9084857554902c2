// Definition 2.6: each round peels the elements that are τ-SNC among those left.

import { IntList } from '../../base/arrays.ts';
import { transpose } from '../../base/transpose.ts';
import { endOfRun, forEachRecord, pushRange } from '../../engine/mail.ts';
import { type Context, OPEN, type PaperStep } from '../state.ts';
import { liveMembers } from './members.ts';
import { SncTest } from './snc-test.ts';
import { isSpent, type Meter } from './work.ts';

const HALO = ['haloStart', 'haloElements', 'haloElementStart', 'haloSets'] as const;

/** Each set sends all its elements to every partition that owns one of them. */
const share: PaperStep = {
  reads: ['setStart', 'setElements', 'pickedIn', 'memberLayer'],
  writes: [],
  run({ partition: { setCount, elementSpan }, state, outbox }) {
    const members = new IntList();
    for (let set = 0; set < setCount; set++) {
      if (state.pickedIn[set] !== OPEN) continue;
      members.length = 0;
      liveMembers(state, set, 1, members);
      const { data, length } = members;
      for (let at = 0; at < length; at = endOfRun(data, at, length, elementSpan)) {
        const message = outbox.to(data[at], elementSpan);
        message.push(length);
        pushRange(message, data, 0, length);
      }
    }
    return {};
  },
};

const keepHalo: PaperStep = {
  reads: [],
  writes: HALO,
  run({ partition, state, inbox }) {
    const start = new IntList();
    const items = new IntList(inbox.reduce((words, message) => words + message.length, 0));
    start.push(0);
    forEachRecord(inbox, 0, (message, _, from, to) => {
      pushRange(items, message, from, to);
      start.push(items.length);
    });
    state.haloStart = start.view();
    state.haloElements = items.view();
    const byElement = transpose({ start: state.haloStart, items: state.haloElements }, partition.layout.elements);
    state.haloElementStart = byElement.start;
    state.haloSets = byElement.items;
    return {};
  },
};

function allOwnElements({ partition, state }: Context): number[] {
  const elements: number[] = [];
  for (let element = 0; element < partition.elementCount; element++) {
    if (state.layer?.[element] !== 0) elements.push(partition.firstElement + element);
  }
  return elements;
}

/** Notes what the last round peeled, and returns its own neighbours: nobody else's test can have changed. */
function neighboursOfPeeled({ partition: { firstElement, elementCount }, state, inbox }: Context): number[] {
  const { haloStart, haloElements, haloElementStart, haloSets, peeled } = state;
  const touched = new Set<number>();
  for (const message of inbox) {
    for (const element of message) {
      peeled[element] = 1;
      for (let i = haloElementStart[element]; i < haloElementStart[element + 1]; i++) touched.add(haloSets[i]);
    }
  }
  const listed = new Uint8Array(elementCount);
  const neighbours: number[] = [];
  for (const set of touched) {
    for (let i = haloStart[set]; i < haloStart[set + 1]; i++) {
      const own = haloElements[i] - firstElement;
      if (own < 0 || own >= elementCount || listed[own] === 1 || peeled[haloElements[i]] === 1) continue;
      listed[own] = 1;
      neighbours.push(haloElements[i]);
    }
  }
  return neighbours;
}

/** Tests own elements, and tells every partition those that pass. */
const peel: PaperStep = {
  reads: [...HALO, 'layer'],
  writes: ['peeled', 'peeledIn'],
  run(context) {
    const { partition, state, outbox, params } = context;
    if (params.layer === 1) {
      state.peeled = new Uint8Array(partition.layout.elements);
      state.peeledIn = new Int32Array(partition.elementCount);
    }
    const meter: Meter = { spent: 0, limit: params.workLeft };
    const test = new SncTest(state, params.tau, meter);
    let passed = 0;
    for (const element of params.layer === 1 ? allOwnElements(context) : neighboursOfPeeled(context)) {
      if (isSpent(meter)) break;
      if (!test.passes(element)) continue;
      state.peeledIn[element - partition.firstElement] = params.layer;
      for (const message of outbox.messages) message.push(element);
      passed++;
    }
    return { sum: { passed, work: meter.spent } };
  },
};

/** Ends the search, keeping its layers if it found more than one. */
const conclude: PaperStep = {
  reads: [],
  writes: [...HALO, 'peeled', 'peeledIn', 'layer'],
  run({ state, params }) {
    if (params.keep) state.layer = state.peeledIn;
    for (const name of [...HALO, 'peeledIn'] as const) state[name] = new Int32Array(0);
    state.peeled = new Uint8Array(0);
    return {};
  },
};

/** Each element tells its sets its layer. */
const announce: PaperStep = {
  reads: ['elementStart', 'elementSets', 'layer'],
  writes: [],
  run({ partition, state: { elementStart, elementSets, layer }, outbox }) {
    const header = new Int32Array(1);
    for (let element = 0; element < partition.elementCount; element++) {
      header[0] = layer?.[element] ?? 1;
      outbox.sendRecords(header, elementSets, elementStart[element], elementStart[element + 1], partition.setSpan);
    }
    return {};
  },
};

/** Mail arrives in the order of the elements, which is the order of each set's row. */
const record: PaperStep = {
  reads: ['setStart'],
  writes: ['memberLayer'],
  run({ partition: { firstSet, setCount }, state, inbox }) {
    const cursor = state.setStart.map((start) => start - state.setStart[0]);
    const memberLayer = new Int32Array(cursor[setCount]);
    forEachRecord(inbox, 1, (message, at, from, to) => {
      for (let i = from; i < to; i++) memberLayer[cursor[message[i] - firstSet]++] = message[at];
    });
    state.memberLayer = memberLayer;
    return {};
  },
};

export const layerSteps = {
  'layers.share': share,
  'layers.halo': keepHalo,
  'layers.peel': peel,
  'layers.conclude': conclude,
  'layers.announce': announce,
  'layers.record': record,
};
