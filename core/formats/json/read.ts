import type { Instance, Problem } from '../../model/instance.ts';
import { inFile } from '../faults.ts';
import { Document } from './document.ts';
import type { Asked } from './lists.ts';
import { streamInto } from './stream.ts';
import { isList, isScalar, mismatch, namedSet, readId } from './values.ts';

export interface JsonOptions extends Asked {
  /** The file's name, for errors. */
  readonly name?: string;
}

/** Reads a set system, a plain object of lists or a family from UTF-8. */
export function readJson(chunks: AsyncIterable<Uint8Array>, options: JsonOptions = {}): Promise<Instance> {
  return inFile(options.name, async () => {
    const document = new Document(options);
    await streamInto(document, chunks);
    return document.finish();
  });
}

function entriesOf(value: unknown): Iterable<readonly [unknown, unknown]> {
  if (isScalar(value) || value instanceof Promise) throw mismatch(value, 'an object of sets, or a family');
  return value instanceof Map ? value : Object.entries(value as object);
}

/** The same forms from memory. A Map may stand for an object of sets, and any iterable for a list. */
export function instanceFromObject(value: unknown, problem?: Problem): Instance {
  const document = new Document({ problem });
  const addList = (key: string | undefined, items: Iterable<unknown>): void => {
    document.list(key);
    for (const item of items) document.item(item);
  };
  if (isList(value)) addList(undefined, value);
  for (const [id, entry] of isList(value) ? [] : entriesOf(value)) {
    const key = readId(id);
    if (isList(entry)) addList(key, entry);
    else if (key === 'sets' && !isScalar(entry))
      addList(
        key,
        Array.from(entriesOf(entry), ([name, set]) => namedSet(name, set)),
      );
    else if (entry !== undefined) document.value(key, entry);
  }
  return document.finish();
}
