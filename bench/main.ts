// `npm run bench` runs the main benchmarks; `npm run bench -- NAME [ARGS…]` runs one.
type Benchmark = { run(args: string[]): Promise<void> };

const BENCHMARKS = [
  'speed',
  'peers',
  'quality',
  'ablation',
  'rounds',
  'regions',
  'models',
  'questions',
  'rules',
  'proofs',
  'reading',
  'cloud',
];
const BY_DEFAULT = [['speed'], ['peers', '--race'], ['peers']];

const asked = process.argv.slice(2);
if (asked.length > 0 && !BENCHMARKS.includes(asked[0])) {
  console.error(`usage: npm run bench -- [${BENCHMARKS.join(' | ')}] [ARGS…]`);
  process.exit(2);
}
for (const [name, ...args] of asked.length > 0 ? [asked] : BY_DEFAULT) {
  const benchmark: Benchmark = await import(`./${name}.ts`);
  await benchmark.run(args);
}

export {};
