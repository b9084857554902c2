// The targets for demands, shares and budgets: the rows of a data folder's `models/index.tsv`.
//   models [PATTERN…]     only the rows whose file and flags match, such as 'Bronx.*50'
// Options: --data FOLDER, --limit SECONDS, --no-highs. Budget rows run beside HiGHS, on one thread each.
// HIGHS_PYTHON names a Python that has highspy; otherwise it is installed.

import { parseArgs } from 'node:util';
import { type Finding, listRows, solveRow } from './models/rows.ts';
import { DATA } from './support/files.ts';
import { pythonWithHighs } from './support/race.ts';
import { percent, printTable, tableRow } from './support/table.ts';
import { inScratch } from './support/workshop.ts';

const MOST_SHORTFALL = 0.002;
const MOST_EXCESS = 0.02;

const distance = (value: number, { optimum }: Finding): number => Math.abs(value / optimum - 1);

function printFinding(finding: Finding): void {
  const { file, flags, optimum, found, bound, seconds, highs } = finding;
  const shown = (value?: number): string => (value ? percent(distance(value, finding)) : 'none');
  const theirs = highs ? [shown(highs.objective), shown(highs.bound)] : ['', ''];
  const proven = bound === found ? 'optimal' : shown(bound);
  tableRow(file, flags, optimum, found, shown(found), proven, seconds.toFixed(1), ...theirs);
}

/** How many of some figures are within a limit, and the largest. */
function tally(figures: readonly number[], most: number, show: (figure: number) => string): string {
  const met = figures.filter((figure) => figure <= most).length;
  return figures.length === 0 ? 'not run' : `${met} of ${figures.length}; at worst ${show(Math.max(...figures))}`;
}

function printTargets(findings: readonly Finding[]): void {
  const budgets = findings.filter(({ isBudget }) => isBudget);
  const others = findings.filter(({ isBudget }) => !isBudget);
  const raced = budgets.filter(({ highs }) => highs);
  const within = (rows: readonly Finding[], most: number, figure: (row: Finding) => number | undefined): string =>
    tally(
      rows.map((row) => distance(figure(row) ?? 0, row)),
      most,
      percent,
    );
  printTable(
    ['Work', 'Target', 'Measured'],
    [
      ['demands and shares', 'the optimum', within(others, 0, ({ found }) => found)],
      ['budgets', 'within 0.2% of the optimum', within(budgets, MOST_SHORTFALL, ({ found }) => found)],
      ['budgets', 'an upper bound within 2%', within(budgets, MOST_EXCESS, ({ bound }) => bound)],
      [
        'budgets, by HiGHS',
        'within 0.2% of the optimum',
        within(raced, MOST_SHORTFALL, ({ highs }) => highs?.objective),
      ],
    ],
  );
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      data: DATA,
      limit: { type: 'string', default: '10' },
      'no-highs': { type: 'boolean' },
    },
  });
  const wanted = new RegExp(positionals.join('|'));
  const python = values['no-highs'] ? undefined : pythonWithHighs();
  const findings: Finding[] = [];
  await inScratch(async (scratch) => {
    printTable(['File', 'Flags', 'Optimum', 'Found', 'Off by', 'Bound', 'Seconds', 'HiGHS off by', 'Its bound']);
    for (const row of listRows(values.data).filter(({ file, flags }) => wanted.test(`${file} ${flags}`))) {
      const finding = await solveRow(values.data, row, { limit: Number(values.limit), scratch, python });
      findings.push(finding);
      printFinding(finding);
      if (row.isBudget ? finding.bound < row.optimum : finding.bound > row.optimum) {
        throw new Error(`${row.file} ${row.flags}: the bound ${finding.bound} cuts off the optimum`);
      }
    }
    printTargets(findings);
  });
}
