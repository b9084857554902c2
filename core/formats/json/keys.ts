import { InputError } from '../../base/errors.ts';
import { type Phrase, phrase } from '../../base/phrase.ts';
import { describe } from './values.ts';

/** Other words for our keys. A file that uses one means the key, and would be misread without it. */
const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  id: ['name', 'label', 'key'],
  weight: ['w', 'cost', 'costs', 'price', 'prices', 'duration', 'durations'],
  elements: ['items', 'members', 'covers'],
  start: ['from', 'left', 'begin'],
  end: ['to', 'right', 'stop'],
  at: ['x', 'position'],
  sets: ['subsets'],
  universe: ['elements'],
  required: ['mandatory', 'include', 'forced'],
  forbidden: ['exclude', 'excluded', 'banned'],
};

/** Whether one slip (a letter added, dropped, changed, or swapped with the next) turns one word into the other. */
function isSlipOf(word: string, key: string): boolean {
  let same = 0;
  while (same < key.length && word[same] === key[same]) same++;
  const typed = word.slice(same);
  const meant = key.slice(same);
  const swapped = meant.charAt(1) + meant.charAt(0) + meant.slice(2);
  return typed.slice(1) === meant || typed === meant.slice(1) || typed.slice(1) === meant.slice(1) || typed === swapped;
}

/** The key, of those given, that an unknown one probably stands for. */
export function meantKey(unknown: string, keys: readonly string[]): string | undefined {
  const word = unknown.trim().toLowerCase();
  return keys.find((key) => key === word || SYNONYMS[key]?.includes(word) || (key.length > 3 && isSlipOf(word, key)));
}

export const quoteKeys = (keys: readonly string[]): string => keys.map(describe).join(', ');

export function wrongKey(unknown: string, expected: Phrase, line?: number): InputError {
  return new InputError(phrase`found the key ${describe(unknown)}, expected ${expected}`, { line });
}
