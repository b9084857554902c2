import { type Layout, type Partition, partitionOf } from './layout.ts';
import { type Inbox, Outbox } from './mail.ts';
import type { Command, State, Step, StepContext, WorldStep } from './step.ts';
import { mergeSummaries, type Summary } from './summary.ts';

/** A message of fewer words grows as it is written. */
const LARGE_MESSAGE = 2 ** 16;

/** The partitions that one thread holds, with their first states. */
export interface Assignment {
  readonly layout: Layout;
  readonly states: readonly { readonly index: number; readonly state: State }[];
  /** About the most words that all partitions together send in one step. */
  readonly mailWords?: number;
  /** For a program that reads an input: its name, and the plain data from which a worker makes its world. */
  readonly reading?: { readonly name: string; readonly brief: unknown };
}

/** A program's steps, with the world that they are lent. */
export interface Hosted<World = unknown> {
  readonly steps: Readonly<Record<string, WorldStep<World>>>;
  readonly world?: World;
}

export interface Message {
  readonly from: number;
  readonly to: number;
  readonly tag: number;
  readonly words: Int32Array;
}

/** A command, with an inbox for each of a host's partitions. */
export interface Order {
  readonly command: Command;
  readonly inboxes: readonly Inbox[];
}

export interface Report {
  readonly summary: Summary;
  readonly messages: readonly Message[];
}

interface Guest {
  readonly partition: Partition;
  readonly state: State;
  /** Two, used in turn: others still read the last step's messages while this step writes its own. */
  readonly outboxes: Outbox[];
}

function reportOf(contexts: readonly StepContext<State>[], summaries: readonly Summary[]): Report {
  const messages: Message[] = [];
  for (const { partition, outbox } of contexts) {
    outbox.checkSize();
    outbox.messages.forEach((message, to) => {
      if (message.length > 0) messages.push({ from: partition.index, to, tag: outbox.tag, words: message.view() });
    });
  }
  return { summary: mergeSummaries(summaries), messages };
}

/** Keeps some partitions in this thread's memory, and runs steps on them. */
export class Host {
  private readonly hosted: Hosted;
  private readonly guests: readonly Guest[];

  constructor(hosted: Hosted, { layout, states, mailWords = 0 }: Assignment) {
    const wordsPerMessage = Math.floor(mailWords / layout.shards ** 2);
    const outbox = (): Outbox =>
      new Outbox(layout.shards, wordsPerMessage < LARGE_MESSAGE ? 0 : Math.min(wordsPerMessage, 2 ** 30));
    this.hosted = hosted;
    this.guests = states.map(({ index, state }) => ({
      partition: partitionOf(layout, index),
      state,
      outboxes: [outbox(), outbox()],
    }));
  }

  get states(): State[] {
    return this.guests.map(({ state }) => state);
  }

  /** For steps that need no world. */
  run(order: Order): Report {
    const step = this.hosted.steps[order.command.step] as Step;
    const contexts = this.contextsFor(order);
    return reportOf(
      contexts,
      contexts.map((context) => step.run(context)),
    );
  }

  /** For any step. */
  async runInWorld(order: Order): Promise<Report> {
    const { steps, world } = this.hosted;
    const step = steps[order.command.step];
    const contexts = this.contextsFor(order);
    const summaries: Summary[] = [];
    for (const context of contexts) {
      summaries.push(await step.run(context, world));
      for (const name of step.consumes ?? []) delete context.state[name];
    }
    return reportOf(contexts, summaries);
  }

  private contextsFor({ command: { step, params }, inboxes }: Order): StepContext<State>[] {
    return this.guests.flatMap(({ partition, state, outboxes }, i) => {
      if (this.hosted.steps[step].onlyWithMail && inboxes[i].length === 0) return [];
      const [outbox] = outboxes.reverse();
      outbox.clear();
      return [{ partition, state, inbox: inboxes[i], outbox, params }];
    });
  }
}

type Readers = Readonly<Record<string, (brief: never) => Promise<Hosted>>>;

/** The jobs with which a worker thread hosts partitions: of the solver's `steps`, or of one of the `readers`. */
export function hostJobs(steps: Hosted['steps'], readers: Readers = {}) {
  let host: Host | undefined;
  return {
    async host(assignment: Assignment): Promise<void> {
      const { reading } = assignment;
      const hosted = reading ? await readers[reading.name](reading.brief as never) : { steps };
      host = new Host(hosted, assignment);
    },
    step: (order: Order): Promise<Report> | undefined => host?.runInWorld(order),
    leave(returnsStates: boolean): State[] | undefined {
      const states = returnsStates ? host?.states : undefined;
      host = undefined;
      return states;
    },
  };
}
