import { Scheduler } from '../base/scheduler.ts';
import type { Work } from '../base/work.ts';
import { isGraph, neighboursOf } from '../presolve/graph.ts';
import { PORTFOLIO } from '../tuning.ts';
import { searchCliques } from './cliques/clique-search.ts';
import type { HeuristicContext, SearchContext } from './context.ts';
import { anneal } from './local/annealing.ts';
import { completed, polish, restarts } from './local/iterated.ts';
import { passMessages } from './message-passing.ts';
import { absorb } from './recombine.ts';
import { searchSymmetric } from './symmetry/orbits.ts';

/** Each runs for ever, or ends when it has nothing to give. */
const HEURISTICS = {
  annealing: anneal,
  polish,
  rounds: passMessages,
  restarts,
  symmetry: searchSymmetric,
  cliques: searchCliques,
} satisfies Record<string, (context: HeuristicContext) => Work>;

/**
 * Searches a system with whole weights by several heuristics in turn, and gives more work to those that gain. `start`
 * need not be a cover.
 */
export function* runPortfolio(context: SearchContext, start: Uint8Array): Work {
  const { system, incumbent, statistics, worker } = context;
  incumbent.offer((yield* completed(context, start)).best.chosen);
  const neighbours = isGraph(system) ? yield* neighboursOf(system) : undefined;
  let spent = 0;
  const names = Object.keys(HEURISTICS).filter((name) => statistics.allows(name)) as (keyof typeof HEURISTICS)[];
  const tasks = names.map((name) => {
    const { shares, joinsAfter } = PORTFOLIO[name];
    const counts = statistics.of(name);
    function* offer(cover: Uint8Array): Work<boolean> {
      counts.calls++;
      if (!(yield* absorb(context, cover))) return false;
      counts.gains++;
      task.gainedAt = spent;
      return true;
    }
    const setShare = (share: number): void => {
      task.share = share;
    };
    const steps = HEURISTICS[name]({ ...context, neighbours, offer, setShare });
    const joinsAt = joinsAfter[neighbours ? 0 : 1] * system.setElements.length;
    const task = { steps, counts, share: shares[worker % 2], joinsAt, gainedAt: 0 };
    return task;
  });
  const scheduler = new Scheduler(tasks, ({ share, joinsAt, gainedAt }) => {
    // One that is not due yet joins early if all those before it have ended.
    if (spent < joinsAt && tasks.some((other) => other.share > 0 && other.joinsAt < joinsAt)) return 0;
    return 2 * gainedAt > spent ? PORTFOLIO.reward * share : share;
  });
  for (let task = scheduler.next(); task && !incumbent.isOptimal; task = scheduler.next()) {
    const step = task.steps.next();
    const work = step.done ? 1 : step.value;
    if (step.done) task.share = 0;
    scheduler.charge(work);
    task.counts.work += work;
    spent += work;
    yield work;
  }
}
