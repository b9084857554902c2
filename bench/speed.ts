// Times whole processes against a yardstick script, and against themselves at ten times the size.
// Options: --yardstick FILE, --edges N (the main graph), --repeats N, --only main|graphs|families, --out FOLDER, and
// --against CLI, which times another build's dist/cli.js beside ours.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { KINDS } from '../core/generate/options.ts';
import type { ResultSummary } from '../core/result/summary.ts';
import { plot, type Series } from './peers/plot.ts';
import { measure, medians } from './support/process.ts';
import { fromRoot } from './support/python.ts';
import { printRatio, printRow, printTargetsHead } from './support/table.ts';
import { CLI, graphOf, inScratch, solving, staging, type Workshop, YARDSTICK } from './support/workshop.ts';

const MOST_GROWTH = 13;
/** Elements of the smaller instance. A rail-like system has far more sets than elements. */
const familySize = (kind: string): number => (kind === 'rail' ? 500 : 100_000);

interface Bench extends Workshop {
  readonly edges: number;
  readonly repeats: number;
}

const TINY = fromRoot('examples/sensors.json');

function mainJob(bench: Bench): void {
  const file = graphOf(bench, bench.edges);
  const [base, paper, alone, refined, stagesAlone, stagesPaired] = medians(bench.repeats, [
    () => measure([bench.yardstick, 'solve', file]),
    solving(bench, file, '--no-refine'),
    solving(bench, file, '--no-refine', '--threads', '1'),
    solving(bench, file),
    staging('paper', file, 1),
    staging('paper', file, 2),
  ]);
  const { weight, gap, instance }: ResultSummary = JSON.parse(refined.output);
  const baseWeight: number = JSON.parse(base.output).weight;
  printRatio('`solve --no-refine`, time ÷ the yardstick’s', paper, base, { most: 4 });
  printRow(
    'its peak memory, bytes a pair',
    paper.bytes / instance.pairs,
    { most: 48 },
    `${Math.round(paper.bytes / 1e6)} MB`,
  );
  printRatio('`solve`, time ÷ the yardstick’s', refined, base, { most: 15 });
  printRow('its weight ÷ the yardstick’s', weight / baseWeight, { most: 0.94 }, `${weight} against ${baseWeight}`);
  printRow('its gap', gap, { most: 0.13 }, `peak memory ${Math.round(refined.bytes / 1e6)} MB`);
  printRatio('the paper’s stages, one thread ÷ two', stagesAlone, stagesPaired, { least: 1.5 });
  printRatio('`solve --no-refine`, one thread ÷ no flag', alone, paper, { least: 1 });

  const tiny = [CLI, 'solve', TINY];
  const [idle, small] = medians(5 * bench.repeats, [() => measure(['-e', '0']), () => measure(tiny)]);
  printRatio('a tiny file, time ÷ `node -e 0`', small, idle, { most: 3 });
}

function beside(bench: Bench, cli: string): void {
  const file = graphOf(bench, bench.edges);
  const jobs = { '`solve --no-refine`': [file, '--no-refine'], '`solve`': [file], 'a tiny file': [TINY] };
  for (const [name, [input, ...flags]] of Object.entries(jobs)) {
    const trials = [bench, { ...bench, cli }].map((build) => solving(build, input, ...flags));
    const [ours, theirs] = medians((input === TINY ? 5 : 1) * bench.repeats, trials);
    printRatio(`${name}, time ÷ the other build’s`, ours, theirs, { most: 1 });
  }
}

/** Each file is ten times the one before. */
function growth(bench: Bench, name: string, files: readonly string[], ...flags: string[]): Series {
  const runs = files.map((file) => solving(bench, file, ...flags)());
  const pairs = runs.map(({ output }): number => JSON.parse(output).instance.pairs);
  for (let i = 1; i < runs.length; i++) {
    const sizes = pairs.slice(i - 1, i + 1).map((count) => `${Number((count / 1e6).toPrecision(2))}`);
    printRatio(`${name}, ${sizes.join(' to ')} million pairs`, runs[i], runs[i - 1], { most: MOST_GROWTH });
  }
  return { name: name.replaceAll('`', ''), points: runs.map(({ seconds }, i) => [pairs[i], seconds]) };
}

function graphGrowth(bench: Bench): Series[] {
  const files = [0.1, 1, 10].map((factor) => graphOf(bench, factor * bench.edges));
  return [growth(bench, 'graph, `--no-refine`', files, '--no-refine'), growth(bench, 'graph', files)];
}

function familyGrowth(bench: Bench): Series[] {
  return KINDS.map((kind) => {
    const files = [1, 10].map((factor) => {
      const file = join(bench.scratch, `family-${factor}.json`);
      measure([CLI, 'generate', kind, '--size', String(factor * familySize(kind)), '--out', file]);
      return file;
    });
    return growth(bench, kind, files);
  });
}

const TEXT = { type: 'string' } as const;
const OPTIONS = { yardstick: YARDSTICK, edges: TEXT, repeats: TEXT, only: TEXT, out: TEXT, against: TEXT } as const;

export function run(args: string[]): Promise<void> {
  const { values: flags } = parseArgs({ args, options: OPTIONS });
  const { yardstick, out = fromRoot('docs'), only, against } = flags;
  const wants = (part: string): boolean => only === undefined || only === part;
  return inScratch((scratch) => {
    const bench = { yardstick, scratch, edges: Number(flags.edges ?? 5e6), repeats: Number(flags.repeats ?? 3) };
    printTargetsHead();
    if (wants('main')) mainJob(bench);
    if (against) beside(bench, against);
    const graphs = wants('graphs') ? graphGrowth(bench) : [];
    const families = wants('families') ? familyGrowth(bench) : [];
    if (only !== undefined) return;
    const axes = { xLabel: 'pairs', yLabel: 'seconds', logX: true, logY: true };
    plot(join(out, 'speed.svg'), [
      { title: 'A weighted graph', series: graphs, ...axes },
      { title: 'Generated instances, with no flag', series: families, ...axes },
    ]);
  });
}
