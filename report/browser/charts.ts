// Runs in the reader's browser: draws the report's charts, and again when the width or the colour scheme changes.
import uPlot from 'uplot';
import type { ChartData } from '../series.ts';

type Chart = { options: Partial<uPlot.Options> & Pick<uPlot.Options, 'series'>; data: uPlot.AlignedData };

const HEIGHT = 240;
/** Up to this many points, each is marked. */
const FEW_POINTS = 12;

const colour = (name: string): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** Numbers of any magnitude, short enough for an axis. */
function brief(value: number | null): string {
  if (value === null) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e10)) return Number(value.toPrecision(5)).toExponential();
  return value.toLocaleString('en', { maximumSignificantDigits: size < 1000 ? 5 : 10 });
}

/** A legend shows the value under the cursor, and `atRest` while there is no cursor. */
function legendValue(atRest: string): uPlot.Series.Value {
  return (_plot, value, _series, index) => (index === null ? atRest : brief(value));
}

function axes(xLabel: string, wholeNumbers: boolean): uPlot.Axis[] {
  const lines = { stroke: colour('line'), width: 1 };
  const values = (_: uPlot, splits: number[]): string[] =>
    splits.map((split) => (wholeNumbers && !Number.isInteger(split) ? '' : brief(split)));
  const common = { stroke: colour('faint'), grid: lines, ticks: { show: false }, values };
  const widest = (_: uPlot, labels: string[] | null): number =>
    16 + 7 * Math.max(2, ...(labels ?? []).map((label) => label.length));
  return [
    { ...common, label: xLabel, size: 26, labelSize: 18, labelFont: '12px system-ui' },
    { ...common, size: widest },
  ];
}

function progressChart({ seconds, weight, lowerBound }: NonNullable<ChartData['progress']>): Chart {
  const end = seconds[seconds.length - 1];
  const line = (label: string, stroke: string, values: number[]): uPlot.Series => ({
    label,
    stroke,
    width: 2,
    paths: uPlot.paths.stepped?.({ align: 1 }),
    points: { show: seconds.length <= FEW_POINTS, size: 6, fill: stroke },
    value: legendValue(brief(values[values.length - 1])),
  });
  const time: uPlot.Series = { label: 'Seconds', value: legendValue(brief(end)) };
  const margin = 0.03 * (end - seconds[0]) || 0.001;
  return {
    options: {
      series: [time, line('Weight', colour('series-0'), weight), line('Lower bound', colour('series-1'), lowerBound)],
      scales: { x: { time: false, range: [Math.max(0, seconds[0] - margin), end + margin] } },
      axes: axes('seconds', false),
    },
    data: [seconds, weight, lowerBound],
  };
}

function roundsChart({ round, roundsPerBar, layers }: NonNullable<ChartData['rounds']>): Chart {
  const bars = layers.map(
    ({ label, covered }, i): uPlot.Series => ({
      label,
      stroke: colour(`series-${i}`),
      fill: colour(`series-${i}`),
      width: 0,
      value: legendValue(brief(covered.reduce((sum: number, count) => sum + (count ?? 0), 0))),
      paths: uPlot.paths.bars?.({ size: [0.8, 40] }),
      points: { show: false },
    }),
  );
  return {
    options: {
      series: [{ label: 'Round', value: legendValue('all') }, ...bars],
      scales: {
        x: { time: false, range: [1 - 0.6 * roundsPerBar, (round.at(-1) ?? 1) + 0.6 * roundsPerBar] },
        y: { range: (_, __, most) => [0, 1.05 * (most || 1)] },
      },
      axes: axes('round', true),
    },
    data: [round, ...layers.map((layer) => layer.covered)],
  };
}

function curveChart({ budget, value, upperBound }: NonNullable<ChartData['curve']>): Chart {
  const line = (label: string, stroke: string, dash?: number[]): uPlot.Series => ({
    label,
    stroke,
    dash,
    width: 2,
    points: { show: !dash, size: 6, fill: stroke },
    value: legendValue(''),
  });
  const upFromZero: uPlot.Range.Function = (_, __, most) => [0, 1.04 * (most || 1)];
  return {
    options: {
      series: [
        { label: 'Budget', value: legendValue('') },
        line('Covered', colour('series-0')),
        line('Most possible', colour('series-1'), [6, 6]),
      ],
      scales: { x: { time: false, range: upFromZero }, y: { range: upFromZero } },
      axes: axes('budget', budget.every(Number.isInteger)),
    },
    data: [budget, value, upperBound],
  };
}

function mount(id: string, describe: () => Chart): void {
  const holder = document.getElementById(id) as HTMLElement;
  let plot: uPlot | undefined;
  const draw = (): void => {
    const { options, data } = describe();
    plot?.destroy();
    plot = new uPlot(
      { ...options, width: holder.clientWidth, height: HEIGHT, cursor: { drag: { x: false } } },
      data,
      holder,
    );
  };
  draw();
  // A folded chart has no width until it is unfolded.
  new ResizeObserver(() => plot?.setSize({ width: holder.clientWidth, height: HEIGHT })).observe(holder);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', draw);
}

export function drawCharts({ progress, rounds, curve }: ChartData): void {
  if (curve) mount('curve', () => curveChart(curve));
  if (progress) mount('progress', () => progressChart(progress));
  if (rounds) mount('rounds', () => roundsChart(rounds));
}
