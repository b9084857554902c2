// A solve's history, thinned to what a chart can show.
import type { History } from '../core/steps/progress.ts';

const MAX_POINTS = 400;
const MAX_LAYER_GROUPS = 6;

/** What the page's script draws. */
export interface ChartData {
  readonly curve?: { readonly budget: number[]; readonly value: number[]; readonly upperBound: number[] };
  readonly progress?: { readonly seconds: number[]; readonly weight: number[]; readonly lowerBound: number[] };
  readonly rounds?: {
    /** The first round of each bar, counted from 1. */
    readonly round: number[];
    readonly roundsPerBar: number;
    /** For each layer, or run of layers, the elements that each bar's rounds covered in it. */
    readonly layers: { readonly label: string; readonly covered: (number | null)[] }[];
  };
}

function progressSeries(improvements: History['improvements']): ChartData['progress'] {
  const stride = Math.ceil(improvements.length / MAX_POINTS);
  const kept = improvements.filter((_, i) => i % stride === 0 || i === improvements.length - 1);
  return {
    seconds: kept.map((point) => point.seconds),
    weight: kept.map((point) => point.weight),
    lowerBound: kept.map((point) => point.lowerBound),
  };
}

function roundSeries(rounds: History['rounds']): ChartData['rounds'] {
  const roundsPerBar = Math.ceil(rounds.length / MAX_POINTS);
  const round = Array.from({ length: Math.ceil(rounds.length / roundsPerBar) }, (_, bar) => 1 + bar * roundsPerBar);
  const seen = [...new Set(rounds.map(({ layer }) => layer))].sort((a, b) => a - b);
  const layersPerGroup = Math.ceil(seen.length / MAX_LAYER_GROUPS);
  const groupOf = new Map(seen.map((layer, rank) => [layer, Math.floor(rank / layersPerGroup)]));
  const layers = Array.from({ length: Math.ceil(seen.length / layersPerGroup) }, (_, group) => {
    const members = seen.slice(group * layersPerGroup, (group + 1) * layersPerGroup);
    const label = members.length === 1 ? `Layer ${members[0]}` : `Layers ${members[0]}–${members.at(-1)}`;
    return { label, covered: round.map((): number | null => null) };
  });
  rounds.forEach(({ layer, covered }, i) => {
    const bars = layers[groupOf.get(layer) as number].covered;
    const bar = Math.floor(i / roundsPerBar);
    bars[bar] = (bars[bar] ?? 0) + covered;
  });
  return { round, roundsPerBar, layers };
}

export function chartData({ improvements = [], rounds = [] }: Partial<History> = {}): ChartData {
  return {
    // One point is no course, and says nothing that the headline does not.
    progress: improvements.length > 1 ? progressSeries(improvements) : undefined,
    rounds: rounds.length > 0 ? roundSeries(rounds) : undefined,
  };
}
