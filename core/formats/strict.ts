// The option `strict`, for runs that nobody watches: what would be a note on a guess is an error.
import { InputError } from '../base/errors.ts';
import type { Note } from '../base/notes.ts';
import { joined, option, phrase } from '../base/phrase.ts';
import type { ReadOptions } from './options.ts';

const MAX_SHOWN = 5;

const BY_SCHEMA = phrase` A schema confirms the guesses at a table's header, layout and columns: print it with snc-cover inspect --schema, and give it to ${option('schema')}.`;

/** `isInferred` says that a table's schema was inferred, so that giving it would settle some of the notes. */
export function refuseGuesses(notes: readonly Note[], { strict, name }: ReadOptions, isInferred = false): void {
  const guesses = notes.filter(({ isGuess }) => isGuess);
  if (!strict || guesses.length === 0) return;
  const [first] = guesses;
  const texts = guesses
    .slice(0, MAX_SHOWN)
    .map(({ file, text }) => (file === first.file ? text : phrase`In ${file ?? name ?? 'the input'}: ${text}`));
  const more = guesses.length > MAX_SHOWN ? ` And ${guesses.length - MAX_SHOWN} more.` : '';
  const reason = phrase`${option('strict')} lets no guess pass. ${joined(texts, ' ')}${more}${isInferred ? BY_SCHEMA : ''}`;
  throw new InputError(reason, { file: first.file ?? name, line: first.line });
}
