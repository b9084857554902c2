interface Entry<Task> {
  readonly task: Task;
  /** Its work divided by its share. Whoever has least goes next. */
  clock: number;
  share: number;
}

/**
 * Stride scheduling: tasks take turns so that each gets work in proportion to its share. Shares may change at any
 * time. A task whose share is 0 waits, and is owed nothing for the wait.
 */
export class Scheduler<Task> {
  private readonly entries: Entry<Task>[];
  private current: Entry<Task> | undefined;

  /** Each task is first charged the work `advance`, so that one with a small share starts late. */
  constructor(
    tasks: readonly Task[],
    private readonly shareOf: (task: Task) => number,
    advance = 0,
  ) {
    this.entries = tasks.map((task) => ({ task, clock: advance / (shareOf(task) || 1), share: 0 }));
  }

  /** The task whose turn it is, the earliest among equals. Nothing, if none has a share. */
  next(): Task | undefined {
    let first: Entry<Task> | undefined;
    for (const entry of this.entries) {
      entry.share = this.shareOf(entry.task);
      if (entry.share > 0 && (!first || entry.clock < first.clock)) first = entry;
    }
    for (const entry of this.entries) if (first && entry.clock < first.clock) entry.clock = first.clock;
    this.current = first;
    return first?.task;
  }

  /** Counts work against the task that `next` gave. */
  charge(work: number): void {
    if (this.current) this.current.clock += work / this.current.share;
  }
}
