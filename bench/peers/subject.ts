import { closeSync, openSync, writeSync } from 'node:fs';
import { basename, join } from 'node:path';
import { spellOut } from '../../core/families/shapes.ts';
import { readInstance } from '../../core/formats/read.ts';
import type { Instance } from '../../core/model/instance.ts';

/** One file of the comparison. */
export interface Subject {
  readonly name: string;
  readonly file: string;
  readonly instance: Instance;
  /** The instance as four lines of numbers, which NumPy parses in C: no peer reads all of our formats. */
  readonly arrays: string;
}

const NUMBERS_PER_WRITE = 100_000;

function writeArrays(path: string, instance: Instance): void {
  const { elementCount, weight, setStart, setElements } = spellOut(instance);
  const file = openSync(path, 'w');
  for (const values of [[elementCount], weight, setStart, setElements]) {
    for (let from = 0; from < values.length; from += NUMBERS_PER_WRITE) {
      writeSync(file, `${from > 0 ? ' ' : ''}${values.slice(from, from + NUMBERS_PER_WRITE).join(' ')}`);
    }
    writeSync(file, '\n');
  }
  closeSync(file);
}

export async function prepare(files: readonly string[], scratch: string): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const file of files) {
    const instance = await readInstance(file);
    const arrays = join(scratch, `${subjects.length}.txt`);
    writeArrays(arrays, instance);
    subjects.push({ name: basename(file).replace(/(\.[a-z]+)+$/, ''), file, instance, arrays });
  }
  return subjects;
}
