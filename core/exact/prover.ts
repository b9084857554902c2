// Proves bounds past the linear relaxation: presolve, then cuts and branch and bound on each component that is left.
// docs/proofs.md tells the method. core/verify/proof/ checks what this writes.
import { advance, type Work } from '../base/work.ts';
import { allowance, type Bound } from '../certificate/quality.ts';
import { asProgramCover } from '../model/covering-program.ts';
import { type CoverProblem, isPlain } from '../model/problem.ts';
import { PROVER } from '../tuning.ts';
import { ComponentProver } from './component-prover.ts';
import { componentsOf, type Kernel } from './kernel.ts';
import { hasShortRow, presolve, unreduced } from './presolve/presolve.ts';
import { ProofLog } from './proof/log.ts';
import { type WholeProgram, wholeProgram } from './proof/whole-program.ts';
import { ComponentStanding } from './standing.ts';
import { hasFewSets } from './worth.ts';

/** The work of one component's turn. */
const TURN = 2e6;
/** Writing and checking a proof take about this long. */
const MS_PER_STEP_BYTE = 1.5e-4;
const MS_PER_CHECK_WORK = 8e-6;
const MS_PER_PAIR = 5e-5;
const LEAST_IMPORTANCE = 1e-6;

/** Under a limit the tree branches on sets alone, the heavier first. What is left uncovered follows from them. */
function importanceOfSets({ setCount, weight }: CoverProblem): (set: number) => number {
  const heaviest = weight.reduce((most, own) => Math.max(most, own), Number.MIN_VALUE);
  return (set) => (set < setCount ? Math.sqrt(Math.max(LEAST_IMPORTANCE, weight[set] / heaviest)) : 0);
}

/** What a bound may fall short of the objective by, in the proof's units, and still show that nothing is better. */
function allowedShortfall({ problem: { limit, value }, objective, precision, scale }: WholeProgram): number {
  // Under a budget that goes by the value which is covered.
  const covered = limit?.model === 'budget' && value ? value.reduce((sum, own) => sum + own, -objective) : objective;
  const amount = Math.max(0, Math.min(objective, covered));
  return scale * allowance(amount, amount, precision);
}

/** Takes its steps one at a time, and has a proof of its bound at any time. It never reads the clock. */
export class Prover {
  /** Whether the gap is closed, or nothing is left to try. */
  isOver = false;
  private readonly steps = this.run();
  private readonly limits = { workLeft: PROVER.budget, bytesLeft: PROVER.mostTreeBytes };
  private spent = 0;
  private precision = { areWhole: false, resolution: 0 };
  private scale = 1;
  private log: ProofLog | undefined;
  private kernel: Kernel | undefined;
  private provers: ComponentProver[] = [];
  private open: ComponentProver[] = [];
  /** The offset and the bounds of the components that are not open. */
  private settledCost = 0;
  private cost: Float64Array = new Float64Array(0);
  /** The cost of the last cover that was offered or taken. */
  private knownCost = 0;
  private hasNewCover = false;
  /** Where it stood when the gap last shrank by much. */
  private leap = { spent: 0, provenCost: 0 };

  constructor(
    private readonly system: CoverProblem,
    private offered: Uint8Array,
  ) {}

  /** What it proves so far. */
  get proof(): Bound {
    return { ...this.precision, bound: this.provenCost / this.scale };
  }

  /** About how long `finish` and a check of its file will take. */
  get windUpMs(): number {
    const checkWork = this.provers.reduce((sum, { standing }) => sum + standing.checkWork, 0);
    const stepBytes = this.log?.byteCount ?? 0;
    return MS_PER_PAIR * this.system.setElements.length + MS_PER_STEP_BYTE * stepBytes + MS_PER_CHECK_WORK * checkWork;
  }

  /** Does about a slice of work, and returns how much. */
  step(): number {
    const work = Math.max(1, advance(this.steps));
    this.spent += work;
    this.limits.workLeft -= work;
    return work;
  }

  offerCover(chosen: Uint8Array): void {
    this.offered = chosen;
    if (!this.kernel || !this.log) return;
    const cover = asProgramCover(this.system, chosen);
    const value = this.log.evaluate(cover);
    for (const { standing } of this.provers) {
      standing.offerCover(Uint8Array.from(standing.component.variables, (variable) => value[variable]));
    }
    this.knownCost = Math.min(this.knownCost, this.costOf(cover));
    this.hasNewCover = true;
  }

  /**
   * A choice that is better than all that were offered or taken, if it has one. It may have removable sets, and may
   * miss a limit by as much as that was rounded.
   */
  takeCover(): Uint8Array | undefined {
    const { kernel, provers } = this;
    if (!kernel || !this.hasNewCover) return undefined;
    this.hasNewCover = false;
    const cost = provers.reduce((sum, { standing }) => sum + standing.divisor * standing.coverCost, kernel.offset);
    if (cost >= this.knownCost) return undefined;
    this.knownCost = cost;
    const chosen = new Uint8Array(kernel.cost.length);
    for (const { standing } of provers) {
      for (const [column, set] of standing.component.sets.entries()) chosen[set] = standing.cover[column];
    }
    return kernel.lift(chosen).slice(0, this.system.setCount);
  }

  /**
   * The part of a thread that it has earned. `workLeft` is what the thread can do before the deadline, and
   * `searchIdle` the part of the search's work that came after its last gain.
   */
  share(workLeft: number, searchIdle: number): number {
    if (this.isOver) return 0;
    this.limits.workLeft = PROVER.closingShare * workLeft;
    const isSearchIdle = searchIdle > 0.8;
    if (this.workToClose < (isSearchIdle ? 3 : 0.5) * workLeft) return PROVER.closingShare;
    const earned = PROVER.liftingShare + (isSearchIdle ? PROVER.idleShare * searchIdle * searchIdle : 0);
    return this.isOpening() && this.spent < workLeft / 2 ? Math.max(earned, PROVER.openingShare) : earned;
  }

  /** Within a part of its usual budget: it gets its opening, and the rest only while the gap shrinks fast or may close. */
  deservesMore(effort = 1): boolean {
    const { spent } = this;
    const isFew = hasFewSets(this.system);
    const budget = effort * (isFew ? PROVER.fewSetsBudget : PROVER.budget);
    this.limits.workLeft = budget - spent;
    const isOpening = this.isOpening() || (isFew && spent < budget / 4);
    return spent < budget && (isOpening || this.workToClose < 2 * (budget - spent));
  }

  /** The proof file, unless it proves nothing yet. */
  finish(): Uint8Array | undefined {
    if (!this.log || this.provenCost <= 0) return undefined;
    const lemmas = this.provers.flatMap(({ standing }) => standing.lemma() ?? []);
    return this.log.file(lemmas, this.provenCost);
  }

  /** The opening starts anew whenever the gap has shrunk by much. */
  private isOpening(): boolean {
    const { spent, leap, knownCost, provenCost } = this;
    if (provenCost - leap.provenCost > PROVER.leap * (knownCost - leap.provenCost)) this.leap = { spent, provenCost };
    return spent < this.leap.spent + PROVER.opening + PROVER.openingPerPair * this.system.setElements.length;
  }

  private get workToClose(): number {
    return this.kernel ? this.open.reduce((sum, prover) => sum + prover.workToClose, 0) : Number.POSITIVE_INFINITY;
  }

  private get provenCost(): number {
    return this.open.reduce((sum, { standing }) => sum + standing.divisor * standing.bound, this.settledCost);
  }

  private costOf(chosen: Uint8Array): number {
    let total = 0;
    for (let set = 0; set < chosen.length; set++) total += chosen[set] * this.cost[set];
    return total;
  }

  private *run(): Work {
    yield* this.prepare();
    const running = new Map<ComponentProver, Work>();
    while (this.open.length > 0) {
      const unfinished: ComponentProver[] = [];
      for (const prover of this.open) {
        const steps = running.get(prover) ?? prover.run();
        running.set(prover, steps);
        if (yield* this.takeTurn(prover.standing, steps)) unfinished.push(prover);
        else running.delete(prover);
      }
      const proven = this.provenCost;
      this.open = unfinished;
      this.settledCost += proven - this.provenCost;
    }
    this.isOver = true;
  }

  /** Says whether the component has more to do. */
  private *takeTurn(standing: ComponentStanding, steps: Work): Work<boolean> {
    for (let done = 0; done < TURN; ) {
      if (standing.isClosed || (this.log?.byteCount ?? 0) > PROVER.mostStepBytes) return false;
      const { coverCost, treeBytes } = standing;
      const step = steps.next();
      this.hasNewCover ||= standing.coverCost < coverCost;
      this.limits.bytesLeft -= standing.treeBytes - treeBytes;
      if (step.done) return false;
      done += step.value;
      yield step.value;
    }
    return true;
  }

  private *prepare(): Work {
    const { system } = this;
    const whole = yield* wholeProgram(system, this.offered);
    const { cost, scale, objective } = whole;
    this.precision = whole.precision;
    const log = new ProofLog(system, scale, whole.knapsack);
    yield 10 * system.setCount;
    // Presolve is sound for plain covers alone.
    const kernel = yield* isPlain(system) && hasShortRow(system) ? presolve(system, cost, log) : unreduced(whole);
    const components = (yield* componentsOf(kernel)).sort((a, b) => a.sets.length - b.sets.length);
    const offered = asProgramCover(system, this.offered);
    const value = log.evaluate(offered);
    // Half of the allowance is for the components. The rest is for what rounding took from the costs.
    const kernelCost = Math.max(1, objective * scale, objective * scale - kernel.offset);
    const shortfall = allowedShortfall(whole) / kernelCost / 2;
    const importanceOf = system.limit && importanceOfSets(system);
    this.provers = components.map((component) => {
      const cover = Uint8Array.from(component.variables, (variable) => value[variable]);
      return new ComponentProver(new ComponentStanding(component, cover, shortfall, importanceOf), log, this.limits);
    });
    this.cost = cost;
    this.scale = scale;
    this.log = log;
    this.kernel = kernel;
    this.open = this.provers;
    this.settledCost = kernel.offset;
    this.knownCost = this.costOf(offered);
    this.hasNewCover = true;
  }
}
