// Deals the regions out to the partitions that will search them. A region takes its own sets, and each element that
// one of its chosen sets is to keep covered. So whatever each region finds, the union is a cover.
import { countsToCursors, type Rows } from '../base/rows.ts';
import { countMail, forEachRecord, type Inbox, pushRange } from '../engine/mail.ts';
import { RowSender } from '../engine/row-sender.ts';
import { sectionsOf, writeSection } from '../engine/sections.ts';
import { KIND, pushRecord, RECORD_HEADER } from './records.ts';
import { backlogFrom, type Context, NO_REGION, type RegionsStep } from './state.ts';

/** Each partition tells the first how many pairs its sets have in each region. A hub gets none, and stays as it is. */
const measure: RegionsStep = {
  reads: ['setStart'],
  writes: ['setRegion'],
  run({ state: { setStart, setRegion }, outbox, params }) {
    const pairs = new Int32Array(params.numbers);
    for (let set = 0; set < setRegion.length; set++) {
      const size = setStart[set + 1] - setStart[set];
      if (size > params.longestRow) setRegion[set] = NO_REGION;
      if (setRegion[set] !== NO_REGION) pairs[setRegion[set]] += size;
    }
    pushRange(outbox.messages[0], pairs, 0, pairs.length);
    return {};
  },
};

/** The regions that are not empty and not too large, the largest first. */
function rankRegions(inbox: Inbox, mostPairs: number): number[] {
  const pairs = new Float64Array(inbox[0].length);
  for (const counts of inbox) for (let region = 0; region < counts.length; region++) pairs[region] += counts[region];
  const fitting = [...pairs.keys()].filter((region) => pairs[region] > 0 && pairs[region] <= mostPairs);
  return fitting.sort((one, other) => pairs[other] - pairs[one]);
}

/** The first partition ranks the regions for all. Each chosen set tells its elements its region. */
const claim: RegionsStep = {
  reads: ['setStart', 'setElements', 'setRegion', 'chosen'],
  writes: [],
  run({ state: { setStart, setElements, setRegion, chosen }, partition, inbox, outbox, params }) {
    const ranked = Int32Array.from(partition.index === 0 ? rankRegions(inbox, params.mostPairs) : []);
    writeSection(outbox, () => {
      for (const message of outbox.messages) pushRange(message, ranked, 0, ranked.length);
    });
    writeSection(outbox, () => {
      const rows = { start: setStart, items: setElements };
      const claims = new RowSender(outbox, rows, partition.elementSpan, { labels: setRegion });
      for (let set = 0; set < chosen.length; set++) if (chosen[set] === 1) claims.add(set);
      claims.flush();
    });
    return { max: { turns: Math.ceil(ranked.length / partition.layout.shards) } };
  },
};

/** For each own element, the ranks of the regions of the chosen sets that hold it. */
function claimsOn({ partition }: Context, claims: Inbox, rankOf: (region: number) => number): Rows {
  const start = new Int32Array(partition.elementCount + 1);
  const cursor = start.subarray(1);
  const ranks = new Int32Array(claims.reduce((sum, { length }) => sum + length / 2, 0));
  countMail(claims, 2, cursor, partition.firstElement, 1);
  countsToCursors(cursor);
  for (const message of claims) {
    for (let i = 0; i < message.length; i += 2)
      ranks[cursor[message[i] - partition.firstElement]++] = rankOf(message[i + 1]);
  }
  return { start, items: ranks };
}

/** Moves the least of `ranks[from..to)` to `from`. */
function leastFirst(ranks: Int32Array, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) if (ranks[i] < ranks[from]) [ranks[from], ranks[i]] = [ranks[i], ranks[from]];
}

/**
 * An element needs its first holder or, with a demand of d, its first d. The holders in no region come first, since
 * they stay. Under a budget or a share, an element with no holder goes to the region that reached it.
 */
function sendElements(context: Context, { start, items: ranks }: Rows, rankOf: (region: number) => number): void {
  const { state, partition, outbox } = context;
  const { demand, value, elementRegion } = state;
  const kind = value ? KIND.valuedElement : KIND.demandedElement;
  const send = (element: number, rank: number, holders: number): void => {
    const amount = value ? value[element] : holders;
    if (rank !== NO_REGION) pushRecord(outbox, rank, kind, partition.firstElement + element, amount, 0);
  };
  for (let element = 0; element < partition.elementCount; element++) {
    const [from, to] = [start[element], start[element + 1]];
    if (from === to) send(element, rankOf(elementRegion[element]), 0);
    const end = Math.min(to, from + (demand ? demand[element] : 1));
    if (demand) ranks.subarray(from, to).sort();
    else leastFirst(ranks, from, to);
    for (let at = from, first = from; at < end; at++) {
      if (at + 1 < end && ranks[at + 1] === ranks[at]) continue;
      send(element, ranks[at], at + 1 - first);
      first = at + 1;
    }
  }
}

function sendSets({ state, partition, outbox }: Context, rankOf: (region: number) => number): void {
  const { weight, setStart, setElements, setRegion, chosen } = state;
  for (let set = 0; set < partition.setCount; set++) {
    const rank = rankOf(setRegion[set]);
    if (rank === NO_REGION) continue;
    const kind = chosen[set] === 1 ? KIND.chosenSet : KIND.set;
    const size = setStart[set + 1] - setStart[set];
    const message = pushRecord(outbox, rank, kind, partition.firstSet + set, weight[set], size);
    pushRange(message, setElements, setStart[set], setStart[set + 1]);
  }
}

const send: RegionsStep = {
  reads: ['weight', 'setStart', 'setElements', 'setRegion', 'elementRegion', 'chosen', 'demand', 'value'],
  writes: [],
  run(context) {
    const next = sectionsOf(context.inbox);
    const ranks = new Int32Array(context.params.numbers).fill(NO_REGION);
    next()[0].forEach((region, rank) => {
      ranks[region] = rank;
    });
    const rankOf = (region: number): number => (region === NO_REGION ? NO_REGION : ranks[region]);
    sendSets(context, rankOf);
    sendElements(context, claimsOn(context, next(), rankOf), rankOf);
    return {};
  },
};

/** Sorts the records by region. Within one, the sets stay in the order of their ids, and so do the elements. */
const receive: RegionsStep = {
  reads: ['chosen'],
  writes: ['regionRecords', 'regionStart', 'candidate'],
  run(context) {
    const { state, inbox, params } = context;
    const { layout } = context.partition;
    const start = new Int32Array(params.turns + 1);
    const cursor = start.subarray(1);
    const turnOf = (rank: number): number => Math.floor(rank / layout.shards);
    forEachRecord(inbox, RECORD_HEADER, (message, at, _, to) => {
      cursor[turnOf(message[at])] += to - at;
    });
    const records = new Int32Array(cursor.reduce((sum, words) => sum + words, 0));
    countsToCursors(cursor);
    forEachRecord(inbox, RECORD_HEADER, (message, at, _, to) => {
      const turn = turnOf(message[at]);
      for (let i = at, place = cursor[turn]; i < to; i++) records[place++] = message[i];
      cursor[turn] += to - at;
    });
    Object.assign(state, { regionRecords: records, regionStart: start, candidate: Uint8Array.from(state.chosen) });
    return backlogFrom(context, 0);
  },
};

export const dealSteps = {
  'regions.measure': measure,
  'regions.claim': claim,
  'regions.send': send,
  'regions.receive': receive,
};
