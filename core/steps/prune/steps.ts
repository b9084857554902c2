// Drops the sets that the cover does not need, with the outcome of trying them one by one, heavier sets first.

import { scramble } from '../../base/random.ts';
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

/**
 * Finds, for each element, the last of its doubtful holders in the order, or with a `direction` of -1 the first. Returns
 * three numbers for each: how many there are, that set, and its class of weight. `onAll` hears of an element with that
 * set, as soon as it has so many doubtful holders that they cannot all leave.
 */
function findLast(context: StepContext<PruneState>, direction: number, onAll?: (set: number) => void): Int32Array {
  const { partition, state, inbox, params } = context;
  const seen = new Int32Array(3 * partition.elementCount);
  const randomPlace = (set: number): number => scramble(params.key, set);
  forEachRecord(inbox, 2, (message, header, from, to) => {
    const set = message[header];
    const weightClass = message[header + 1];
    for (let i = from; i < to; i++) {
      const element = message[i] - partition.firstElement;
      const at = 3 * element;
      const isFirst = seen[at] === 0;
      if (isFirst || direction * (seen[at + 2] - weightClass || randomPlace(set) - randomPlace(seen[at + 1])) > 0) {
        seen[at + 1] = set;
        seen[at + 2] = weightClass;
      }
      if (++seen[at] === state.holders[element] && !isFirst) onAll?.(seen[at + 1]);
    }
  });
  return seen;
}

/** An element whose holders are all doubtful makes the last of them wait. One with a demand makes all but the first wait. */
const judge: PruneStep = {
  reads: ['holders', 'demand'],
  writes: [],
  onlyWithMail: true,
  run(context) {
    const { partition, state, inbox } = context;
    if (!state.demand) {
      findLast(context, 1, (set) => tellSet(context, set));
      return {};
    }
    const seen = findLast(context, -1);
    forEachRecord(inbox, 2, (message, header, from, to) => {
      const mustWait = (element: number): boolean =>
        seen[3 * element] >= state.holders[element] && seen[3 * element + 1] !== message[header];
      for (let i = from; i < to; i++)
        if (mustWait(message[i] - partition.firstElement)) tellSet(context, message[header]);
    });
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
