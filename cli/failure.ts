import { getSystemErrorMap } from 'node:util';
import { CommanderError } from 'commander';
import { NoCoverError, SncCoverError } from '../core/base/errors.ts';
import { printable } from '../report/words.ts';
import { colours, say } from './terminal.ts';

export const EXIT = { done: 0, wrongResult: 1, badInput: 2, noCover: 3, fault: 4, notFound: 5 } as const;

/** What the system says of a path that the user can mend. */
const BAD_PATH_CODES = new Set([
  'ENOENT',
  'ENOTDIR',
  'EISDIR',
  'EEXIST',
  'EACCES',
  'EPERM',
  'EROFS',
  'ELOOP',
  'ENAMETOOLONG',
]);

function explain(error: unknown): { status: number; message: string } {
  if (error instanceof SncCoverError) {
    if (error.code === 'NOT_FOUND') return { status: EXIT.notFound, message: error.message };
    if (error.code !== 'NO_COVER') return { status: EXIT.badInput, message: error.message };
    const advice = error instanceof NoCoverError && error.count > 0 ? '. --skip-uncoverable covers the rest' : '';
    return { status: EXIT.noCover, message: error.message + advice };
  }
  const { code = '', errno, path, message = String(error) } = Object(error) as NodeJS.ErrnoException;
  const reason = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return {
    status: BAD_PATH_CODES.has(code) ? EXIT.badInput : EXIT.fault,
    message: reason && path !== undefined ? `${path}: ${reason}` : message,
  };
}

/** Tells the user what went wrong, and returns the exit status. */
export function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help or the version that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const { status, message } = explain(error);
  say(`${colours.red('error:')} ${printable(message)}`);
  if (process.env.SNC_COVER_DEBUG && error instanceof Error) say(String(error.stack));
  return status;
}
