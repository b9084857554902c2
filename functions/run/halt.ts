// A Lambda throws only what is worth a retry. What no retry can mend travels through the state machine as a value.
import * as z from 'zod/mini';
import { InputError, SncCoverError } from '../../core/base/errors.ts';

export const SUPERSEDED = 'SUPERSEDED';

/** A newer upload has replaced the run's input. */
export class Superseded extends Error {
  override readonly name = 'Superseded';
}

/** Ids may be of any length, and a message must fit in the execution's state. */
const MAX_MESSAGE_LENGTH = 8000;

export const haltSchema = z.object({
  code: z.string(),
  message: z.string(),
  /** Counted from the first line of a shard's range. */
  line: z.optional(z.number()),
  /** Whether the message names its file. */
  isPlaced: z.optional(z.boolean()),
});
export type Halt = z.output<typeof haltSchema>;

/** Throws the error again if it is a fault. An input error that names no file has yet to be placed. */
export function haltOf(error: unknown): Halt {
  if (error instanceof Superseded) return { code: SUPERSEDED, message: error.message };
  if (!(error instanceof SncCoverError)) throw error;
  const { code, message } = error;
  if (error instanceof InputError && !error.file) return { code, message: error.reason, line: error.line };
  return { code, message: message.slice(0, MAX_MESSAGE_LENGTH), isPlaced: error.file !== undefined };
}
