// Each shard sends what its range of the input holds to the owners, who build their rows from it. A message is two
// lengths, then (set, element) pairs, then (element, set) pairs, then a (set, weight) record for each stated weight.

import { groupPairs, normalizeRows, type Rows } from '../../core/base/rows.ts';
import type { Partition } from '../../core/engine/layout.ts';
import { floatAt, type Inbox, type Outbox, pushFloat } from '../../core/engine/mail.ts';
import type { State } from '../../core/engine/step.ts';
import { forEachPair, placeWeights, type Records, type SplitPlan } from '../../core/formats/split.ts';
import { releaseGarbage } from '../garbage.ts';

const HEADER_WORDS = 2;
const WEIGHT_WORDS = 3;

export function sendRecords(
  rows: SplitPlan['layout'],
  { index, layout, setSpan, elementSpan }: Partition,
  { records, firstRow }: { readonly records: Omit<Records, 'totals'>; readonly firstRow: number },
  outbox: Outbox,
): void {
  const eachPair = (visit: (set: number, element: number) => void): void =>
    forEachPair({ layout: rows, setCount: layout.sets }, { index, count: layout.shards }, records, firstRow, visit);
  const weightedSets =
    rows === 'sets' ? Int32Array.from(records.weights, (_, row) => firstRow + row) : records.weightedSets;

  // Counting first lets every message be allocated once.
  const [bySet, byElement, weights] = [0, 1, 2].map(() => new Int32Array(layout.shards));
  eachPair((set, element) => {
    bySet[(set / setSpan) | 0] += 2;
    byElement[(element / elementSpan) | 0] += 2;
  });
  for (const set of weightedSets) weights[(set / setSpan) | 0] += WEIGHT_WORDS;
  outbox.messages.forEach((message, shard) => {
    const words = bySet[shard] + byElement[shard] + weights[shard];
    if (words === 0) return;
    message.reserve(HEADER_WORDS + words);
    message.push(bySet[shard]);
    message.push(byElement[shard]);
  });

  const sendPair = (row: number, item: number, span: number): void => {
    const message = outbox.to(row, span);
    message.push(row);
    message.push(item);
  };
  eachPair((set, element) => sendPair(set, element, setSpan));
  eachPair((set, element) => sendPair(element, set, elementSpan));
  weightedSets.forEach((set, i) => {
    const message = outbox.to(set, setSpan);
    message.push(set);
    pushFloat(message, records.weights[i]);
  });
}

const wordCount = (parts: readonly Int32Array[]): number => parts.reduce((sum, { length }) => sum + length, 0);

function rowsFrom(parts: readonly Int32Array[], firstRow: number, rowCount: number): Rows {
  releaseGarbage();
  const rowOf = new Int32Array(wordCount(parts) / 2);
  const itemOf = new Int32Array(rowOf.length);
  let filled = 0;
  for (const pairs of parts) {
    for (let i = 0; i < pairs.length; i += 2) {
      rowOf[filled] = pairs[i] - firstRow;
      itemOf[filled++] = pairs[i + 1];
    }
  }
  return normalizeRows(groupPairs(rowOf, itemOf, rowCount));
}

function weightsFrom(parts: readonly Int32Array[], { firstSet, setCount }: Partition): Float64Array {
  const weightedSets = new Int32Array(wordCount(parts) / WEIGHT_WORDS);
  const weights = new Float64Array(weightedSets.length);
  let filled = 0;
  for (const words of parts) {
    for (let i = 0; i < words.length; i += WEIGHT_WORDS) {
      weightedSets[filled] = words[i];
      weights[filled++] = floatAt(words, i + 1);
    }
  }
  return placeWeights({ weightedSets, weights }, firstSet, setCount);
}

/** The arrays that a partition starts from. */
export function buildPartition(partition: Partition, inbox: Inbox): State {
  const sections = inbox.map((message) => {
    const setsEnd = HEADER_WORDS + message[0];
    const elementsEnd = setsEnd + message[1];
    return [
      message.subarray(HEADER_WORDS, setsEnd),
      message.subarray(setsEnd, elementsEnd),
      message.subarray(elementsEnd),
    ];
  });
  const section = (index: number): Int32Array[] => sections.map((parts) => parts[index]);
  const bySet = rowsFrom(section(0), partition.firstSet, partition.setCount);
  const byElement = rowsFrom(section(1), partition.firstElement, partition.elementCount);
  return {
    weight: weightsFrom(section(2), partition),
    setStart: bySet.start,
    setElements: bySet.items,
    elementStart: byElement.start,
    elementSets: byElement.items,
  };
}
