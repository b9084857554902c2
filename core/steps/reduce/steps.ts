// The reductions that take one look at each row. Each keeps the optimum of a plain cover, and so do all together:
//
//   copies of a set        all but the lightest are dominated
//   a set of one element   it is dominated by any larger set that holds that element and is no heavier
//   copies of an element   all but the first are implied
//   a forced set           it is some element's only set, so its elements that have other sets too are implied
import { floatAt, forEachRecord, type Inbox, putFloat } from '../../engine/mail.ts';
import { sectionsOf, writeSection } from '../../engine/sections.ts';
import { markMail, tellSet, toElements } from '../messages.ts';
import { compareRows, distinctItems, sendRows, sendSample } from './copies.ts';
import { type Context, isFree, itemsOf, type ReduceStep, ROWS, type Side, sidesOf } from './state.ts';

function markedItems(side: Side, marks: Uint8Array): number {
  let items = 0;
  for (let row = 0; row < marks.length; row++) if (marks[row] === 1) items += itemsOf(side, row);
  return items;
}

/** Both sides mail a sample of their rows, and each element that has one set tells it so. */
const sample: ReduceStep = {
  reads: ROWS,
  writes: [],
  run(context) {
    const { state, partition, outbox } = context;
    const { weight, setStart, elementStart, elementSets } = state;
    let rowItems = 0;
    for (const side of sidesOf(context)) {
      writeSection(outbox, () => {
        rowItems += sendSample(side, outbox);
      });
    }
    writeSection(outbox, () => {
      for (let element = 0; element < partition.elementCount; element++) {
        if (elementStart[element + 1] - elementStart[element] === 1)
          tellSet(context, elementSets[elementStart[element]]);
      }
    });
    let lightestLarger = Number.MAX_VALUE;
    for (let set = 0; set < partition.setCount; set++) {
      if (setStart[set + 1] - setStart[set] > 1 && isFree(state, set))
        lightestLarger = Math.min(lightestLarger, weight[set]);
    }
    return { sum: { rowItems, pairs: setStart[partition.setCount] - setStart[0] }, min: { lightestLarger } };
  },
};

/** Counts what the copies and the sets of one element promise. The forced sets tell their elements. */
const estimate: ReduceStep = {
  reads: ['weight', 'role', 'setStart', 'setElements'],
  writes: [],
  run(context) {
    const { state, partition, params } = context;
    const { weight, setStart } = state;
    const next = sectionsOf(context.inbox);
    const distinct = distinctItems(next()) + distinctItems(next());
    const isForced = new Uint8Array(partition.setCount);
    markMail({ ...context, inbox: next() }, isForced, partition.firstSet, 1);
    const forced = toElements(context);
    let singletons = 0;
    for (let set = 0; set < partition.setCount; set++) {
      if (!isFree(state, set)) continue;
      if (isForced[set] === 1) forced.add(set);
      else if (setStart[set + 1] - setStart[set] === 1 && weight[set] >= params.lightestLarger) singletons++;
    }
    forced.flush();
    return { sum: { distinct, singletons } };
  },
};

const imply: ReduceStep = {
  reads: ['elementStart'],
  writes: ['isImplied'],
  run({ state, partition, inbox }) {
    const { elementStart } = state;
    const isImplied = new Uint8Array(partition.elementCount);
    let implied = 0;
    for (const message of inbox) {
      for (let i = 0; i < message.length; i++) {
        const element = message[i] - partition.firstElement;
        const sets = elementStart[element + 1] - elementStart[element];
        if (sets === 1 || isImplied[element] === 1) continue;
        isImplied[element] = 1;
        implied += 1 + sets;
      }
    }
    state.isImplied = isImplied;
    return { sum: { implied } };
  },
};

/** In place of the id of a set that has several elements. */
const LARGER = -1;

/** Each set that is left tells its elements its weight, and its id if it has just one. */
function sendWeights({ state, partition, outbox }: Context): void {
  const { weight, setStart, setElements, isDominated } = state;
  const header = new Int32Array(3);
  for (let set = 0; set < partition.setCount; set++) {
    if (isDominated[set] === 1 || !isFree(state, set)) continue;
    header[0] = setStart[set + 1] - setStart[set] === 1 ? partition.firstSet + set : LARGER;
    putFloat(header, 1, weight[set]);
    outbox.sendRecords(header, setElements, setStart[set], setStart[set + 1], partition.elementSpan);
  }
}

function judgeSingletons(context: Context, weights: Inbox): void {
  const { firstElement, elementCount } = context.partition;
  const lightest = new Float64Array(elementCount).fill(Number.POSITIVE_INFINITY);
  forEachRecord(weights, 3, (message, at, from, to) => {
    if (message[at] !== LARGER) return;
    const weight = floatAt(message, at + 1);
    for (let i = from; i < to; i++)
      lightest[message[i] - firstElement] = Math.min(lightest[message[i] - firstElement], weight);
  });
  forEachRecord(weights, 3, (message, at, from) => {
    const isBeaten = message[at] !== LARGER && floatAt(message, at + 1) >= lightest[message[from] - firstElement];
    if (isBeaten) tellSet(context, message[at]);
  });
}

const gather: ReduceStep = {
  reads: ROWS,
  writes: ['isDominated', 'isImplied'],
  run(context) {
    const { state, partition, outbox, params } = context;
    const [sets, elements] = sidesOf(context);
    state.isDominated = new Uint8Array(partition.setCount);
    writeSection(outbox, () => sendRows(sets, state.isDominated, outbox));
    writeSection(outbox, () => sendRows(elements, state.isImplied, outbox));
    writeSection(outbox, () => params.singletons > 0 && sendWeights(context));
    return {};
  },
};

const compare: ReduceStep = {
  reads: [],
  writes: [],
  run(context) {
    const { partition, outbox } = context;
    const next = sectionsOf(context.inbox);
    const [sets, elements, weights] = [next(), next(), next()];
    writeSection(outbox, () => {
      compareRows(sets, partition.setSpan, outbox);
      judgeSingletons(context, weights);
    });
    writeSection(outbox, () => compareRows(elements, partition.elementSpan, outbox));
    return {};
  },
};

const mark: ReduceStep = {
  reads: ROWS,
  writes: ['isDominated', 'isImplied'],
  run(context) {
    const { state, partition } = context;
    const next = sectionsOf(context.inbox);
    markMail({ ...context, inbox: next() }, state.isDominated, partition.firstSet, 1);
    markMail({ ...context, inbox: next() }, state.isImplied, partition.firstElement, 1);
    const [sets, elements] = sidesOf(context);
    return { sum: { marked: markedItems(sets, state.isDominated) + markedItems(elements, state.isImplied) } };
  },
};

export const reduceSteps = {
  'reduce.sample': sample,
  'reduce.estimate': estimate,
  'reduce.imply': imply,
  'reduce.gather': gather,
  'reduce.compare': compare,
  'reduce.mark': mark,
};
