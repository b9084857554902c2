// How the Lambdas of one Map wait for each other: they poll S3. Their work counts only once the Map's outcome says so.
// That object is written once, by a conditional write, and any Lambda that loses patience may write that all failed.
import pMap from 'p-map';
import type { Environment } from '../../environment.ts';
import { lockstepKey } from '../../keys.ts';
import { readUpTo } from '../../store/read.ts';
import { ConditionFailed } from '../../store/store.ts';

/** Each pause is as long as the wait so far, within these limits. */
export const PAUSE_MS = { least: 25, most: 250 };
/** Where S3 is slow to answer, polls would crowd out the work. A pause is then this many times a look, up to a limit. */
const CONGESTED = { looks: 4, fromMs: 60, mostMs: 2000 };
/** How often a Lambda that waits looks whether another has given up. */
const LOOK_EVERY_MS = 1000;
/** The SDK keeps this many connections. */
export const SMALL_READS_AT_ONCE = 50;

export class Barrier {
  private readonly env: Environment;
  private readonly run: string;
  private readonly map: number;

  constructor(env: Environment, run: string, map: number) {
    this.env = env;
    this.run = run;
    this.map = map;
  }

  key(name: string): string {
    return lockstepKey(this.run, this.map, name);
  }

  /** Returns whether this call was the first to write that name. */
  async post(name: string, value: unknown): Promise<boolean> {
    try {
      await this.env.store.put(this.key(name), JSON.stringify(value), { expected: null });
      return true;
    } catch (error) {
      if (error instanceof ConditionFailed) return false;
      throw error;
    }
  }

  async read<T>(name: string): Promise<T | undefined> {
    const opened = await this.env.store.open(this.key(name));
    if (!opened) return undefined;
    const chunks: Uint8Array[] = [];
    for await (const chunk of opened.chunks) chunks.push(chunk);
    return JSON.parse(Buffer.concat(chunks).toString());
  }

  /** Throws once `seconds` have passed, or once the Map has an outcome and `look` still finds nothing. */
  async poll<T>(what: string, seconds: number, look: () => Promise<T | undefined>): Promise<T> {
    let isOver = false;
    for (let waited = 0, lookAt = LOOK_EVERY_MS; ; ) {
      const lookedAt = performance.now();
      const found = await look();
      if (found !== undefined) return found;
      if (isOver || waited >= 1000 * seconds) throw new Error(`${what} did not come within ${seconds} s`);
      const lookMs = performance.now() - lookedAt;
      const congested = lookMs < CONGESTED.fromMs ? 0 : Math.min(CONGESTED.mostMs, CONGESTED.looks * lookMs);
      const pause = Math.max(Math.min(PAUSE_MS.most, Math.max(PAUSE_MS.least, waited)), congested);
      await this.env.pause(pause);
      waited += pause;
      if (waited < lookAt) continue;
      lookAt = waited + Math.max(LOOK_EVERY_MS, 4 * pause);
      isOver = (await this.env.store.head(this.key('outcome'))) !== undefined;
    }
  }

  waitFor<T>(name: string, seconds: number): Promise<T> {
    return this.poll(this.key(name), seconds, () => this.read<T>(name));
  }

  /** The first `length` bytes of each object. Only one is polled at a time: the others tend to come with it. */
  async waitForAll(keys: readonly string[], length: number, seconds: number): Promise<Uint8Array[]> {
    const found: (Uint8Array | undefined)[] = keys.map(() => undefined);
    const look = (index: number): Promise<Uint8Array | undefined> => readUpTo(this.env.store, keys[index], 0, length);
    const lookAgain = async (_: string, index: number): Promise<void> => {
      found[index] ??= await look(index);
    };
    for (let last = keys.length - 1; last >= 0; last = found.lastIndexOf(undefined)) {
      const index = last;
      found[index] = await this.poll(keys[index], seconds, () => look(index));
      await pMap(keys, lookAgain, { concurrency: SMALL_READS_AT_ONCE });
    }
    return found as Uint8Array[];
  }
}
