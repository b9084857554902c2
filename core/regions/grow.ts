// Grows regions breadth first from seeded centres, after Miller, Peng and Xu. In each hop the sets that have just
// joined a region offer it to their elements, and those offer it to their sets. Of several offers in one hop the least
// number wins, so the order of the mail decides nothing.
import { IntList } from '../base/arrays.ts';
import { scramble } from '../base/random.ts';
import type { Rows } from '../base/rows.ts';
import type { Inbox, Outbox } from '../engine/mail.ts';
import { RowSender } from '../engine/row-sender.ts';
import { countSmallSets } from '../presolve/reduce.ts';
import { NO_REGION, type RegionsStep } from './state.ts';

export type GrowthParams = {
  readonly key: number;
  /** The regions are numbered below this. */
  readonly numbers: number;
  /**
   * A longer row is a hub. It would join distant places, so it passes no offer on, and a set that long joins nothing.
   */
  readonly longestRow: number;
  /** For each of its elements, a set that has no region becomes a centre with this chance. */
  readonly chance: number;
};

/** The sets, or the elements, of one partition. */
interface Half extends Rows {
  readonly first: number;
  readonly region: Int32Array;
}

/** Until all offers are in, a row holds its least one less this, which is below NO_REGION. */
const PENDING = 2 ** 30;

/** Lists the rows that had no region and were offered one. They now have it. */
function accept(inbox: Inbox, { first, region }: Half): IntList {
  const joined = new IntList();
  for (const message of inbox) {
    for (let i = 0; i < message.length; i += 2) {
      const row = message[i] - first;
      const held = region[row];
      if (held === NO_REGION) joined.push(row);
      if (held <= NO_REGION) region[row] = Math.min(held, message[i + 1] - PENDING);
    }
  }
  for (const row of joined.view()) region[row] += PENDING;
  return joined;
}

/** How many offers there were, and how many of them have crossed a border. */
function countOffers(inbox: Inbox, { first, region }: Half): { offers: number; crossing: number } {
  let offers = 0;
  let crossing = 0;
  for (const message of inbox) {
    for (let i = 0; i < message.length; i += 2) crossing += Number(region[message[i] - first] !== message[i + 1]);
    offers += message.length / 2;
  }
  return { offers, crossing };
}

/** `span` is that of the other half. Returns the pairs of the `rows`, and how many of them carried an offer. */
function offer(
  outbox: Outbox,
  half: Half,
  rows: Int32Array,
  span: number,
  longestRow: number,
): { pairs: number; sent: number } {
  const { start, region } = half;
  const sender = new RowSender(outbox, half, span, { labels: region });
  let pairs = 0;
  for (let i = 0; i < rows.length; i++) {
    const length = start[rows[i] + 1] - start[rows[i]];
    if (length <= longestRow) sender.add(rows[i]);
    pairs += length;
  }
  sender.flush();
  return { pairs, sent: sender.sent };
}

function addCentres({ first, start, region }: Half, { key, numbers, chance }: GrowthParams, joined: IntList): void {
  for (let set = 0; set < region.length; set++) {
    if (region[set] !== NO_REGION) continue;
    const draw = (scramble(key, first + set) >>> 0) / 2 ** 32;
    if (draw >= chance * (start[set + 1] - start[set])) continue;
    region[set] = (scramble(~key, first + set) >>> 0) % numbers;
    joined.push(set);
  }
}

const open: RegionsStep = {
  reads: ['setStart'],
  writes: ['setRegion', 'elementRegion'],
  run({ state, partition }) {
    state.setRegion = new Int32Array(partition.setCount).fill(NO_REGION);
    state.elementRegion = new Int32Array(partition.elementCount).fill(NO_REGION);
    return { sum: { smallSets: countSmallSets(state.setStart) } };
  },
};

const close: RegionsStep = {
  reads: [],
  writes: ['setRegion', 'elementRegion'],
  run({ state }) {
    state.setRegion = new Int32Array(0);
    state.elementRegion = new Int32Array(0);
    return {};
  },
};

const growSets: RegionsStep = {
  reads: ['setStart', 'setElements'],
  writes: ['setRegion'],
  run(context) {
    const { state, partition, inbox, outbox } = context;
    const params = context.params as GrowthParams;
    const sets = {
      first: partition.firstSet,
      start: state.setStart,
      items: state.setElements,
      region: state.setRegion,
    };
    const joined = accept(inbox, sets);
    if (params.chance > 0) addCentres(sets, params, joined);
    const { pairs: reached } = offer(outbox, sets, joined.view(), partition.elementSpan, params.longestRow);
    return { sum: { reached, ...countOffers(inbox, sets) } };
  },
};

const growElements: RegionsStep = {
  reads: ['elementStart', 'elementSets'],
  writes: ['elementRegion'],
  onlyWithMail: true,
  run({ state, partition, inbox, outbox, params }) {
    const { elementStart: start, elementSets: items, elementRegion: region } = state;
    const elements = { first: partition.firstElement, start, items, region };
    const joined = accept(inbox, elements);
    const { sent } = offer(outbox, elements, joined.view(), partition.setSpan, params.longestRow);
    return { sum: { sent } };
  },
};

export const growSteps = {
  'regions.open': open,
  'regions.growSets': growSets,
  'regions.growElements': growElements,
  'regions.close': close,
};
