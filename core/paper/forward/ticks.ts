/** Kept between steps, as every epoch of a run has the same ε. */
let cache = { epsilon: 0, powers: [1] };

/** Algorithm 1, lines 9 and 14: a rising element's y at tick t is q_k (1 + ε)^(t − 1), by multiplication alone. */
export class Ticks {
  private readonly firstLevel: number;
  private readonly growth: number;
  private readonly powers: number[];

  constructor(firstLevel: number, epsilon: number) {
    if (cache.epsilon !== epsilon) cache = { epsilon, powers: [1] };
    this.firstLevel = firstLevel;
    this.growth = 1 + epsilon;
    this.powers = cache.powers;
  }

  level(tick: number): number {
    const { powers } = this;
    while (powers.length < tick) powers.push(powers[powers.length - 1] * this.growth);
    return this.firstLevel * powers[tick - 1];
  }

  /** The first tick from `earliest` at which y is `level` or more. */
  reaching(level: number, earliest: number): number {
    let tick = earliest;
    while (this.level(tick) < level) tick++;
    return tick;
  }
}
