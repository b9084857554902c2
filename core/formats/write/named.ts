// The text formats that spell ids out.
import { stringify } from 'csv-stringify/sync';
import { gather } from '../../base/arrays.ts';
import { demandsOf } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { type Names, nameOf } from '../../model/names.ts';
import { type Group, hasRepeats } from '../../model/rules.ts';
import { MAX_COUNT } from '../../model/set-system.ts';
import { asRuled, pairsBySet } from '../../rules/ruled.ts';
import type { SpelledInstance } from '../build.ts';
import {
  bareElements,
  constraints,
  elementsOf,
  idsUnless,
  type Loss,
  searchRules,
  setsOf,
  type Writer,
  weights,
} from './writer.ts';

const jsonId = (names: Names, index: number): string => JSON.stringify(nameOf(names, index));

function* jsonList(names: Names, indices: Iterable<number>): Iterable<string> {
  let separator = '';
  yield '[';
  for (const index of indices) {
    yield separator + jsonId(names, index);
    separator = ',';
  }
  yield ']';
}

function* jsonGoal(instance: Instance): Iterable<string> {
  const { value, share, budget, elementNames } = instance;
  for (const [key, numbers] of [
    ['demand', demandsOf(instance)],
    ['values', value],
  ] as const) {
    if (!numbers) continue;
    yield `,\n"${key}": {`;
    for (let i = 0; i < numbers.length; i++) yield `${i > 0 ? ',' : ''}${jsonId(elementNames, i)}:${numbers[i]}`;
    yield '}';
  }
  if (share !== undefined) yield `,\n"cover": ${share}`;
  if (budget !== undefined) yield `,\n"budget": ${budget}`;
}

/** Two sites that are too near become a group of which at most one is chosen. */
function* jsonRules({ rules = {}, setNames }: Instance): Iterable<string> {
  const { exact, repeat, target, capacity, groups = [], apart = new Int32Array(0) } = rules;
  for (const [key, value] of Object.entries({ exact, repeat, target, capacity })) {
    if (value !== undefined) yield `,\n"${key}": ${value}`;
  }
  const pairs = Array.from(
    { length: apart.length / 2 },
    (_, i): Group => ({ name: `apart ${i + 1}`, sets: apart.subarray(2 * i, 2 * i + 2), atLeast: 0, atMost: 1 }),
  );
  const all = [...groups, ...pairs];
  for (const [index, { name, sets, atLeast, atMost }] of all.entries()) {
    const most = Number.isFinite(atMost) ? `,"atMost":${atMost}` : '';
    yield `${index > 0 ? ',' : ',\n"groups": ['}\n{"id":${JSON.stringify(name)},"atLeast":${atLeast}${most},"sets":`;
    yield* jsonList(setNames, sets);
    yield index < all.length - 1 ? '}' : '}\n]';
  }
}

/** What each set's record says for the rules. */
function ruleFields(instance: SpelledInstance): (set: number) => string {
  const { most, capacities, amount } = instance.rules ?? {};
  const { setStart } = instance.system;
  const amounts = amount && gather(amount, pairsBySet(asRuled(instance)));
  const field = (key: string, value?: number): string => (Number.isFinite(value) ? `,"${key}":${value}` : '');
  return (set) =>
    field('most', most?.[set] === Number.POSITIVE_INFINITY ? MAX_COUNT : most?.[set]) +
    field('capacity', capacities?.[set]) +
    (amounts ? `,"amounts":[${amounts.subarray(setStart[set], setStart[set + 1]).join()}]` : '');
}

const programRules: Loss = ({ rules = {} }) => {
  if (rules.ceiling) return 'rows with upper limits or with coefficients below 0; lp and mps can';
  return rules.apart && hasRepeats(rules) ? '--apart for sets that repeat; lp and mps can' : undefined;
};

export const json: Writer = {
  losses: [searchRules, programRules],
  *write(instance) {
    const { system, setNames, elementNames, weight } = instance;
    const fieldsOf = ruleFields(instance);
    yield '{\n"universe": ';
    yield* jsonList(elementNames, system.elementStart.subarray(1).keys());
    yield ',\n"sets": [';
    for (let set = 0; set < weight.length; set++) {
      yield `${set > 0 ? ',' : ''}\n{"id":${jsonId(setNames, set)},"weight":${weight[set]},"elements":`;
      yield* jsonList(elementNames, elementsOf(system, set));
      yield `${fieldsOf(set)}}`;
    }
    yield '\n]';
    for (const key of ['required', 'forbidden'] as const) {
      const sets = instance[key];
      if (!sets?.length) continue;
      yield `,\n"${key}": `;
      yield* jsonList(setNames, sets);
    }
    yield* jsonGoal(instance);
    yield* jsonRules(instance);
    yield '\n}\n';
  },
};

/** An empty cell is no id, and a spreadsheet would run a formula. Escaping it would change the id. */
const isPlainCell = (id: string): boolean => /^([^=+\-@\t\r]|-\d+(\.\d+)?$)/.test(id);
const AS_PLAIN_CELL = ' as a cell that a spreadsheet takes for text';
const ROWS_PER_BATCH = 1000;

/** Rows go element by element, which keeps the certificate's order. */
const table = (delimiter: string): Writer => ({
  losses: [
    constraints,
    bareElements,
    idsUnless('set', isPlainCell, AS_PLAIN_CELL),
    idsUnless('element', isPlainCell, AS_PLAIN_CELL),
  ],
  *write({ system, setNames, elementNames, elementCount, weight }) {
    const rows: string[][] = [['set', 'element', 'weight']];
    const flush = (): string => stringify(rows.splice(0), { delimiter, quoted_match: /^\s|\s$|\r/ });
    const add = (set: number, element: string): number =>
      rows.push([nameOf(setNames, set), element, String(weight[set])]);
    for (let element = 0; element < elementCount; element++) {
      const name = nameOf(elementNames, element);
      for (const set of setsOf(system, element)) if (add(set, name) >= ROWS_PER_BATCH) yield flush();
    }
    for (let set = 0; set < weight.length; set++) {
      if (elementsOf(system, set).length === 0 && add(set, '') >= ROWS_PER_BATCH) yield flush();
    }
    yield flush();
  },
});

export const csv = table(',');
export const tsv = table('\t');

const isOneLine = (id: string): boolean => /^\S(.*\S)?$/.test(id);
const SOURCE_LINE = /^(\S(?:.*\S)?):(\d+)$/;

export const lcov: Writer = {
  losses: [
    ({ elementNames, elementCount }) => {
      for (let element = 0; element < elementCount; element++) {
        if (!SOURCE_LINE.test(nameOf(elementNames, element))) return 'elements that are not named as "file:line"';
      }
      return undefined;
    },
    weights,
    constraints,
    bareElements,
    idsUnless('set', isOneLine),
  ],
  *write({ system, setNames, elementNames, setCount }) {
    for (let test = 0; test < setCount; test++) {
      yield `TN:${nameOf(setNames, test)}\n`;
      let open: string | undefined;
      for (const element of elementsOf(system, test)) {
        const [, file, line] = SOURCE_LINE.exec(nameOf(elementNames, element)) as string[];
        if (file !== open) yield `${open === undefined ? '' : 'end_of_record\n'}SF:${file}\n`;
        open = file;
        yield `DA:${line},1\n`;
      }
      yield 'end_of_record\n';
    }
  },
};
