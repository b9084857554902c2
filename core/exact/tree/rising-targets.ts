// Runs branch and bound for one target after another. Each finished tree proves a higher bound, so the prover can stop
// at any time. Trees grow geometrically with their target, so the earlier ones cost little, and they tell how far off
// the last one is.
import type { Work } from '../../base/work.ts';
import { TREE } from '../../tuning.ts';
import type { CutPool } from '../cuts/pool.ts';
import type { ComponentStanding } from '../standing.ts';
import { BranchAndBound, type Root } from './branch-and-bound.ts';

/** What the whole proof has left to spend. */
export interface Limits {
  readonly workLeft: number;
  readonly bytesLeft: number;
}

export class RisingTargets {
  private readonly search: BranchAndBound;
  /** The work of the last finished tree, and of the current one so far. */
  private lastWork = 0;
  private work = 0;
  private target = 0;
  /** How far the target rises each time, and how many times larger that made the last tree. */
  private stride: number;
  private growth = 4;

  constructor(
    private readonly standing: ComponentStanding,
    pool: CutPool,
    root: Root,
    private readonly limits: Limits,
  ) {
    this.search = new BranchAndBound(standing, pool, root);
    this.stride = Math.ceil((standing.goal - standing.bound) / 8);
  }

  get workToClose(): number {
    const { goal, bound } = this.standing;
    const current = Math.max(1.3 * this.work, this.grown(this.lastWork, Math.min(goal, this.target) - bound));
    return this.grown(current, goal - this.target) - this.work;
  }

  *run(): Work {
    const { standing } = this;
    yield* this.prove(standing.goal, TREE.firstTry);
    while (!standing.isClosed) {
      const { goal, bound } = standing;
      const toGoal = this.grown(this.lastWork, goal - bound);
      const isInReach =
        this.lastWork > TREE.firstTry &&
        toGoal < Math.min(TREE.mostOfRest * this.limits.workLeft, TREE.longestLeap * this.lastWork);
      const target = isInReach || bound + 1.5 * this.stride >= goal ? goal : bound + this.stride;
      if (!(yield* this.prove(target, Number.POSITIVE_INFINITY))) return;
      if (this.lastWork > 0) this.adjustStride(this.work / this.lastWork);
      this.lastWork = this.work;
    }
  }

  /** The work of a tree whose target is higher by `rise`. */
  private grown(work: number, rise: number): number {
    let result = work;
    for (let left = rise / this.stride; left > 0 && result < 1e15; left--)
      result *= 1 + (this.growth - 1) * Math.min(1, left);
    return result;
  }

  /** Aims for each tree to take about four times the work of the one before. */
  private adjustStride(growth: number): void {
    this.growth = Math.max(1.5, growth);
    if (growth < 2) {
      this.stride *= 2;
      this.growth *= 2;
    } else if (growth > 8 && this.stride > 1) {
      this.stride = Math.ceil(this.stride / 2);
      this.growth = Math.sqrt(growth);
    }
  }

  private *prove(target: number, mostWork: number): Work<boolean> {
    this.target = target;
    this.work = 0;
    this.search.mostBytes = this.limits.bytesLeft + this.standing.treeBytes;
    const steps = this.search.prove(target);
    while (this.work < mostWork) {
      const step = steps.next();
      if (step.done) return step.value;
      this.work += step.value;
      yield step.value;
    }
    return false;
  }
}
