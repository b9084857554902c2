// The elements that no choice of sets can cover, and the instance without them.
import { positionsOf } from '../../base/arrays.ts';
import { MAX_NAMED_ELEMENTS } from '../../base/errors.ts';
import { rankLine } from '../../families/line.ts';
import { spellOut } from '../../families/shapes.ts';
import type { Instance } from '../../model/instance.ts';
import { type Names, nameOf } from '../../model/names.ts';
import type { LineShape } from '../../model/shape.ts';
import { keepElements, withSkipped } from '../restrict.ts';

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

export function skipUncoverable(instance: Instance): Instance {
  const { elementNames, elementCount } = instance;
  const skipped = uncoverableElements(instance);
  if (skipped.length === 0) return instance;
  const isKept = new Uint8Array(elementCount).fill(1);
  for (const element of skipped) isKept[element] = 0;
  const kept = positionsOf(isKept);
  const names = Array.from(skipped.subarray(0, MAX_NAMED_ELEMENTS), (element) => nameOf(elementNames, element));
  return withSkipped(keepElements(instance, kept, namesOver(elementNames, kept)), names, skipped.length);
}
