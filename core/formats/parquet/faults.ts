import { InputError, SncCoverError } from '../../base/errors.ts';

export const damaged = (cause: string): InputError => new InputError(`the Parquet data is damaged: ${cause}`);

/** Runs a decoder on bytes that are in memory. Whatever it trips over, the cause is in those bytes. */
export function decoding<Result>(what: string, decode: () => Result): Result {
  try {
    return decode();
  } catch (error) {
    throw error instanceof SncCoverError ? error : damaged(`${what} cannot be decoded (${(error as Error).message})`);
  }
}
