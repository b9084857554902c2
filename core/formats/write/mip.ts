// The integer program, for MIP solvers. Set s is the variable x<s + 1>, and element e the row e<e + 1>.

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

function* terms(sets: Iterable<number>, joiner: string, coefficient = (_set: number): string => ''): Iterable<string> {
  let count = 0;
  for (const set of sets) {
    const gap = count % TERMS_PER_LINE === 0 ? '\n ' : '';
    yield `${count > 0 ? gap + joiner : ''} ${coefficient(set)}x${set + 1}`;
    count++;
  }
}

export const lp: Writer = {
  losses: [bareElements],
  *write(instance) {
    const { system, weight, elementCount, required = [], forbidden = [] } = instance;
    yield* idComments(instance, '\\');
    yield 'Minimize\n weight:';
    yield* terms(weight.keys(), ' +', (set) => `${weight[set]} `);
    yield '\nSubject To\n';
    for (let element = 0; element < elementCount; element++) {
      yield ` e${element + 1}:`;
      yield* terms(setsOf(system, element), ' +');
      yield ' >= 1\n';
    }
    // Rows, not bounds: some solvers reset the bounds of a binary variable.
    for (const set of required) yield ` required${set + 1}: x${set + 1} = 1\n`;
    for (const set of forbidden) yield ` forbidden${set + 1}: x${set + 1} = 0\n`;
    yield 'Binary\n';
    yield* terms(weight.keys(), '');
    yield '\nEnd\n';
  },
};

/** Free MPS, whose fields also stand in the fixed form's columns while they fit. */
const card = (kind: string, first: string, second = '', value: string | number = ''): string =>
  `${` ${kind.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd()}\n`;

export const mps: Writer = {
  losses: [],
  *write(instance) {
    const { system, weight, setCount, elementCount } = instance;
    yield* idComments(instance, '*');
    yield `NAME          cover\nROWS\n${card('N', 'weight')}`;
    for (let element = 0; element < elementCount; element++) yield card('G', `e${element + 1}`);
    yield `COLUMNS\n${card('', 'MARKER', "'MARKER'", "'INTORG'".padStart(23))}`;
    for (let set = 0; set < setCount; set++) {
      yield card('', `x${set + 1}`, 'weight', weight[set]);
      for (const element of elementsOf(system, set)) yield card('', `x${set + 1}`, `e${element + 1}`, 1);
    }
    yield `${card('', 'MARKER', "'MARKER'", "'INTEND'".padStart(23))}RHS\n`;
    for (let element = 0; element < elementCount; element++) yield card('', 'rhs', `e${element + 1}`, 1);
    yield 'BOUNDS\n';
    const required = new Set(instance.required);
    const forbidden = new Set(instance.forbidden);
    for (let set = 0; set < setCount; set++) {
      const kind = required.has(set) || forbidden.has(set) ? 'FX' : 'UP';
      yield card(kind, 'bound', `x${set + 1}`, forbidden.has(set) ? 0 : 1);
    }
    yield 'ENDATA\n';
  },
};
