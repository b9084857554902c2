// Checks a proof file. Each step adds a row that every cover satisfies, and the last such row bounds the objective.
// It shares no code with the prover. docs/proofs.md describes the steps.
import type { Stated } from '../stated.ts';
import { ProofProblem } from './problem.ts';
import { ProofReader, type Terms } from './reader.ts';
import { Assignment, negation, type Row, RowSum, UNSET } from './rows.ts';

const [DEFINE, CUT, CASES, TREE, CONCLUDE] = [0, 1, 2, 3, 4];
const [BRANCH, FIX, LEAF] = [0, 1, 2];

const MAX_DEPTH = 1000;
const MAX_CASES = 4096;
/** The most coefficients in all derived rows together: about 1 GB. */
const MAX_TERMS = 2 ** 26;

/** Hears each deduction as it is checked, to translate it or to test it. */
export interface Listener {
  /** The two rows that define a variable: it is 1 if any of its literals is, and only then. */
  define(variable: number, ifAny: Row, onlyThen: Row): void;
  cut(multipliers: Terms, upperBounds: Terms, divisor: number, result: Row): void;
  /** Starts to refute the negation of a claim, perhaps by propagating these rows. */
  suppose(claim: Row, hints: readonly number[], isConclusion: boolean): void;
  branch?(variable: number, value: number): void;
  combine?(multipliers: Terms, ofNegation: number): void;
  /** The latest open branch is refuted; or, if none is open, the negation itself. */
  refuted?(): void;
}

class Checker {
  private readonly derived: Row[] = [];
  private readonly sum = new RowSum();
  private readonly assignment: Assignment;
  private termCount = 0;

  constructor(
    private readonly problem: ProofProblem,
    private readonly input: ProofReader,
    private readonly listener?: Listener,
  ) {
    this.assignment = new Assignment(problem.variableCount);
  }

  /** Returns the least cost of any cover. */
  run(): number {
    const { input } = this;
    for (;;) {
      this.sum.reserve(this.variableCount);
      const step = input.natural(CONCLUDE + 1);
      if (step === DEFINE) this.define();
      if (step === CUT) this.cut();
      if (step === CASES) this.keep(this.proveByCases(this.readRow()));
      if (step === TREE) this.keep(this.proveByTree(this.readRow(), false));
      if (step !== CONCLUDE) continue;
      const { least } = this.proveByTree(this.problem.objectiveRow(input.natural()), true);
      return input.isAtEnd ? least : input.refuse('it goes on after its conclusion');
    }
  }

  private get variableCount(): number {
    return this.assignment.value.length;
  }

  private get rowCount(): number {
    return this.problem.rowCount + this.derived.length;
  }

  private row(index: number): Row {
    const given = this.problem.rowCount;
    return index < given ? this.problem.row(index) : this.derived[index - given];
  }

  private keep(row: Row): void {
    this.termCount += row.indexes.length + 8;
    if (this.termCount > MAX_TERMS) this.input.refuse(`its rows pass the limit of ${MAX_TERMS} coefficients`);
    this.derived.push(row);
  }

  private readRow(): Row {
    const { indexes, numbers } = this.input.terms(this.variableCount, () => this.input.integer());
    return { indexes, numbers, least: this.input.integer() };
  }

  private readMultipliers(limit: number): Terms {
    return this.input.terms(limit, () => this.input.natural());
  }

  /** A fresh variable that is 1 exactly where some listed variable has its listed value. It excludes no cover. */
  private define(): void {
    const { indexes: listed, numbers: values } = this.input.terms(this.variableCount, () => this.input.natural(2));
    const variable = this.assignment.value.push(UNSET) - 1;
    const indexes = [...listed, variable];
    const signs = values.map((value) => 2 * value - 1);
    const zeros = values.filter((value) => value === 0).length;
    const ifAny = { indexes, numbers: [...signs.map((sign) => -sign), listed.length], least: zeros };
    const onlyThen = { indexes, numbers: [...signs, -1], least: -zeros };
    this.keep(ifAny);
    this.keep(onlyThen);
    this.listener?.define(variable, ifAny, onlyThen);
  }

  /** A sum of rows and of bounds −x ≥ −1, divided and rounded up. */
  private cut(): void {
    const multipliers = this.readMultipliers(this.rowCount);
    const upperBounds = this.readMultipliers(this.variableCount);
    const divisor = this.input.natural() || this.input.refuse('a cut divides by 0');
    for (const [i, row] of multipliers.indexes.entries()) this.sum.add(this.row(row), multipliers.numbers[i]);
    for (const [i, variable] of upperBounds.indexes.entries()) {
      this.sum.add({ indexes: [variable], numbers: [-1], least: -1 }, upperBounds.numbers[i]);
    }
    const result = this.sum.take(divisor);
    this.keep(result);
    this.listener?.cut(multipliers, upperBounds, divisor, result);
  }

  /** Goes into both branches on a variable. `refute` is told whether its branch is impossible from the start. */
  private branch(variable: number, first: number, refute: (isImpossible: boolean) => void): void {
    const { assignment, listener } = this;
    const known = assignment.value[variable];
    const length = assignment.trail.length;
    for (const value of [first, 1 - first]) {
      listener?.branch?.(variable, value);
      if (known === UNSET) assignment.set(variable, value);
      refute(known === 1 - value);
      assignment.undoTo(length);
      listener?.refuted?.();
    }
  }

  /** Tries all values of a few variables. In each case, propagating the hinted rows must refute the negated claim. */
  private proveByCases(claim: Row): Row {
    const { input, assignment } = this;
    const hints = input.list(() => input.natural(this.rowCount));
    const variables = input.list(() => input.natural(this.variableCount));
    const rows = [negation(claim), ...hints.map((hint) => this.row(hint))];
    let cases = 0;
    const refute = (depth: number): void => {
      if (++cases > MAX_CASES || depth > MAX_DEPTH) input.refuse('a step has too many cases');
      for (let length = -1; length < assignment.trail.length; ) {
        length = assignment.trail.length;
        if (rows.some((row) => assignment.isViolated(row))) return;
      }
      const open = variables.find((variable) => assignment.value[variable] === UNSET);
      this.branch(open ?? input.refuse('a step does not follow from its rows'), 0, () => refute(depth + 1));
    };
    this.listener?.suppose(claim, hints, false);
    refute(0);
    assignment.undoTo(0);
    this.listener?.refuted?.();
    return claim;
  }

  /** Follows a branch-and-bound tree. Each leaf is a sum of rows and of the negated claim that cannot hold there. */
  private proveByTree(claim: Row, isConclusion: boolean): Row {
    const { input, assignment, sum } = this;
    const negated = negation(claim);
    let shortRows: Map<number, Row> | undefined;
    // Most variables are often 0 before the first branch, and sums are much faster without them.
    let zeros = new Set<number>();
    const rowAt = (index: number): Row => {
      const row = shortRows?.get(index) ?? without(zeros, index < 0 ? negated : this.row(index));
      shortRows?.set(index, row);
      return row;
    };
    const combinationFails = (isRefuted: boolean): boolean => {
      const ofNegation = input.natural();
      const multipliers = this.readMultipliers(this.rowCount);
      if (isRefuted) return true;
      this.listener?.combine?.(multipliers, ofNegation);
      sum.add(rowAt(-1), ofNegation);
      for (let i = 0; i < multipliers.indexes.length; i++)
        sum.add(rowAt(multipliers.indexes[i]), multipliers.numbers[i]);
      return assignment.isViolated(sum.take());
    };
    const refute = (depth: number, wasRefuted: boolean): void => {
      if (depth > MAX_DEPTH) input.refuse(`a tree is deeper than the limit of ${MAX_DEPTH}`);
      let isRefuted = wasRefuted;
      for (let node = input.natural(LEAF + 1); node !== BRANCH; node = input.natural(LEAF + 1)) {
        isRefuted = combinationFails(isRefuted);
        if (node === FIX) continue;
        if (isRefuted) return;
        input.refuse('the multipliers of a leaf do not close it');
      }
      if (depth === 0) {
        zeros = new Set(assignment.trail.filter((variable) => assignment.value[variable] === 0));
        shortRows = new Map();
      }
      const variable = input.natural(this.variableCount);
      if (isRefuted) this.skipBranches(() => refute(depth + 1, true));
      else this.branch(variable, input.natural(2), (isImpossible) => refute(depth + 1, isImpossible));
    };
    this.listener?.suppose(claim, [], isConclusion);
    refute(0, false);
    assignment.undoTo(0);
    this.listener?.refuted?.();
    return claim;
  }

  /** Reads past the branches of a node that is already refuted. */
  private skipBranches(skip: () => void): void {
    this.input.natural(2);
    skip();
    skip();
  }
}

function without(zeros: ReadonlySet<number>, row: Row): Row {
  if (zeros.size === 0) return row;
  const isKept = (_: number, i: number): boolean => !zeros.has(row.indexes[i]);
  return { indexes: row.indexes.filter(isKept), numbers: row.numbers.filter(isKept), least: row.least };
}

/**
 * The least that the objective can be, as this proof shows: the weight without the required sets or, under a budget, the
 * value of the open elements that are left uncovered. Throws a `ProofError`.
 */
export function checkProof(stated: Stated, file: Uint8Array, listener?: Listener): number {
  const input = new ProofReader(file);
  return new Checker(new ProofProblem(stated, input), input, listener).run() / input.scale;
}
