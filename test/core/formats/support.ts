import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { SncCoverError } from '../../../core/base/errors.ts';
import { noteTexts } from '../../../core/base/notes.ts';
import { spellOut } from '../../../core/families/shapes.ts';
import { readInstance } from '../../../core/formats/read.ts';
import { writeInstance } from '../../../core/formats/write/convert.ts';
import { nameOf } from '../../../core/model/names.ts';
import { elementsOf } from '../../support/systems.ts';

/** With its notes as the command line words them. */
export async function readWorded(source, options = {}) {
  const instance = await readInstance(source, options);
  return { ...instance, notes: noteTexts(instance.notes) };
}

export const read = (content, options = {}) => readWorded(Buffer.from(content), options);

/** Each set as its id, its weight and its elements' ids. */
export function setsIn(instance) {
  const system = spellOut(instance);
  return Array.from(instance.weight, (weight, set) => ({
    id: nameOf(instance.setNames, set),
    weight,
    elements: elementsOf(system, set).map((element) => nameOf(instance.elementNames, element)),
  }));
}

/** The instance in one line, as the formats page writes it. */
export const spell = (instance) =>
  setsIn(instance)
    .map(({ id, weight, elements }) => `${id} (${weight}): ${elements.join(' ')}`.trim())
    .join('; ');

export const spelled = async (content, options = {}) => spell(await read(content, options));

/** The error that reading ends in, which must be one of ours. */
export async function faultOf(content, options = {}) {
  const error = await read(content, options).then(spell, (thrown) => thrown);
  expect(error).toBeInstanceOf(SncCoverError);
  return error;
}

export const written = async (instance, format, options = {}) =>
  Buffer.concat([...(await writeInstance(instance, format, options))].map((chunk) => Buffer.from(chunk)));

export async function* inPieces(content, size) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export const formatsPage = readFileSync(new URL('../../../docs/formats.md', import.meta.url), 'utf8');

/** The examples of the formats page, with what it says that they read as. */
export const examples = [...formatsPage.matchAll(/^```(\S+)\n([^`]*)```\n\nReads as `(.*)`\.$/gm)].map(
  ([, format, text, meaning]) => ({ format, text, meaning }),
);
