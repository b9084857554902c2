// Counts what we prove optimal, beside HiGHS, on a folder of public files. Each has one thread, and both run at once.
//   proofs [PATTERN…]
// Options: --data FOLDER, --limit SECONDS, --every N (every Nth file), --no-highs, --veripb PATH (also check each export).
// HIGHS_PYTHON names a Python that has highspy; otherwise it is installed.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Contest, contest } from './proofs/contest.ts';
import { provenWithNoFlag } from './proofs/small.ts';
import { DATA, type DataFile, listFiles, targetOf } from './support/files.ts';
import { pythonWithHighs } from './support/race.ts';
import { percent, printTable, tableRow } from './support/table.ts';
import { inScratch } from './support/workshop.ts';

type Finding = DataFile & Contest;

const isProven = ({ summary }: Finding): boolean => summary.proven.status === 'optimal';
const isAtLeast = (value: number, other: number): boolean => value >= other * (1 - 1e-9);
const isOnTarget = (finding: Finding): boolean =>
  isAtLeast(targetOf(finding, finding.summary.coverSize), finding.summary.weight);
const digits = (value: number): number => Number(value.toPrecision(9));

function outOf(findings: readonly Finding[], holds: (finding: Finding) => boolean): string {
  return `${findings.filter(holds).length} of ${findings.length}`;
}

function printFinding(finding: Finding): void {
  const { file, summary, seconds, verifySeconds, proofBytes, highs, isAccepted } = finding;
  tableRow(
    file,
    digits(summary.weight),
    `${finding.known ?? ''}${isOnTarget(finding) ? '' : ' **missed**'}`,
    digits(summary.lowerBound),
    isProven(finding) ? 'optimal' : digits(summary.proven.lowerBound),
    highs?.isOptimal ? 'optimal' : highs ? digits(highs.bound) : '',
    seconds.toFixed(1),
    verifySeconds.toFixed(1),
    Math.ceil(proofBytes / 1000),
    isAccepted === undefined ? '' : isAccepted ? 'accepts' : 'REFUSES',
  );
}

function printCollections(findings: readonly Finding[]): void {
  printTable(['Collection', 'Files', 'On target', 'At the known weight', 'Most above it', 'Proven', 'By HiGHS']);
  for (const name of [...new Set(findings.map(({ collection }) => collection)), 'all']) {
    const own = findings.filter(({ collection }) => name === 'all' || collection === name);
    const atKnown = own.filter(({ summary, known = 0 }) => isAtLeast(known, summary.weight));
    const excess = Math.max(0, ...own.map(({ summary, known }) => (known ? summary.weight / known - 1 : 0)));
    const counts = [own, own.filter(isOnTarget), atKnown].map(({ length }) => length);
    tableRow(
      name,
      ...counts,
      percent(excess),
      own.filter(isProven).length,
      own.filter(({ highs }) => highs?.isOptimal).length,
    );
  }
}

function printTargets(findings: readonly Finding[], small: string): void {
  const named = (pattern: RegExp): Finding[] => findings.filter(({ file }) => pattern.test(file));
  const ours = findings.filter(isProven).length;
  const theirs = findings.filter(({ highs }) => highs?.isOptimal).length;
  const open = findings.filter((finding) => !isProven(finding) && finding.highs);
  printTable(['Work', 'Target', 'Measured']);
  tableRow('examples and random systems of 40 sets, no flag', 'all proven', small);
  tableRow('OR-Library 4, 5, 6 and A', 'all proven', outOf(named(/^orlib\/scp[456a]/), isProven));
  tableRow('OR-Library B, C and D', 'most proven', outOf(named(/^orlib\/scp[bcd]/), isProven));
  const ratio = theirs > 0 ? ` against ${theirs}: ${(ours / theirs).toFixed(2)} times` : '';
  tableRow('all files', '1.5 times as many proven as HiGHS', `${outOf(findings, isProven)}${ratio}`);
  const meetsHighs = ({ summary, highs }: Finding): boolean => isAtLeast(summary.proven.lowerBound, highs?.bound ?? 0);
  tableRow('files left unproven', 'a bound at or above HiGHS’s on three in four', outOf(open, meetsHighs));
  tableRow(
    'verify',
    'no slower than the solve',
    outOf(findings, ({ seconds, verifySeconds }) => verifySeconds <= seconds),
  );
  tableRow('covers', 'on target', outOf(findings, isOnTarget));
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      data: DATA,
      limit: { type: 'string', default: '10' },
      every: { type: 'string', default: '1' },
      'no-highs': { type: 'boolean' },
      veripb: { type: 'string' },
    },
  });
  const python = values['no-highs'] ? undefined : pythonWithHighs();
  const findings: Finding[] = [];
  await inScratch(async (scratch) => {
    const rules = { limit: Number(values.limit), scratch, python, veripb: values.veripb };
    printTable([
      'File',
      'Weight',
      'Known',
      'Certificate',
      'Proof',
      'HiGHS',
      'Solve, s',
      'Verify, s',
      'Proof, kB',
      'VeriPB',
    ]);
    for (const file of listFiles(values.data, positionals).filter((_, index) => index % Number(values.every) === 0)) {
      const finding = { ...file, ...(await contest(join(values.data, file.file), file.problem, rules)) };
      findings.push(finding);
      printFinding(finding);
      const isFalse = !isAtLeast(file.known ?? Number.POSITIVE_INFINITY, finding.summary.proven.lowerBound);
      if (isFalse) console.error(`${file.file}: the bound exceeds the known weight ${file.known}`);
      if (isFalse || finding.isAccepted === false) process.exitCode = 1;
    }
  });
  printCollections(findings);
  printTargets(findings, await provenWithNoFlag());
}
