// The cover: min-sum belief propagation with reinforcement. Each element offers each of its sets what it would cost
// to be covered by another. A set's belief is its weight less its offers, so a negative one means "choose me".
import { scramble } from '../base/random.ts';
import { BELIEF, type Elements, OFFERED, RECORD, WEIGHT, type Words } from './exchange.ts';
import { addUpToCeiling, OFFER_UNITS } from './numbers.ts';
import { ROUNDS } from './tuning.ts';

export interface BeliefRound {
  /** The global id of the first own set. */
  readonly firstSet: number;
  readonly noiseKey: number;
  /** The share of its belief that a set adds to its reinforcement. */
  readonly rate: number;
}

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

/** Turns each set's first word from the sum of its offers into its belief. */
export function updateBeliefs({ ints }: Words, reinforcement: Int32Array, round: BeliefRound): void {
  const { firstSet, noiseKey, rate } = round;
  const noiseUnit = (ROUNDS.noise * OFFER_UNITS) / 2 ** 32;
  const cap = ROUNDS.reinforcementCap * OFFER_UNITS;
  for (let set = 0; set < reinforcement.length; set++) {
    const noise = (noiseUnit * scramble(noiseKey, firstSet + set)) | 0;
    const belief = (OFFER_UNITS + noise + reinforcement[set] - ints[2 * set]) | 0;
    ints[2 * set] = belief;
    reinforcement[set] = clamp(reinforcement[set] + ((rate * clamp(belief, OFFER_UNITS)) | 0), cap);
  }
}

/** What a slot's set would cost without this offer, or 0 if it would be chosen anyway. */
function costWithout(ints: Int32Array, floats: Float32Array, at: number, offer: number): number {
  const belief = (ints[at + BELIEF] + offer) | 0;
  return (belief & ~(belief >> 31)) * floats[at + WEIGHT];
}

/** Moves the offers of the elements `from..to` toward the least cost among their other sets, and sums them by slot. */
export function updateOffers(elements: Elements, offer: Int32Array, from: number, to: number, cap: number): void {
  const { ints, floats, start, pairSlot } = elements;
  const { offerStep } = ROUNDS;
  const base = start[0];
  for (let element = from; element < to; element++) {
    const first = start[element] - base;
    const end = start[element + 1] - base;
    let least = Number.POSITIVE_INFINITY;
    let second = Number.POSITIVE_INFINITY;
    let leastPair = -1;
    for (let pair = first; pair < end; pair++) {
      const cost = costWithout(ints, floats, RECORD * pairSlot[pair], offer[pair]);
      if (cost >= second) continue;
      second = Math.max(least, cost);
      if (cost >= least) continue;
      least = cost;
      leastPair = pair;
    }
    for (let pair = first; pair < end; pair++) {
      const at = RECORD * pairSlot[pair];
      const wanted = (pair === leastPair ? second : least) / floats[at + WEIGHT];
      const moved = (offer[pair] + offerStep * (Math.min(wanted, cap) - offer[pair])) | 0;
      offer[pair] = moved;
      ints[at + OFFERED] = addUpToCeiling(ints[at + OFFERED], moved);
    }
  }
}
