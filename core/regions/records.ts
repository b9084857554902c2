// A region as mail, and as the problem that is searched. It has a record for each of its sets and each of its elements.
import type { IntList } from '../base/arrays.ts';
import { exactSumOf } from '../base/exact-sum.ts';
import { HashIndex, NOT_FOUND } from '../base/hash-index.ts';
import { scramble } from '../base/random.ts';
import { transposing } from '../base/transpose.ts';
import { finish } from '../base/work.ts';
import { floatAt, forEachRecord, type Outbox, pushFloat } from '../engine/mail.ts';
import type { CoverProblem } from '../model/problem.ts';
import { systemOf } from '../model/set-system.ts';

export const KIND = { set: 0, chosenSet: 1, demandedElement: 2, valuedElement: 3 } as const;

/** The region's rank, the record's kind, an id, and a float: a set's weight, or an element's demand or value. */
export const RECORD_HEADER = 5;

/** Begins a record, which `count` ids must follow. The regions go round the partitions in the order of their ranks. */
export function pushRecord(
  { messages }: Outbox,
  rank: number,
  kind: number,
  id: number,
  amount: number,
  count: number,
): IntList {
  const message = messages[rank % messages.length];
  message.push(rank);
  message.push(kind);
  message.push(id);
  pushFloat(message, amount);
  message.push(count);
  return message;
}

export interface Region {
  readonly rank: number;
  readonly problem: CoverProblem;
  /** [m] each set's id in the instance, and 1 for each that is chosen */
  readonly ids: readonly number[];
  readonly chosen: Uint8Array;
}

const isElement = (kind: number): boolean => kind >= KIND.demandedElement;

/**
 * Under a budget or a share, a region is to cover the most value with the weight that it has now. So it does no harm to
 * either, whatever the other regions do.
 */
function goalOf(
  kind: number,
  amounts: number[],
  chosenWeights: number[],
): Pick<CoverProblem, 'demand' | 'value' | 'limit'> {
  if (kind !== KIND.valuedElement)
    return amounts.some((demand) => demand > 1) ? { demand: Int32Array.from(amounts) } : {};
  return { value: Float64Array.from(amounts), limit: { model: 'budget', most: exactSumOf(chosenWeights) } };
}

/** Each set keeps only the region's elements. */
export function regionOf(records: Int32Array): Region {
  // No two ids scramble to the same hash, so the first entry under a hash is the element itself.
  const elements = new HashIndex();
  const amounts: number[] = [];
  let elementKind: number = KIND.demandedElement;
  forEachRecord([records], RECORD_HEADER, (_, at) => {
    if (!isElement(records[at + 1])) return;
    elementKind = records[at + 1];
    elements.first(scramble(0, records[at + 2]));
    elements.add(amounts.length);
    amounts.push(floatAt(records, at + 3));
  });
  const [ids, chosen, weights]: number[][] = [[], [], []];
  const start = [0];
  const items = new Int32Array(records.length);
  forEachRecord([records], RECORD_HEADER, (_, at, from, to) => {
    let count = start[ids.length];
    for (let i = from; i < to; i++) {
      const element = elements.first(scramble(0, records[i]));
      if (element !== NOT_FOUND) items[count++] = element;
    }
    if (count === start[ids.length] && records[at + 1] !== KIND.chosenSet) return;
    ids.push(records[at + 2]);
    chosen.push(records[at + 1]);
    weights.push(floatAt(records, at + 3));
    start.push(count);
  });
  const bySet = { start: Int32Array.from(start), items: items.subarray(0, start[ids.length]) };
  const system = systemOf(Float64Array.from(weights), bySet, finish(transposing(bySet, amounts.length)));
  const goal = goalOf(
    elementKind,
    amounts,
    weights.filter((_, set) => chosen[set] === 1),
  );
  return { rank: records[0], problem: { ...system, ...goal }, ids, chosen: Uint8Array.from(chosen) };
}
