import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { randomStream } from '../../core/base/random.ts';
import { instanceFromObject } from '../../core/formats/json/read.ts';
import { readInstance } from '../../core/formats/read.ts';
import type { Instance } from '../../core/model/instance.ts';
import { parseSolveOptions } from '../../core/options.ts';
import { solveInstance } from '../../core/solve.ts';
import { fromRoot } from '../support/python.ts';

const SETS = 40;
const SYSTEMS = 24;

/** From 40 to 160 elements, each in 2 to 4 sets, with equal weights or with weights up to 20. */
function randomSystem(seed: number): Instance {
  const random = randomStream(seed, 'small');
  const below = (limit: number): number => Math.floor(random() * limit);
  const sets = Array.from({ length: SETS }, () => ({ weight: seed % 2 ? 1 : 1 + below(20), elements: [] as number[] }));
  for (let element = 0; element < SETS * (1 + ((seed >> 1) % 4)); element++) {
    for (let i = 0; i < 2 + (seed % 3); i++) sets[below(SETS)].elements.push(element);
  }
  return instanceFromObject({ sets });
}

/** How many of the JSON examples and of some small random systems a plain solve proves optimal. */
export async function provenWithNoFlag(): Promise<string> {
  const folder = fromRoot('examples');
  const examples = readdirSync(folder).filter((name) => /\.(json|info)$|^sites\.csv$/.test(name));
  const instances = Array.from({ length: SYSTEMS }, (_, seed) => randomSystem(seed));
  for (const name of examples) instances.push(await readInstance(join(folder, name)));
  let proven = 0;
  for (const instance of instances) {
    const { summary } = await solveInstance(instance, parseSolveOptions({ threads: 1 }));
    if (summary.proven.status === 'optimal') proven++;
  }
  return `${proven} of ${instances.length}`;
}
