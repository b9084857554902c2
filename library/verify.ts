import { InputError } from '../core/base/errors.ts';
import { checkCover, checkSummary } from '../core/result/read-files.ts';
import { verifyResult } from '../core/verify/verify.ts';
import type { Input } from './input.ts';
import { contentOf } from './instance.ts';
import { withQuestion } from './question.ts';
import { inLibraryWords } from './spelling.ts';
import type { Question } from './types.ts';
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

/**
 * Recomputes a result's coverage, weight and bound from the input, with none of the solver's code. If `solve` was
 * given a demand, a share or a budget among its options, give the same here.
 */
export async function verify(input: Input, result: StoredResult, question?: Question): Promise<Verdict> {
  const instance = await inLibraryWords(() => withQuestion(contentOf(input), question ?? {}));
  const summary = checkSummary(result, PLACE);
  const cover = checkCover(result.cover, `${PLACE}'s cover`);
  const certificate = certificateOf(result.certificate);
  const proof = proofOf(result.proof);
  return { ...verifyResult(instance, { summary, cover, certificate, proof }), adoptedOptions: {} };
}
