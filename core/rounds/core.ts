// Picks a core: a few sets among which a good cover is likely to lie. Each element names its sets of least reduced
// cost w(S) − y(S) under the best y, and the best cover's sets join them, so that the core has a cover.
import { addLoad } from './bound.ts';
import {
  type Elements,
  elementsOf,
  FRACTION,
  LINKS,
  OFFERED,
  RECORD,
  receiveRecords,
  receiveSums,
  SLOTS,
  sendSums,
  sendToSlots,
  setWords,
  WEIGHT,
} from './exchange.ts';
import { LOAD_UNITS } from './numbers.ts';
import type { RoundsStep } from './state.ts';

/** An empty word from each set, which starts the exchange. */
const open: RoundsStep = {
  reads: LINKS,
  writes: [],
  run(context) {
    sendToSlots(context, setWords(context));
    return {};
  },
};

const load: RoundsStep = {
  reads: [...SLOTS, 'dual'],
  writes: [],
  run(context) {
    const own = elementsOf(context, receiveRecords(context));
    const { start } = own;
    context.state.dual.forEach((y, element) => {
      addLoad(own, y * context.params.scale, start[element] - start[0], start[element + 1] - start[0]);
    });
    sendSums(context, own);
    return {};
  },
};

/** Each set sends its load back. */
const price: RoundsStep = {
  reads: LINKS,
  writes: [],
  run(context) {
    sendToSlots(context, receiveSums(context));
    return {};
  },
};

/** Marks the records of the `best.length` cheapest of the pairs `first..end`. Ties go to the earlier pair. */
function markCheapest({ ints, floats, pairSlot }: Elements, first: number, end: number, best: Int32Array): void {
  const reducedCost = (at: number): number => (LOAD_UNITS - ints[at + FRACTION]) * floats[at + WEIGHT];
  let count = 0;
  for (let pair = first; pair < end; pair++) {
    const at = RECORD * pairSlot[pair];
    const cost = reducedCost(at);
    if (count === best.length && cost >= reducedCost(best[count - 1])) continue;
    if (count < best.length) count++;
    let place = count - 1;
    for (; place > 0 && cost < reducedCost(best[place - 1]); place--) best[place] = best[place - 1];
    best[place] = at;
  }
  for (let i = 0; i < count; i++) ints[best[i] + OFFERED] = 1;
}

const choose: RoundsStep = {
  reads: SLOTS,
  writes: [],
  run(context) {
    const own = elementsOf(context, receiveRecords(context));
    const { start } = own;
    const best = new Int32Array(context.params.corePerElement);
    for (let element = 0; element < context.partition.elementCount; element++) {
      markCheapest(own, start[element] - start[0], start[element + 1] - start[0], best);
    }
    sendSums(context, own);
    return {};
  },
};

const mark: RoundsStep = {
  reads: [...LINKS, 'setStart', 'chosen'],
  writes: ['core'],
  run(context) {
    const { state } = context;
    const { ints } = receiveSums(context);
    state.core = new Uint8Array(state.chosen.length);
    const sum = { coreSets: 0, corePairs: 0 };
    for (let set = 0; set < state.core.length; set++) {
      if (state.chosen[set] === 0 && ints[2 * set] === 0) continue;
      state.core[set] = 1;
      sum.coreSets++;
      sum.corePairs += state.setStart[set + 1] - state.setStart[set];
    }
    return { sum };
  },
};

export const coreSteps = {
  'rounds.core.open': open,
  'rounds.core.load': load,
  'rounds.core.price': price,
  'rounds.core.choose': choose,
  'rounds.core.mark': mark,
};
