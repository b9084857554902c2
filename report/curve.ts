// The report of a trade-off curve, from which a reader chooses a budget.
import { noteTexts } from '../core/base/notes.ts';
import type { Curve, CurvePoint } from '../core/curve.ts';
import type { Instance } from '../core/model/instance.ts';
import { premisesOf } from './data.ts';
import { amount, type Column, chart, definitions, note, section, table } from './html.ts';
import { page } from './page.ts';
import { premisesSection } from './premises.ts';
import { capitalized, countOf, vocabularyOf } from './vocabulary.ts';
import { formatCount, formatShare } from './words.ts';

const MILESTONES = [0.5, 0.8, 0.95, 1];

export function renderCurveReport(instance: Instance, curve: Curve, name?: string, readOptions?: object): string {
  const { points, totalValue, wholeValue } = curve;
  const words = vocabularyOf(instance);
  const isUnweighted = instance.weight.every((weight) => weight === 1);
  const measure = instance.value?.some((value) => value !== 1) ? words.value : words.element.many;
  const cost = ({ weight, sets }: CurvePoint): string =>
    isUnweighted ? countOf(sets, words.set) : `${amount(weight)} <small>${countOf(sets, words.set)}</small>`;
  const ofWhole = (value: number): string => formatShare(value, wholeValue ?? totalValue);
  const milestones = MILESTONES.flatMap((share) => points.find(({ value }) => value >= share * totalValue) ?? []).map(
    (point) => [`To cover ${ofWhole(point.value)}`, cost(point)],
  );
  const columns: Column<CurvePoint>[] = [
    { title: 'Budget', numeric: true, cell: ({ budget }) => amount(budget) },
    { title: 'Spent', numeric: true, cell: ({ weight }) => (isUnweighted ? undefined : amount(weight)) },
    { title: capitalized(words.set.many), numeric: true, cell: ({ sets }) => formatCount(sets) },
    { title: 'Covered', numeric: true, cell: ({ value }) => amount(value) },
    { title: 'Share', numeric: true, cell: ({ value }) => formatShare(value, totalValue) },
    {
      title: 'Of the whole',
      numeric: true,
      cell: ({ value }) => (wholeValue === undefined ? undefined : ofWhole(value)),
    },
    {
      title: 'Most possible',
      numeric: true,
      cell: ({ status, upperBound }) =>
        status === 'optimal' ? '<span class="proven">the same</span>' : amount(upperBound),
    },
  ];
  const meaning = `The ${measure} that each budget covers, and the most that any choice within it could: that limit is proven.`;
  const advice = `<code>snc-cover solve</code> with <code>--budget</code> names the ${words.set.many}, with a certificate.`;
  const title = 'What each budget buys';
  const series = (key: 'budget' | 'value' | 'upperBound'): number[] => points.map((point) => point[key]);
  return page({
    name,
    title,
    header: `<h1>${title}</h1>\n<p>${meaning}</p>\n${definitions('figures', Object.fromEntries(milestones))}`,
    sections: [
      `<figure>${chart('curve')}</figure>`,
      section('The budgets', note(advice), table(columns, points)),
      premisesSection(premisesOf(instance), { notes: noteTexts(instance.notes), readOptions }, words),
    ],
    charts: { curve: { budget: series('budget'), value: series('value'), upperBound: series('upperBound') } },
  });
}
