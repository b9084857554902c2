// A set system that presolve changes in place, and that can prove each of its rows.
//
// No rule here argues that some optimum survives. A rule defines variables from the old ones, so that every cover maps
// to a cover of the smaller system, and proves that the image is cheaper by a constant. A row may simply be dropped.
import { clause, type ProofLog } from '../proof/log.ts';

export interface Row {
  readonly sets: number[];
  /** Propagating these rows of the proof shows that one of `variables` is 1. */
  hints: number[];
  variables: number[];
  isAlive: boolean;
  isQueued: boolean;
}

const NO_EDGES: ReadonlyMap<number, Row> = new Map();
const NO_ROWS: ReadonlySet<Row> = new Set();
/** The work of adding or removing one entry of a map. */
const MAP_WORK = 20;

export class LoggedSystem {
  /** Each set's variable in the proof. */
  readonly variable: number[];
  readonly cost: number[];
  readonly rows: Row[] = [];
  /** The sets and rows that have changed since a rule last looked at them. */
  readonly changedSets = new Set<number>();
  readonly changedRows: Row[] = [];
  /** Run in reverse, these turn a cover of this system into one of the first. */
  readonly postsolve: ((chosen: Uint8Array) => void)[] = [];
  offset = 0;
  work = 0;
  /** For each set, its rows of two sets by the other set, and all its other rows. */
  private readonly edges: (Map<number, Row> | undefined)[];
  private readonly others: (Set<Row> | undefined)[];
  /** For a variable that another has replaced: that one, and the row by which the old implies it. */
  private readonly successors = new Map<number, { variable: number; row: number }>();
  /** The rows of the proof that say no more and no less than a row's `variables`. */
  private readonly statedBy = new Map<Row, number>();

  constructor(
    readonly log: ProofLog,
    cost: Float64Array,
    private readonly elementCount: number,
  ) {
    this.cost = Array.from(cost);
    this.variable = this.cost.map((_, set) => set);
    this.edges = this.cost.map(() => undefined);
    this.others = this.cost.map(() => undefined);
  }

  edgesOf(set: number): ReadonlyMap<number, Row> {
    return this.edges[set] ?? NO_EDGES;
  }

  othersOf(set: number): ReadonlySet<Row> {
    return this.others[set] ?? NO_ROWS;
  }

  degree(set: number): number {
    return this.edgesOf(set).size + this.othersOf(set).size;
  }

  rowsOf(set: number): Row[] {
    this.work += 20 + 4 * this.degree(set);
    return [...this.edgesOf(set).values(), ...this.othersOf(set)];
  }

  addSet(): number {
    this.edges.push(undefined);
    this.others.push(undefined);
    this.variable.push(-1);
    return this.cost.push(0) - 1;
  }

  /** `hints` must show that one of the sets' present variables is 1. */
  addRow(sets: number[], hints: number[]): void {
    const row = { sets, hints, variables: sets.map((set) => this.variable[set]), isAlive: true, isQueued: false };
    this.rows.push(row);
    this.link(row);
  }

  dropRow(row: Row): void {
    this.unlink(row);
    row.isAlive = false;
  }

  dropRowsOf(set: number): void {
    for (const row of this.rowsOf(set)) this.dropRow(row);
  }

  /** The set's variable must already imply that of another set in the row. */
  removeFromRow(row: Row, set: number): void {
    this.unlink(row);
    row.sets.splice(row.sets.indexOf(set), 1);
    this.link(row);
  }

  /** Every row of the set stays true with `variable`, which the set's old variable implies by `row`. */
  replaceVariable(set: number, variable: number, row: number): void {
    this.successors.set(this.variable[set], { variable, row });
    this.variable[set] = variable;
    this.changedSets.add(set);
  }

  /** Proves Σ coefficients · variables ≥ offset, the price of a rule. */
  proveCost(variables: number[], coefficients: number[], offset: number, hints: number[], split: number[] = []): void {
    this.log.addCostRow(this.log.cases({ variables, coefficients, least: offset }, hints, split));
    this.offset += offset;
    this.work += 200 + 10 * hints.length;
  }

  /** The number in the proof of a row, as it stands. */
  prove(row: Row): number {
    const replaced = row.variables.filter((variable) => this.successors.has(variable));
    const isGiven = row.hints.length === 1 && row.hints[0] < this.elementCount;
    const stated = isGiven ? row.hints[0] : this.statedBy.get(row);
    if (stated !== undefined && replaced.length === 0) return stated;
    const hints = [...replaced.map((variable) => this.proveSuccession(variable)), ...row.hints];
    row.variables = row.sets.map((set) => this.variable[set]);
    row.hints = [this.log.cases(clause(row.variables), hints)];
    this.statedBy.set(row, row.hints[0]);
    this.work += 100 + 10 * hints.length;
    return row.hints[0];
  }

  /** The row by which a variable implies its last successor. It shortens the chain, as union-find does. */
  private proveSuccession(first: number): number {
    const chain = [];
    for (let variable = first, next = this.successors.get(first); next; next = this.successors.get(variable)) {
      chain.push({ from: variable, next });
      variable = next.variable;
    }
    for (let i = chain.length - 2; i >= 0; i--) {
      const { from, next } = chain[i];
      const last = chain[i + 1].next;
      const implication = { variables: [from, last.variable], coefficients: [-1, 1], least: 0 };
      next.row = this.log.cases(implication, [next.row, last.row]);
      next.variable = last.variable;
      this.work += 100;
    }
    return chain[0].next.row;
  }

  private link(row: Row): void {
    const { sets } = row;
    this.work += MAP_WORK * (2 + sets.length);
    if (sets.length === 2 && this.edgesOf(sets[0]).has(sets[1])) {
      row.isAlive = false;
      return;
    }
    for (let i = 0; i < sets.length; i++) {
      const set = sets[i];
      this.changedSets.add(set);
      if (sets.length === 2) this.edges[set] = (this.edges[set] ?? new Map()).set(sets[1 - i], row);
      else this.others[set] = (this.others[set] ?? new Set()).add(row);
    }
    if (!row.isQueued) this.changedRows.push(row);
    row.isQueued = true;
  }

  private unlink(row: Row): void {
    const { sets } = row;
    this.work += MAP_WORK * sets.length;
    for (let i = 0; i < sets.length; i++) {
      this.changedSets.add(sets[i]);
      if (sets.length === 2) this.edges[sets[i]]?.delete(sets[1 - i]);
      else this.others[sets[i]]?.delete(row);
    }
  }
}
