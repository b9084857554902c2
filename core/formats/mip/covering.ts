// A program as a covering problem, if it is one: with demands, and with no rules.
import { IntList } from '../../base/arrays.ts';
import type { Instance } from '../../model/instance.ts';
import { MAX_COUNT } from '../../model/set-system.ts';
import { checkBounds, instanceOf, refuseFraction, termsByRow, upperOf } from './instance.ts';
import type { Program, Row, Variable } from './program.ts';
import { meaningOf } from './rows.ts';

function lowerUpperBound(variable: Variable, bound: number): void {
  variable.upper = Math.min(upperOf(variable), bound);
}

interface Elements {
  readonly rows: Row[];
  readonly start: IntList;
  readonly sets: IntList;
  readonly demands: IntList;
  /** The names of the rows that ask nothing. */
  readonly idle: string[];
}

/**
 * A row that fixes variables, or bounds one, changes their bounds and is no element. Undefined if any row is no
 * cover's.
 */
function elementsOf(program: Program): Elements | undefined {
  const elements: Elements = { rows: [], start: new IntList(), sets: new IntList(), demands: new IntList(), idle: [] };
  elements.start.push(0);
  for (const [row, terms] of termsByRow(program)) {
    const meaning = meaningOf(row, [...terms.values()]);
    if (!meaning) return undefined;
    if (meaning.kind === 'element') {
      elements.demands.push(Math.min(meaning.demand, MAX_COUNT));
      for (const set of terms.keys()) elements.sets.push(set);
      elements.start.push(elements.sets.length);
      elements.rows.push(row);
    } else if (meaning.kind === 'idle') {
      const [[set, coefficient] = [0, 0]] = terms;
      const bound = (coefficient > 0 ? row.upper : row.lower) / coefficient;
      if (terms.size === 1 && Number.isFinite(bound)) lowerUpperBound(program.variables[set], bound);
      else elements.idle.push(row.name);
    } else {
      for (const set of terms.keys()) {
        const variable = program.variables[set];
        if (meaning.kind === 'required') variable.lower = Math.max(variable.lower, 1);
        else lowerUpperBound(variable, 0);
      }
    }
  }
  return elements;
}

/** Whether its being 0 or 1 loses no best choice. `demand` is the largest among the rows that it lies in, or 0. */
function isAsGoodAsBinary(variable: Variable, demand: number): boolean {
  const { lower, isInteger } = variable;
  const upper = upperOf(variable);
  checkBounds(variable);
  if (lower > 1 || (demand > 1 && (isInteger ? upper >= 2 : upper > 1))) return false;
  return isInteger || lower === 1 || upper === 0 || (lower === 0 && demand === 0) || refuseFraction(variable);
}

/** Undefined if it is none. Either way it may have changed the variables' bounds. */
export function readCovering(program: Program, format: string): Instance | undefined {
  const elements = elementsOf(program);
  if (!elements) return undefined;
  const { rows, start, sets, demands, idle } = elements;
  const demand = demands.view();
  const mostDemanded = new Int32Array(program.variables.length);
  demand.forEach((count, row) => {
    for (const set of sets.data.subarray(start.data[row], start.data[row + 1]))
      mostDemanded[set] = Math.max(mostDemanded[set], count);
  });
  if (!program.variables.every((variable, set) => isAsGoodAsBinary(variable, mostDemanded[set]))) return undefined;
  const memberships = { layout: 'elements', rows: { start: start.view(), items: sets.view() } } as const;
  return {
    ...instanceOf(program, format, rows, memberships, idle),
    demand: demand.some((count) => count > 1) ? demand : undefined,
  };
}
