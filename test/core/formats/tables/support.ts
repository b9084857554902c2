import { expect } from 'vitest';
import { nameOf } from '../../../../core/model/names.ts';
import { read, spell } from '../support.ts';

/** A table from its rows, which ` / ` separates. */
export const table = (rows) => `${rows.replaceAll(' / ', '\n')}\n`;

/** The instance in one line: its sets, then any element that none holds, constraints, demands and values. */
export function meaningOf(instance) {
  const { setNames, elementNames, system } = instance;
  const sets = (indexes) => Array.from(indexes, (set) => nameOf(setNames, set)).join(' ');
  const lone = Array.from({ length: instance.elementCount }, (_, element) => element)
    .filter((element) => system.elementStart[element] === system.elementStart[element + 1])
    .map((element) => nameOf(elementNames, element));
  const more = [
    lone.length > 0 && `in no set: ${lone.join(' ')}`,
    instance.required && `required: ${sets(instance.required)}`,
    instance.forbidden && `forbidden: ${sets(instance.forbidden)}`,
    instance.demand && `demands: ${instance.demand.join(' ')}`,
    instance.value && `values: ${instance.value.join(' ')}`,
  ];
  return [spell(instance), ...more.filter(Boolean)].join(' | ');
}

/** With no `note`, there must be none. */
export async function expectReading(content, options, meaning, note) {
  const instance = await read(content, options);
  expect(meaningOf(instance)).toBe(meaning);
  if (note) expect(instance.notes.join('\n')).toMatch(note);
  else expect(instance.notes).toEqual([]);
}
