import { InputError } from '../core/base/errors.ts';
import { instanceFromObject } from '../core/formats/json/read.ts';
import type { Instance as Content } from '../core/model/instance.ts';
import { type Names, nameOf } from '../core/model/names.ts';
import type { Instance, SolveOptions } from './types.ts';

/** What lies behind each handle. Callers never see it, so its layout is free to change. */
const contents = new WeakMap<object, Content>();

/** The options for `solve` that a handle's job gave. */
const jobs = new WeakMap<object, SolveOptions>();

function idAt(names: Names, count: number, index: number): string {
  if (Number.isInteger(index) && index >= 0 && index < count) return nameOf(names, index);
  throw new RangeError(`found position ${index}, expected a whole number from 0 to ${count - 1}`);
}

export function handleOf(content: Content, ofJob: SolveOptions = {}): Instance {
  const { format, problem, elementCount, setCount, pairCount } = content;
  const handle: Instance = Object.freeze({
    format,
    problem,
    elements: elementCount,
    sets: setCount,
    pairs: pairCount,
    elementId: (index: number) => idAt(content.elementNames, elementCount, index),
  });
  contents.set(handle, content);
  jobs.set(handle, ofJob);
  return handle;
}

export function contentOf(input: unknown): Content {
  if (typeof input === 'string' || input instanceof Uint8Array || input instanceof Promise) {
    throw new InputError('expected a plain object or an instance: for a file, pass `await readInstance(file)`');
  }
  return contents.get(input as object) ?? instanceFromObject(input);
}

export const jobOptionsOf = (input: unknown): SolveOptions => jobs.get(input as object) ?? {};
