import type { Instance, Problem } from '../../model/instance.ts';
import { inFile } from '../faults.ts';
import { Document, namedSet } from './document.ts';
import { streamInto } from './stream.ts';
import { isList, isScalar, mismatch, readId } from './values.ts';

export interface JsonOptions {
  /** The file's name, for errors. */
  readonly name?: string;
  /** Stands in for a missing `problem` key. */
  readonly problem?: Problem;
}

/** Reads a set system, a plain object of lists or a family from UTF-8. */
export function readJson(chunks: AsyncIterable<Uint8Array>, options: JsonOptions = {}): Promise<Instance> {
  return inFile(options.name, async () => {
    const document = new Document();
    await streamInto(document, chunks);
    return document.finish(options.problem);
  });
}

function entriesOf(value: unknown): Iterable<readonly [unknown, unknown]> {
  if (isList(value)) return [['sets', value]];
  if (isScalar(value) || value instanceof Promise) throw mismatch(value, 'an object of sets, or a family');
  return value instanceof Map ? value : Object.entries(value as object);
}

/** The same forms from memory. A Map may stand for an object of sets, and any iterable for a list. */
export function instanceFromObject(value: unknown, problem?: Problem): Instance {
  const document = new Document();
  for (const [id, entry] of entriesOf(value)) {
    const key = readId(id);
    if (isList(entry)) {
      document.list(key);
      for (const item of entry) document.item(item);
    } else if (key === 'sets' && !isScalar(entry)) {
      document.list(key);
      for (const [name, set] of entriesOf(entry)) document.item(namedSet(name, set));
    } else if (entry !== undefined) {
      document.value(key, entry);
    }
  }
  return document.finish(problem);
}
