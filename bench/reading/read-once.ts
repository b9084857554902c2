// Reads one file in a fresh process, and prints what that cost. Arguments: the file, and how many threads.
import { ThreadPool } from '../../core/engine/threads.ts';
import { readInstance } from '../../core/formats/read.ts';

export interface Cost {
  readonly format: string;
  readonly pairs: number;
  readonly seconds: number;
  /** The peak, above that of the process before it read. */
  readonly bytes: number;
}

const [path, threads = '1'] = process.argv.slice(2);
const pool = new ThreadPool(Number(threads));
const idleKib = process.resourceUsage().maxRSS;
const startedAt = performance.now();
const { format, pairCount } = await readInstance(path, { pool });
const seconds = (performance.now() - startedAt) / 1000;
const bytes = 1024 * (process.resourceUsage().maxRSS - idleKib);
console.log(JSON.stringify({ format, pairs: pairCount, seconds, bytes } satisfies Cost));
pool.close();
