// Prints the seconds that the paper's stages take in a fresh process: stages.ts FILE THREADS
import { tuneCompilerFor } from '../../cli/compiler.ts';
import { ThreadPool } from '../../core/engine/threads.ts';
import { spellOut } from '../../core/families/shapes.ts';
import { readInstance } from '../../core/formats/read.ts';
import { freeProblem } from '../../core/model/constraints.ts';
import { parseSolveOptions } from '../../core/options.ts';
import { runOnPartitions } from '../../core/run/partitions.ts';

const [file, threads] = process.argv.slice(2);
const pool = new ThreadPool(Number(threads));
const instance = await readInstance(file, { pool });
const problem = freeProblem(instance, spellOut(instance));
await tuneCompilerFor(instance.pairCount);
const began = performance.now();
await runOnPartitions({ problem, pool, settings: parseSolveOptions({ threads: pool.size, refine: false }) });
console.log((performance.now() - began) / 1000);
pool.close();
