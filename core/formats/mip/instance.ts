// What any program gives an instance: its variables are the sets, and its rows the elements.
import { sharedFloats } from '../../base/arrays.ts';
import { Decimal } from '../../base/decimal.ts';
import { InputError } from '../../base/errors.ts';
import { type Note, remark } from '../../base/notes.ts';
import { groupPairs } from '../../base/rows.ts';
import { NameTable } from '../../model/name-table.ts';
import { COUNTED_FROM_ONE, type Names } from '../../model/names.ts';
import { MAX_WEIGHT } from '../../model/set-system.ts';
import { buildInstance, type Memberships, type SpelledInstance } from '../build.ts';
import { quote, quoteSome } from '../faults.ts';
import type { Program, Row, Variable } from './program.ts';

function refuseVariable({ name, line }: Variable, found: string, expected: string): never {
  throw new InputError(`variable ${quote(name)}: found ${found}, expected ${expected}`, { line });
}

export const refuseFraction = (variable: Variable): never =>
  refuseVariable(
    variable,
    'that it may be a fraction',
    'a whole variable: list it under Binary or General, or give it a BV bound',
  );

export const upperOf = ({ upper, defaultUpper }: Variable): number => upper ?? defaultUpper;

/** Refuses a variable that may be negative, or whose bounds leave it no whole value. */
export function checkBounds(variable: Variable): void {
  const [lower, upper] = [variable.lower, upperOf(variable)];
  if (lower < 0 || Math.ceil(lower) > upper)
    refuseVariable(variable, `the bounds ${lower} and ${upper}`, 'a whole number from 0');
}

/** Each row with its variables' coefficients. A variable that a row names twice has their sum. */
export function* termsByRow(program: Program): Iterable<[Row, Map<number, number>]> {
  const { rows, termRows, termVariables, coefficients } = program;
  const positions = termRows.view().map((_, term) => term);
  const { start, items } = groupPairs(termRows.view(), positions, rows.length);
  for (let row = 0; row < rows.length; row++) {
    const terms = new Map<number, number>();
    for (const term of items.subarray(start[row], start[row + 1])) {
      const variable = termVariables.data[term];
      const [earlier, own] = [terms.get(variable), coefficients.data[term]];
      const sum = earlier === undefined ? own : Decimal.of(earlier).plus(own).toNumber();
      if (sum === 0) terms.delete(variable);
      else terms.set(variable, sum);
    }
    if (row !== program.objectiveRow) yield [rows[row], terms];
  }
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
function idsOf(
  { objectiveName, variables, setIds, variableNames }: Program,
  rows: readonly Row[],
): Record<'setNames' | 'elementNames', Names> {
  const rowNames = rows.map(({ name }) => name);
  const isOurs = objectiveName === 'weight' && variables.every(({ name }, set) => name === `x${set + 1}`);
  const hasOurRows = isOurs && rowNames.every((name) => /^e\d+$/.test(name));
  if (!hasOurRows && setIds.size === 0) return { setNames: variableNames.names(), elementNames: namesOf(rowNames) };
  return {
    setNames: namesOf(variables.map(({ name }) => setIds.get(name) ?? (isOurs ? name.slice(1) : name))),
    elementNames: namesOf(hasOurRows ? rowNames.map((name) => name.slice(1)) : rowNames),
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

/** `idle` names the rows that were left out as they ask nothing. */
export function instanceOf(
  program: Program,
  format: string,
  rows: readonly Row[],
  memberships: Memberships,
  idle: readonly string[] = [],
): SpelledInstance {
  const { variables, maximizes } = program;
  const weight = sharedFloats(variables.length);
  for (const [set, variable] of variables.entries()) weight[set] = weightOf(variable, maximizes);
  const setsWhere = (test: (variable: Variable) => boolean): Int32Array | undefined => {
    const found = Int32Array.from(variables.keys()).filter((set) => test(variables[set]));
    return found.length > 0 ? found : undefined;
  };
  const description = { format, problem: 'set-cover', ...idsOf(program, rows), notes: notesOn(program, idle) } as const;
  return {
    ...buildInstance(weight, memberships, description),
    required: setsWhere(({ lower }) => lower > 0),
    forbidden: setsWhere((variable) => upperOf(variable) < 1),
  };
}
