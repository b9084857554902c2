// The lists of a report: what is chosen, what is not, and what drives the cost.
import {
  type ChosenSet,
  type CostlyElement,
  LISTED_ELEMENTS,
  LISTED_SETS,
  type NamedSample,
  type ReportData,
} from './data.ts';
import { amount, type Column, idList, idMark, note, section, table } from './html.ts';
import { capitalized, countOf, type Noun, type Vocabulary } from './vocabulary.ts';
import { formatCount, formatWeight } from './words.ts';

const IDS_IN_A_CELL = 6;

const countCell = (count?: number): string | undefined => (count === undefined ? undefined : formatCount(count));

function sampleCell(sample: NamedSample | undefined, noun: Noun): string | undefined {
  if (!sample) return undefined;
  if (sample.count === 0) return '<span class="faint">nothing</span>';
  return sample.ids.length > 0 ? idList(sample, IDS_IN_A_CELL) : countOf(sample.count, noun);
}

export function chosenSetsSection({ chosenSets = [], summary, isUnweighted }: ReportData, words: Vocabulary): string {
  if (chosenSets.length === 0) return '';
  const columns: Column<ChosenSet>[] = [
    {
      title: capitalized(words.set.one),
      cell: ({ id, required, times = 1 }) =>
        idMark(id) + (times > 1 ? ` × ${times}` : '') + (required ? ' <span class="faint">required</span>' : ''),
    },
    { title: capitalized(words.weight), numeric: true, cell: (set) => (isUnweighted ? undefined : amount(set.weight)) },
    { title: 'Covers', numeric: true, cell: (set) => countCell(set.size) },
    { title: 'It alone covers', cell: (set) => sampleCell(set.alone, words.element) },
  ];
  const rows = chosenSets.toSorted((a, b) => b.weight - a.weight).slice(0, LISTED_SETS);
  const part = isUnweighted ? `The first ${rows.length}` : `The ${rows.length} of highest ${words.weight}`;
  const extent =
    rows.reduce((count, { times = 1 }) => count + times, 0) < summary.coverSize
      ? [note(`${part}; <code>cover.json</code> lists them all.`)]
      : [];
  return section(`The ${words.set.many} to choose`, ...extent, table(columns, rows));
}

export function leftOutSections({ otherSets, uncovered, isUnvalued }: ReportData, words: Vocabulary): string {
  const listed = (title: string, sample: NamedSample | undefined, noun: Noun, order?: string): string =>
    sample?.count
      ? section(`${title}: ${countOf(sample.count, noun)}`, order ? note(order) : '', `<p>${idList(sample)}</p>`)
      : '';
  return [
    listed('Left uncovered', uncovered, words.element, isUnvalued ? undefined : `Highest ${words.value} first.`),
    listed('Not chosen', otherSets, words.set),
  ].join('\n');
}

export function costlyElementsSection({ costlyElements = [] }: ReportData, { set, element }: Vocabulary): string {
  if (costlyElements.length === 0) return '';
  const columns: Column<CostlyElement>[] = [
    { title: capitalized(element.one), cell: ({ id }) => idMark(id) },
    { title: 'Share', numeric: true, cell: ({ price }) => amount(Number(formatWeight(price, 4))) },
    { title: 'Options', numeric: true, cell: ({ frequency }) => countCell(frequency) },
    { title: 'Covered by', cell: ({ coveredBy }) => sampleCell(coveredBy, set) },
  ];
  const rows = costlyElements.toSorted((a, b) => b.price - a.price).slice(0, LISTED_ELEMENTS);
  const meaning =
    `The proof shares the unavoidable cost out among the ${element.many}. These bear the most, so look here first ` +
    `for a need to drop, or a cheaper ${set.one} to add. Options are the ${set.many} that could cover it.`;
  return section(`The ${element.many} that drive the cost`, note(meaning), table(columns, rows));
}
