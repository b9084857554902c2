import { setImmediate as nextTurn } from 'node:timers/promises';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { closesGap, type Scored, safeBound } from './incumbent.ts';
import { SearchWorker } from './search-worker.ts';
import { type RefineSettings, stopTime } from './settings.ts';
import { isStopped, type SharedBounds, stopLanes } from './shared-bounds.ts';

/** How long lanes run before the event loop gets a turn. */
const TURN_MS = 20;
/** How much work a lane does before the next one on the same thread, which then finds the caches cold. */
const SHIFT_WORK = 2e6;

/** What every lane of one refinement is given. Plain data. */
export interface Assignment {
  readonly system: SetSystem;
  readonly start: Solution;
  readonly settings: RefineSettings;
  readonly board: SharedBounds;
}

/** The lanes that share one thread, in shifts. */
export class WorkerPool {
  private readonly lanes: SearchWorker[] = [];
  private readonly stopAt: number;
  private turnEndsAt = Date.now() + TURN_MS;

  constructor(private readonly assignment: Assignment) {
    this.stopAt = stopTime(assignment.system, assignment.settings);
  }

  add(index: number): SearchWorker {
    const { system, start, settings } = this.assignment;
    const lane = new SearchWorker(system, start, settings, index);
    this.lanes.push(lane);
    return lane;
  }

  /** Runs until the lanes are over or stopped, or have done `work` between them. */
  async run(work = Number.POSITIVE_INFINITY): Promise<void> {
    let done = 0;
    while (done < work && !this.mustStop() && this.lanes.some((lane) => !lane.isOver)) {
      for (const lane of this.lanes) done += await this.runShift(lane);
    }
  }

  close(): Scored[] {
    return this.lanes.map((lane) => lane.close());
  }

  mustStop(): boolean {
    return isStopped(this.assignment.board) || Date.now() >= this.stopAt;
  }

  private async runShift(lane: SearchWorker): Promise<number> {
    let work = 0;
    while (work < SHIFT_WORK && !lane.isOver && !this.mustStop()) {
      work += lane.step();
      if (Date.now() < this.turnEndsAt) continue;
      this.post(lane);
      await nextTurn();
      this.turnEndsAt = Date.now() + TURN_MS;
    }
    this.post(lane);
    return work;
  }

  private post(lane: SearchWorker): void {
    const { board } = this.assignment;
    board.weights[lane.index] = lane.weight;
    board.bounds[lane.index] = safeBound(lane.best.proof);
    if (this.endsAllLanes(lane)) stopLanes(board);
  }

  /** Without a deadline only lane 0 may end the others, and then its answer alone counts: no race decides anything. */
  private endsAllLanes(lane: SearchWorker): boolean {
    const { board, settings } = this.assignment;
    const { weight, proof } = lane.best;
    const leaderIsOver = lane.index === 0 && lane.isOver;
    if (settings.deadline === undefined) return leaderIsOver && closesGap(weight, proof, settings);
    return leaderIsOver || lane.closesGapWith({ ...proof, bound: Math.max(...board.bounds), roundingError: 0 });
  }
}

/** Runs one lane on this thread, to its end. */
export async function runAlone({ lane, ...assignment }: Assignment & { readonly lane: number }): Promise<Scored> {
  const crew = new WorkerPool(assignment);
  crew.add(lane);
  await crew.run();
  return crew.close()[0];
}
