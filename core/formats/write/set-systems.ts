// The formats of numbers that hold a general set system.

import { nameOf } from '../../model/names.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { SET_COVER_COMMENT } from '../numeric/mtx.ts';
import {
  bareElements,
  constraints,
  elementsOf,
  emptySets,
  frequencyOutside,
  fromOne,
  isWeighted,
  NUMERIC_LOSSES,
  setsOf,
  textIds,
  uncountedIds,
  type Writer,
  weights,
} from './writer.ts';

const ORLIB_WEIGHTS_PER_LINE = 12;

function* elementLines(system: SetSystem): Iterable<string> {
  for (let element = 0; element < system.elementCount; element++) yield `${fromOne(setsOf(system, element))}\n`;
}

const counted = (indices: Int32Array): string => `${indices.length} ${fromOne(indices)}`.trimEnd();

export const orlib: Writer = {
  losses: NUMERIC_LOSSES,
  *write({ system, elementCount, setCount, weight }) {
    yield `${elementCount} ${setCount}\n`;
    for (let set = 0; set < setCount; set += ORLIB_WEIGHTS_PER_LINE) {
      yield `${weight.subarray(set, set + ORLIB_WEIGHTS_PER_LINE).join(' ')}\n`;
    }
    for (let element = 0; element < elementCount; element++) yield `${counted(setsOf(system, element))}\n`;
  },
};

export const rail: Writer = {
  losses: NUMERIC_LOSSES,
  *write({ system, elementCount, setCount, weight }) {
    yield `${elementCount} ${setCount}\n`;
    for (let set = 0; set < setCount; set++) yield `${weight[set]} ${counted(elementsOf(system, set))}\n`;
  },
};

export const steiner: Writer = {
  losses: [weights, frequencyOutside(3, 3, 'exactly three sets'), ...NUMERIC_LOSSES],
  *write({ system, elementCount, setCount }) {
    yield `${setCount} ${elementCount}\n`;
    yield* elementLines(system);
  },
};

export const fimi: Writer = {
  losses: [weights, emptySets, bareElements, constraints, uncountedIds('set'), textIds('element')],
  *write({ system, setCount, elementNames }) {
    for (let set = 0; set < setCount; set++) {
      yield `${Array.from(elementsOf(system, set), (element) => nameOf(elementNames, element)).join(' ')}\n`;
    }
  },
};

export const mtx: Writer = {
  losses: [weights, ...NUMERIC_LOSSES],
  *write({ system, elementCount, setCount, pairCount }) {
    yield `%%MatrixMarket matrix coordinate pattern general\n${SET_COVER_COMMENT}\n`;
    yield `${elementCount} ${setCount} ${pairCount}\n`;
    for (let element = 0; element < elementCount; element++) {
      for (const set of setsOf(system, element)) yield `${element + 1} ${set + 1}\n`;
    }
  },
};

export const paceHgr: Writer = {
  losses: [weights, bareElements, ...NUMERIC_LOSSES],
  *write({ system, elementCount, setCount }) {
    yield `p hs ${setCount} ${elementCount}\n`;
    yield* elementLines(system);
  },
};

export const hmetis: Writer = {
  losses: [bareElements, ...NUMERIC_LOSSES],
  *write(instance) {
    const hasWeights = isWeighted(instance);
    yield `${instance.elementCount} ${instance.setCount}${hasWeights ? ' 10' : ''}\n`;
    yield* elementLines(instance.system);
    if (hasWeights) for (const weight of instance.weight) yield `${weight}\n`;
  },
};
