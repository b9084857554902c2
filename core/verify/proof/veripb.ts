// Translates a proof into the format of VeriPB 3, step for step, as the checker replays it.
import type { Instance } from '../../model/instance.ts';
import { FORBIDDEN, FREE, REQUIRED, rolesOf } from '../bound.ts';
import { checkProof, type Listener } from './check.ts';
import { costOf, problemOf } from './problem.ts';
import { ProofReader, type Terms } from './reader.ts';
import type { Row } from './rows.ts';

type Write = (line: string) => void;
type Spelled = Instance & { readonly system: NonNullable<Instance['system']> };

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

/** The instance as it was given. Set i, counted from 1, is the variable x and i. */
function writeModel({ system, demand }: Spelled, role: Uint8Array, costs: readonly bigint[], write: Write): void {
  const { setCount, elementCount, elementStart, elementSets } = system;
  const fixedCount = role.filter((own) => own !== FREE).length;
  write(`* #variable= ${setCount} #constraint= ${elementCount + fixedCount}`);
  write(`min: ${costs.map((cost, set) => `${cost} ${literal(set)} `).join('')};`);
  for (let element = 0; element < elementCount; element++) {
    const indexes = [...elementSets.subarray(elementStart[element], elementStart[element + 1])];
    write(`${spell({ indexes, numbers: indexes.map(() => 1), least: demand?.[element] ?? 1 })} ;`);
  }
  role.forEach((own, set) => {
    if (own !== FREE) write(`1 ${literal(set, own === REQUIRED ? 1 : 0)} >= 1 ;`);
  });
}

/**
 * Writes the model and the proof, a line at a time. `chosen` is the cover, which gives the upper bound. Returns the
 * bounds that VeriPB will report, which are in units of 1 / `scale`.
 */
export function exportToVeriPb(
  instance: Spelled,
  proof: Uint8Array,
  chosen: ArrayLike<number>,
  { writeModelLine, writeProofLine: write }: { writeModelLine: Write; writeProofLine: Write },
): { scale: number; lower: bigint; upper: bigint } {
  const { scale } = new ProofReader(proof);
  const role = rolesOf(instance);
  const costs = Array.from(instance.weight, (weight) => BigInt(Math.min(Number.MAX_VALUE, costOf(weight, scale))));
  writeModel(instance, role, costs, writeModelLine);

  write('pseudo-Boolean proof version 3.0\n@true rup >= 0;');
  const problem = problemOf(instance);
  const isConstrained = role.some((own) => own !== FREE);
  problem.elements.forEach((element, row) => {
    write(isConstrained ? `@r${row} rup ${spell(problem.row(row))};` : `@r${row} pol ${element + 1};`);
  });
  const translator = new Translator(problem.elements.length, write);
  checkProof(instance, proof, translator);

  let lower = BigInt(translator.lastClaimed);
  let total = translator.last;
  let constraint = instance.elementCount;
  for (const [set, own] of role.entries()) {
    if (own === FREE) continue;
    constraint++;
    if (own === FORBIDDEN || costs[set] === 0n) continue;
    total += ` ${constraint} ${costs[set]} * +`;
    lower += costs[set];
  }
  const upper = costs.reduce((sum, cost, set) => (chosen[set] ? sum + cost : sum), 0n);
  const solution = costs.map((_, set) => literal(set, chosen[set])).join(' ');
  write(`@bound pol ${total};\noutput NONE;\nconclusion BOUNDS ${lower} : @bound ${upper} : ${solution};`);
  write('end pseudo-Boolean proof;');
  return { scale, lower, upper };
}
