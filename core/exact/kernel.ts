// What presolve leaves for branch and bound: independent components, whose rows the proof can refer to.
import type { Work } from '../base/work.ts';

/** Σ coefficients[i] · x[columns[i]] ≥ least, over one component's columns. */
export interface Constraint {
  readonly columns: readonly number[];
  readonly coefficients: readonly number[];
  readonly least: number;
  /** The largest magnitude of a coefficient, where that is not 1. */
  readonly largest?: number;
  /**
   * Only the knapsack row has it, whose coefficients are all negative, where no other row's are. The relaxation sees the
   * row divided by this power of two, which brings its numbers near those of the other rows.
   */
  readonly unit?: number;
  /** Writes the steps that prove it. Most constraints are never used, so this waits for {@link rowOf}. */
  derive(): number;
  row?: number;
}

/** A constraint's number in the proof. */
export function rowOf(constraint: Constraint): number {
  constraint.row ??= constraint.derive();
  return constraint.row;
}

export interface Component {
  /** Each column's set in the kernel. */
  readonly sets: number[];
  /** Each column's variable in the proof. */
  readonly variables: number[];
  /** Whole numbers. */
  readonly cost: number[];
  readonly constraints: Constraint[];
}

/** A row of the kernel: at least `least` of these sets are chosen. */
export interface KernelRow {
  readonly sets: readonly number[];
  /** Only in the knapsack row, where each set counts as this much. */
  readonly coefficients?: readonly number[];
  readonly least: number;
  derive(): number;
}

export interface Kernel {
  readonly rows: readonly KernelRow[];
  /** For each set of the kernel. */
  readonly variable: ArrayLike<number>;
  readonly cost: ArrayLike<number>;
  /** What every cover costs beyond its image in the kernel. */
  readonly offset: number;
  /** Turns a cover of the kernel into one of the system, which costs at most `offset` more. */
  lift(chosen: Uint8Array): Uint8Array;
}

function knapsackScale(coefficients: readonly number[]): Pick<Constraint, 'largest' | 'unit'> {
  const mean = -coefficients.reduce((sum, own) => sum + own, 0) / coefficients.length;
  let unit = 1;
  while (2 * unit <= mean) unit *= 2;
  return { unit, largest: -coefficients.reduce((least, own) => Math.min(least, own), 0) };
}

/** The kernel's connected components, by union-find. */
export function* componentsOf({ rows, variable, cost }: Kernel): Work<Component[]> {
  const parent = Int32Array.from({ length: cost.length }, (_, set) => set);
  const rootOf = (first: number): number => {
    let set = first;
    for (; parent[set] !== set; set = parent[set]) parent[set] = parent[parent[set]];
    return set;
  };
  for (const { sets } of rows) {
    for (const set of sets) parent[rootOf(set)] = rootOf(sets[0]);
    yield 2 * sets.length;
  }
  const components = new Map<number, Component>();
  const columnOf = new Int32Array(cost.length).fill(-1);
  const ones: number[][] = [];
  for (const { sets, coefficients, least, derive } of rows) {
    const root = rootOf(sets[0]);
    const component = components.get(root) ?? { sets: [], variables: [], cost: [], constraints: [] };
    components.set(root, component);
    for (const set of sets) {
      if (columnOf[set] >= 0) continue;
      columnOf[set] = component.sets.push(set) - 1;
      component.variables.push(variable[set]);
      component.cost.push(cost[set]);
    }
    ones[sets.length] ??= sets.map(() => 1);
    const columns = sets.map((set) => columnOf[set]);
    const constraint = { columns, coefficients: ones[sets.length], least, derive, row: undefined };
    component.constraints.push(
      coefficients ? { ...constraint, coefficients, ...knapsackScale(coefficients) } : constraint,
    );
    yield 30 + 4 * sets.length;
  }
  return [...components.values()];
}
