import { spellOut } from '../../../../core/families/shapes.ts';
import { readJson } from '../../../../core/formats/json/read.ts';
import { nameOf } from '../../../../core/model/names.ts';
import { elementsOf } from '../../../support/systems.ts';
import { range } from '../../families/cases.ts';

async function* chunksOf(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export const read = (text, { chunk = 1 << 16, ...options } = {}) =>
  readJson(chunksOf(Buffer.from(text), chunk), options);

/** An instance in the user's names, with each set as "id=weight:members". */
export function outline(instance) {
  const system = spellOut(instance);
  const elements = range(instance.elementCount, (element) => nameOf(instance.elementNames, element));
  const sets = range(instance.setCount, (set) => {
    const members = elementsOf(system, set).map((element) => elements[element]);
    return `${nameOf(instance.setNames, set)}=${instance.weight[set]}:${members}`;
  });
  return { elements, sets };
}
