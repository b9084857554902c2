// The integer program, for MIP solvers, as `core/rules/` compiles it. Set s is the variable x<s + 1>, and element e the
// row e<e + 1>. Where only part of the elements need be covered, z<e + 1> says whether e is.
import { Decimal } from '../../base/decimal.ts';
import { nameOf } from '../../model/names.ts';
import { mostOf } from '../../model/rules.ts';
import { type Compiled, compile } from '../../rules/compile.ts';
import { indexed } from '../../rules/program.ts';
import { asRuled, isLimited } from '../../rules/ruled.ts';
import type { SpelledInstance } from '../build.ts';
import { bareElements, searchRules, type Writer } from './writer.ts';

/** Solvers limit the length of a line. */
const TERMS_PER_LINE = 6;

/** Ids may hold anything and variables' names may not, so comments give them. */
function* idComments({ setNames, setCount }: SpelledInstance, mark: string): Iterable<string> {
  for (let set = 0; set < setCount; set++) {
    const id = nameOf(setNames, set);
    if (id !== String(set + 1)) yield `${mark} x${set + 1} is set ${JSON.stringify(id)}\n`;
  }
}

/** A column's upper bound as the problem states it, and not as the solver narrows it. */
const upperOf = ({ builder: { instance }, program }: Compiled, column: number): number =>
  column < instance.setCount ? mostOf(instance.rules, column) : program.upper[column];

/** A row's limits, without a lower one of 0 that says nothing beside its upper one. */
function limitsOf({ program }: Compiled, row: number): [least: number, most: number] {
  const [least, most] = [program.least[row], program.most[row]];
  const isIdle =
    least === 0 &&
    most > 0 &&
    Number.isFinite(most) &&
    program.coefficients.subarray(program.start[row], program.start[row + 1]).every((own) => own > 0);
  return [isIdle ? Number.NEGATIVE_INFINITY : least, most];
}

function* wrapped(words: Iterable<string>): Iterable<string> {
  let count = 0;
  for (const word of words) {
    yield `${count > 0 && count % TERMS_PER_LINE === 0 ? '\n ' : ''} ${word}`;
    count++;
  }
}

/** In a total such as the weight, a coefficient of 1 is spelled out too. */
function* sum(
  { builder }: Compiled,
  columns: ArrayLike<number>,
  coefficients: ArrayLike<number>,
  isTotal: boolean,
): Iterable<string> {
  for (let i = 0; i < columns.length; i++) {
    const size = Math.abs(coefficients[i]);
    const sign = coefficients[i] < 0 ? '- ' : i > 0 ? '+ ' : '';
    yield `${sign}${size === 1 && !isTotal ? '' : `${size} `}${builder.columnName(columns[i])}`;
  }
  if (columns.length === 0) yield '0 x1';
}

/** Not every solver reads a range, so one is two rows. */
function* lpRow(compiled: Compiled, row: number): Iterable<string> {
  const { start, columns, coefficients } = compiled.program;
  const name = compiled.builder.rowName(row);
  const [least, most] = limitsOf(compiled, row);
  const sides =
    least === most ? [`= ${least}`] : [`>= ${least}`, `<= ${most}`].filter((side) => !side.endsWith('Infinity'));
  for (const [index, side] of sides.entries()) {
    yield ` ${name}${index > 0 ? '_most' : ''}:`;
    const [from, to] = [start[row], start[row + 1]];
    yield* wrapped(sum(compiled, columns.subarray(from, to), coefficients.subarray(from, to), !/\d/.test(name)));
    yield ` ${side}\n`;
  }
}

export const lp: Writer = {
  losses: [searchRules, (instance) => (isLimited(instance) ? undefined : bareElements(instance))],
  *write(instance) {
    const { required = [], forbidden = [] } = instance;
    const compiled = compile(asRuled(instance));
    const { program, builder, objective, isMaximized } = compiled;
    yield* idComments(instance, '\\');
    yield `${isMaximized ? 'Maximize' : 'Minimize'}\n ${objective.name}:`;
    const inObjective = Int32Array.from(objective.coefficients.keys(), (index) => objective.first + index);
    if (inObjective.length > 0) yield* wrapped(sum(compiled, inObjective, objective.coefficients, true));
    yield '\nSubject To\n';
    for (const row of program.least.keys()) yield* lpRow(compiled, row);
    // Rows, not bounds: some solvers reset the bounds of a binary variable.
    for (const set of required) yield ` required${set + 1}: x${set + 1} ${upperOf(compiled, set) > 1 ? '>=' : '='} 1\n`;
    for (const set of forbidden) yield ` forbidden${set + 1}: x${set + 1} = 0\n`;
    const columns = Int32Array.from(program.cost.keys());
    const namesOf = (some: Int32Array): string[] => Array.from(some, (column) => builder.columnName(column));
    const general = columns.filter((column) => upperOf(compiled, column) > 1);
    if (general.length > 0) {
      yield 'Bounds\n';
      for (const set of general)
        if (Number.isFinite(upperOf(compiled, set))) yield ` x${set + 1} <= ${upperOf(compiled, set)}\n`;
      yield 'General\n';
      yield* wrapped(namesOf(general));
      yield '\n';
    }
    yield 'Binary\n';
    yield* wrapped(namesOf(columns.filter((column) => upperOf(compiled, column) <= 1)));
    yield '\nEnd\n';
  },
};

/** Free MPS, whose fields also stand in the fixed form's columns while they fit. */
const card = (kind: string, first: string, second = '', value: string | number = ''): string =>
  `${` ${kind.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd()}\n`;

function* mpsColumns({ program, builder, objective }: Compiled): Iterable<string> {
  const { cost, columnStart, rows, columnCoefficients } = indexed(program);
  yield `COLUMNS\n${card('', 'MARKER', "'MARKER'", "'INTORG'".padStart(23))}`;
  for (let column = 0; column < cost.length; column++) {
    const name = builder.columnName(column);
    const own = objective.coefficients[column - objective.first];
    if (own !== undefined || columnStart[column] === columnStart[column + 1])
      yield card('', name, objective.name, own ?? 0);
    for (let at = columnStart[column]; at < columnStart[column + 1]; at++)
      yield card('', name, builder.rowName(rows[at]), columnCoefficients[at]);
  }
  yield card('', 'MARKER', "'MARKER'", "'INTEND'".padStart(23));
}

function* mpsBounds(compiled: Compiled): Iterable<string> {
  const { program, builder } = compiled;
  const [required, forbidden] = [new Set(builder.instance.required), new Set(builder.instance.forbidden)];
  yield 'BOUNDS\n';
  for (const column of program.cost.keys()) {
    const name = builder.columnName(column);
    const [lower, upper] = [Number(required.has(column)), forbidden.has(column) ? 0 : upperOf(compiled, column)];
    if (lower > 0 && upper > lower) yield card('LO', 'bound', name, lower);
    yield Number.isFinite(upper)
      ? card(lower === upper ? 'FX' : 'UP', 'bound', name, upper)
      : card('PL', 'bound', name);
  }
}

export const mps: Writer = {
  losses: [searchRules],
  *write(instance) {
    const compiled = compile(asRuled(instance));
    const { program, builder, objective, isMaximized } = compiled;
    const ranges: string[] = [];
    yield* idComments(instance, '*');
    yield `NAME          cover\n${isMaximized ? 'OBJSENSE\n    MAX\n' : ''}ROWS\n${card('N', objective.name)}`;
    for (const row of program.least.keys()) {
      const [least, most] = limitsOf(compiled, row);
      yield card(least === most ? 'E' : Number.isFinite(least) ? 'G' : 'L', builder.rowName(row));
      const isRange = least !== most && Number.isFinite(most - least);
      if (isRange) ranges.push(card('', 'range', builder.rowName(row), Decimal.of(most).minus(least).toNumber()));
    }
    yield* mpsColumns(compiled);
    yield 'RHS\n';
    for (const row of program.least.keys()) {
      const side = limitsOf(compiled, row).find(Number.isFinite) as number;
      if (side !== 0) yield card('', 'rhs', builder.rowName(row), side);
    }
    if (ranges.length > 0) yield* ['RANGES\n', ...ranges];
    yield* mpsBounds(compiled);
    yield 'ENDATA\n';
  },
};
