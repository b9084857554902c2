// Algorithm 2, lines 9 and 10: B_k shrinks to a base group around each element of I.

import { IntList } from '../../base/arrays.ts';
import { countMail, floatAt, type Inbox, pushFloat } from '../../engine/mail.ts';
import { markMail, tellSet, toElements } from '../../steps/messages.ts';
import { layerOfMember, liveMembers } from '../layers/members.ts';
import type { PaperStep } from '../state.ts';
import { type GroupMember, shrinkToBaseGroup } from './base-group.ts';

/** A record's header: the leader, the set, and its weight. */
const HEADER = 4;

/**
 * Each set sends its leader its elements of the leader's layer and above: only there is the leader known to be τ-SNC,
 * and lower layers were served first by I. A set with no leader is in no base group.
 */
const share: PaperStep = {
  reads: ['weight', 'setStart', 'setElements', 'memberLayer', 'pickedIn', 'chosen', 'leader'],
  writes: ['doubtful'],
  run({ partition, state, outbox }) {
    state.doubtful = new Uint8Array(partition.setCount);
    for (let set = 0; set < partition.setCount; set++) {
      const leader = state.leader[set] - 1;
      if (leader < 0) {
        if (state.pickedIn[set] > 0) state.doubtful[set] = state.chosen[set];
        continue;
      }
      const message = outbox.to(leader, partition.elementSpan);
      message.push(leader);
      message.push(partition.firstSet + set);
      pushFloat(message, state.weight[set]);
      message.push(0);
      const from = message.length;
      liveMembers(state, set, layerOfMember(state, set, leader), message);
      message.data[from - 1] = message.length - from;
    }
    return {};
  },
};

/**
 * Links the records of each leader. An entry is three words: the leader's next entry (0 for none), a message, and the
 * record's place in it. A leader's first entry has its message inverted.
 */
function linkRecords(inbox: Inbox): Int32Array {
  const entries = new IntList();
  entries.push(0);
  inbox.forEach((message, sender) => {
    for (let at = 0; at < message.length; at += HEADER + 1 + message[at + HEADER]) {
      entries.push(message[at]);
      entries.push(sender);
      entries.push(at);
    }
  });
  const { data, length } = entries;
  // Open addressing, sized by the records rather than the elements: a leader plus 1, then its latest entry.
  const shift = Math.clz32(length >> 1) - 1;
  const table = new Int32Array(2 ** (32 - shift));
  for (let entry = 1; entry < length; entry += 3) {
    const key = data[entry] + 1;
    let slot = (Math.imul(key, 0x9e3779b1) >>> shift) & ~1;
    while (table[slot] !== 0 && table[slot] !== key) slot = (slot + 2) & (table.length - 1);
    data[entry] = 0;
    if (table[slot] === 0) data[entry + 1] = ~data[entry + 1];
    else data[table[slot + 1]] = entry;
    table[slot] = key;
    table[slot + 1] = entry;
  }
  return entries.view();
}

/** Line 9. Each element of I tells the sets that its base group does without. */
const group: PaperStep = {
  reads: [],
  writes: [],
  onlyWithMail: true,
  run(context) {
    const entries = linkRecords(context.inbox);
    const drop = (set: number): void => tellSet(context, set);
    for (let first = 1; first < entries.length; first += 3) {
      if (entries[first + 1] >= 0 || entries[first] === 0) continue;
      const members: GroupMember[] = [];
      for (let entry = first; entry !== 0; entry = entries[entry]) {
        const message = context.inbox[entry === first ? ~entries[entry + 1] : entries[entry + 1]];
        const at = entries[entry + 2];
        const from = at + HEADER + 1;
        members.push({
          set: message[at + 1],
          weight: floatAt(message, at + 2),
          message,
          from,
          to: from + message[from - 1],
        });
      }
      shrinkToBaseGroup(members, drop);
    }
    return {};
  },
};

/**
 * Lines 10 and 26. The mail makes sets doubtful, or with `doubt` 0 clears them. Those still doubtful leave B_k, and
 * tell their elements.
 */
const drop: PaperStep = {
  reads: ['setStart', 'setElements'],
  writes: ['chosen', 'doubtful'],
  run(context) {
    const { partition, state, params } = context;
    markMail(context, state.doubtful, partition.firstSet, params.doubt);
    const leaving = toElements(context);
    for (let set = 0; set < partition.setCount; set++) {
      if (state.doubtful[set] === 0) continue;
      state.doubtful[set] = 0;
      state.chosen[set] = 0;
      leaving.add(set);
    }
    leaving.flush();
    return {};
  },
};

/** In place of line 11's fixed count of rounds: counts the elements of F^k that more than τ sets still hold. */
const recount: PaperStep = {
  reads: ['layer', 'dual'],
  writes: ['holders'],
  run({ partition, state: { layer, dual, holders }, inbox, params }) {
    countMail(inbox, 1, holders, partition.firstElement, -1);
    const { tau } = params;
    let overloaded = 0;
    for (let element = 0; element < holders.length; element++) {
      if (holders[element] > tau && dual[element] > 0 && (!layer || layer[element] === params.layer)) overloaded++;
    }
    return { sum: { overloaded } };
  },
};

export const groupSteps = {
  'deletion.share': share,
  'deletion.group': group,
  'deletion.drop': drop,
  'deletion.recount': recount,
};
