import type { Refinement, ResultSummary } from '../core/result/summary.ts';
import { script, style } from './assets.generated.js';
import type { ReportData } from './data.ts';
import { idText, note, section } from './html.ts';
import type { Picture } from './pictures/svg.ts';
import { type ChartData, chartData } from './series.ts';
import { chosenSetsSection, costlyElementsSection } from './tables.ts';
import { counted, formatCount, formatPercent, formatWeight, headline, sizeInWords } from './words.ts';

/** The page can load nothing, whatever an id in it may say. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

const REFINEMENTS: Readonly<Record<Refinement, string>> = {
  none: 'none: this is the cover that the parallel algorithm leaves',
  prune: 'only the removal of sets that the cover does not need',
  rounds: 'rounds of message passing, for a lighter cover and a higher bound',
  search: 'a search for a lighter cover and a higher bound',
  exact: 'solved exactly, in one pass',
};

const definitions = (className: string, entries: Readonly<Record<string, string>>): string => {
  const items = Object.entries(entries).map(([term, value]) => `<div><dt>${term}</dt><dd>${value}</dd></div>`);
  return `<dl class="${className}">${items.join('')}</dl>`;
};

function answer({ summary, name, problem = 'set-cover' }: ReportData): string {
  const most = summary.covered?.upperBound;
  const bound = formatWeight(most ?? summary.lowerBound, 9);
  const subject = [name && `<bdi>${idText(name)}</bdi>`, problem.replaceAll('-', ' ')].filter(Boolean).join(' · ');
  const byBudget = `The certificate proves that no choice within the budget covers a value above ${bound}.`;
  const byWeight =
    summary.status === 'optimal'
      ? 'The certificate proves that no cover weighs less.'
      : `The certificate proves that no cover weighs less than ${bound}, so the optimum lies between that and this cover's weight.`;
  const proof = most === undefined ? byWeight : byBudget;
  const figures = definitions('figures', {
    Weight: formatWeight(summary.weight, 9),
    [most === undefined ? 'Lower bound' : 'Most value']: bound,
    Gap: formatPercent(summary.gap),
    'Sets chosen': `${formatCount(summary.coverSize)} <small>of ${formatCount(summary.instance.sets)}</small>`,
  });
  return `<header class="${summary.status}">
<p class="subject">${subject}</p>
<h1>${headline(summary)}</h1>
${note(`${proof} Anyone can check it: <code>snc-cover verify INPUT FOLDER</code>.`)}
${figures}
</header>`;
}

const pictureSection = ({ svg, caption }: Picture): string => section('The cover', note(caption), svg);

function chartSections({ progress, rounds }: ChartData): string {
  const chart = (id: string): string =>
    `<div id="${id}" class="chart"><noscript>Charts need JavaScript.</noscript></div>`;
  const perBar = rounds && rounds.roundsPerBar > 1 ? ` Each bar sums ${rounds.roundsPerBar} rounds.` : '';
  const sections = [
    progress && section('Weight and bound over time', note('The optimum lies between the lines.'), chart('progress')),
    rounds &&
      section(
        'Elements covered by round and layer',
        note(`The rounds that built the first cover.${perBar}`),
        chart('rounds'),
      ),
  ];
  return `<div class="charts">${sections.filter(Boolean).join('\n')}</div>`;
}

function runSection({ instance, structure, guarantee, rounds, refinement }: ResultSummary): string {
  if (!structure || !rounds) return section('The run', definitions('facts', { Instance: sizeInWords(instance) }));
  const byPaper = {
    Guarantee: `from the structure alone, at most ${guarantee} times the optimum`,
    Rounds: `${rounds.layers} to find the layers, ${rounds.forward} forward, ${rounds.deletion} of deletion`,
  };
  const facts = definitions('facts', {
    Instance: sizeInWords(instance),
    Structure: `τ = ${structure.tau}, in ${counted(structure.layers, 'layer')}`,
    ...(refinement === 'exact' ? {} : byPaper),
    Refinement: REFINEMENTS[refinement],
  });
  return section('The run', facts);
}

/** `report.html`: one file that uses no network, and stays small whatever the data. */
export function renderReport(data: ReportData): string {
  const { summary, name, picture, chosenSets = [], costlyElements = [] } = data;
  const charts = chartData(data.history);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${name ? `${idText(name)}: ` : ''}${headline(summary)}</title>
<style>${style}</style>
</head>
<body>
<main>
${answer(data)}
${picture ? pictureSection(picture) : ''}
${chartSections(charts)}
${chosenSetsSection(chosenSets, summary.coverSize)}
${costlyElementsSection(costlyElements)}
${runSection(summary)}
</main>
<script type="application/json" id="chart-data">${JSON.stringify(charts)}</script>
<script>${script}</script>
</body>
</html>
`;
}
