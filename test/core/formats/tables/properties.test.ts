// A change that leaves a table's meaning alone gives the same problem, or else a note or an error that names the place.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SncCoverError } from '../../../../core/base/errors.ts';
import { SAMPLE_ROWS } from '../../../../core/formats/tables/cells/grid.ts';
import * as words from '../../../../core/formats/tables/infer/words.ts';
import { ROLES } from '../../../../core/formats/tables/roles.ts';
import { readingOf } from '../../../../core/model/reading.ts';
import { read, setsIn } from '../support.ts';
import { csvOf, LAYOUT_NAMES, problemOf, tableIn } from './layouts.ts';

const lists = [
  ...Object.values(ROLES).flatMap((role) => [role.words ?? [], role.likely ?? []]),
  ...Object.values(words),
];
const STEMS = lists.filter(Array.isArray).flat(2);
const PHRASES = ['Price Street', 'Grand Total', 'Fixed cost', 'David', 'x1', 'Universe', 'yes', 'no', 'NULL', '0', '1'];
// One of the many words such as "maxtown" and "minsite" stands for all.
const WORDS = [
  ...new Set([...STEMS.filter((word) => !/^(max|min)(?!$|imum|town|site|ute|cover)/.test(word)), ...PHRASES]),
];

const COLUMN_OPTIONS = ['set', 'element', 'weight', 'distance', 'value', 'demand'].map((role) => `${role}Column`);
const OTHER_OPTIONS = [
  { rows: 'sets' },
  { rows: 'elements' },
  { within: '5km' },
  { atLeast: 1 },
  { budget: 3 },
  { header: false },
  { problem: 'vertex-cover' },
];

/** The problem and all that was said, or only the error. */
async function outcomeOf(table, rename) {
  try {
    const instance = await read(csvOf(table), table.options);
    return { problem: problemOf(instance, rename), said: instance.notes };
  } catch (error) {
    if (!(error instanceof SncCoverError)) throw error;
    return { said: [error.message], line: error.line };
  }
}

describe.each(LAYOUT_NAMES)('%s', (layout) => {
  const table = tableIn(layout);

  test('is the same problem with its rows in any order', async () => {
    const { problem } = await outcomeOf(table);
    expect(problem).toBeDefined();
    const shuffled = fc.shuffledSubarray(table.rows, { minLength: table.rows.length });
    const holds = async (rows) => (await outcomeOf({ ...table, rows })).problem === problem;
    await fc.assert(fc.asyncProperty(shuffled, holds), { seed: 1, numRuns: 20 });
  });

  test('is the same problem with its columns in any order', async () => {
    const { problem } = await outcomeOf(table);
    const orders = fc.shuffledSubarray([...table.header.keys()], { minLength: table.header.length });
    const holds = async (order) => {
      const pick = (cells) => order.map((column) => cells[column]);
      const outcome = await outcomeOf({ ...table, header: pick(table.header), rows: table.rows.map(pick) });
      expect(outcome.problem, csvOf({ header: pick(table.header), rows: [] }) + outcome.said).toBe(problem);
    };
    await fc.assert(fc.asyncProperty(orders, holds), { seed: 1, numRuns: 20 });
  });

  test('takes no id for a word of the vocabulary in silence', async () => {
    const plain = await outcomeOf(table);
    const silent = [];
    // The first and the last of each kind, where words count most.
    for (const id of ['Alder', 'Elder', 'Ashby', 'Farley']) {
      for (const word of WORDS) {
        const change = (cells) => cells.map((cell) => cell.replace(id, word));
        const renamed = { ...table, header: change(table.header), rows: table.rows.map(change) };
        const { problem, said } = await outcomeOf(renamed, (each) => (each === word ? id : each));
        const isNamed = said.some((text) => !plain.said.includes(text) && text.includes(`"${word}"`));
        if (problem !== plain.problem && !isNamed) silent.push(`${id} as ${word}: ${said}`);
      }
    }
    expect(silent).toEqual([]);
  });

  test('gives a problem or an error of ours with any option', async () => {
    const named = COLUMN_OPTIONS.flatMap((name) => table.header.map((header) => ({ [name]: header })));
    for (const more of [...OTHER_OPTIONS, ...named]) {
      for (const options of [more, { ...table.options, ...more }]) {
        const { problem, said } = await outcomeOf({ ...table, options });
        expect(problem ?? said[0]).toBeDefined();
      }
    }
  });

  test('reads by its schema as it did without, and then guesses nothing', async () => {
    const inferred = await read(csvOf(table), table.options);
    const { schema } = readingOf(inferred.tables);
    const given = await read(csvOf(table), { ...table.options, schema, strict: true });
    expect(setsIn(given)).toEqual(setsIn(inferred));
    expect(readingOf(given.tables)).toEqual(readingOf(inferred.tables));
  });
});

describe.each([5000, SAMPLE_ROWS + 100])('an odd value in the last of %i rows', (length) => {
  test.each(LAYOUT_NAMES.filter((layout) => layout !== 'a square of distances'))(
    'counts as in the first: %s',
    async (layout) => {
      const table = tableIn(layout, length);
      const [first, ...others] = table.rows;
      const column = table.header.length - 1;
      for (const odd of ['7', '1.5', 'n/a', '', 'a;b', '$3']) {
        const row = first.with(column, odd);
        const early = await outcomeOf({ ...table, rows: [row, ...others] });
        const late = await outcomeOf({ ...table, rows: [...others, row] });
        const isNamed = late.line !== undefined || late.said.some((text) => text.includes(`line ${length + 1}`));
        expect(isNamed || late.problem === early.problem, `${odd}: ${late.said}`).toBe(true);
      }
    },
  );

  test('shows that a column of ones holds weights', async () => {
    const rows = Array.from({ length }, (_, i) => [`s${i}`, `e${i}`, i === length - 1 ? 7 : 1]);
    const { weight } = await read(csvOf({ header: ['site', 'town', 'annual cost'], rows }));
    expect(weight.at(-1)).toBe(7);
  });

  test.each([
    ['pairs', () => ['Total', '', '99']],
    [
      'marks by set',
      (rows) => ['Total', ...rows[0].slice(1).map((_, i) => rows.reduce((sum, row) => sum + Number(row[i + 1]), 0))],
    ],
    [
      'distances by set',
      (rows) => ['Min', ...rows[0].slice(1).map((_, i) => Math.min(...rows.map((row) => row[i + 1])))],
    ],
  ])('is left out where it is a total: %s', async (layout, totalOf) => {
    const table = tableIn(layout, length);
    const summed = csvOf({ ...table, rows: [...table.rows, totalOf(table.rows)] });
    const instance = await read(summed, table.options);
    expect(problemOf(instance)).toBe((await outcomeOf(table)).problem);
    expect(instance.notes).toEqual([expect.stringContaining(`on line ${length + 2}`)]);
    const again = await read(summed, { ...table.options, schema: readingOf(instance.tables).schema });
    expect([problemOf(again), again.notes]).toEqual([problemOf(instance), []]);
  });
});
