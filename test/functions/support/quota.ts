// Lambda's quota of concurrent executions, in simulated time: it passes only while every execution waits.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { failure } from './interpreter.ts';

export const throttled = () => failure('Lambda.TooManyRequestsException', 'Rate Exceeded.');

export class Quota {
  /** In simulated seconds. */
  now = 0;
  /** The slots that are taken. A test may take some for other work in the account. */
  taken = 0;
  /** How often each function was throttled. */
  throttles = {};
  #sleepers = [];
  #computing = 0;

  /** Each of the cloud's Lambdas holds one of the `slots` for `secondsOf(call, output)`. */
  constructor(cloud, slots, secondsOf) {
    const realNow = Date.now;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + Math.round(1000 * this.now));
    onTestFinished(() => clock.mockRestore());
    cloud.wait = this.sleep;
    cloud.intercept = async (call) => {
      if (this.taken >= slots) {
        this.throttles[call.name] = (this.throttles[call.name] ?? 0) + 1;
        throw throttled();
      }
      this.taken++;
      this.#computing++;
      const output = await call.handle(call.event, call.env).finally(() => this.#computing--);
      await this.sleep(secondsOf(call, output));
      this.taken--;
      return output;
    };
  }

  sleep = (seconds) => new Promise((wake) => this.#sleepers.push({ at: this.now + seconds, wake }));

  /** Lets time pass until `work` is done. */
  async during(work) {
    let isDone = false;
    const result = work.finally(() => {
      isDone = true;
    });
    while (!isDone) {
      await nextTurn();
      await nextTurn();
      if (this.#computing > 0 || this.#sleepers.length === 0) continue;
      this.now = Math.min(...this.#sleepers.map(({ at }) => at));
      for (const { at, wake } of this.#sleepers) if (at === this.now) wake();
      this.#sleepers = this.#sleepers.filter(({ at }) => at > this.now);
    }
    return result;
  }
}
