import type { Partition } from './layout.ts';
import type { Inbox, Outbox } from './mail.ts';
import type { Summary } from './summary.ts';

export type Column = Int32Array | Float64Array | Uint8Array;

/** All that a partition remembers between steps: flat arrays, by name. */
export type State = Record<string, Column>;

export type Params = Readonly<Record<string, number>>;

/** What the planner asks of every partition next. Plain JSON, a few hundred bytes. */
export interface Command {
  readonly step: string;
  readonly params: Params;
  /** Of the last step's mail, only what carries this tag is delivered; the rest is dropped. */
  readonly tag: number;
}

export interface StepContext<S> {
  readonly partition: Partition;
  readonly state: S;
  readonly inbox: Inbox;
  readonly outbox: Outbox;
  readonly params: Params;
}

/**
 * One partition's share of a round. Its new state, mail and summary are a function of its context alone, so it may
 * run anywhere, and again after a fault. The state is handed over: the step updates its arrays in place.
 */
export interface Step<S = State> {
  /** The arrays that it only reads. One that was never written is absent from the state. */
  readonly reads: readonly (keyof S & string)[];
  /** The arrays that it may read and change, create, or replace by one of another length. */
  readonly writes: readonly (keyof S & string)[];
  /** With an empty inbox it changes nothing, sends nothing and counts nothing, so a runner may skip it. */
  readonly onlyWithMail?: boolean;
  run(context: StepContext<S>): Summary;
}

/**
 * A step that reads the input. The runner lends it a `world`, which is the same for all partitions and at every try.
 * Any other step is one of these that needs no world.
 */
export interface WorldStep<World, S = State> extends Omit<Step<S>, 'run'> {
  /** The arrays that it takes over, and that are gone after it. */
  readonly consumes?: readonly (keyof S & string)[];
  run(context: StepContext<S>, world: World): Summary | Promise<Summary>;
}

/** A position in an algorithm. Plain JSON, of a size that does not grow with the instance or the shards. */
export interface Position {
  /** Absent once the algorithm has ended. */
  readonly command?: Command;
}

/** What a runner knows of the time. A solve with no time limit, which nobody has stopped, has neither field. */
export interface Clock {
  readonly secondsLeft?: number;
  /** The user wants the best answer so far. */
  readonly stop?: boolean;
}

export const isLate = ({ secondsLeft = 1 }: Clock): boolean => secondsLeft <= 0;

/** A pure function from a position, and the merged summaries of its command, to the next position. */
export type Transition<P> = (position: P, summary: Required<Summary>, clock: Clock) => P;

/** All that a runner knows of an algorithm: its steps by name, and the planner that says which comes next. */
export interface Program<P extends Position, S = Step> {
  readonly steps: Readonly<Record<string, S>>;
  readonly advance: Transition<P>;
}

/** The position that runs `step` next. */
export function next<P extends object>(position: P, step: string, params: Params = {}, tag = 0): P & Position {
  return { ...position, command: { step, params, tag } };
}

/** The position with nothing left to run. */
export function stop<P extends Position>(position: P): P {
  return { ...position, command: undefined };
}

/** A program whose planner is a table: what follows each step, by its name. */
export function programOf<P extends Position, S = Step>(
  steps: Program<P, S>['steps'],
  after: Readonly<Record<string, Transition<P>>>,
): Program<P, S> {
  return {
    steps,
    advance: (position, ...news) => (position.command ? after[position.command.step](position, ...news) : position),
  };
}
