// Random instances of the shapes that the formats hold, each with about `pairs` pairs.
import { randomStream } from '../../core/base/random.ts';
import { buildInstance } from '../../core/formats/build.ts';
import type { Instance } from '../../core/model/instance.ts';
import { NameTable } from '../../core/model/name-table.ts';

export type Maker = (pairs: number) => Instance;

const DESCRIPTION = { format: 'random', problem: 'set-cover' } as const;

/** Each element lies in `frequency` different sets, and each set holds about ten elements. */
const randomSystem =
  (frequency: number, isWeighted: boolean): Maker =>
  (pairs) => {
    const random = randomStream(1, 'reading');
    const below = (count: number): number => Math.floor(random() * count);
    const elementCount = Math.ceil(pairs / frequency);
    const stride = Math.ceil(elementCount / 10);
    const start = new Int32Array(elementCount + 1).map((_, element) => frequency * element);
    // The first rows take the sets in turn, so that none is empty.
    const items = new Int32Array(frequency * elementCount).map((_, i) =>
      i < frequency * stride ? i : frequency * below(stride) + (i % frequency),
    );
    const weight = new Float64Array(frequency * stride).map(() => (isWeighted ? (1 + below(800)) / 4 : 1));
    return buildInstance(weight, { layout: 'elements', rows: { start, items } }, DESCRIPTION);
  };

export const weightedGraph = randomSystem(2, true);
export const graph = randomSystem(2, false);
export const weightedSystem = randomSystem(5, true);
export const system = randomSystem(5, false);

export const coverage: Maker = (pairs) => {
  const instance = system(pairs);
  const lines = new NameTable();
  for (let i = 0; i < instance.elementCount; i++) lines.intern(`src/${Math.floor(i / 500)}.js:${1 + (i % 500)}`);
  return { ...instance, elementNames: lines.names() };
};
