// Keeps to a limit. The sets that the greedy has just taken are ranked by their prices, and only the cheapest stay. Or the
// chosen sets are ranked by what they alone cover for their weight, and the least useful become doubtful. Either way
// `core/steps/threshold.ts` finds the place in the ranking at which the limit is reached.
import { scramble } from '../../base/random.ts';
import type { Summary } from '../../engine/summary.ts';
import { floatKey, floatOfKey, ITEMS, offerItems } from '../../steps/threshold.ts';
import type { Context, RoundsStep } from '../state.ts';
import { ANNOUNCEMENT, announce, UNRANKED } from './count.ts';

/** A rank's key ends in so many random values, which order the sets of equal price. */
const TIES = 2 ** 22;

export const priceKey = (price: number, randomKey: number, set: number): number =>
  floatKey(price) * TIES + (scramble(randomKey, set) & (TIES - 1));

export const priceOfKey = (key: number): number => floatOfKey(Math.floor(key / TIES));

/** Under a budget, amounts are weights in this unit, rounded up, and at most `mostAmount`. Without it they are values. */
export type AmountParams = { readonly weightUnit?: number; readonly mostAmount?: number };

/** `values` is [m]: the units of value that each ranked set stands for. */
function offerRanked({ state, params }: Context, values: Int32Array): Summary {
  const { weightUnit, mostAmount = Infinity } = params as AmountParams;
  const rankKey = state.rankKey as Float64Array;
  let count = 0;
  for (let set = 0; set < rankKey.length; set++) if (rankKey[set] !== UNRANKED) count++;
  const [keys, amounts] = [new Float64Array(count), new Float64Array(count)];
  for (let set = 0, item = 0; item < count; set++) {
    if (rankKey[set] === UNRANKED) continue;
    keys[item] = rankKey[set];
    amounts[item++] = weightUnit ? Math.min(mostAmount, Math.ceil(state.weight[set] / weightUnit)) : values[set];
  }
  return offerItems(state, keys, amounts);
}

/** A set that was taken is credited with its votes. No element voted for two, so any of the sets cover their credits. */
const rankTaken: RoundsStep = {
  reads: ['weight', 'rankKey', 'bidFor'],
  writes: ITEMS,
  run: (context) => offerRanked(context, context.state.bidFor),
};

/** The sets that were taken leave again, from the key `end` on. */
const cut: RoundsStep = {
  ...ANNOUNCEMENT,
  run(context) {
    const { candidate } = context.state;
    const rankKey = context.state.rankKey as Float64Array;
    for (let set = 0; set < candidate.length; set++) if (rankKey[set] >= context.params.end) candidate[set] = 0;
    return announce(context);
  },
};

/** Takes the mail of losses. A set whose loss is above `mostLoss` is not ranked. */
const rankChosen: RoundsStep = {
  reads: ['weight', 'candidate'],
  writes: [...ITEMS, 'rankKey'],
  run(context) {
    const { state, partition, inbox, params } = context;
    const { key, mostLoss = Infinity } = params;
    const { candidate, weight } = state;
    const rankKey = state.rankKey as Float64Array;
    const losses = new Int32Array(partition.setCount);
    for (const message of inbox) {
      for (let i = 0; i < message.length; i += 2) losses[message[i] - partition.firstSet] += message[i + 1];
    }
    for (let set = 0; set < losses.length; set++) {
      if (candidate[set] === 0 || weight[set] === 0 || losses[set] > mostLoss) continue;
      rankKey[set] = priceKey(losses[set] / weight[set], key, partition.firstSet + set);
    }
    return offerRanked(context, losses);
  },
};

/** The ranked sets before the key `end` become doubtful, for a round of the prune. */
const doubt: RoundsStep = {
  reads: ['rankKey'],
  writes: ['doubtful'],
  run({ state, params }) {
    const rankKey = state.rankKey as Float64Array;
    state.doubtful = new Uint8Array(rankKey.length);
    for (let set = 0; set < rankKey.length; set++) {
      if (rankKey[set] !== UNRANKED && rankKey[set] < params.end) state.doubtful[set] = 1;
    }
    return {};
  },
};

export const cutSteps = {
  'repair.rankTaken': rankTaken,
  'repair.cut': cut,
  'repair.rankChosen': rankChosen,
  'repair.doubt': doubt,
};
