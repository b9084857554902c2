// What a run tells the user without stopping. Notes are plain data until a boundary words them.
import type { Place } from './errors.ts';
import { type Examples, type Phrase, type PhrasePart, partsOf, phrase, type Spelling, spell } from './phrase.ts';

const MAX_EXAMPLES = 3;

/** Its `file` is set where that is not the main input, and its `line` is the first that it concerns. */
export interface Note extends Place {
  /** What it is about. The notes of one file that have one code say the same, and are merged. */
  readonly code: string;
  /** Whole sentences, which name the option that changes what was done. */
  readonly text: Phrase;
  /** Whether something was guessed, left out or filled in that no option asked for. `strict` refuses those. */
  readonly isGuess: boolean;
}

export const guess = (code: string, text: Phrase, line?: number): Note => ({ code, text, isGuess: true, line });

/** A note on something that was asked for, or that the format leaves no doubt about. */
export const remark = (code: string, text: Phrase): Note => ({ code, text, isGuess: false });

/** One thing in a note's text, to which merging adds the others of its kind. */
export const example = (thing: string): Phrase => [{ examples: [thing], count: 1 }];

const isExamples = (part: PhrasePart): part is Examples => typeof part === 'object' && 'examples' in part;

function withExamplesOf(later: Note, note: Note): Note {
  const more = partsOf(later.text).find(isExamples);
  if (!more) return note;
  const extend = ({ examples, count }: Examples): Examples => ({
    examples: [...examples, ...more.examples].slice(0, MAX_EXAMPLES),
    count: count + more.count,
  });
  return { ...note, text: partsOf(note.text).map((part) => (isExamples(part) ? extend(part) : part)) };
}

/** Collects notes in order of first appearance, and merges those that say the same. */
export class NoteList {
  private readonly byKey = new Map<string, Note>();

  add(...notes: readonly Note[]): this {
    for (const note of notes) {
      const key = `${note.code}\0${note.file ?? ''}`;
      const earlier = this.byKey.get(key);
      this.byKey.set(key, earlier ? withExamplesOf(note, earlier) : note);
    }
    return this;
  }

  all(): Note[] {
    return [...this.byKey.values()];
  }
}

export const noteText = ({ file, text }: Note, spelling?: Spelling): string =>
  spell(file === undefined ? text : phrase`In ${file}: ${text}`, spelling);

export const noteTexts = (notes: readonly Note[] = [], spelling?: Spelling): string[] =>
  notes.map((note) => noteText(note, spelling));
