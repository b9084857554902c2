// Resuming from an earlier result: it is never worse, and where it is no better the earlier sets stay.
import { type Note, remark } from '../base/notes.ts';
import { option, phrase } from '../base/phrase.ts';
import { finish } from '../base/work.ts';
import { boundOf, Tallier, tallySolution } from '../certificate/tally.ts';
import { recombine } from '../heuristics/recombine.ts';
import type { FreeProblem } from '../model/constraints.ts';
import { isLighter } from '../model/incumbent.ts';
import type { Instance } from '../model/instance.ts';
import { NameTable } from '../model/name-table.ts';
import { nameOf } from '../model/names.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { SetSystem } from '../model/set-system.ts';
import type { Standing } from '../stages/stage.ts';
import { isProper } from './certificate.ts';
import { plus } from './expansions.ts';
import { Greedy } from './greedy.ts';

/** An earlier result, or only its sets. The data may have changed since. */
export interface Earlier {
  readonly cover: readonly string[];
  readonly certificate?: Float64Array;
  readonly multiplier?: number;
}

/** The same in the terms of the instance at hand. */
export interface Start {
  /** [m] */
  readonly chosen: Uint8Array;
  /** [n] Any y proves something, so it does not matter whether the elements are still the same. */
  readonly dual?: Float64Array;
  readonly multiplier: number;
  readonly notes: readonly Note[];
}

const MOST_NAMED = 5;

function droppedNote(ids: readonly string[], reason: string): Note[] {
  if (ids.length === 0) return [];
  const more = ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : '';
  return [
    remark(
      `start ${reason}`,
      phrase`Dropped from ${option('start')}, as ${reason}: ${ids.slice(0, MOST_NAMED).join(', ')}${more}.`,
    ),
  ];
}

export function startOf(instance: Instance, { cover, certificate, multiplier = 0 }: Earlier): Start {
  const { setCount, setNames, elementCount, forbidden = [] } = instance;
  const ids = new NameTable();
  for (const id of cover) ids.intern(id);
  const chosen = new Uint8Array(setCount);
  const isKnown = new Uint8Array(ids.size);
  for (let set = 0; set < setCount; set++) {
    const id = ids.find(nameOf(setNames, set));
    if (id < 0) continue;
    chosen[set] = 1;
    isKnown[id] = 1;
  }
  const gone = cover.filter((id) => isKnown[ids.find(id)] === 0);
  const barred = [...forbidden].filter((set) => chosen[set] === 1).map((set) => nameOf(setNames, set));
  const notes = [...droppedNote(gone, 'the input has no such set'), ...droppedNote(barred, 'forbidden')];
  const isUsable = certificate?.length === elementCount && certificate.every(isProper);
  return { chosen, dual: isUsable ? certificate : undefined, multiplier, notes };
}

/** A start's y for the given elements. */
export function dualOver({ dual }: Start, elements?: Int32Array): Float64Array | undefined {
  return dual && elements ? Float64Array.from(elements, (element) => dual[element]) : dual;
}

/** The start as a plain cover of a free problem, with no removable set. */
export function mendedCover(system: SetSystem, { chosen }: Start): Uint8Array {
  const all = plus([], [system.elementCount]);
  const value = new Float64Array(system.elementCount).fill(1);
  return finish(new Greedy({ model: 'partial', system, value, limit: all }).mend(chosen)).chosen;
}

/** A cover that is no heavier than either, and that leaves the earlier one only where that is lighter. */
export function keepingEarlier(system: SetSystem, earlier: Uint8Array, found: Uint8Array): Uint8Array {
  const lighter = isLighter(system, found, earlier) ? found : earlier;
  const joined = finish(recombine(system, earlier, found));
  if (!joined) return lighter;
  const pruned = finish(withoutRemovable(system, listChosen(joined)));
  return isLighter(system, lighter, pruned) || !isLighter(system, pruned, earlier) ? lighter : pruned;
}

/** A standing with whatever an earlier cover and certificate of the same free problem add to it. */
export function withEarlier(
  standing: Standing,
  problem: FreeProblem,
  cover: Uint8Array,
  dual?: Float64Array,
): Standing {
  const { system, requiredWeights } = problem;
  const { solution } = standing;
  const provesMore = dual && finish(boundOf(system, dual)).bound > finish(boundOf(system, solution.dual)).bound;
  const best = { chosen: keepingEarlier(system, cover, solution.chosen), dual: provesMore ? dual : solution.dual };
  return { ...standing, solution: best, tally: tallySolution(system, best, new Tallier(requiredWeights)) };
}
