// What the options do about elements that too few sets hold. Each function takes any range of elements, so that shards
// and a reader of the whole instance agree.
import { gather, positionsOf } from '../../base/arrays.ts';
import { MAX_NAMED_ELEMENTS } from '../../base/errors.ts';
import { exactSumOf } from '../../base/exact-sum.ts';
import { type Note, remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Goal } from '../../model/goal.ts';
import type { Part } from '../../model/left-out.ts';
import { type Names, nameOf } from '../../model/names.ts';
import { quote } from '../faults.ts';
import type { ReadOptions } from '../options.ts';

export type Remedies = Pick<ReadOptions, 'skipUncoverable' | 'capDemands'>;

/** Counts of sets, or under rules sums of amounts. */
export type Numbers = Int32Array | Float64Array;

/** What is done about an element. Under both options, one that no set holds is skipped, and any other is capped. */
export const REMEDY = { none: 0, skipped: 1, capped: 2 } as const;

/** `holders` counts the sets of each element that are not forbidden. */
export function remediesOf(holders: Numbers, demand: Numbers | undefined, options: Remedies): Uint8Array {
  const caps = options.capDemands && demand !== undefined;
  const remedy = new Uint8Array(holders.length);
  for (let element = 0; element < holders.length; element++) {
    if (holders[element] >= (demand ? demand[element] : 1)) continue;
    if (options.skipUncoverable && !(caps && holders[element] > 0)) remedy[element] = REMEDY.skipped;
    else if (caps) remedy[element] = REMEDY.capped;
  }
  return remedy;
}

export const cappedDemands = <Demands extends Numbers>(
  holders: Numbers,
  demand: Demands,
  remedy: Uint8Array,
): Demands => demand.map((count, element) => (remedy[element] === REMEDY.capped ? holders[element] : count)) as Demands;

/** The elements that have this mark, with their value. */
export function partMarked(marks: Uint8Array, mark: number, value: Goal['value']): Part {
  const elements = positionsOf(marks, mark);
  return { elements: elements.length, value: exactSumOf(value ? gather(value, elements) : [elements.length]) };
}

/** How many elements there are of some kind, and the ids of the first hundred. */
export interface Named {
  readonly count: number;
  readonly elements: readonly string[];
}

export function nameMarked(marks: Uint8Array, mark: number, names: Names): Named {
  const marked = positionsOf(marks, mark);
  const elements = Array.from(marked.subarray(0, MAX_NAMED_ELEMENTS), (element) => nameOf(names, element));
  return { count: marked.length, elements };
}

export const joinNamed = (parts: readonly Named[]): Named => ({
  count: parts.reduce((sum, { count }) => sum + count, 0),
  elements: parts.flatMap(({ elements }) => elements).slice(0, MAX_NAMED_ELEMENTS),
});

const spelled = ({ count, elements }: Named): string =>
  elements.map(quote).join(', ') + (count > elements.length ? ` and ${count - elements.length} more` : '');

export function skippedNote(skipped: Named, hasDemands: boolean): Note {
  const sets = hasDemands ? 'too few sets that may be chosen hold' : 'no set that may be chosen holds';
  const them = skipped.count > 1 ? 'them' : 'it';
  return remark('skipped', phrase`Left out by ${option('skipUncoverable')}, as ${sets} ${them}: ${spelled(skipped)}.`);
}

/** `unheld` is how many of them lie in no set that may be chosen. */
export function cappedNote(capped: Named, unheld: number): Note {
  const bare = unheld > 0 ? ` No set that may be chosen holds ${unheld} of them, which then need none.` : '';
  const finding = phrase`${option('capDemands')} lowered these demands to the number of sets that may meet them`;
  return remark('capped', phrase`${finding}: ${spelled(capped)}.${bare}`);
}

export const countUnheld = (holders: Numbers, remedy: Uint8Array): number =>
  remedy.reduce((count, own, element) => count + Number(own === REMEDY.capped && holders[element] === 0), 0);
