// Weights or values with no ids, one for each set or element in turn: a cost vector as NumPy or JSON writes it.
import { guess } from '../../base/notes.ts';
import { type Names, nameOf } from '../../model/names.ts';
import { counted, mismatch, quote } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { forEachLine } from '../input/whole-lines.ts';
import type { NamedWeights } from '../suites/durations.ts';
import { EXPECTED_WEIGHT, weightFromText } from '../weight-list.ts';

const HEAD_BYTES = 2 ** 10;
/** A list of numbers in brackets, or one number on each line. */
const VECTOR = /^\s*\[[-+\d.e,\s]+\]?\s*$|^\s*[\d.][-+\d.e]*([ \t]*[\r\n]\s*[-+\d.e]+)*\s*$/i;

/** Undefined, with nothing read, if the text is no such list. */
export async function readVector(
  text: Lookahead,
  { names, count }: { readonly names: Names; readonly count: number },
): Promise<NamedWeights | undefined> {
  if (!VECTOR.test((await text.peek(HEAD_BYTES)).toString('latin1', 0, HEAD_BYTES))) return undefined;
  const weights: number[] = [];
  let isList = false;
  await forEachLine(text, (content, line) => {
    isList ||= weights.length === 0 && content.includes('[');
    for (const word of (isList ? content.split(/[[\],\s]+/) : [content.trim()]).filter(Boolean)) {
      const weight = weightFromText(word);
      if (Number.isNaN(weight)) throw mismatch(quote(word), EXPECTED_WEIGHT, line);
      weights.push(weight);
    }
  });
  if (weights.length !== count) {
    throw mismatch(`${counted(weights.length, 'number')} with no ids`, `${count}, or an id before each`);
  }
  const ids = weights.map((_, index) => nameOf(names, index));
  const note = `Numbers with no ids are taken in the input's order: the first, ${weights[0]}, is for ${quote(ids[0])}.`;
  return { ids, weights, notes: [guess('vector', note)] };
}
