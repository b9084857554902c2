// How the answer was found, folded away: a decision does not depend on it.
import type { Refinement, ResultSummary } from '../core/result/summary.ts';
import { amount, chart, definitions, note, section } from './html.ts';
import type { ChartData } from './series.ts';
import { counted, objectiveOf, sizeInWords } from './words.ts';

const REFINEMENTS: Readonly<Record<Refinement, string>> = {
  none: 'none: this is the cover that the parallel algorithm leaves',
  prune: 'only the removal of sets that the cover does not need',
  rounds: 'rounds of message passing, for a lighter cover and a higher bound',
  search: 'a search for a lighter cover and a higher bound',
  exact: 'solved exactly, in one pass',
};

function charts({ progress, rounds }: ChartData): string {
  const perBar = rounds && rounds.roundsPerBar > 1 ? ` Each bar sums ${rounds.roundsPerBar} rounds.` : '';
  const aboutRounds = note(`The rounds that built the first cover.${perBar}`);
  const sections = [
    progress && section('Weight and bound over time', note('The optimum lies between the lines.'), chart('progress')),
    rounds && section('Elements covered by round and layer', aboutRounds, chart('rounds')),
  ];
  return `<div class="charts">${sections.filter(Boolean).join('\n')}</div>`;
}

/** The paper's guarantee is left out: with a large τ it says nothing, and the run has a bound of its own. */
function facts(summary: ResultSummary): string {
  const { instance, structure, rounds, refinement } = summary;
  const [certified, strongest] = [{ ...summary, proven: undefined }, summary].map(objectiveOf);
  const hasProof = strongest.name !== certified.name || strongest.bound !== certified.bound;
  const byRounds =
    rounds && `${rounds.layers} to find the layers, ${rounds.forward} forward, ${rounds.deletion} of deletion`;
  return definitions('facts', {
    Instance: sizeInWords(instance),
    Structure: structure && `τ = ${structure.tau}, in ${counted(structure.layers, 'layer')}`,
    Rounds: refinement === 'exact' ? undefined : byRounds,
    Refinement: structure && REFINEMENTS[refinement],
    Certificate: `<code>certificate.f64</code> proves a bound of ${amount(certified.bound)} on the ${certified.name}`,
    Proof: hasProof
      ? `<code>proof.bin</code> proves a bound of ${amount(strongest.bound)} on the ${strongest.name}`
      : undefined,
  });
}

export function methodSection(summary: ResultSummary, data: ChartData): string {
  return `<details>\n<summary>How it was found</summary>\n${facts(summary)}\n${charts(data)}\n</details>`;
}
