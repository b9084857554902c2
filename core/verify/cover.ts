import { IntList } from '../base/arrays.ts';
import { modelOf } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import { NameTable } from '../model/name-table.ts';
import { type Names, nameOf } from '../model/names.ts';
import type { Incidence } from './incidence.ts';
import { WideSums } from './wide-sums.ts';

const MAX_NAMED = 10;

/** The things that are wrong in one way: how many, and the first few by name. */
export class Offenders {
  private readonly named: string[] = [];
  private count = 0;
  private readonly fault: string;

  constructor(fault: string) {
    this.fault = fault;
  }

  add(names: Names, index: number): void {
    if (this.count++ < MAX_NAMED) this.named.push(nameOf(names, index));
  }

  problems(): string[] {
    const more = this.count > MAX_NAMED ? ` and ${this.count - MAX_NAMED} more` : '';
    return this.count === 0 ? [] : [`${this.fault}: ${this.named.join(', ')}${more}`];
  }
}

export interface CheckedCover {
  /** [m] 1 for each set that the cover names */
  readonly chosen: Float64Array;
  /** How many ids it lists. */
  readonly size: number;
  readonly weight: number;
  /** The weight without the required sets. */
  readonly freeWeight: number;
  readonly problems: string[];
}

/** Finds the sets that a cover names. */
export function findSets(
  { setCount, setNames }: Instance,
  cover: Iterable<string>,
): Omit<CheckedCover, 'weight' | 'freeWeight'> {
  const ids = new NameTable();
  const mentions = new IntList();
  let size = 0;
  for (const name of cover) {
    const id = ids.intern(name);
    if (id === mentions.length) mentions.push(0);
    mentions.data[id]++;
    size++;
  }
  const chosen = new Float64Array(setCount);
  const known = new Uint8Array(ids.size);
  for (let set = 0; set < setCount; set++) {
    const id = ids.find(nameOf(setNames, set));
    if (id < 0) continue;
    known[id] = 1;
    chosen[set] = 1;
  }
  const unknown = new Offenders('the cover names sets that the instance does not have');
  const repeated = new Offenders('the cover names sets more than once');
  const names = ids.names();
  for (let id = 0; id < known.length; id++) {
    if (!known[id]) unknown.add(names, id);
    if (mentions.data[id] > 1) repeated.add(names, id);
  }
  return { chosen, size, problems: [...unknown.problems(), ...repeated.problems()] };
}

/** A cover's true weight, and all that keeps it from being a cover. What another model must cover is for `checkModel`. */
export function checkCover(instance: Instance, incidence: Incidence, cover: Iterable<string>): CheckedCover {
  const { setCount, elementCount, setNames, elementNames } = instance;
  const { chosen, size, problems: idProblems } = findSets(instance, cover);
  const lacking = new Offenders('the cover lacks required sets');
  for (const set of instance.required ?? []) if (!chosen[set]) lacking.add(setNames, set);
  const barred = new Offenders('the cover holds forbidden sets');
  for (const set of instance.forbidden ?? []) if (chosen[set]) barred.add(setNames, set);
  const uncovered = new Offenders('elements are left uncovered');
  const holders = incidence.overSets(chosen);
  const mustCoverAll = modelOf(instance) === 'plain';
  for (let element = 0; mustCoverAll && element < elementCount; element++) {
    if (holders.value(element) === 0) uncovered.add(elementNames, element);
  }
  const isFree = new Uint8Array(setCount).fill(1);
  for (const set of instance.required ?? []) isFree[set] = 0;
  const weight = new WideSums(2);
  for (let set = 0; set < setCount; set++) if (chosen[set]) weight.add(isFree[set], instance.weight[set]);
  weight.addSum(0, weight, 1);
  const problems = [...idProblems, ...[lacking, barred, uncovered].flatMap((offenders) => offenders.problems())];
  return { chosen, size, weight: weight.value(0), freeWeight: weight.value(1), problems };
}
