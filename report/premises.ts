// What an answer takes for granted, so that a reader can tell whether it answers their question.
import type { Premises } from './data.ts';
import { escapeHtml, idList, idMark, section } from './html.ts';
import { countOf, type Vocabulary } from './vocabulary.ts';

const MAX_LISTED_COLUMNS = 40;
const MAX_NOTES = 40;
const MAX_NOTE_LENGTH = 1000;

/** The reading options that change the problem, and that nothing else in a report shows. */
function optionSentences(options: Readonly<Record<string, unknown>>, { set, element }: Vocabulary): unknown[] {
  const { universe, within, weights, values, places, sheet } = options;
  const file = (path: unknown, what: string): unknown => typeof path === 'string' && `${what} from ${idMark(path)}.`;
  return [
    within !== undefined && `Each ${set.one} reaches the ${element.many} within ${idMark(String(within))} of it.`,
    Array.isArray(universe) &&
      `Only these ${element.many} need covering: ${idList({ count: universe.length, ids: universe.slice(0, 20).map(String) })}.`,
    file(weights, 'The weights come'),
    file(values, 'The values come'),
    file(places, `The ${element.many} come`),
    sheet !== undefined && `The data come from the sheet ${idMark(String(sheet))}.`,
  ];
}

export function premisesSection(
  { required, forbidden, skipped, columns = [] }: Premises,
  { notes = [], readOptions = {} }: { readonly notes?: readonly string[]; readonly readOptions?: object },
  words: Vocabulary,
): string {
  const roles = columns
    .slice(0, MAX_LISTED_COLUMNS)
    .map(({ header, role }) => `${idMark(header)}: ${escapeHtml(role)}`);
  const sentences = [
    required && `Required, whatever they cost: ${idList(required)}.`,
    forbidden && `Forbidden, and not considered: ${idList(forbidden)}.`,
    skipped?.count &&
      `Left out, since no ${words.set.one} covers them: ${countOf(skipped.count, words.element)} ` +
        `(${idList({ count: skipped.count, ids: skipped.elements }, 20)}).`,
    ...optionSentences({ ...readOptions }, words),
    ...notes.slice(0, MAX_NOTES).map((text) => escapeHtml(text.slice(0, MAX_NOTE_LENGTH))),
    notes.length > MAX_NOTES && 'There are more notes in <code>result.json</code>.',
    roles.length > 0 && `The columns were read as follows. ${roles.join('; ')}.`,
  ].filter(Boolean);
  if (sentences.length === 0) return '';
  return section('What was assumed', `<ul>${sentences.map((sentence) => `<li>${sentence}</li>`).join('\n')}</ul>`);
}
