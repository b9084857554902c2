import { Scheduler } from '../base/scheduler.ts';
import { advance, forEach, type Work } from '../base/work.ts';
import { Incumbent } from '../model/incumbent.ts';
import type { SetSystem } from '../model/set-system.ts';
import { subsystem } from '../model/subsystem.ts';
import { componentsOf, groupParts } from '../presolve/components.ts';
import { reduce } from '../presolve/reduce.ts';
import { solveTiny } from '../presolve/tiny.ts';
import { withWholeWeights } from '../presolve/whole-weights.ts';
import { PORTFOLIO, PRESOLVE } from '../tuning.ts';
import type { SearchContext } from './context.ts';
import { runPortfolio } from './portfolio.ts';

/** From this many pairs, reducing takes long enough that the system is first searched as it stands. */
const SIZABLE = 1e5;
/** How many passes over the pairs that search gets: the more if the system is large and reductions promise little. */
const SHORT_HEAD_START = 10;
const LONG_HEAD_START = 100;
const LARGE = 2e6;
/** Reductions promise much where this share of the sets have two elements or fewer. */
const PROMISING = 0.1;

function headStartFor({ setCount, setStart, setElements }: SetSystem): number {
  if (setElements.length < SIZABLE) return 0;
  let small = 0;
  for (let set = 0; set < setCount; set++) if (setStart[set + 1] - setStart[set] <= 2) small++;
  const isShort = setElements.length < LARGE || small >= PROMISING * setCount;
  return setElements.length * (isShort ? SHORT_HEAD_START : LONG_HEAD_START);
}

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

function searchPart(context: SearchContext, system: SetSystem, sets: Int32Array, start: Uint8Array): PartSearch {
  const incumbent = new Incumbent(system, start);
  return { sets, incumbent, steps: runPortfolio({ ...context, system, incumbent }), spent: 0, gainedAt: 0 };
}

/** A part earns work by its size, and less the longer it has gone without a gain. */
function shareOf({ incumbent, spent, gainedAt }: PartSearch): number {
  const pairs = incumbent.system.setElements.length;
  return incumbent.isOptimal ? 0 : pairs * Math.min(1, (2 * gainedAt + PORTFOLIO.stalePasses * pairs) / (spent + 1));
}

/** Solves the tiny components of a kernel into `cover`, and starts a search on each of the others. */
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
    parts.push(searchPart(context, system, sets, new Uint8Array(system.setCount).fill(1)));
  }
  return parts;
}

/** Searches parts by turns. It calls `publish` after gains, no more often than `interval`, and when it is ended. */
function* searchParts(parts: PartSearch[], publish: () => void, interval: number, effort: number): Work {
  const scheduler = new Scheduler(parts, shareOf);
  let hasGained = true;
  let publishedAt = 0;
  try {
    for (let part = scheduler.next(), spent = 0; part && spent < effort; part = scheduler.next()) {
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

/** The search for any system: it reduces, splits into components, and improves each of them. */
export function* presolvedSearch(context: SearchContext): Work {
  const { incumbent, statistics } = context;
  const { system, restore } = yield* withWholeWeights(context.system);
  const interval = PORTFOLIO.liftWork * system.setCount;
  const headStart = headStartFor(system);
  if (headStart > 0) {
    const whole = searchPart(context, system, new Int32Array(0), incumbent.chosen);
    yield* searchParts([whole], () => incumbent.offer(restore(whole.incumbent.chosen.slice())), interval, headStart);
  }
  const kernel = yield* reduce(system, statistics);
  const cover = new Uint8Array(kernel.system.setCount);
  const parts = yield* split(context, kernel.system, cover);
  const publish = (): void => {
    for (const part of parts) for (let i = 0; i < part.sets.length; i++) cover[part.sets[i]] = part.incumbent.chosen[i];
    incumbent.offer(restore(kernel.lift(cover)));
  };
  yield* searchParts(parts, publish, interval, Number.POSITIVE_INFINITY);
}
