import { type Phrase, spell } from './phrase.ts';

/** What went wrong, as a name that stays the same in every release. */
export type ErrorCode = 'BAD_INPUT' | 'BAD_OPTION' | 'TOO_LARGE' | 'NO_COVER' | 'NOT_FOUND';

/** Where in the input a fault lies. Lines count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** A failure that the user can mend. Any other error is a fault of ours or of the machine. */
export class SncCoverError extends Error {
  override readonly name: string = 'SncCoverError';
  readonly code: ErrorCode;
  /** The message without its place, and with the options that it names as data. */
  readonly phrase: Phrase;
  readonly file?: string;
  readonly line?: number;

  constructor(code: ErrorCode, phrase: Phrase, { file, line }: Place = {}) {
    const place = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
    super(place ? `${place}: ${spell(phrase)}` : spell(phrase));
    this.code = code;
    this.phrase = phrase;
    this.file = file;
    this.line = line;
  }
}

/** An option is faulty, or does not suit the input or the other options. */
export const badOption = (reason: Phrase): SncCoverError => new SncCoverError('BAD_OPTION', reason);

/** The input is malformed. */
export class InputError extends SncCoverError {
  override readonly name: string = 'InputError';
  /** The message without its place. */
  readonly reason: string;

  constructor(reason: Phrase, place?: Place) {
    super('BAD_INPUT', reason, place);
    this.reason = spell(reason);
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

  constructor(elements: readonly string[], count: number, reason?: Phrase) {
    const more = count > elements.length ? ` and ${count - elements.length} more` : '';
    super('NO_COVER', reason ?? `no cover exists: no set that may be chosen holds ${elements.join(', ')}${more}`);
    this.elements = elements;
    this.count = count;
  }
}

/** An error of ours as plain data: cloning one for another thread would drop its class and its fields. */
export type ErrorFields = Pick<SncCoverError, 'code' | 'phrase'> & Partial<Omit<InputError & NoCoverError, 'code'>>;

/** Makes the error again from its fields, which may have been given another place or another text. */
export function errorFrom({ code, phrase, reason, file, line, elements, count }: ErrorFields): SncCoverError {
  if (elements !== undefined && count !== undefined) return new NoCoverError(elements, count, phrase);
  return reason === undefined
    ? new SncCoverError(code, phrase, { file, line })
    : new InputError(phrase, { file, line });
}

/** For a `catch`, where the user's mistake only means that this way is closed. Any other error is thrown again. */
export function unlessOurs(error: unknown): undefined {
  if (!(error instanceof SncCoverError)) throw error;
  return undefined;
}
