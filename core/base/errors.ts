/** What went wrong, as a name that stays the same in every release. */
export type ErrorCode = 'BAD_INPUT' | 'BAD_OPTION' | 'TOO_LARGE' | 'NO_COVER';

/** A failure that the user can mend. Any other error is a fault of ours or of the machine. */
export class SncCoverError extends Error {
  override readonly name: string = 'SncCoverError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Where in the input a fault lies. Lines count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** The input is malformed. */
export class InputError extends SncCoverError {
  override readonly name: string = 'InputError';
  /** The message without its place. */
  readonly reason: string;
  readonly file?: string;
  readonly line?: number;

  constructor(reason: string, { file, line }: Place = {}) {
    const place = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
    super('BAD_INPUT', place ? `${place}: ${reason}` : reason);
    this.reason = reason;
    this.file = file;
    this.line = line;
  }
}

/** The most elements that a {@link NoCoverError} lists. */
export const MAX_NAMED_ELEMENTS = 100;

/** Some elements lie in no set that may be chosen. */
export class NoCoverError extends SncCoverError {
  override readonly name: string = 'NoCoverError';
  /** The names of the first hundred such elements. */
  readonly elements: readonly string[];
  /** How many there are in all. */
  readonly count: number;

  constructor(elements: readonly string[], count: number) {
    const more = count > elements.length ? ` and ${count - elements.length} more` : '';
    super('NO_COVER', `no cover exists: no set that may be chosen holds ${elements.join(', ')}${more}`);
    this.elements = elements;
    this.count = count;
  }
}

/** An error of ours as plain data: cloning one for another thread would drop its class and its fields. */
export type ErrorFields = Pick<SncCoverError, 'code' | 'message'> & Partial<Omit<InputError & NoCoverError, 'code'>>;

export function errorFrom({ code, message, reason, file, line, elements, count }: ErrorFields): SncCoverError {
  if (elements === undefined || count === undefined) {
    return reason === undefined ? new SncCoverError(code, message) : new InputError(reason, { file, line });
  }
  return Object.assign(new NoCoverError(elements, count), { message });
}
