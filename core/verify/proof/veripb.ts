// Translates a proof into the format of VeriPB 3, step for step, as the checker replays it.
import { FREE, REQUIRED } from '../question.ts';
import type { Stated } from '../stated.ts';
import { checkProof, type Listener } from './check.ts';
import { costOf, ProofProblem } from './problem.ts';
import { ProofReader, type Terms } from './reader.ts';
import type { Row } from './rows.ts';

type Write = (line: string) => void;

const literal = (variable: number, value = 1): string => `${value === 1 ? '' : '~'}x${variable + 1}`;

function spell({ indexes, numbers, least }: Row): string {
  const terms = indexes.map((variable, i) => (numbers[i] === 0 ? '' : `${numbers[i]} ${literal(variable)} `));
  return `${terms.join('')}>= ${least}`;
}

/** A sum in reverse Polish notation. VeriPB multiplies by nothing but positive numbers. */
function sumOf(terms: readonly (readonly [string, number])[]): string {
  const products = terms
    .filter(([, factor]) => factor > 0)
    .map(([name, factor]) => (factor === 1 ? name : `${name} ${factor} *`));
  return products.length === 0 ? '@true' : products.reduce((sum, product) => `${sum} ${product} +`);
}

const namedRows = ({ indexes, numbers }: Terms): [string, number][] =>
  indexes.map((row, i) => [`@r${row}`, numbers[i]]);

/** Row i of the proof has the label `@r` and i. A tree becomes one clause for each node, children first. */
class Translator implements Listener {
  /** The open nodes of a tree: the literal that would leave each, and the labels of what was derived in it. */
  private path: { leaving: string; labels: string[] }[] = [];
  private hints: string[] = [];
  /** The right side of the last claim. */
  lastClaimed = 0;

  constructor(
    private rowCount: number,
    private readonly write: Write,
  ) {}

  /** The label of the last row. */
  get last(): string {
    return `@r${this.rowCount - 1}`;
  }

  define(variable: number, ifAny: Row, onlyThen: Row): void {
    this.write(`@r${this.rowCount++} red ${spell(ifAny)} : ${literal(variable)} -> 1;`);
    this.write(`@r${this.rowCount++} red ${spell(onlyThen)} : ${literal(variable)} -> 0;`);
  }

  cut(multipliers: Terms, { indexes, numbers }: Terms, divisor: number): void {
    const bounds = indexes.map((variable, i) => [literal(variable, 0), numbers[i]] as const);
    this.write(`@r${this.rowCount++} pol ${sumOf([...namedRows(multipliers), ...bounds])} ${divisor} c;`);
  }

  suppose(claim: Row, hints: readonly number[]): void {
    this.write(`@r${this.rowCount++} pbc ${spell(claim)} : subproof`);
    this.write('@not pol -1;');
    this.lastClaimed = claim.least;
    this.hints = ['@not', ...hints.map((row) => `@r${row}`)];
    this.path = [{ leaving: '', labels: [] }];
  }

  branch(variable: number, value: number): void {
    this.path.push({ leaving: `1 ${literal(variable, 1 - value)} `, labels: [] });
  }

  combine(multipliers: Terms, ofNegation: number): void {
    this.write(`${this.newLabel()} pol ${sumOf([['@not', ofNegation], ...namedRows(multipliers)])};`);
  }

  refuted(): void {
    const clause = this.path.map(({ leaving }) => leaving).join('');
    const hints = ['~', ...this.path.flatMap(({ labels }) => labels), ...this.hints].join(' ');
    this.path.pop();
    if (this.path.length === 0) {
      this.write(`rup >= 1 : ${hints};\nqed : -1;`);
      return;
    }
    this.write(`${this.newLabel()} rup ${clause}>= 1 : ${hints};`);
  }

  private newLabel(): string {
    const { labels } = this.path[this.path.length - 1];
    labels.push(`@n${this.path.length}_${labels.length}`);
    return labels[labels.length - 1];
  }
}

/** The cost of each variable in the objective. Unlike the proof's, it counts the sets that are not free. */
function costsOf({ question, variableCount, objective }: ProofProblem, scale: number): bigint[] {
  const amounts = new Float64Array(variableCount);
  if (question.model !== 'budget') amounts.set(question.stated.weight);
  for (const [i, variable] of objective.indexes.entries()) amounts[variable] = objective.amounts[i];
  return Array.from(amounts, (amount) => BigInt(Math.min(Number.MAX_VALUE, costOf(amount, scale))));
}

/** Each element's row as it was given. Under a budget or a share, only the proof's own rows mean anything. */
function* modelRows(problem: ProofProblem): Generator<Row> {
  const { stated, incidence, isLimited } = problem.question;
  if (isLimited) {
    for (let row = 0; row < problem.rowCount; row++) yield problem.row(row);
    return;
  }
  const { elementStart, elementSets } = incidence.pairs();
  for (let element = 0; element < stated.elementCount; element++) {
    const indexes = [...elementSets.subarray(elementStart[element], elementStart[element + 1])];
    yield { indexes, numbers: indexes.map(() => 1), least: stated.demand?.[element] ?? 1 };
  }
}

/** Variable i, counted from 1, is x and i. Returns the number of the row that fixes each set that is not free. */
function writeModel(problem: ProofProblem, costs: readonly bigint[], write: Write): Map<number, number> {
  const { role, stated, isLimited } = problem.question;
  const rowCount = isLimited ? problem.rowCount : stated.elementCount;
  const fixed = [...role.keys()].filter((set) => role[set] !== FREE);
  write(`* #variable= ${problem.variableCount} #constraint= ${rowCount + fixed.length}`);
  write(`min: ${costs.map((cost, variable) => `${cost} ${literal(variable)} `).join('')};`);
  for (const row of modelRows(problem)) write(`${spell(row)} ;`);
  for (const set of fixed) write(`1 ${literal(set, role[set] === REQUIRED ? 1 : 0)} >= 1 ;`);
  return new Map(fixed.map((set, i) => [set, rowCount + i + 1]));
}

/** Gives the proof's first rows their labels: each is a row of the model, less its sets that are not free. */
function labelRows(problem: ProofProblem, fixing: ReadonlyMap<number, number>, write: Write): void {
  const { role, isLimited, incidence } = problem.question;
  if (isLimited) {
    for (let row = 0; row < problem.rowCount; row++) write(`@r${row} pol ${row + 1};`);
    return;
  }
  const { elementStart, elementSets } = incidence.pairs();
  problem.elements.forEach((element, row) => {
    const fixed = elementSets
      .subarray(elementStart[element], elementStart[element + 1])
      .filter((set) => fixing.has(set));
    // Adding ¬x ≥ 0 takes x out and lowers the right side. Adding ¬x ≥ 1 leaves that as it is.
    const terms = Array.from(fixed, (set) => ` ${role[set] === REQUIRED ? literal(set, 0) : fixing.get(set)} +`);
    write(`@r${row} pol ${element + 1}${terms.join('')};`);
  });
}

/** The value of each variable in a choice of sets. */
function solutionOf(problem: ProofProblem, chosen: Float64Array): number[] {
  const holders = problem.question.incidence.overSets(chosen);
  return [...chosen, ...(problem.limitRow ? problem.elements.map((element) => Number(holders[element] === 0)) : [])];
}

/**
 * Writes the model and the proof, a line at a time. `chosen` is the cover, which gives the upper bound. Returns the
 * bounds that VeriPB will report, which are in units of 1 / `scale`.
 */
export function exportToVeriPb(
  stated: Stated,
  proof: Uint8Array,
  chosen: Float64Array,
  { writeModelLine, writeProofLine: write }: { writeModelLine: Write; writeProofLine: Write },
): { scale: number; lower: bigint; upper: bigint } {
  const header = new ProofReader(proof);
  const problem = new ProofProblem(stated, header);
  const costs = costsOf(problem, header.scale);
  const fixing = writeModel(problem, costs, writeModelLine);

  write('pseudo-Boolean proof version 3.0\n@true rup >= 0;');
  labelRows(problem, fixing, write);
  const translator = new Translator(problem.rowCount, write);
  checkProof(stated, proof, translator);

  let lower = BigInt(translator.lastClaimed);
  let total = translator.last;
  for (const [set, constraint] of fixing) {
    if (problem.question.role[set] !== REQUIRED || costs[set] === 0n) continue;
    total += ` ${constraint} ${costs[set]} * +`;
    lower += costs[set];
  }
  const values = solutionOf(problem, chosen);
  const upper = costs.reduce((sum, cost, variable) => (values[variable] ? sum + cost : sum), 0n);
  const solution = values.map((value, variable) => literal(variable, value)).join(' ');
  write(`@bound pol ${total};\noutput NONE;\nconclusion BOUNDS ${lower} : @bound ${upper} : ${solution};`);
  write('end pseudo-Boolean proof;');
  return { scale: header.scale, lower, upper };
}
