// One program as a part of another. The caller's plan holds the plan of the program that it has called, until that ends.
import type { Clock, Position, Program, State, Step, Transition } from './step.ts';

export interface Subroutine<P, Q> {
  /** Where the caller's plan holds its plan. */
  readonly field: string;
  readonly steps: Readonly<Record<string, Step>>;
  /** The caller's plan with the subroutine's next command, or with whatever follows if it has none. */
  call(caller: P, plan: Q, clock: Clock): P;
  readonly resume: Transition<P>;
}

/** An array that a program's steps see under another name. */
export interface Substitute {
  readonly array: string;
  readonly inPlaceOf: string;
}

function substituted(step: Step, { array, inPlaceOf }: Substitute): Step {
  const actual = (name: string): string => (name === inPlaceOf ? array : name);
  return {
    ...step,
    reads: step.reads.map(actual),
    writes: step.writes.map(actual),
    run(context) {
      const state: State = {};
      for (const name of [...step.reads, ...step.writes]) state[name] = context.state[actual(name)];
      const summary = step.run({ ...context, state });
      for (const name of step.writes) context.state[actual(name)] = state[name];
      return summary;
    },
  };
}

/** `then` is given the subroutine's last plan. With a `substitute`, the steps' names begin with that array's. */
export function subroutine<P extends Position, Q extends Position>(
  field: keyof P & string,
  program: Program<Q>,
  then: (caller: P, ended: Q, clock: Clock) => P,
  substitute?: Substitute,
): Subroutine<P, Q> {
  const prefix = substitute ? `${substitute.array}.` : '';
  const steps = Object.entries(program.steps).map(([name, step]) => [
    prefix + name,
    substitute ? substituted(step, substitute) : step,
  ]);
  const call = (caller: P, plan: Q, clock: Clock): P => {
    if (!plan.command) return then({ ...caller, [field]: undefined }, plan, clock);
    return { ...caller, [field]: plan, command: { ...plan.command, step: prefix + plan.command.step } };
  };
  return {
    field,
    steps: Object.fromEntries(steps),
    call,
    resume: (caller, summary, clock) => call(caller, program.advance(caller[field] as Q, summary, clock), clock),
  };
}

/** A program that calls others: while one of them runs, that one plans. */
export function withSubroutines<P extends Position>(
  { steps, advance }: Program<P>,
  subroutines: readonly Omit<Subroutine<P, never>, 'call'>[],
): Program<P> {
  return {
    steps: Object.assign({}, steps, ...subroutines.map((called) => called.steps)),
    advance(plan, ...news) {
      const running = subroutines.find(({ field }) => plan[field as keyof P] !== undefined);
      return (running?.resume ?? advance)(plan, ...news);
    },
  };
}
