// NetworkX names the vertices of a grid by tuples, such as (0, 1), whose spaces would split them.
import type { Chunks } from '../input/chunks.ts';
import { wholeLinesLength } from '../input/whole-lines.ts';
import type { Sample } from './sample.ts';

const TUPLE = /\([^()\r\n]*\)/g;

export const startsWithTuples = ({ texts }: Sample): boolean =>
  texts.length > 0 && texts.every((text) => /^\(-?\d+(, -?\d+)+\)( |$)/.test(text));

const closeUp = (bytes: Buffer): Buffer =>
  Buffer.from(
    bytes.toString('latin1').replace(TUPLE, (tuple) => tuple.replaceAll(' ', '')),
    'latin1',
  );

/** The same text with no spaces inside parentheses. */
export async function* closeUpTuples(text: Chunks): Chunks {
  const open: Buffer[] = [];
  for await (const chunk of text) {
    const length = wholeLinesLength(chunk);
    if (length > 0) yield closeUp(Buffer.concat([...open.splice(0), chunk.subarray(0, length)]));
    open.push(Buffer.from(chunk.subarray(length)));
  }
  yield closeUp(Buffer.concat(open));
}
