import type { Problem } from '../../core/model/instance.ts';
import { fromRoot, PYTHON } from '../support/python.ts';

/** What a solver is told. Ours read `file`; the peers read `arrays` and write `coverPath`. */
export interface Order {
  readonly file: string;
  readonly problem: Problem;
  readonly arrays: string;
  readonly coverPath: string;
  readonly limit: number;
  /** In seconds since the epoch. */
  readonly deadline: number;
  readonly cores: number;
}

/** Finds the weight, if any, that a line of a solver's output announces. */
export type LogReader = (line: string) => number | undefined;

export interface Solver {
  readonly name: string;
  /** Ours print their cover's ids. */
  readonly printsCover?: boolean;
  readonly problems?: readonly Problem[];
  readonly command: (order: Order) => (string | number)[];
  readonly logReader?: () => LogReader;
}

export interface Peer extends Solver {
  /** Its name on PyPI. */
  readonly package: string;
}

const numberAfter = (pattern: RegExp, line: string): number | undefined => {
  const match = pattern.exec(line);
  return match ? Number(match[1]) : undefined;
};

export const readWeightLine: LogReader = (line) => numberAfter(/^weight (\S+)$/, line);

/** Its inner phases log the weight of what is left once the refinement has fixed some sets. */
function pycftLogReader(): LogReader {
  let fixed = 0;
  return (line) => {
    fixed = line === 'restart' ? 0 : (numberAfter(/^REFN>.*Fixed cost ([\d.]+)/, line) ?? fixed);
    const rest = numberAfter(/^3PHS> Best solution: +([\d.]+)/, line);
    return rest === undefined ? readWeightLine(line) : fixed + rest;
  };
}

function script(name: string, { arrays, coverPath, deadline, cores }: Order, ...first: string[]): (string | number)[] {
  return [PYTHON, fromRoot(`bench/peers/run_${name}.py`), ...first, arrays, coverPath, deadline, cores];
}

function solveCommand({ file, cores }: Order, ...flags: (string | number)[]): (string | number)[] {
  return [process.execPath, fromRoot('dist/cli.js'), 'solve', file, '--quiet', '--threads', cores, ...flags];
}

export const OURS: Solver = {
  name: 'snc-cover',
  printsCover: true,
  command: (order) => solveCommand(order, '--time-limit', order.limit),
};

/** The same solver with every improvement timed. It stops at the weight `goal`. */
export const traced = (goal = 0): Solver => ({
  ...OURS,
  command: ({ file, deadline, cores }) => [
    process.execPath,
    fromRoot('bench/peers/traced.mjs'),
    file,
    deadline,
    cores,
    goal,
  ],
});

export const PEERS: readonly Peer[] = [
  { name: 'pycft', package: 'pycft', command: (order) => script('pycft', order), logReader: pycftLogReader },
  { name: 'OR-Tools', package: 'ortools', command: (order) => script('ortools', order) },
  { name: 'HiGHS', package: 'highspy', command: (order) => script('highs', order) },
  {
    name: 'NetworkX',
    package: 'networkx',
    problems: ['vertex-cover', 'dominating-set'],
    command: (order) => script('networkx', order, order.problem),
  },
];

export const BASELINES: readonly Solver[] = [
  { name: 'Greedy', command: (order) => script('greedy', order) },
  { name: 'Paper alone', printsCover: true, command: (order) => solveCommand(order, '--no-refine') },
];
