import fc from 'fast-check';
import { expect, it } from 'vitest';
import { HashIndex, NOT_FOUND } from '../../../core/base/hash-index.ts';
import { scramble } from '../../../core/base/random.ts';
import { groupPairs } from '../../../core/base/rows.ts';
import { transpose } from '../../../core/base/transpose.ts';
import { ThreadPool } from '../../../core/engine/threads.ts';
import { transposeOnThreads } from '../../../core/engine/transpose.ts';
import { NameTable } from '../../../core/model/name-table.ts';
import { nameOf } from '../../../core/model/names.ts';
import { elementsOf, setsOf, systemFromLists } from '../../support/systems.ts';

it('indexes any lists both ways, ascending and without repeats', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(50), { maxLength: 60, size: 'max' })), (lists) => {
      const system = systemFromLists(lists, undefined, 51);
      const ids = [...Array(51).keys()];
      expect(lists.map((_, set) => elementsOf(system, set))).toEqual(
        lists.map((list) => ids.filter((e) => list.includes(e))),
      );
      expect(ids.map((e) => setsOf(system, e))).toEqual(
        ids.map((e) => [...lists.keys()].filter((set) => lists[set].includes(e))),
      );
    }),
    { seed: 1 },
  );
});

it.each([1, 1000, 2 ** 16, 200_001])('transposes %i columns as grouping the pairs does', (columns) => {
  const items = Int32Array.from({ length: 600_000 }, (_, i) => (scramble(1, i) >>> 0) % columns);
  const start = Int32Array.from({ length: 200_001 }, (_, row) => 3 * row);
  const transposed = transpose({ start, items }, columns);
  const grouped = groupPairs(
    items,
    items.map((_, i) => i / 3),
    columns,
  );
  expect(transposed.start.every((value, i) => value === grouped.start[i])).toBe(true);
  expect(transposed.items.every((value, i) => value === grouped.items[i])).toBe(true);
});

it('transposes on three threads as on one', async () => {
  const lists = Array.from({ length: 200_000 }, (_, set) => [0, 1, 2].map((i) => (scramble(i, set) >>> 0) % 70_000));
  const system = systemFromLists(lists, undefined, 70_000);
  const pool = new ThreadPool(3);
  const { start, items } = await transposeOnThreads(
    { start: system.elementStart, items: system.elementSets },
    lists.length,
    pool,
    3,
  );
  pool.close();
  expect(start.every((value, i) => value === system.setStart[i])).toBe(true);
  expect(items.every((value, i) => value === system.setElements[i])).toBe(true);
});

it('numbers names by first appearance, whatever they spell', () => {
  const names = ['007', '7', '', 'constructor', 'é', '😀', ...Array.from({ length: 500 }, (_, i) => `n${i}`)];
  const table = new NameTable();
  expect([...names, ...names].map((name) => table.intern(name))).toEqual([...names.keys(), ...names.keys()]);
  expect(table.find('e')).toBe(-1);
  expect(names.map((_, i) => nameOf(table.names(), i))).toEqual(names);
});

it('finds every number that is filed under one hash', () => {
  const index = new HashIndex();
  const filedUnder = (hash) => {
    const found = [];
    for (let value = index.first(hash); value !== NOT_FOUND; value = index.next()) found.push(value);
    return found.sort((a, b) => a - b);
  };
  for (let value = 0; value < 300; value++) {
    expect(filedUnder(scramble(0, value % 100))).toEqual([value - 200, value - 100].filter((other) => other >= 0));
    index.add(value);
  }
});
