import type { ReportData } from './data.ts';
import { certainty, decision, type Paths } from './decision.ts';
import { note } from './html.ts';
import { methodSection } from './method.ts';
import { page } from './page.ts';
import { premisesSection } from './premises.ts';
import { chartData } from './series.ts';
import { chosenSetsSection, costlyElementsSection, leftOutSections } from './tables.ts';
import { vocabularyOf } from './vocabulary.ts';
import { headline } from './words.ts';

/** `report.html` for a solve: the decision first, and the method last. It stays small whatever the data. */
export function renderReport(data: ReportData, paths?: Paths): string {
  const { summary, name, picture } = data;
  const words = vocabularyOf(data);
  const charts = chartData(data.history);
  const sections = [
    picture ? `<figure>${picture.svg}<figcaption>${note(picture.caption)}</figcaption></figure>` : '',
    certainty(data, words, paths),
    premisesSection(data, summary, words),
    chosenSetsSection(data, words),
    leftOutSections(data, words),
    costlyElementsSection(data, words),
    methodSection(summary, charts),
  ];
  return page({ name, title: headline(summary), header: decision(data, words), sections, charts });
}
