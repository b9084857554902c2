// The elements that no choice of sets can cover, and the instance without them or with lower demands.
import { positionsOf } from '../../base/arrays.ts';
import { rankLine } from '../../families/line.ts';
import { spellOut } from '../../families/shapes.ts';
import { demandsOf, withDemands } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import type { Names } from '../../model/names.ts';
import type { LineShape } from '../../model/shape.ts';
import { asRuled, needsOf } from '../../rules/ruled.ts';
import { suppliesOf } from '../../rules/times.ts';
import { keepElements, withSkipped } from '../restrict.ts';
import {
  cappedDemands,
  cappedNote,
  countUnheld,
  type Numbers,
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

/** What all the sets that may be chosen give each element, and what it needs. The rows of a program are not judged. */
function supplyAndDemand(instance: Instance): { supply: Numbers; demand?: Numbers } {
  if (!instance.rules) return { supply: holderCounts(instance), demand: instance.demand };
  const ruled = asRuled(instance);
  const demand = Float64Array.from(needsOf(ruled), (need) => need.floatBelow());
  return {
    supply: ruled.rules.ceiling ? demand : Float64Array.from(suppliesOf(ruled), (own) => own.floatBelow()),
    demand,
  };
}

/** The elements that lie in fewer sets that may be chosen than they need, ascending. */
export function uncoverableElements(instance: Instance): Int32Array {
  const { supply, demand } = supplyAndDemand(instance);
  return positionsOf(Uint8Array.from(supply, (own, element) => Number(own < (demand?.[element] ?? 1))));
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

function withCaps(instance: Instance, supply: Numbers, demand: Numbers | undefined, remedy: Uint8Array): Instance {
  const { elementNames, notes = [] } = instance;
  if (!demand || !remedy.includes(REMEDY.capped)) return instance;
  const note = cappedNote(nameMarked(remedy, REMEDY.capped, elementNames), countUnheld(supply, remedy));
  return withDemands({ ...instance, notes: [...notes, note] }, new Float64Array(cappedDemands(supply, demand, remedy)));
}

/** The instance with the demands capped, and without the elements skipped, that the options ask for. */
export function remedyShortfalls(stated: Instance, options: Remedies): Instance {
  const { elementNames, value } = stated;
  const { supply, demand } = supplyAndDemand(stated);
  const hasDemands = (demandsOf(stated) ?? stated.rules?.target) !== undefined;
  const remedy = remediesOf(supply, demand, { ...options, capDemands: options.capDemands && hasDemands });
  const instance = withCaps(stated, supply, demand, remedy);
  if (!remedy.includes(REMEDY.skipped)) return instance;
  const kept = positionsOf(remedy.map((own) => Number(own !== REMEDY.skipped)));
  return withSkipped(
    keepElements(instance, kept, namesOver(elementNames, kept)),
    nameMarked(remedy, REMEDY.skipped, elementNames),
    partMarked(remedy, REMEDY.skipped, value),
  );
}
