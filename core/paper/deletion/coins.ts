// Algorithm 2, lines 11 to 28: each base group may leave out one set at random, which goes if nobody needs it.

import { IntList } from '../../base/arrays.ts';
import { scramble } from '../../base/random.ts';
import { countMail } from '../../engine/mail.ts';
import { tellSet } from '../../steps/messages.ts';
import { liveMembers } from '../layers/members.ts';
import type { PaperStep } from '../state.ts';

/** Lines 13 and 14. Each set of B_k whose leader flipped heads reports to it. */
const flip: PaperStep = {
  reads: ['chosen', 'leader'],
  writes: [],
  run({ partition, state, outbox, params }) {
    for (let set = 0; set < partition.setCount; set++) {
      const leader = state.leader[set] - 1;
      if (state.chosen[set] === 0 || leader < 0 || scramble(params.key, leader) < 0) continue;
      const message = outbox.to(leader, partition.elementSpan);
      message.push(leader);
      message.push(partition.firstSet + set);
    }
    return {};
  },
};

/** Line 15. Each of those leaders leaves one of its sets out of Q(e), each as likely as another. */
const leaveOut: PaperStep = {
  reads: [],
  writes: [],
  onlyWithMail: true,
  run(context) {
    const { partition, inbox, params } = context;
    const leftOut = new Int32Array(partition.elementCount).fill(-1);
    for (const message of inbox) {
      for (let i = 0; i < message.length; i += 2) {
        const leader = message[i] - partition.firstElement;
        const set = message[i + 1];
        if (leftOut[leader] < 0 || scramble(params.key, set) < scramble(params.key, leftOut[leader]))
          leftOut[leader] = set;
      }
    }
    for (const set of leftOut) if (set >= 0) tellSet(context, set);
    return {};
  },
};

/** Line 21. A set left out asks its elements of layer k and above whether they need it. */
const ask: PaperStep = {
  reads: ['setStart', 'setElements', 'memberLayer'],
  writes: ['doubtful'],
  onlyWithMail: true,
  run({ partition, state, inbox, outbox, params }) {
    const members = new IntList();
    for (const message of inbox) {
      for (const id of message) {
        state.doubtful[id - partition.firstSet] = 1;
        members.length = 0;
        liveMembers(state, id - partition.firstSet, params.layer, members);
        for (const element of members.view()) {
          const question = outbox.to(element, partition.elementSpan);
          question.push(element);
          question.push(id);
        }
      }
    }
    return {};
  },
};

/** Line 22. An element whose holders are all left out objects to each. `holders` ends as it began. */
const object: PaperStep = {
  reads: [],
  writes: ['holders'],
  onlyWithMail: true,
  run(context) {
    const {
      partition: { firstElement },
      state: { holders },
      inbox,
    } = context;
    countMail(inbox, 2, holders, firstElement, -1);
    for (const message of inbox) {
      for (let i = 0; i < message.length; i += 2)
        if (holders[message[i] - firstElement] === 0) tellSet(context, message[i + 1]);
    }
    countMail(inbox, 2, holders, firstElement, 1);
    return {};
  },
};

export const coinSteps = {
  'deletion.flip': flip,
  'deletion.leave-out': leaveOut,
  'deletion.ask': ask,
  'deletion.object': object,
};
