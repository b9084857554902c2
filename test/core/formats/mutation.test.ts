import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SncCoverError } from '../../../core/base/errors.ts';
import { planSplit } from '../../../core/formats/split-plan.ts';
import { dice } from './samples.ts';
import { examples, read, written } from './support.ts';

const RUNS = Number(process.env.MUTATION_RUNS ?? 150);
const WORDS = [
  '0',
  '-1',
  '2',
  '10',
  '1e400',
  '.',
  '4294967297',
  '999999999',
  '\n',
  '\r',
  ' ',
  ',',
  '"',
  '%',
  'c',
  '\0',
  'é',
];

function mutate(bytes, roll) {
  const at = roll(bytes.length + 1);
  const insertions = [[], Buffer.from(WORDS[roll(WORDS.length)]), [roll(256)], bytes.subarray(roll(at + 1), at)];
  const rest = roll(12) === 0 ? bytes.length : at + roll(3);
  const inserted = Buffer.from(insertions[roll(insertions.length)]);
  // Every other mutation keeps the length, or a binary file would fail on its size alone.
  return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(roll(2) ? rest : at + inserted.length)]);
}

function isSound({ system, weight, setCount, elementCount, pairCount }) {
  const { elementStart, elementSets, setStart, setElements } = system;
  return (
    weight.length === setCount &&
    weight.every((value) => value >= 0 && Number.isFinite(value)) &&
    elementStart[elementCount] === pairCount &&
    setStart[setCount] === pairCount &&
    elementSets.every((set) => set >= 0 && set < setCount) &&
    setElements.every((element) => element >= 0 && element < elementCount)
  );
}

const table = examples[0].text;
const targets = [
  ...examples.map(({ format, text }) => ({ format, bytes: Buffer.from(text) })),
  { format: 'binary', bytes: await written(await read(table, { required: ['north'] }), 'binary') },
  { format: 'csv', bytes: gzipSync(table) },
  { format: 'weights', bytes: Buffer.from('id,weight\nnorth,2.5\nsouth,1\n') },
];

test.each(targets)('mutations of $format end in a sound instance or in an error of ours', async ({ format, bytes }) => {
  const roll = dice(bytes.toString('hex'));
  for (let run = 0; run < RUNS; run++) {
    let mutant = bytes;
    for (let count = 1 + roll(3); count > 0; count--) mutant = mutate(mutant, roll);
    const options = run % 2 === 0 ? {} : { format };
    const attempt = async () => {
      if (format === 'weights') return read(table, { weights: mutant });
      if (run % 4 < 2) planSplit(mutant, mutant.length, options);
      return read(mutant, options);
    };
    const outcome = await attempt().then(isSound, (error) => error instanceof SncCoverError || error);
    expect(outcome, JSON.stringify(mutant.toString('latin1'))).toBe(true);
  }
});
