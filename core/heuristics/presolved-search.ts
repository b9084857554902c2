import { gather } from '../base/arrays.ts';
import { Scheduler } from '../base/scheduler.ts';
import { advance, forEach, type Work } from '../base/work.ts';
import { Incumbent } from '../model/incumbent.ts';
import type { SetSystem } from '../model/set-system.ts';
import { subsystem } from '../model/subsystem.ts';
import { componentsOf, groupParts } from '../presolve/components.ts';
import { isReducible, reduce } from '../presolve/reduce.ts';
import { solveTiny } from '../presolve/tiny.ts';
import { withWholeWeights } from '../presolve/whole-weights.ts';
import { PORTFOLIO, PRESOLVE } from '../tuning.ts';
import type { SearchContext } from './context.ts';
import { runPortfolio } from './portfolio.ts';

/** The search of one or more components. */
interface PartSearch {
  /** Each set's number in the kernel. */
  readonly sets: Int32Array;
  readonly incumbent: Incumbent;
  readonly steps: Work;
  spent: number;
  /** `spent` when its cover last became lighter. */
  gainedAt: number;
}

/** A part earns work by its size, and less the longer it has gone without a gain. */
function shareOf({ incumbent, spent, gainedAt }: PartSearch): number {
  const pairs = incumbent.system.setElements.length;
  return incumbent.isOptimal ? 0 : pairs * Math.min(1, (2 * gainedAt + PORTFOLIO.stalePasses * pairs) / (spent + 1));
}

/** Solves the tiny components of a kernel into `cover`, and starts a search from it on each of the others. */
function* split(context: SearchContext, kernel: SetSystem, cover: Uint8Array): Work<PartSearch[]> {
  const components = yield* componentsOf(kernel);
  const counts = context.statistics.of('tiny components');
  const isSolved = new Uint8Array(components.length);
  yield* forEach(components.length, (index) => {
    const { solved, work } = solveTiny(kernel, components[index], cover);
    isSolved[index] = Number(solved);
    counts.calls++;
    counts.work += work;
    counts.gains += isSolved[index];
    return work;
  });
  const unsolved = components.filter((_, index) => isSolved[index] === 0);
  const label = new Int32Array(kernel.elementCount);
  const parts: PartSearch[] = [];
  for (const part of groupParts(unsolved, PRESOLVE.mostParts)) {
    const { system, sets } = yield* subsystem(kernel, part.sets, part.elements, label);
    const incumbent = new Incumbent(system, new Uint8Array(system.setCount).fill(1));
    const start = new Uint8Array(gather(cover, sets));
    parts.push({
      sets,
      incumbent,
      steps: runPortfolio({ ...context, system, incumbent }, start),
      spent: 0,
      gainedAt: 0,
    });
  }
  return parts;
}

/** Searches parts by turns. It calls `publish` after gains, no more often than `interval`, and when it is ended. */
function* searchParts(parts: PartSearch[], publish: () => void, interval: number): Work {
  const scheduler = new Scheduler(parts, shareOf);
  let hasGained = true;
  let publishedAt = 0;
  try {
    for (let part = scheduler.next(), spent = 0; part; part = scheduler.next()) {
      const before = part.incumbent.weight;
      const work = advance(part.steps);
      scheduler.charge(work);
      part.spent += work;
      spent += work;
      if (part.incumbent.weight < before) {
        part.gainedAt = part.spent;
        hasGained = true;
      }
      if (hasGained && spent >= publishedAt + interval) {
        publish();
        hasGained = false;
        publishedAt = spent;
      }
      yield work + parts.length;
    }
  } finally {
    if (hasGained) publish();
  }
}

/**
 * Searches a system as it stands, and calls `publish` with each lighter cover. Presolve takes long on a large system:
 * it comes after a short search, and only if enough of the effort is then left.
 */
function* searchBeforePresolve(context: SearchContext, system: SetSystem, publish: (cover: Uint8Array) => void): Work {
  const incumbent = new Incumbent(system, context.incumbent.chosen);
  const steps = runPortfolio({ ...context, system, incumbent }, incumbent.chosen);
  let left = PRESOLVE.passesBefore * system.setElements.length;
  while (!incumbent.isOptimal && (left > 0 || context.passesLeft() < PRESOLVE.fewestPasses)) {
    const before = incumbent.weight;
    const work = advance(steps);
    if (incumbent.weight < before) publish(incumbent.chosen);
    left -= work;
    yield work;
  }
}

/** The search for any system: it reduces, splits into components, and improves each of them. */
export function* presolvedSearch(context: SearchContext): Work {
  const { incumbent, statistics } = context;
  const { system, restore } = yield* withWholeWeights(context.system);
  const interval = PORTFOLIO.liftWork * system.setCount;
  const isSlow = system.setElements.length >= PRESOLVE.slowFromPairs || context.passesLeft() < PRESOLVE.fewestPasses;
  if (isSlow && !isReducible(system)) {
    yield* searchBeforePresolve(context, system, (cover) => incumbent.offer(restore(cover.slice())));
  }
  const workLeft = context.passesLeft() * system.setElements.length;
  const guess = incumbent.chosen.slice();
  const kernel = yield* reduce(
    system,
    statistics,
    Math.max(PRESOLVE.graphAllowance, PRESOLVE.mostShares[context.worker % 2] * workLeft),
    guess,
  );
  // What the incumbent says of the sets that are left is no cover of the kernel, but near one.
  const cover = new Uint8Array(kernel.sets.map((set) => guess[set] ?? 1));
  const shrinkage = system.setElements.length / kernel.system.setElements.length;
  const parts = yield* split({ ...context, passesLeft: () => shrinkage * context.passesLeft() }, kernel.system, cover);
  const publish = (): void => {
    for (const part of parts) for (let i = 0; i < part.sets.length; i++) cover[part.sets[i]] = part.incumbent.chosen[i];
    incumbent.offer(restore(kernel.lift(cover)));
  };
  yield* searchParts(parts, publish, interval);
}
