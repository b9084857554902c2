// The files of weights that are no tables: JUnit's XML, and a JSON object from id to weight.
import { type Note, remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { counted, mismatch, quote, quoteSome } from '../faults.ts';
import { copies, type Lookahead } from '../input/chunks.ts';
import { streamInto } from '../json/stream.ts';
import { onLine, readWeight } from '../json/values.ts';

const HEAD_BYTES = 2 ** 10;

export interface NamedWeights {
  /** Each once. */
  readonly ids: string[];
  readonly weights: number[];
  readonly notes?: Note[];
  /** What the weights are called. */
  readonly noun?: string;
}

async function readTimes(text: Lookahead, instance: Instance): Promise<NamedWeights> {
  const { seconds, unmatched } = await (await import('./junit.ts')).readJunit(text, instance);
  const note = phrase`No set matches ${counted(unmatched.length, 'test')} in ${option('weights')}, as happens when a test is skipped or runs no measured line: ${quoteSome(unmatched)}.`;
  return {
    ids: Array.from(seconds.keys(), (set) => nameOf(instance.setNames, set)),
    weights: [...seconds.values()],
    noun: 'time',
    notes: unmatched.length > 0 ? [remark('unmatched-tests', note)] : [],
  };
}

async function readObject(text: Lookahead): Promise<NamedWeights> {
  const weights = new Map<string, number>();
  const refuseList = (_: unknown, line?: number): never => {
    throw mismatch('a list', 'an object from each id to its weight, such as {"A": 2.5}', line);
  };
  const value = (id: string, weight: unknown, line?: number): void => {
    if (weights.has(id)) throw mismatch(`the key ${quote(id)} twice`, 'it once', line);
    try {
      weights.set(id, readWeight(weight, id));
    } catch (error) {
      throw onLine(line, error);
    }
  };
  await streamInto({ value, list: refuseList, item: refuseList }, copies(text));
  return { ids: [...weights.keys()], weights: [...weights.values()] };
}

/** Undefined, with nothing read, if the text is neither XML nor JSON. */
export async function readOtherWeights(text: Lookahead, instance: Instance): Promise<NamedWeights | undefined> {
  const head = (await text.peek(HEAD_BYTES)).toString('latin1');
  if (/^\s*<(\?xml|!|testsuite)/.test(head)) return readTimes(text, instance);
  return /^\s*(\{\s*["}]|\[\s*[[{"\d])/.test(head) ? readObject(text) : undefined;
}
