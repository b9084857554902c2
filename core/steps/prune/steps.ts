// Drops the sets that the cover does not need, with the outcome of trying them one by one, heavier sets first.

import { kthLeast } from '../../base/arrays.ts';
import { scramble } from '../../base/random.ts';
import { countsToCursors } from '../../base/rows.ts';
import { type Counts, countMail, forEachRecord, putFloat } from '../../engine/mail.ts';
import type { Step, StepContext } from '../../engine/step.ts';
import { ELEMENT_ROWS, markMail, newCounts, tellSet, toElements, toSets } from '../messages.ts';
import type { SystemState } from '../state.ts';

export interface PruneState extends SystemState {
  /** [n] how many chosen sets hold the element, counted so that 1 means just enough */
  holders: Counts;
  /** [m] 1 for a set that is dropped unless an element needs it */
  doubtful: Uint8Array;
}

type PruneStep = Step<PruneState>;

/** Every chosen set is doubtful at first, and tells its elements. */
const enter: PruneStep = {
  reads: ['setStart', 'setElements', 'chosen'],
  writes: ['doubtful'],
  run(context) {
    const { state } = context;
    state.doubtful = state.chosen.slice();
    const entering = toElements(context);
    for (let set = 0; set < state.chosen.length; set++) if (state.chosen[set] === 1) entering.add(set);
    entering.flush();
    return {};
  },
};

/** An element with no holder to spare tells its sets that it needs them. */
const count: PruneStep = {
  reads: [...ELEMENT_ROWS, 'demand'],
  writes: ['holders'],
  run(context) {
    const { partition, state, inbox } = context;
    const holders = newCounts(context);
    countMail(inbox, 1, holders, partition.firstElement, 1);
    const { demand } = state;
    for (let element = 0; demand && element < holders.length; element++) holders[element] -= demand[element] - 1;
    const needy = toSets(context);
    for (let element = 0; element < holders.length; element++) if (holders[element] === 1) needy.add(element);
    needy.flush();
    state.holders = holders;
    return {};
  },
};

/** The sets that nobody needs tell their elements their place in the order. */
const propose: PruneStep = {
  reads: ['weight', 'setStart', 'setElements'],
  writes: ['doubtful'],
  run(context) {
    const { partition, state, outbox } = context;
    markMail(context, state.doubtful, partition.firstSet, 0);
    const header = new Int32Array(2);
    let doubtful = 0;
    for (let set = 0; set < partition.setCount; set++) {
      if (state.doubtful[set] === 0) continue;
      // Weights within about 6% count as equal. Exact weights could chain the waits, one round for each set.
      putFloat(header, 0, state.weight[set]);
      header[1] >>= 16;
      header[0] = partition.firstSet + set;
      outbox.sendRecords(
        header,
        state.setElements,
        state.setStart[set],
        state.setStart[set + 1],
        partition.elementSpan,
      );
      doubtful++;
    }
    return { sum: { doubtful } };
  },
};

/** Each element needs one set. Where its holders are all doubtful, the last of them waits. */
function holdLast(context: StepContext<PruneState>): void {
  const { partition, state, inbox, params } = context;
  // For each element: how many doubtful holders it has seen, the last of them in the order, and its class of weight.
  const seen = new Int32Array(3 * partition.elementCount);
  const randomPlace = (set: number): number => scramble(params.key, set);
  forEachRecord(inbox, 2, (message, header, from, to) => {
    const set = message[header];
    const weightClass = message[header + 1];
    for (let i = from; i < to; i++) {
      const element = message[i] - partition.firstElement;
      const at = 3 * element;
      const isFirst = seen[at] === 0;
      if (isFirst || (seen[at + 2] - weightClass || randomPlace(set) - randomPlace(seen[at + 1])) > 0) {
        seen[at + 1] = set;
        seen[at + 2] = weightClass;
      }
      if (++seen[at] === state.holders[element] && !isFirst) tellSet(context, seen[at + 1]);
    }
  });
}

/** Calls `visit` for each element of each doubtful set, with the set's place in the order. No two places are equal. */
function forEachHolder(
  { partition, inbox, params }: StepContext<PruneState>,
  visit: (element: number, place: number, set: number) => void,
): void {
  forEachRecord(inbox, 2, (message, header, from, to) => {
    const set = message[header];
    const place = scramble(params.key, set) - message[header + 1] * 2 ** 32;
    for (let i = from; i < to; i++) visit(message[i] - partition.firstElement, place, set);
  });
}

/** Under demands, an element lets go of as many doubtful holders as it can spare, the first in the order. The rest wait. */
function holdAllButSpare(context: StepContext<PruneState>): void {
  const { holders } = context.state;
  const cursor = new Int32Array(holders.length + 1);
  forEachHolder(context, (element) => cursor[element]++);
  countsToCursors(cursor);
  const places = new Float64Array(cursor[holders.length]);
  forEachHolder(context, (element, place) => {
    places[cursor[element]++] = place;
  });
  const lastToLeave = new Float64Array(holders.length).fill(Number.POSITIVE_INFINITY);
  for (let element = 0, from = 0; element < holders.length; from = cursor[element++]) {
    const count = cursor[element] - from;
    const spare = holders[element] - 1;
    if (count > spare) lastToLeave[element] = kthLeast(places.subarray(from), count, spare);
  }
  forEachHolder(context, (element, place, set) => {
    if (place > lastToLeave[element]) tellSet(context, set);
  });
}

/** An element that cannot spare all its doubtful holders makes some of them wait. */
const judge: PruneStep = {
  reads: ['holders', 'demand'],
  writes: [],
  onlyWithMail: true,
  run(context) {
    if (context.state.demand) holdAllButSpare(context);
    else holdLast(context);
    return {};
  },
};

const WAITING = 2;

/** A doubtful set that need not wait leaves, and tells its elements. */
const drop: PruneStep = {
  reads: ['setStart', 'setElements'],
  writes: ['chosen', 'doubtful'],
  run(context) {
    const { chosen, doubtful } = context.state;
    markMail(context, doubtful, context.partition.firstSet, WAITING);
    const leaving = toElements(context);
    for (let set = 0; set < doubtful.length; set++) {
      if (doubtful[set] === 0 || --doubtful[set] > 0) continue;
      chosen[set] = 0;
      leaving.add(set);
    }
    leaving.flush();
    return {};
  },
};

const recount: PruneStep = {
  reads: ELEMENT_ROWS,
  writes: ['holders'],
  onlyWithMail: true,
  run(context) {
    const { partition, state, inbox } = context;
    const needy = toSets(context);
    for (const message of inbox) {
      for (let i = 0; i < message.length; i++) {
        const element = message[i] - partition.firstElement;
        if (--state.holders[element] === 1) needy.add(element);
      }
    }
    needy.flush();
    return {};
  },
};

export const pruneSteps = {
  'prune.enter': enter,
  'prune.count': count,
  'prune.propose': propose,
  'prune.judge': judge,
  'prune.drop': drop,
  'prune.recount': recount,
};
