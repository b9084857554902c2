import type { Component, Constraint } from './kernel.ts';
import { type Combination, Combiner, writeCombination } from './lp/combination.ts';
import { Bytes } from './proof/bytes.ts';
import { type Lemma, NODE } from './proof/log.ts';

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** The work of writing and checking a row of so many columns. A clique is derived from all its edges. */
const ownRowWork = (length: number): number => 3000 + 20 * length;
const cutWork = (length: number): number => 600 * length + 60 * Math.min(length, 30) ** 2;

/** One component's lightest cover and highest bound so far, both in multiples of its costs' common divisor. */
export class ComponentStanding {
  readonly divisor: number;
  readonly cost: readonly number[];
  readonly combiner: Combiner;
  /** How much branching on each column is worth, other things being equal. */
  readonly importance: readonly number[];
  /** For each column. */
  cover: Uint8Array;
  coverCost: number;
  bound = 0;
  /** About the size of the tree that proves the bound, and the work of checking it. */
  treeBytes = 0;
  checkWork = 0;
  private readonly ownRows: ReadonlySet<Constraint>;
  private writeTree: (() => Uint8Array) | undefined;

  /**
   * `allowance` is the part of the cover's cost that a bound may fall short by, and still close the gap. `importanceOf`
   * takes a set of the kernel, and by default goes by its cost.
   */
  constructor(
    readonly component: Component,
    cover: Uint8Array,
    private readonly allowance: number,
    importanceOf?: (set: number) => number,
  ) {
    this.divisor = component.cost.reduce(greatestCommonDivisor) || 1;
    this.cost = component.cost.map((cost) => cost / this.divisor);
    this.importance = importanceOf ? component.sets.map(importanceOf) : this.cost.map(Math.sqrt);
    this.ownRows = new Set(component.constraints);
    this.cover = cover;
    this.coverCost = this.costOf(cover);
    const size = cover.reduce((count, chosen) => count + chosen, 0);
    this.combiner = new Combiner(this.cost, Math.max(1, this.coverCost / size), this.coverCost);
  }

  /** The bound that would finish the component. */
  get goal(): number {
    return this.coverCost - Math.floor(this.allowance * this.coverCost);
  }

  get isClosed(): boolean {
    return this.bound >= this.goal;
  }

  /** Keeps the array if the cover is lighter. */
  offerCover(cover: Uint8Array): void {
    const cost = this.costOf(cover);
    if (cost >= this.coverCost) return;
    this.cover = cover;
    this.coverCost = cost;
  }

  offerTree(bound: number, tree: Uint8Array, checkWork: number): void {
    if (bound <= this.bound) return;
    this.bound = bound;
    this.treeBytes = tree.length;
    this.checkWork = checkWork;
    this.writeTree = () => tree;
  }

  /** A combination with no column fixed is a tree of one leaf. Its cuts are derived only if it is the last one. */
  offerCombination(combination: Combination | undefined): void {
    const bound = combination ? Math.ceil(combination.bound / combination.scale) : 0;
    if (!combination || bound <= this.bound) return;
    this.bound = bound;
    this.treeBytes = 8 * combination.multipliers.length;
    const workOf = (row: Constraint): number => (this.ownRows.has(row) ? ownRowWork : cutWork)(row.columns.length);
    this.checkWork = combination.constraints.reduce((work, row) => work + workOf(row), 0);
    this.writeTree = () => {
      const tree = new Bytes();
      writeCombination(tree, NODE.leaf, combination);
      return tree.view();
    };
  }

  lemma(): Lemma | undefined {
    const claim = { variables: this.component.variables, coefficients: this.cost, least: this.bound };
    return this.writeTree && { claim, tree: this.writeTree(), multiplier: this.divisor };
  }

  private costOf(cover: Uint8Array): number {
    return this.cost.reduce((sum, cost, column) => sum + cost * cover[column], 0);
  }
}
