// Picks a core: a few sets among which a good cover is likely to lie. Each element names its sets of least reduced
// cost w(S) − y(S) under the best y, and the best cover's sets join them, so that the core has a cover.
import { forEachOwner, LINKS, receiveSums, receiveWords, SLOTS, sendNews } from './exchange.ts';
import { endOfPairs, firstPair, LANES } from './groups.ts';
import { LOAD_UNITS } from './numbers.ts';
import { setPrice } from './prices.ts';
import { asFloats, type RoundsState, type RoundsStep } from './state.ts';
import { Workspace } from './workspace.ts';

/** The prices become the best y. The first round of a schedule, which moves no price, then sums their loads. */
const open: RoundsStep = {
  reads: ['dual', 'elementLane'],
  writes: ['prices'],
  run({ state: { dual, elementLane, prices }, params }) {
    const floats = asFloats(prices);
    for (let element = 0; element < dual.length; element++)
      setPrice(floats, elementLane[element], dual[element] * params.scale);
    return {};
  },
};

/** Each set sends its load back. */
const price: RoundsStep = {
  reads: LINKS,
  writes: [],
  run(context) {
    const space = Workspace.borrow();
    const { setCount } = context.partition;
    const sums = receiveSums(space, context);
    const words = space.view(sums, 2 * setCount);
    for (let set = 0; set < setCount; set++) words[set] = words[2 * set + 1];
    sendNews(space, context, sums);
    space.release();
    return {};
  },
};

/** Fills `best` with a lane's cheapest slots, and returns how many there are. Ties go to the earlier set. */
function findCheapest(
  { groupStart, pairSlot }: RoundsState,
  lane: number,
  costs: Float64Array,
  best: Int32Array,
): number {
  let count = 0;
  for (let pair = firstPair(groupStart, lane), end = endOfPairs(groupStart, lane); pair < end; pair += LANES) {
    const slot = pairSlot[pair];
    if (slot === costs.length) break;
    if (count === best.length && costs[slot] >= costs[best[count - 1]]) continue;
    if (count < best.length) count++;
    let place = count - 1;
    for (; place > 0 && costs[slot] < costs[best[place - 1]]; place--) best[place] = best[place - 1];
    best[place] = slot;
  }
  return count;
}

/** Each partition sends the ids of the sets that its elements name. */
const choose: RoundsStep = {
  reads: SLOTS,
  writes: [],
  run(context) {
    const { state, partition, params } = context;
    const loads = receiveWords(context);
    const costs = Float64Array.from(asFloats(state.slotWeight), (weight, slot) => (LOAD_UNITS - loads[slot]) * weight);
    const isNamed = new Uint8Array(costs.length);
    const best = new Int32Array(params.corePerElement);
    for (let lane = 0; lane < partition.elementCount; lane++) {
      for (let i = findCheapest(state, lane, costs, best) - 1; i >= 0; i--) isNamed[best[i]] = 1;
    }
    forEachOwner(context, (message, from, to) => {
      for (let slot = from; slot < to; slot++) if (isNamed[slot]) message.push(state.slotSet[slot]);
    });
    return {};
  },
};

const mark: RoundsStep = {
  reads: ['setStart', 'chosen'],
  writes: ['core'],
  run({ state, partition, inbox }) {
    state.core = Uint8Array.from(state.chosen);
    for (const message of inbox) for (const set of message) state.core[set - partition.firstSet] = 1;
    const sum = { coreSets: 0, corePairs: 0 };
    for (let set = 0; set < state.core.length; set++) {
      sum.coreSets += state.core[set];
      sum.corePairs += state.core[set] * (state.setStart[set + 1] - state.setStart[set]);
    }
    return { sum };
  },
};

export const coreSteps = {
  'rounds.core.open': open,
  'rounds.core.price': price,
  'rounds.core.choose': choose,
  'rounds.core.mark': mark,
};
