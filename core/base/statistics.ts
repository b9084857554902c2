import type { Work } from './work.ts';

/** How often a method was tried, the work that it took, and how often it gained anything. */
export interface Counts {
  calls: number;
  work: number;
  gains: number;
}

/** The counts of each method, by name. Plain data. */
export type Stats = Record<string, Counts>;

/** Counts what each heuristic and reduction costs and gains, and switches some off for an ablation. */
export class Statistics {
  readonly stats: Stats = {};

  constructor(private readonly without: readonly string[] = []) {}

  allows(name: string): boolean {
    return !this.without.includes(name);
  }

  of(name: string): Counts {
    this.stats[name] ??= { calls: 0, work: 0, gains: 0 };
    return this.stats[name];
  }

  /** Runs one call of a method, which returns whether it gained. */
  *run(name: string, steps: Work<boolean>): Work<boolean> {
    const counts = this.of(name);
    counts.calls++;
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) {
        counts.gains += Number(step.value);
        return step.value;
      }
      counts.work += step.value;
      yield step.value;
    }
  }

  /** Wraps a reduction rule, which returns whether it applied to a row. `meter` holds the work done so far. */
  rule(name: string, meter: { readonly work: number }, apply: (row: number) => boolean): (row: number) => boolean {
    if (!this.allows(name)) return () => false;
    const counts = this.of(name);
    return (row) => {
      const before = meter.work;
      const applied = apply(row);
      counts.calls++;
      counts.work += meter.work - before;
      if (applied) counts.gains++;
      return applied;
    };
  }
}

export function sumStats(all: readonly Stats[]): Stats {
  const total = new Statistics();
  for (const [name, counts] of all.flatMap((stats) => Object.entries(stats))) {
    for (const key of ['calls', 'work', 'gains'] as const) total.of(name)[key] += counts[key];
  }
  return total.stats;
}
