import { type Layout, type Partition, partitionOf } from './layout.ts';
import { type Inbox, Outbox } from './mail.ts';
import type { Command, State, Step } from './step.ts';
import { mergeSummaries, type Summary } from './summary.ts';

/** A message of fewer words grows as it is written. */
const LARGE_MESSAGE = 2 ** 16;

/** The partitions that one thread holds, with their first states. */
export interface Assignment {
  readonly layout: Layout;
  readonly states: readonly { readonly index: number; readonly state: State }[];
  /** About the most words that all partitions together send in one step. */
  readonly mailWords?: number;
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

/** Keeps some partitions in this thread's memory, and runs steps on them. */
export class Host {
  private readonly steps: Readonly<Record<string, Step>>;
  private readonly guests: readonly Guest[];

  constructor(steps: Readonly<Record<string, Step>>, { layout, states, mailWords = 0 }: Assignment) {
    const wordsPerMessage = Math.floor(mailWords / layout.shards ** 2);
    const outbox = (): Outbox =>
      new Outbox(layout.shards, wordsPerMessage < LARGE_MESSAGE ? 0 : Math.min(wordsPerMessage, 2 ** 30));
    this.steps = steps;
    this.guests = states.map(({ index, state }) => ({
      partition: partitionOf(layout, index),
      state,
      outboxes: [outbox(), outbox()],
    }));
  }

  run({ command, inboxes }: Order): Report {
    const step = this.steps[command.step];
    const summaries: Summary[] = [];
    const messages: Message[] = [];
    this.guests.forEach(({ partition, state, outboxes }, i) => {
      if (step.onlyWithMail && inboxes[i].length === 0) return;
      const [outbox] = outboxes.reverse();
      outbox.clear();
      summaries.push(step.run({ partition, state, inbox: inboxes[i], outbox, params: command.params }));
      outbox.checkSize();
      outbox.messages.forEach((message, to) => {
        if (message.length > 0) messages.push({ from: partition.index, to, tag: outbox.tag, words: message.view() });
      });
    });
    return { summary: mergeSummaries(summaries), messages };
  }
}

/** The jobs with which a worker thread hosts partitions. */
export function hostJobs(steps: Readonly<Record<string, Step>>): {
  host(assignment: Assignment | undefined): void;
  step(order: Order): Report | undefined;
} {
  let host: Host | undefined;
  return {
    host(assignment: Assignment | undefined): void {
      host = assignment && new Host(steps, assignment);
    },
    step: (order: Order): Report | undefined => host?.run(order),
  };
}
