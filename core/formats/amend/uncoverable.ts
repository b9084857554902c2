// The elements that no choice of sets can cover, and the instance without them or with lower demands.
import { positionsOf } from '../../base/arrays.ts';
import { rankLine } from '../../families/line.ts';
import { spellOut } from '../../families/shapes.ts';
import type { Instance } from '../../model/instance.ts';
import type { Names } from '../../model/names.ts';
import type { LineShape } from '../../model/shape.ts';
import { keepElements, withSkipped } from '../restrict.ts';
import {
  cappedDemands,
  cappedNote,
  countUnheld,
  nameMarked,
  partMarked,
  REMEDY,
  type Remedies,
  remediesOf,
} from './shortfalls.ts';

/** For each element, how many sets hold it that may be chosen. A line's pairs are counted, and not spelled out. */
function holderCounts(instance: Instance): Int32Array {
  const { shape, setCount, elementCount } = instance;
  const isAllowed = new Uint8Array(setCount).fill(1);
  for (const set of instance.forbidden ?? []) isAllowed[set] = 0;
  if (shape && shape.kind !== 'tree-cover') return holdersOnLine(shape, isAllowed);
  const { elementStart, elementSets } = spellOut(instance);
  return new Int32Array(elementCount).map((_, element) => {
    let count = 0;
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) count += isAllowed[elementSets[i]];
    return count;
  });
}

function holdersOnLine(shape: LineShape, isAllowed: Uint8Array): Int32Array {
  const { pointAt, from, to } = rankLine(shape);
  const byRank = new Int32Array(pointAt.length + 1);
  if (shape.kind === 'interval-hitting') {
    for (let rank = 0; rank < pointAt.length; rank++) byRank[rank + 1] = byRank[rank] + isAllowed[pointAt[rank]];
    return from.map((first, interval) => byRank[to[interval]] - byRank[first]);
  }
  for (let interval = 0; interval < from.length; interval++) {
    byRank[from[interval]] += isAllowed[interval];
    byRank[to[interval]] -= isAllowed[interval];
  }
  const counts = new Int32Array(pointAt.length);
  for (let rank = 0, count = 0; rank < pointAt.length; rank++) {
    count += byRank[rank];
    counts[pointAt[rank]] = count;
  }
  return counts;
}

/** The elements that lie in fewer sets that may be chosen than they need, ascending. */
export function uncoverableElements(instance: Instance): Int32Array {
  const counts = holderCounts(instance);
  return positionsOf(Uint8Array.from(counts, (count, element) => Number(count < (instance.demand?.[element] ?? 1))));
}

function namesOver(names: Names, kept: Int32Array): Names {
  if (names.kind !== 'text')
    return {
      kind: 'numbers',
      values: Float64Array.from(kept, (index) =>
        names.kind === 'counted' ? names.first + index : names.values[index],
      ),
    };
  const { bytes, start } = names;
  const keptStart = new Int32Array(kept.length + 1);
  kept.forEach((index, i) => {
    keptStart[i + 1] = keptStart[i] + start[index + 1] - start[index];
  });
  const keptBytes = new Uint8Array(keptStart[kept.length]);
  kept.forEach((index, i) => {
    keptBytes.set(bytes.subarray(start[index], start[index + 1]), keptStart[i]);
  });
  return { kind: 'text', bytes: keptBytes, start: keptStart };
}

function withCaps(instance: Instance, holders: Int32Array, remedy: Uint8Array): Instance {
  const { demand, elementNames, notes = [] } = instance;
  if (!demand || !remedy.includes(REMEDY.capped)) return instance;
  const note = cappedNote(nameMarked(remedy, REMEDY.capped, elementNames), countUnheld(holders, remedy));
  return { ...instance, demand: cappedDemands(holders, demand, remedy), notes: [...notes, note] };
}

/** The instance with the demands capped, and without the elements skipped, that the options ask for. */
export function remedyShortfalls(stated: Instance, options: Remedies): Instance {
  const { elementNames, demand, value } = stated;
  const holders = holderCounts(stated);
  const remedy = remediesOf(holders, demand, options);
  const instance = withCaps(stated, holders, remedy);
  if (!remedy.includes(REMEDY.skipped)) return instance;
  const kept = positionsOf(remedy.map((own) => Number(own !== REMEDY.skipped)));
  return withSkipped(
    keepElements(instance, kept, namesOver(elementNames, kept)),
    nameMarked(remedy, REMEDY.skipped, elementNames),
    partMarked(remedy, REMEDY.skipped, value),
  );
}
