// The words in which a report speaks of sets, elements and weights: the user's own, where the input has them.
import pluralize from 'pluralize';
import type { Instance, Problem } from '../core/model/instance.ts';
import { escapeHtml } from './html.ts';
import { formatCount } from './words.ts';

/** Safe as HTML. */
export interface Noun {
  readonly one: string;
  readonly many: string;
}

export interface Vocabulary {
  readonly set: Noun;
  readonly element: Noun;
  /** Such as "rent". Safe as HTML. */
  readonly weight: string;
  readonly value: string;
}

export type WordSource = Partial<Pick<Instance, 'problem' | 'nouns'>>;

const BY_PROBLEM: Readonly<Record<Problem, readonly [set: string, element: string]>> = {
  'set-cover': ['set', 'element'],
  'hitting-set': ['vertex', 'hyperedge'],
  'dominating-set': ['vertex', 'vertex'],
  'vertex-cover': ['vertex', 'edge'],
  'interval-cover': ['interval', 'point'],
  'interval-hitting': ['point', 'interval'],
  'tree-cover': ['path', 'edge'],
  'priority-interval-cover': ['interval', 'point'],
  'bag-interval-cover': ['interval', 'bag'],
};

const nounOf = (word: string): Noun => ({
  one: escapeHtml(pluralize.singular(word)),
  many: escapeHtml(pluralize.plural(word)),
});

export function vocabularyOf({ problem = 'set-cover', nouns = {} }: WordSource): Vocabulary {
  const [set, element] = BY_PROBLEM[problem];
  return {
    set: nounOf(nouns.set ?? set),
    element: nounOf(nouns.element ?? element),
    weight: escapeHtml(nouns.weight ?? 'weight'),
    value: escapeHtml(nouns.value ?? 'value'),
  };
}

/** "1 site", "1,200 sites" */
export const countOf = (count: number, { one, many }: Noun): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
