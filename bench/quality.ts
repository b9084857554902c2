// Checks covers and bounds on a folder of public files, against the weights in its index.tsv.
//   quality [PATTERN…]            each file's weight at the time limit; a run ends once it has the known weight
//   quality --bounds [PATTERN…]   with no time limit, each file's bound against the linear relaxation's optimum
// Options: --data FOLDER, --limit SECONDS, --full (never end early), --seed N, --threads N, --verbose.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readInstance } from '../core/formats/read.ts';
import type { Instance } from '../core/model/instance.ts';
import { nameOf } from '../core/model/names.ts';
import { listChosen } from '../core/model/prune.ts';
import { parseSolveOptions, type SolveSettings } from '../core/options.ts';
import type { ResultSummary } from '../core/result/summary.ts';
import { solveInstance } from '../core/solve.ts';
import { verifyResult } from '../core/verify/verify.ts';
import { isAtMost } from './peers/trial.ts';
import { relaxationOptimum } from './quality/relaxation.ts';
import { DATA, type DataFile, listFiles, targetOf } from './support/files.ts';
import { percent, printTable } from './support/table.ts';

/** The part of the relaxation's optimum that a certificate must prove. */
const LEAST_PROVEN = 0.99;

interface Plan {
  readonly folder: string;
  readonly settings: SolveSettings;
  readonly endsEarly: boolean;
}

interface Finding extends DataFile {
  readonly summary: ResultSummary;
  readonly seconds: number;
  /** The bound as a part of the relaxation's optimum, or of a ceiling on it. */
  readonly proven?: number;
  readonly misses: string[];
}

/** HiGHS is asked only where the cover itself, which no relaxation exceeds, leaves the question open. */
async function provenPart(file: DataFile, instance: Instance, summary: ResultSummary): Promise<number | undefined> {
  if (summary.gap <= 1 - LEAST_PROVEN) return 1 - summary.gap;
  const optimum = await relaxationOptimum(file.file, instance);
  return optimum && summary.lowerBound / optimum;
}

function contradictions({ known, isOptimal }: DataFile, { weight, proven: { lowerBound } }: ResultSummary): string[] {
  if (known === undefined) return [];
  if (!isAtMost(lowerBound, known)) return [`the bound ${lowerBound} exceeds the known weight ${known}`];
  return isOptimal && !isAtMost(known, weight) ? [`the weight ${weight} is below the optimum ${known}`] : [];
}

async function examine(file: DataFile, { folder, settings, endsEarly }: Plan): Promise<Finding> {
  const startedAt = Date.now();
  const instance = await readInstance(join(folder, file.file), { problem: file.problem });
  const reached = new AbortController();
  const { summary, chosen, dual, proof } = await solveInstance(instance, settings, {
    startedAt,
    signal: reached.signal,
    onProgress: ({ weight }) => {
      if (endsEarly && weight !== undefined && isAtMost(weight, file.known ?? 0)) reached.abort();
    },
  });
  const seconds = (Date.now() - startedAt) / 1000;
  const cover = listChosen(chosen).map((set) => nameOf(instance.setNames, set));
  const { problems } = verifyResult(instance, { summary, cover, certificate: dual, proof });
  const misses = [...problems, ...contradictions(file, summary)];
  const isTimed = settings.timeLimit !== undefined;
  const target = targetOf(file, summary.coverSize);
  if (isTimed && !isAtMost(summary.weight, target)) misses.push(`weight ${summary.weight}, target ${target}`);
  const proven = isTimed ? undefined : await provenPart(file, instance, summary);
  if (proven !== undefined && proven < LEAST_PROVEN) misses.push(`proves ${percent(proven)} of the relaxation`);
  return { ...file, summary, seconds, proven, misses };
}

function collectionRow(collection: string, findings: readonly Finding[]): (string | number)[] {
  const count = (holds: (finding: Finding) => boolean): number => findings.filter(holds).length;
  const excesses = findings.map(({ summary, known }) => (known ? summary.weight / known - 1 : 0));
  const proven = findings.flatMap((finding) => finding.proven ?? []);
  return [
    collection,
    findings.length,
    count(({ misses }) => misses.length === 0),
    count(({ summary, known }) => known !== undefined && isAtMost(summary.weight, known)),
    count(({ summary }) => summary.proven.status === 'optimal'),
    percent(Math.max(0, ...excesses)),
    proven.length > 0 ? percent(Math.min(...proven)) : '',
    Math.max(...findings.map(({ seconds }) => seconds)).toFixed(1),
  ];
}

function printCollections(findings: readonly Finding[]): void {
  const heads = ['Collection', 'Files', 'On target', 'At known weight', 'Proven optimal', 'Most above known'];
  heads.push('Least of LP proven', 'Longest (s)');
  const rows = [...new Set(findings.map((finding) => finding.collection))].map((collection) =>
    collectionRow(
      collection,
      findings.filter((finding) => finding.collection === collection),
    ),
  );
  printTable(heads, [...rows, collectionRow('all', findings)]);
}

function describe({ file, summary, known, seconds, proven }: Finding): string {
  const ofRelaxation = proven === undefined ? '' : ` (${percent(proven)} of LP)`;
  return `${file}: weight ${summary.weight}, known ${known ?? '?'}, bound ${summary.lowerBound}${ofRelaxation}, ${seconds} s`;
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      data: DATA,
      limit: { type: 'string', default: '10' },
      seed: { type: 'string', default: '1' },
      threads: { type: 'string' },
      bounds: { type: 'boolean' },
      full: { type: 'boolean' },
      verbose: { type: 'boolean' },
    },
  });
  const settings = parseSolveOptions({
    seed: Number(values.seed),
    timeLimit: values.bounds ? undefined : Number(values.limit),
    threads: values.threads === undefined ? undefined : Number(values.threads),
  });
  const plan = { folder: values.data, settings, endsEarly: !values.bounds && !values.full };
  const findings: Finding[] = [];
  for (const file of listFiles(plan.folder, positionals)) {
    const finding = await examine(file, plan);
    findings.push(finding);
    if (values.verbose) console.log(describe(finding));
    for (const miss of finding.misses) console.log(`MISS ${file.file}: ${miss}`);
  }
  if (findings.length === 0) throw new Error(`no file in ${plan.folder} matches`);
  printCollections(findings);
}
