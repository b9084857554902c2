// Prints the seconds that one stage takes in a fresh process: stage.ts paper|rounds FILE THREADS
import { tuneCompilerFor } from '../../cli/compiler.ts';
import { ThreadPool } from '../../core/engine/threads.ts';
import { spellOut } from '../../core/families/shapes.ts';
import { readInstance } from '../../core/formats/read.ts';
import { freeProblem } from '../../core/model/free-problem.ts';
import { parseSolveOptions } from '../../core/options.ts';
import { runOnPartitions } from '../../core/run/partitions.ts';
import type { Plan } from '../../core/stages/stage.ts';

const [stage, file, threads] = process.argv.slice(2);
const pool = new ThreadPool(Number(threads));
const instance = await readInstance(file, { pool });
const problem = freeProblem(instance, spellOut(instance));
await tuneCompilerFor(instance.pairCount);

let seconds = 0;
let stepBegan = stage === 'paper' ? performance.now() : undefined;
function onAdvance({ command }: Plan): void {
  const now = performance.now();
  seconds += (now - (stepBegan ?? now)) / 1000;
  stepBegan = stage === 'paper' || command?.step.startsWith('rounds.') ? now : undefined;
}

const settings = parseSolveOptions({ threads: pool.size, search: false, refine: stage === 'rounds' });
await runOnPartitions({ problem, pool, onAdvance, settings });
console.log(seconds);
pool.close();
