// A program as a covering problem: its variables are the sets, and its rows the elements. Anything else is refused.
import { IntList, sharedFloats } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { type Note, remark } from '../../base/notes.ts';
import { groupPairs } from '../../base/rows.ts';
import type { Instance } from '../../model/instance.ts';
import { NameTable } from '../../model/name-table.ts';
import { COUNTED_FROM_ONE, type Names } from '../../model/names.ts';
import { MAX_COUNT, MAX_WEIGHT } from '../../model/set-system.ts';
import { buildInstance } from '../build.ts';
import { chooseProblem, quote, quoteSome } from '../faults.ts';
import type { Chunks } from '../input/chunks.ts';
import type { ReadOptions } from '../options.ts';
import { parseLp } from './lp.ts';
import { parseMps } from './mps.ts';
import type { Program, Row, Variable } from './program.ts';
import { meaningOf } from './rows.ts';

function refuseVariable({ name, line }: Variable, found: string, expected: string): never {
  throw new InputError(`variable ${quote(name)}: found ${found}, expected ${expected}`, { line });
}

const upperOf = ({ upper, defaultUpper }: Variable): number => upper ?? defaultUpper;

function lowerUpperBound(variable: Variable, bound: number): void {
  variable.upper = Math.min(upperOf(variable), bound);
}

/** Each row with its variables' coefficients. A variable that a row names twice has their sum. */
function* termsByRow(program: Program): Iterable<[Row, Map<number, number>]> {
  const { rows, termRows, termVariables, coefficients } = program;
  const positions = termRows.view().map((_, term) => term);
  const { start, items } = groupPairs(termRows.view(), positions, rows.length);
  for (let row = 0; row < rows.length; row++) {
    const terms = new Map<number, number>();
    for (const term of items.subarray(start[row], start[row + 1])) {
      const variable = termVariables.data[term];
      const sum = (terms.get(variable) ?? 0) + coefficients.data[term];
      if (sum === 0) terms.delete(variable);
      else terms.set(variable, sum);
    }
    if (row !== program.objectiveRow) yield [rows[row], terms];
  }
}

interface Elements {
  readonly rows: Row[];
  readonly start: IntList;
  readonly sets: IntList;
  readonly demands: IntList;
  /** The names of the rows that ask nothing. */
  readonly idle: string[];
}

/** A row that fixes variables, or bounds one, changes their bounds and is no element. */
function elementsOf(program: Program): Elements {
  const elements: Elements = { rows: [], start: new IntList(), sets: new IntList(), demands: new IntList(), idle: [] };
  elements.start.push(0);
  for (const [row, terms] of termsByRow(program)) {
    const meaning = meaningOf(row, [...terms.values()]);
    if (meaning.kind === 'element') {
      elements.demands.push(Math.min(meaning.demand, MAX_COUNT));
      for (const set of terms.keys()) elements.sets.push(set);
      elements.start.push(elements.sets.length);
      elements.rows.push(row);
    } else if (meaning.kind === 'idle') {
      const [[set, coefficient] = [0, 0]] = terms;
      const bound = (coefficient > 0 ? row.upper : row.lower) / coefficient;
      if (terms.size === 1 && Number.isFinite(bound)) lowerUpperBound(program.variables[set], bound);
      else elements.idle.push(row.name);
    } else {
      for (const set of terms.keys()) {
        const variable = program.variables[set];
        if (meaning.kind === 'required') variable.lower = Math.max(variable.lower, 1);
        else lowerUpperBound(variable, 0);
      }
    }
  }
  return elements;
}

/** `demand` is the largest among the covering rows that it lies in, or 0. */
function checkVariable(variable: Variable, demand: number): void {
  const { lower, isInteger } = variable;
  const upper = upperOf(variable);
  if (lower < 0 || Math.ceil(lower) > Math.min(1, upper)) {
    refuseVariable(variable, `the bounds ${lower} and ${upper}`, 'a variable that is 0 or 1');
  }
  const isBinary = isInteger && upper < 2;
  if (demand > 1 && !isBinary && upper > 1) {
    refuseVariable(variable, `that it may count twice toward a right side of ${demand}`, 'a binary variable');
  }
  if (isInteger || lower === 1 || upper === 0 || (lower === 0 && demand === 0)) return;
  refuseVariable(
    variable,
    'that it may be a fraction',
    'a binary variable: list it under Binary, or give it a BV bound',
  );
}

function weightOf(variable: Variable, maximizes: boolean): number {
  const weight = maximizes ? -variable.cost : variable.cost;
  if (weight >= 0 && weight <= MAX_WEIGHT) return Math.abs(weight);
  const expected = maximizes ? '0 or less, as the objective is maximized' : `a weight from 0 to ${MAX_WEIGHT}`;
  return refuseVariable(variable, `${variable.cost} in the objective`, expected);
}

/** Counted from 1 if the names are those numbers, or are not distinct. */
function namesOf(names: readonly string[]): Names {
  if (names.every((name, index) => name === String(index + 1))) return COUNTED_FROM_ONE;
  const table = new NameTable();
  for (const name of names) table.intern(name);
  return table.size === names.length ? table.names() : COUNTED_FROM_ONE;
}

/** The files that `convert` writes number their variables and rows, and keep the sets' ids in comments. */
function idsOf({ objectiveName, variables, setIds, variableNames }: Program, rows: readonly Row[]) {
  const isOurs =
    objectiveName === 'weight' &&
    variables.every(({ name }, set) => name === `x${set + 1}`) &&
    rows.every(({ name }) => /^e\d+$/.test(name));
  if (!isOurs) return { setNames: variableNames.names(), elementNames: namesOf(rows.map(({ name }) => name)) };
  return {
    setNames: namesOf(variables.map(({ name }) => setIds.get(name) ?? name.slice(1))),
    elementNames: namesOf(rows.map(({ name }) => name.slice(1))),
  };
}

function notesOn({ maximizes, objectiveConstant }: Program, idle: readonly string[]): Note[] {
  return [
    maximizes &&
      remark('maximized', 'The objective is maximized, so the weights are its coefficients with the sign turned.'),
    objectiveConstant !== 0 &&
      remark('constant', `The weight leaves out the objective's constant, ${objectiveConstant}.`),
    idle.length > 0 && remark('idle-rows', `These rows hold whatever is chosen, and are left out: ${quoteSome(idle)}.`),
  ].filter((note) => note !== false);
}

export async function readProgram(format: 'lp' | 'mps', text: Chunks, options: ReadOptions): Promise<Instance> {
  const problem = chooseProblem(format, ['set-cover'], options.problem);
  const program = await (format === 'lp' ? parseLp(text) : parseMps(text));
  const { variables } = program;
  const { rows, start, sets, demands, idle } = elementsOf(program);
  const demand = demands.view();
  const mostDemanded = new Int32Array(variables.length);
  demand.forEach((count, row) => {
    for (const set of sets.data.subarray(start.data[row], start.data[row + 1]))
      mostDemanded[set] = Math.max(mostDemanded[set], count);
  });
  const weight = sharedFloats(variables.length);
  variables.forEach((variable, set) => {
    checkVariable(variable, mostDemanded[set]);
    weight[set] = weightOf(variable, program.maximizes);
  });
  const setsWhere = (test: (variable: Variable) => boolean): Int32Array | undefined => {
    const found = Int32Array.from(variables.keys()).filter((set) => test(variables[set]));
    return found.length > 0 ? found : undefined;
  };
  const memberships = { layout: 'elements', rows: { start: start.view(), items: sets.view() } } as const;
  return {
    ...buildInstance(weight, memberships, { format, problem, ...idsOf(program, rows), notes: notesOn(program, idle) }),
    demand: demand.some((count) => count > 1) ? demand : undefined,
    required: setsWhere(({ lower }) => lower > 0),
    forbidden: setsWhere((variable) => upperOf(variable) < 1),
  };
}
