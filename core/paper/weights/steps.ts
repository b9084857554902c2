// Algorithm 3: cheap sets are taken outright and hopeless ones dropped, which bounds the ticks of an epoch.

import { newBits, setBit } from '../../base/bits.ts';
import { floatAt, forEachRecord, putFloat } from '../../engine/mail.ts';
import { layerCount } from '../../model/instance.ts';
import { markMail, tellSet } from '../../steps/messages.ts';
import { prepare } from '../../steps/state.ts';
import { CHEAP, type PaperStep, TOO_HEAVY } from '../state.ts';

function weightRange(weight: Float64Array, setStart: Int32Array): { lightest: number; heaviest: number } {
  let lightest = Number.MAX_VALUE;
  let heaviest = 0;
  for (let set = 0; set < weight.length; set++) {
    if (setStart[set] === setStart[set + 1]) continue;
    if (weight[set] < lightest) lightest = weight[set];
    if (weight[set] > heaviest) heaviest = weight[set];
  }
  return { lightest, heaviest };
}

/** Measures the partition, and makes the arrays that every later stage needs. */
const survey: PaperStep = {
  reads: ['weight', 'setStart', 'elementStart', 'givenLayer'],
  writes: ['chosen', 'dual', 'pickedIn', 'covered', 'layer', 'frequencies'],
  run({ partition, state, params }) {
    const { setCount, elementCount } = partition;
    prepare(state, partition);
    state.pickedIn = new Int32Array(setCount);
    state.covered = newBits(elementCount);
    if (params.given && state.givenLayer) state.layer = state.givenLayer.slice();
    const layers = layerCount(state);
    const { lightest, heaviest } = weightRange(state.weight, state.setStart);
    const [fewestSets, frequency] = state.frequencies;
    const pairs = state.elementStart[elementCount] - state.elementStart[0];
    return { sum: { pairs }, min: { lightest, fewestSets }, max: { heaviest, frequency, layers } };
  },
};

/** Each set tells its elements its id and weight. */
const offer: PaperStep = {
  reads: ['weight', 'setStart', 'setElements'],
  writes: [],
  run({ partition, state: { weight, setStart, setElements }, outbox }) {
    const header = new Int32Array(3);
    for (let set = 0; set < partition.setCount; set++) {
      header[0] = partition.firstSet + set;
      putFloat(header, 1, weight[set]);
      outbox.sendRecords(header, setElements, setStart[set], setStart[set + 1], partition.elementSpan);
    }
    return {};
  },
};

/** Line 1. Each element finds its lightest set. β is the heaviest of those. */
const lightest: PaperStep = {
  reads: [],
  writes: ['lightestWeight', 'lightestSet'],
  run({ partition, state, inbox }) {
    const lightestWeight = new Float64Array(partition.elementCount).fill(Number.POSITIVE_INFINITY);
    const lightestSet = new Int32Array(partition.elementCount);
    forEachRecord(inbox, 3, (message, at, from, to) => {
      const weight = floatAt(message, at + 1);
      for (let i = from; i < to; i++) {
        const element = message[i] - partition.firstElement;
        if (weight >= lightestWeight[element]) continue;
        lightestWeight[element] = weight;
        lightestSet[element] = message[at];
      }
    });
    Object.assign(state, { lightestWeight, lightestSet });
    return { max: { beta: lightestWeight.reduce((most, weight) => Math.max(most, weight), 0) } };
  },
};

const isCheap = (weight: number, cheapBelow: number): boolean => weight < cheapBelow || weight === 0;

/** Lines 3 to 6. An element whose lightest set is cheap takes it, and leaves the instance. */
const take: PaperStep = {
  reads: [],
  writes: ['lightestWeight', 'lightestSet', 'layer', 'covered'],
  run(context) {
    const { partition, state, params } = context;
    state.layer ??= new Int32Array(partition.elementCount).fill(1);
    let covered = 0;
    for (let element = 0; element < partition.elementCount; element++) {
      if (!isCheap(state.lightestWeight[element], params.cheapBelow)) continue;
      state.layer[element] = 0;
      setBit(state.covered, element);
      tellSet(context, state.lightestSet[element]);
      covered++;
    }
    state.lightestWeight = new Float64Array(0);
    state.lightestSet = new Int32Array(0);
    return { sum: { covered } };
  },
};

/** Line 2. Cheap and hopeless sets leave the instance; the rest are S^(2). */
const classify: PaperStep = {
  reads: ['weight'],
  writes: ['chosen', 'pickedIn'],
  run(context) {
    const { partition, state, params } = context;
    markMail(context, state.chosen, partition.firstSet, 1);
    for (let set = 0; set < partition.setCount; set++) {
      if (isCheap(state.weight[set], params.cheapBelow)) state.pickedIn[set] = CHEAP;
      else if (state.weight[set] > params.heavyAbove) state.pickedIn[set] = TOO_HEAVY;
    }
    return {};
  },
};

export const weightSteps = {
  'weights.survey': survey,
  'weights.offer': offer,
  'weights.lightest': lightest,
  'weights.take': take,
  'weights.classify': classify,
};
