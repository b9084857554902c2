import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Assignment, Host, type Message, type Order, type Report } from './host.ts';
import type { Layout } from './layout.ts';
import type { Clock, Position, Program, State, WorldStep } from './step.ts';
import { mergeSummaries } from './summary.ts';
import type { Thread } from './threads.ts';

/** The longest that a run keeps the event loop waiting, but for a single step. */
const TURN_MS = 30;

export interface LocalRun<P extends Position, World> extends Pick<Assignment, 'mailWords'> {
  readonly program: Program<P, WorldStep<World>>;
  readonly reading?: Assignment['reading'] & { readonly world: World };
  readonly start: P;
  readonly layout: Layout;
  /** One for each partition. What a worker writes comes back through shared memory, or at the end of a `reading`. */
  readonly states: readonly State[];
  /** Threads that share the partitions with this one. */
  readonly workers?: readonly Thread[];
  readonly clock?: () => Clock;
  readonly onAdvance?: (position: P) => void;
}

function deliver(messages: Message[], tag: number, shards: number): Int32Array[][] {
  const inboxes = Array.from({ length: shards }, (): Int32Array[] => []);
  for (const message of messages.sort((a, b) => a.from - b.from)) {
    if (message.tag === tag) inboxes[message.to].push(message.words);
  }
  return inboxes;
}

/** It waits for every thread, so that each is free for its next job even after bad input. */
async function allOrFirstFault(calls: readonly Promise<Report>[]): Promise<Report[]> {
  await Promise.allSettled(calls);
  return Promise.all(calls);
}

/** Runs a program to its end on this machine: in this thread alone, or with workers over shared memory. */
export async function runLocally<P extends Position, World>(run: LocalRun<P, World>): Promise<P> {
  const { program, layout, mailWords, workers = [] } = run;
  const reading = run.reading && { name: run.reading.name, brief: run.reading.brief };
  const shareOf = <T>(all: readonly T[], thread: number): T[] =>
    all.filter((_, index) => index % (workers.length + 1) === thread);
  const numbered = run.states.map((state, index) => ({ index, state }));
  const assignment = (thread: number): Assignment => ({
    layout,
    mailWords,
    reading,
    states: shareOf(numbered, thread),
  });
  const host = new Host({ steps: program.steps, world: run.reading?.world }, assignment(0));
  await Promise.all(workers.map((worker, i) => worker.call('host', assignment(i + 1))));

  let position = run.start;
  let messages: Message[] = [];
  let turnEnds = performance.now() + TURN_MS;
  for (let command = position.command; command; command = position.command) {
    const inboxes = deliver(messages, command.tag, layout.shards);
    const order = (thread: number): Order => ({ command, inboxes: shareOf(inboxes, thread) });
    const remote = workers.map((worker, i) => worker.call<Order, Report>('step', order(i + 1)));
    const reports = await allOrFirstFault([host.runInWorld(order(0)), ...remote]);
    messages = reports.flatMap((report) => report.messages);
    const summary = mergeSummaries(reports.map((report) => report.summary));
    // The turn comes first, so that the planner hears of a Ctrl-C during this step.
    if (performance.now() > turnEnds) {
      await nextTurn();
      turnEnds = performance.now() + TURN_MS;
    }
    position = program.advance(position, summary, run.clock?.() ?? {});
    run.onAdvance?.(position);
  }
  const leave = async (worker: Thread, i: number): Promise<void> => {
    const states = await worker.call<boolean, State[] | undefined>('leave', reading !== undefined);
    for (const [j, state] of (states ?? []).entries()) Object.assign(shareOf(run.states, i + 1)[j], state);
  };
  await Promise.all(workers.map(leave));
  return position;
}
