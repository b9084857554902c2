// The integer program, for MIP solvers. Set s is the variable x<s + 1>, and element e the row e<e + 1>. Where only part
// of the elements need be covered, z<e + 1> says whether e is, and one more row holds the share or the budget.

import { modelOf } from '../../model/goal.ts';
import { targetOf } from '../../model/goal-target.ts';
import { nameOf } from '../../model/names.ts';
import type { SpelledInstance } from '../build.ts';
import { bareElements, elementsOf, setsOf, type Writer } from './writer.ts';

/** Solvers limit the length of a line. */
const TERMS_PER_LINE = 6;

/** Ids may hold anything and variables' names may not, so comments give them. */
function* idComments({ setNames, setCount }: SpelledInstance, mark: string): Iterable<string> {
  for (let set = 0; set < setCount; set++) {
    const id = nameOf(setNames, set);
    if (id !== String(set + 1)) yield `${mark} x${set + 1} is set ${JSON.stringify(id)}\n`;
  }
}

/** A sum over all sets, or over all elements. */
interface Total {
  readonly name: 'weight' | 'value';
  readonly letter: 'x' | 'z';
  readonly coefficients: Float64Array;
}

interface Totals {
  readonly objective: Total;
  /** The row of a partial cover, or of a budget. */
  readonly limit?: Total & { readonly isLeast: boolean; readonly side: number };
}

function totalsOf(instance: SpelledInstance): Totals {
  const model = modelOf(instance);
  const weight = { name: 'weight', letter: 'x', coefficients: instance.weight } as const;
  if (model === 'plain' || model === 'demand') return { objective: weight };
  const coefficients = instance.value ?? new Float64Array(instance.elementCount).fill(1);
  const value = { name: 'value', letter: 'z', coefficients } as const;
  return instance.budget === undefined
    ? { objective: weight, limit: { ...value, isLeast: true, side: targetOf(instance) } }
    : { objective: value, limit: { ...weight, isLeast: false, side: instance.budget } };
}

function* terms(indices: Iterable<number>, joiner: string, term: (index: number) => string): Iterable<string> {
  let count = 0;
  for (const index of indices) {
    const gap = count % TERMS_PER_LINE === 0 ? '\n ' : '';
    yield `${count > 0 ? gap + joiner : ''} ${term(index)}`;
    count++;
  }
}

function* totalTerms({ name, letter, coefficients }: Total): Iterable<string> {
  yield ` ${name}:`;
  yield* terms(coefficients.keys(), ' +', (index) => `${coefficients[index]} ${letter}${index + 1}`);
}

export const lp: Writer = {
  losses: [(instance) => (totalsOf(instance).limit ? undefined : bareElements(instance))],
  *write(instance) {
    const { system, weight, elementCount, demand, required = [], forbidden = [] } = instance;
    const { objective, limit } = totalsOf(instance);
    yield* idComments(instance, '\\');
    yield objective.name === 'value' ? 'Maximize\n' : 'Minimize\n';
    yield* totalTerms(objective);
    yield '\nSubject To\n';
    for (let element = 0; element < elementCount; element++) {
      yield ` e${element + 1}:`;
      yield* terms(setsOf(system, element), ' +', (set) => `x${set + 1}`);
      yield limit ? ` - z${element + 1} >= 0\n` : ` >= ${demand?.[element] ?? 1}\n`;
    }
    if (limit) {
      yield* totalTerms(limit);
      yield ` ${limit.isLeast ? '>=' : '<='} ${limit.side}\n`;
    }
    // Rows, not bounds: some solvers reset the bounds of a binary variable.
    for (const set of required) yield ` required${set + 1}: x${set + 1} = 1\n`;
    for (const set of forbidden) yield ` forbidden${set + 1}: x${set + 1} = 0\n`;
    yield 'Binary\n';
    yield* terms(weight.keys(), '', (set) => `x${set + 1}`);
    if (limit) yield* terms(system.elementStart.subarray(1).keys(), '', (element) => `z${element + 1}`);
    yield '\nEnd\n';
  },
};

/** Free MPS, whose fields also stand in the fixed form's columns while they fit. */
const card = (kind: string, first: string, second = '', value: string | number = ''): string =>
  `${` ${kind.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd()}\n`;

function* mpsColumns({ system, weight, elementCount, value }: SpelledInstance, isPartial: boolean): Iterable<string> {
  yield `COLUMNS\n${card('', 'MARKER', "'MARKER'", "'INTORG'".padStart(23))}`;
  for (let set = 0; set < weight.length; set++) {
    yield card('', `x${set + 1}`, 'weight', weight[set]);
    for (const element of elementsOf(system, set)) yield card('', `x${set + 1}`, `e${element + 1}`, 1);
  }
  for (let element = 0; isPartial && element < elementCount; element++) {
    yield card('', `z${element + 1}`, 'value', value?.[element] ?? 1);
    yield card('', `z${element + 1}`, `e${element + 1}`, -1);
  }
  yield card('', 'MARKER', "'MARKER'", "'INTEND'".padStart(23));
}

export const mps: Writer = {
  losses: [],
  *write(instance) {
    const { setCount, elementCount, demand } = instance;
    const { objective, limit } = totalsOf(instance);
    yield* idComments(instance, '*');
    yield `NAME          cover\n${objective.name === 'value' ? 'OBJSENSE\n    MAX\n' : ''}ROWS\n${card('N', objective.name)}`;
    for (let element = 0; element < elementCount; element++) yield card('G', `e${element + 1}`);
    if (limit) yield card(limit.isLeast ? 'G' : 'L', limit.name);
    yield* mpsColumns(instance, limit !== undefined);
    yield 'RHS\n';
    if (limit) yield card('', 'rhs', limit.name, limit.side);
    else
      for (let element = 0; element < elementCount; element++)
        yield card('', 'rhs', `e${element + 1}`, demand?.[element] ?? 1);
    yield 'BOUNDS\n';
    const required = new Set(instance.required);
    const forbidden = new Set(instance.forbidden);
    for (let set = 0; set < setCount; set++) {
      const kind = required.has(set) || forbidden.has(set) ? 'FX' : 'UP';
      yield card(kind, 'bound', `x${set + 1}`, forbidden.has(set) ? 0 : 1);
    }
    for (let element = 0; limit && element < elementCount; element++) yield card('UP', 'bound', `z${element + 1}`, 1);
    yield 'ENDATA\n';
  },
};
