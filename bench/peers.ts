// Compares snc-cover with other solvers, and writes the table and a plot into docs/.
//   peers [FILE…]          the weight that each has at the limit
//   peers --race [FILE…]   our time to reach the weight that each peer ends with
// Options: --data FOLDER, --out FOLDER, --limit SECONDS, --grace SECONDS, --cores N (each), --jobs N (at once).
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Panel, plot } from './peers/plot.ts';
import { BASELINES, OURS, PEERS, type Solver, traced } from './peers/solvers.ts';
import { prepare, type Subject } from './peers/subject.ts';
import { lightest, raceTable, timeToReach, weightPanel, weightTable } from './peers/tables.ts';
import { type Conditions, entriesFor, pinning, runTrials } from './peers/trial.ts';
import { fromRoot, install } from './support/python.ts';

/** The first few files are also plotted. */
const PLOTTED = 4;
const PANEL = [
  'rail/rail507.gz',
  'orlib/scpnrg1.txt.gz',
  'pace2025-hs/heuristic_011.hgr.gz',
  'weighted-random/vc_800_10000.dimacs.gz',
  'orlib/scp41.txt',
  'orlib/scpd1.txt.gz',
  'orlib/scpnrh1.txt.gz',
  'rail/rail582.gz',
  'cvrp/X-n469-k138.txt.gz',
  'orlib-unicost/scpcyc10.txt.gz',
  'steiner/data.405.gz',
  'fimi/retail.dat.gz',
  'bhoslib/frb59-26-1.mis.gz',
  'pace2019-vc/vc-exact_181.gr.gz',
  'dimacs10/star.graph.gz',
  'uai-mwvc/Grids_24.mwvc',
  'pace2025-ds/exact_022.gr',
];
const RACE_EDGES = 5_000_000;

interface Findings {
  readonly title: string;
  readonly legend: string;
  readonly table: string;
  readonly panels: Panel[];
}

/** The fourth column of the folder's index, if it has one. */
function bestKnownIn(data: string): (subject: Subject) => string {
  const index = join(data, 'index.tsv');
  const lines = existsSync(index) ? readFileSync(index, 'utf8').split('\n') : [];
  const rows = lines.map((line) => line.split('\t'));
  return ({ file }) => rows.find(([path]) => resolve(data, path) === file)?.[3] ?? '';
}

async function compare(subjects: Subject[], peers: Solver[], conditions: Conditions, data: string): Promise<Findings> {
  const solvers = [OURS, ...peers, ...BASELINES];
  const plotted = subjects.slice(0, PLOTTED);
  const trials = await runTrials([...entriesFor(plotted, [traced()]), ...entriesFor(subjects, solvers)], conditions);
  const drawn = trials.filter(({ solver }) => solver !== OURS);
  return {
    title: 'Weights beside other solvers',
    legend:
      'The lightest cover is in bold, and one that came well past the limit has its time. ' +
      'In the plot, snc-cover is a second run through the library, which reports every improvement.',
    table: weightTable(trials.slice(plotted.length), solvers, { ...conditions, bestKnown: bestKnownIn(data) }),
    panels: plotted.map((subject) => weightPanel(subject, drawn)),
  };
}

async function race(subjects: Subject[], peers: Solver[], conditions: Conditions): Promise<Findings> {
  const theirs = await runTrials(entriesFor(subjects, peers), conditions);
  const entries = subjects.map((subject) => {
    const rivals = theirs.filter((trial) => trial.subject === subject);
    const goal = lightest(rivals);
    const times = rivals.map((trial) => timeToReach(trial, trial.weight ?? 0) ?? 0);
    return { subject, solver: traced(Number.isFinite(goal) ? goal : 0), limit: Math.max(conditions.limit, ...times) };
  });
  const ours = await runTrials(entries, conditions);
  return {
    title: 'Time to match other solvers',
    legend:
      "A peer's time is when it first had the weight that it ended with. snc-cover runs through the library " +
      'until it has matched them all, for as long as the limit or the slowest of them.',
    table: raceTable(theirs, ours),
    panels: subjects.map((subject) => weightPanel(subject, [...ours, ...theirs])),
  };
}

function raceFiles(data: string, scratch: string): string[] {
  const graph = join(scratch, 'graph-5M.dimacs');
  execFileSync(process.execPath, [resolve(data, '../tools/yardstick.mjs'), 'write', graph, String(RACE_EDGES)]);
  return [...PANEL.slice(0, 2), graph];
}

function describeMethod({ limit, grace, cores, jobs }: Conditions, versions: Map<Solver, string | undefined>): string {
  const peers = [...versions].map(([{ name }, version]) => `${name} ${version ?? '(would not install)'}`);
  const pinned = pinning(jobs - 1, cores).length > 0 ? 'pinned' : 'not pinned';
  return [
    `Single runs on ${cpus()[0].model.trim()} with Node ${process.versions.node}.`,
    `Limit: ${limit} s from the start of each process, which is killed ${grace} s later.`,
    `Cores for each: ${cores}, ${pinned}; runs at once: ${jobs}. Peers: ${peers.join(', ')}.`,
    'Reading is included: snc-cover reads the file itself, and the others a copy as plain arrays of numbers.',
    'Every final cover is checked and weighed again. The scripts in `bench/peers/` hold the settings.',
  ].join('\n');
}

const TEXT = { type: 'string' } as const;
const OPTIONS = {
  race: { type: 'boolean' },
  data: TEXT,
  out: TEXT,
  limit: TEXT,
  grace: TEXT,
  cores: TEXT,
  jobs: TEXT,
} as const;

export async function run(args: string[]): Promise<void> {
  const { values: flags, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { data = fromRoot('../shared/data'), out = fromRoot('docs') } = flags;
  const limit = Number(flags.limit ?? 10);
  const cores = Number(flags.cores ?? 1);
  const jobs = Number(flags.jobs ?? Math.max(1, Math.floor(availableParallelism() / cores)));
  // A race is against whatever a peer ends with, and on a large graph some need long to have anything.
  const conditions = { limit, cores, jobs, grace: Number(flags.grace ?? (flags.race ? 5 * limit : 1 + limit / 2)) };
  if (!Object.values(conditions).every((value) => value > 0)) throw new Error('limits and counts must be above 0');
  if (!install('numpy')) throw new Error('NumPy would not install, and every peer reads its input with it');
  const versions = new Map(PEERS.map((peer) => [peer, install(peer.package)]));
  const peers = PEERS.filter((peer) => versions.get(peer));

  const scratch = mkdtempSync(join(tmpdir(), 'snc-cover-peers-'));
  try {
    const files = positionals.length > 0 ? positionals : flags.race ? raceFiles(data, scratch) : PANEL;
    const subjects = await prepare(
      files.map((file) => (existsSync(file) ? resolve(file) : resolve(data, file))),
      scratch,
    );
    const found = await (flags.race ? race(subjects, peers, conditions) : compare(subjects, peers, conditions, data));
    const name = flags.race ? 'peers-race' : 'peers';
    const text = [`# ${found.title}`, describeMethod(conditions, versions), found.table, found.legend].join('\n\n');
    console.log(text);
    mkdirSync(out, { recursive: true });
    writeFileSync(join(out, `${name}.md`), `${text}\n\n![Weight against time](${name}.svg)\n`);
    plot(join(out, `${name}.svg`), found.panels);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
