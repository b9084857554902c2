// The pauses of Lambdas that poll the bucket, in simulated time: it passes only while nothing else happens.
import { setImmediate as nextTurn } from 'node:timers/promises';

const QUIET_TURNS = 3;

export class Pauses {
  #now = 0;
  #sleepers = [];
  #activity;

  /** `activity()` changes whenever a Lambda starts or makes a request. */
  constructor(activity) {
    this.#activity = activity;
  }

  pause = (milliseconds) =>
    new Promise((wake) => {
      if (this.#sleepers.push({ at: this.#now + milliseconds, wake }) === 1) this.#passTime();
    });

  async #passTime() {
    do {
      for (let quiet = 0; quiet < QUIET_TURNS; ) {
        const before = this.#activity();
        await nextTurn();
        quiet = this.#activity() === before ? quiet + 1 : 0;
      }
      this.#now = Math.min(...this.#sleepers.map(({ at }) => at));
      for (const { at, wake } of this.#sleepers) if (at === this.#now) wake();
      this.#sleepers = this.#sleepers.filter(({ at }) => at > this.#now);
    } while (this.#sleepers.length > 0);
  }
}
