/** A computation that pauses often, yielding the work done since the last pause. A unit is about one pair visited. */
export type Work<Result = void> = Generator<number, Result, void>;

/** About how much work lies between two pauses. */
export const SLICE = 50_000;

/** Repeats `step`, which returns its work, for as long as `goesOn`. */
export function* repeat(goesOn: () => boolean, step: () => number): Work {
  while (goesOn()) yield repeatForSlice(goesOn, step);
}

function repeatForSlice(goesOn: () => boolean, step: () => number): number {
  let work = 0;
  do work += 1 + step();
  while (work < SLICE && goesOn());
  return work;
}

/** Calls `visit`, which returns its work, for each index below `count`. */
export function* forEach(count: number, visit: (index: number) => number): Work {
  let index = 0;
  yield* repeat(
    () => index < count,
    () => visit(index++),
  );
}

/** Takes a computation about a slice further, and returns the work done. */
export function advance(steps: Work): number {
  let work = 0;
  for (let step = steps.next(); !step.done; step = steps.next()) {
    work += step.value;
    if (work >= SLICE) break;
  }
  return work;
}

/** Runs a computation to its end. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
