import { InputError } from '../core/base/errors.ts';
import { checkResult } from '../core/check.ts';
import { modelOf } from '../core/model/goal.ts';
import type { Instance } from '../core/model/instance.ts';
import { checkCover, checkSummary } from '../core/result/read-files.ts';
import type { Input } from './input.ts';
import { contentOf } from './instance.ts';
import { questionIn, withQuestion } from './question.ts';
import { inLibraryWords } from './spelling.ts';
import type { Question, Rules } from './types.ts';
import type { StoredResult, Verdict } from './verify-types.ts';

const PLACE = 'the result';

/** JSON has no typed arrays, so a result that was stored may hold a plain one. */
function certificateOf(value: unknown): Float64Array {
  if (ArrayBuffer.isView(value) && String(Reflect.get(value, Symbol.toStringTag)) === 'Float64Array')
    return value as Float64Array;
  if (Array.isArray(value) && value.every((y) => typeof y === 'number')) return Float64Array.from(value);
  throw new InputError('expected a Float64Array or an array of numbers', { file: `${PLACE}'s certificate` });
}

/** JSON turns bytes into an object: a Buffer's has them as `data`, and a Uint8Array's has a key for each. */
function proofOf(value: unknown): Uint8Array | undefined {
  if (value === undefined || value === null) return undefined;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const bytes: unknown[] = Object.values(Reflect.get(Object(value), 'data') ?? value);
  if (typeof value === 'object' && bytes.every((byte) => typeof byte === 'number')) return Uint8Array.from(bytes);
  throw new InputError('expected a Uint8Array or an array of bytes', { file: `${PLACE}'s proof` });
}

/** The question that a result answers, as far as it tells and the input does not. */
function questionOf(result: StoredResult, stated: Instance): object {
  if (result.question !== undefined) return questionIn(Object(result.question)) ?? {};
  if (modelOf(stated) !== 'plain' || stated.budget !== undefined) return {};
  const { values: _file, ...recorded } = Object(Reflect.get(result, 'readOptions'));
  const { demand, capDemands } = recorded;
  // The rules that the input has are the caller's, and no record replaces them.
  const options = stated.rules ? { demand, capDemands } : recorded;
  return questionIn({ ...options, cover: result.share, budget: result.budget }) ?? {};
}

/**
 * Recomputes a result's coverage, weight and bound from the input, with none of the solver's code. A demand, a share, a
 * budget or a rule is taken from the result, and named in `adoptedOptions`. Give the `question` to hold the result to
 * your own.
 */
export async function verify(
  input: Input,
  result: StoredResult,
  question?: Partial<Question> & Rules,
): Promise<Verdict> {
  const stated = await inLibraryWords(() => contentOf(input));
  const summary = checkSummary(result, PLACE);
  const adoptedOptions = question ? {} : { ...questionOf(result, stated) };
  const instance = await inLibraryWords(() => withQuestion(stated, question ?? adoptedOptions));
  const cover = checkCover(result.cover, `${PLACE}'s cover`);
  const certificate = certificateOf(result.certificate);
  const proof = proofOf(result.proof);
  return { ...(await checkResult(instance, { summary, cover, certificate, proof })), adoptedOptions };
}
