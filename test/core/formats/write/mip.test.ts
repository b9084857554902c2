import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { dice } from '../samples.ts';
import { read, written } from '../support.ts';

const python = process.env.HIGHS_PYTHON ?? 'python3';
const hasHighs = spawnSync(python, ['-c', 'import highspy']).status === 0;
if (!hasHighs) console.warn('highspy is absent, so HiGHS reads no file: set HIGHS_PYTHON to a Python that has it.');

const PRINT_OPTIMA = `
import highspy, sys
for path in sys.argv[1:]:
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(path) == highspy.HighsStatus.kOk, path
    highs.run()
    print(highs.getObjectiveValue())
`;

const SMALL = '{"sets":[{"id":"A","weight":2.5,"elements":["x","y"]},{"id":"2","elements":["y"]}],"forbidden":["2"]}';

test('LP and MPS state the program', async () => {
  const instance = await read(SMALL);
  expect((await written(instance, 'lp')).toString()).toBe(
    '\\ x1 is set "A"\nMinimize\n weight: 2.5 x1 + 1 x2\nSubject To\n e1: x1 >= 1\n e2: x1 + x2 >= 1\n forbidden2: x2 = 0\nBinary\n x1 x2\nEnd\n',
  );
  const cards = (await written(instance, 'mps')).toString().replace(/ +/g, ' ');
  expect(cards).toContain(' x1 weight 2.5\n x1 e1 1\n x1 e2 1\n x2 weight 1\n x2 e2 1\n');
  expect(cards).toContain('BOUNDS\n UP bound x1 1\n FX bound x2 0\nENDATA\n');
});

/** Twelve sets, of which the first is required and the second forbidden, and its optimum by trying every choice. */
function randomProblem(seed) {
  const roll = dice(seed);
  const sets = Array.from({ length: 12 }, (_, i) => ({
    id: `set ${i}\nEnd`,
    weight: roll(40) / 4,
    elements: [i % 10, roll(10), roll(10), 0],
  }));
  let optimum = Number.POSITIVE_INFINITY;
  for (let mask = 1; mask < 2 ** 12; mask += 4) {
    const chosen = sets.filter((_, i) => (mask >> i) & 1);
    if (new Set(chosen.flatMap(({ elements }) => elements)).size < 10) continue;
    optimum = Math.min(
      optimum,
      chosen.reduce((sum, { weight }) => sum + weight, 0),
    );
  }
  return { json: JSON.stringify({ sets, required: [sets[0].id], forbidden: [sets[1].id] }), optimum };
}

test.skipIf(!hasHighs)('HiGHS reads both to the optimum', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'snc-mip-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = [];
  for (let seed = 0; seed < 10; seed++) {
    const { json, optimum } = randomProblem(seed);
    for (const format of ['lp', 'mps']) {
      const path = join(folder, `${seed}.${format}`);
      writeFileSync(path, await written(await read(json), format));
      files.push({ path, optimum });
    }
  }
  const printed = execFileSync(python, ['-c', PRINT_OPTIMA, ...files.map(({ path }) => path)], { encoding: 'utf8' });
  expect(printed.trim().split('\n').map(Number)).toEqual(files.map(({ optimum }) => expect.closeTo(optimum, 6)));
});
