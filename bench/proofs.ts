// Counts what we prove optimal, beside HiGHS, on a folder of public files. Each has one thread, and both run at once.
//   proofs [PATTERN…]
// Options: --data FOLDER, --limit SECONDS, --every N (every Nth file), --no-highs, --veripb PATH (also check each export).
// HIGHS_PYTHON names a Python that has highspy; otherwise it is installed.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fromRoot, install, PYTHON } from './peers/python.ts';
import { type Contest, contest } from './proofs/contest.ts';
import { provenWithNoFlag } from './proofs/small.ts';
import { type DataFile, listFiles } from './quality/files.ts';

type Finding = DataFile & Contest;

const tableRow = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
const isProven = ({ summary }: Finding): boolean => summary.proven.status === 'optimal';
const isAtLeast = (value: number, other: number): boolean => value >= other * (1 - 1e-9);
const digits = (value: number): number => Number(value.toPrecision(9));

function outOf(findings: readonly Finding[], holds: (finding: Finding) => boolean): string {
  return `${findings.filter(holds).length} of ${findings.length}`;
}

function printFinding(finding: Finding): void {
  const { file, summary, seconds, verifySeconds, proofBytes, highs, isAccepted } = finding;
  tableRow(
    file,
    digits(summary.weight),
    digits(summary.lowerBound),
    isProven(finding) ? 'optimal' : digits(summary.proven.lowerBound),
    highs?.isOptimal ? 'optimal' : highs ? digits(highs.bound) : '',
    seconds.toFixed(1),
    verifySeconds.toFixed(1),
    Math.ceil(proofBytes / 1000),
    isAccepted === undefined ? '' : isAccepted ? 'accepts' : 'REFUSES',
  );
}

function printTargets(findings: readonly Finding[], small: string): void {
  const named = (pattern: RegExp): Finding[] => findings.filter(({ file }) => pattern.test(file));
  const ours = findings.filter(isProven).length;
  const theirs = findings.filter(({ highs }) => highs?.isOptimal).length;
  const open = findings.filter((finding) => !isProven(finding) && finding.highs);
  const known = findings.filter((finding) => finding.known !== undefined);
  console.log('\n| Work | Target | Measured |\n|---|---|---|');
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
  tableRow(
    'covers',
    'at the best known weight',
    outOf(known, ({ summary, known = 0 }) => isAtLeast(known, summary.weight)),
  );
}

function pythonWithHighs(): string {
  if (process.env.HIGHS_PYTHON) return process.env.HIGHS_PYTHON;
  if (!install('highspy')) throw new Error('highspy would not install');
  return PYTHON;
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      data: { type: 'string', default: fromRoot('../shared/data') },
      limit: { type: 'string', default: '10' },
      every: { type: 'string', default: '1' },
      'no-highs': { type: 'boolean' },
      veripb: { type: 'string' },
    },
  });
  const python = values['no-highs'] ? undefined : pythonWithHighs();
  const scratch = mkdtempSync(join(tmpdir(), 'snc-cover-proofs-'));
  const rules = { limit: Number(values.limit), scratch, python, veripb: values.veripb };
  const findings: Finding[] = [];
  try {
    console.log('| File | Weight | Certificate | Proof | HiGHS | Solve, s | Verify, s | Proof, kB | VeriPB |');
    console.log('|---|---|---|---|---|---|---|---|---|');
    for (const file of listFiles(values.data, positionals).filter((_, index) => index % Number(values.every) === 0)) {
      const finding = { ...file, ...(await contest(join(values.data, file.file), file.problem, rules)) };
      findings.push(finding);
      printFinding(finding);
      const isFalse = !isAtLeast(file.known ?? Number.POSITIVE_INFINITY, finding.summary.proven.lowerBound);
      if (isFalse) console.error(`${file.file}: the bound exceeds the known weight ${file.known}`);
      if (isFalse || finding.isAccepted === false) process.exitCode = 1;
    }
    printTargets(findings, await provenWithNoFlag());
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
