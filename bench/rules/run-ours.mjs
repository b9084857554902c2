// Solves with the library, and prints the answer and when its weight was first reached.
// Arguments: the input, its options as JSON, and a seed.
import { createRequire } from 'node:module';

const { readInstance, solve } = createRequire(import.meta.url)('../../dist/index.js');
const [file, options, seed] = process.argv.slice(2);
const firstSeen = new Map();
const onProgress = ({ weight }) => firstSeen.has(weight) || firstSeen.set(weight, performance.now() / 1000);
const result = await solve(await readInstance(file, JSON.parse(options)), { seed: Number(seed), onProgress });
const { weight, radius, distance } = result;
// Progress does not tell a radius or a distance, so those count as reached only at the end.
const reachedAt = ((radius ?? distance) === undefined && firstSeen.get(weight)) || performance.now() / 1000;
console.log(JSON.stringify({ objective: radius ?? distance ?? weight, reachedAt }));
