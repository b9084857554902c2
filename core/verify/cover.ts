// Which sets a result names, and whether they keep to the required and forbidden ones and meet the demands.
import { NameTable } from '../model/name-table.ts';
import { type Names, nameOf } from '../model/names.ts';
import type { Stated } from './stated.ts';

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

export interface NamedSets {
  /** [m] 1 for each set that the cover names */
  readonly chosen: Float64Array;
  /** How many ids it lists. */
  readonly size: number;
  readonly problems: string[];
}

export function findSets({ setCount, setNames, required, forbidden }: Stated, cover: Iterable<string>): NamedSets {
  const ids = new NameTable();
  const repeats = new Set<number>();
  let size = 0;
  for (const name of cover) {
    const known = ids.size;
    const id = ids.intern(name);
    if (id < known) repeats.add(id);
    size++;
  }
  const chosen = new Float64Array(setCount);
  const isKnown = new Uint8Array(ids.size);
  for (let set = 0; set < setCount; set++) {
    const id = ids.find(nameOf(setNames, set));
    if (id < 0) continue;
    isKnown[id] = 1;
    chosen[set] = 1;
  }
  const unknown = new Offenders('the cover names sets that the instance does not have');
  const repeated = new Offenders('the cover names sets more than once');
  const lacking = new Offenders('the cover lacks required sets');
  const barred = new Offenders('the cover holds forbidden sets');
  const names = ids.names();
  for (let id = 0; id < isKnown.length; id++) if (!isKnown[id]) unknown.add(names, id);
  for (const id of repeats) repeated.add(names, id);
  for (const set of required ?? []) if (!chosen[set]) lacking.add(setNames, set);
  for (const set of forbidden ?? []) if (chosen[set]) barred.add(setNames, set);
  return { chosen, size, problems: [unknown, repeated, lacking, barred].flatMap((offenders) => offenders.problems()) };
}

/** `holders` is [n]: how many chosen sets hold each element. */
export function checkDemands({ elementNames, demand }: Stated, holders: Float64Array): string[] {
  const fault = demand ? 'elements lie in fewer chosen sets than they demand' : 'elements are left uncovered';
  const short = new Offenders(fault);
  for (let element = 0; element < holders.length; element++) {
    if (holders[element] < (demand?.[element] ?? 1)) short.add(elementNames, element);
  }
  return short.problems();
}
