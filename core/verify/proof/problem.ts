// The problem that a proof is about: an instance less all that its question settles, in whole numbers.
import { createHash } from 'node:crypto';
import { FREE, Question, REQUIRED } from '../question.ts';
import type { Stated } from '../stated.ts';
import { ProofError, type ProofHeader, type StatedLimit } from './reader.ts';
import type { Row } from './rows.ts';

/** A heavier set counts as this heavy, which keeps every number exact and only weakens the claim. */
const MOST_COST = 2 ** 52;

/** A weight or a value in units of 1 / scale: rounded down, unless it is the float nearest to the next unit, as 0.3 is. */
export function costOf(amount: number, scale: number): number {
  const nearest = Math.round(amount * scale);
  return nearest / scale > amount ? nearest - 1 : nearest;
}

function isPowerOfTwo(scale: number): boolean {
  let near = scale;
  while (near > 0 && near < 1) near *= 2;
  while (near > 1 && near < Number.POSITIVE_INFINITY) near /= 2;
  return near === 1;
}

/** With these scales, a whole weight's cost and a whole bound's weight are exact. */
function checkScale(scale: number): void {
  if ((Number.isInteger(scale) && scale > 0) || isPowerOfTwo(scale)) return;
  throw new ProofError(`its scale is ${scale}, expected a positive whole number or a power of two`);
}

/** Some variables, with the weight or the value that each stands for. */
interface Amounts {
  readonly indexes: readonly number[];
  readonly amounts: readonly number[];
}

/**
 * Each set is a variable, and each open element a row. Under a limit, variable m + i says that open element i is left
 * uncovered, and one more row keeps the limit.
 */
export class ProofProblem {
  readonly question: Question;
  /** The open elements: those that need a free set and, under a limit, have one and are worth something. */
  readonly elements: number[] = [];
  readonly limitRow?: Row;
  /** The rows' free sets and right sides. */
  private readonly start: Int32Array;
  private readonly sets: Int32Array;
  private readonly least: Int32Array;

  constructor(
    private readonly stated: Stated,
    private readonly header: ProofHeader,
  ) {
    const { elementCount } = stated;
    const { scale, limit } = header;
    for (const given of limit ? [scale, limit.scale] : [scale]) checkScale(given);
    this.question = new Question(stated, [[limit?.scale ?? 1]]);
    const { elementStart, elementSets } = this.question.incidence.pairs();
    this.start = new Int32Array(elementCount + 1);
    this.least = new Int32Array(elementCount);
    this.sets = new Int32Array(elementSets.length);
    for (let element = 0; element < elementCount; element++) {
      this.addRow(element, elementSets.subarray(elementStart[element], elementStart[element + 1]));
    }
    if (!this.digest().equals(header.problemDigest) || (limit ? !this.question.isLimited : this.canSpareAnElement())) {
      throw new ProofError('it is about another instance');
    }
    this.limitRow = limit && this.checkedLimitRow(limit);
  }

  get variableCount(): number {
    return this.stated.setCount + (this.limitRow ? this.elements.length : 0);
  }

  get rowCount(): number {
    return this.elements.length + (this.limitRow ? 1 : 0);
  }

  /** The variables of the objective: the free sets or, under a budget, the elements that are left uncovered. */
  get objective(): Amounts {
    return this.question.model === 'budget' ? this.losses() : this.weights();
  }

  row(index: number): Row {
    if (this.limitRow && index === this.elements.length) return this.limitRow;
    const indexes: number[] = [];
    for (let i = this.start[index]; i < this.start[index + 1]; i++) indexes.push(this.sets[i]);
    if (this.limitRow) indexes.push(this.stated.setCount + index);
    return { indexes, numbers: indexes.map(() => 1), least: this.least[index] };
  }

  /** The row "the objective costs at least this much". */
  objectiveRow(least: number): Row {
    const { indexes, amounts } = this.objective;
    return { indexes, numbers: amounts.map((amount) => Math.min(MOST_COST, costOf(amount, this.header.scale))), least };
  }

  private addRow(element: number, holders: Int32Array): void {
    const { elements, start, question } = this;
    const first = start[elements.length];
    let demand = this.stated.demand?.[element] ?? 1;
    let end = first;
    for (const set of holders) {
      if (question.role[set] === REQUIRED) demand--;
      if (question.role[set] === FREE) this.sets[end++] = set;
    }
    if (demand <= 0 || (question.isLimited && (end === first || this.stated.value?.[element] === 0))) return;
    this.least[elements.length] = demand;
    start[elements.push(element)] = end;
  }

  private digest(): Buffer {
    const { elements, start, sets, least } = this;
    const count = elements.length;
    const arrays = [
      this.stated.weight,
      start.subarray(0, count + 1),
      sets.subarray(0, start[count]),
      least.subarray(0, count),
    ];
    if (this.header.limit) arrays.push(Float64Array.from(this.losses().amounts));
    return arrays.reduce((hash, array) => hash.update(array), createHash('sha256')).digest();
  }

  private weights(): Amounts {
    const { role } = this.question;
    const indexes = [...role.keys()].filter((set) => role[set] === FREE);
    return { indexes, amounts: indexes.map((set) => this.stated.weight[set]) };
  }

  private losses(): Amounts {
    const { elements, stated } = this;
    return {
      indexes: elements.map((_, index) => stated.setCount + index),
      amounts: elements.map((element) => stated.value?.[element] ?? 1),
    };
  }

  /** The count that the free sets may weigh, or that the open elements may lose. */
  private get mostLimited(): bigint {
    const { question } = this;
    return question.model === 'budget' ? question.limit : question.limit - question.valueOutOfReach();
  }

  /** A proof without the limit's row holds for a share only if it leaves no open element to spare. */
  private canSpareAnElement(): boolean {
    const { question } = this;
    if (question.model !== 'partial') return question.model === 'budget';
    const { mostLimited } = this;
    return this.elements.some((element) => question.valueAt(element) <= mostLimited);
  }

  /** The file states the row's right side, which must let through every choice that keeps to the limit. */
  private checkedLimitRow({ scale, most }: StatedLimit): Row {
    const { units, model } = this.question;
    // Unless the scale is a power of two, a cost may exceed its exact product by a part in 2^53.
    const [over, parts] = isPowerOfTwo(scale) ? [1n, 1n] : [(1n << 53n) + 2n, 1n << 53n];
    const needed = (this.mostLimited * units.count(scale) * over) / (units.one * units.one * parts);
    if (!(Number.isInteger(most) && most >= 0 && most < MOST_COST && BigInt(most) >= needed)) {
      throw new ProofError(`its limit is ${most}, expected a whole number from ${needed} and below 2^52`);
    }
    const { indexes, amounts } = model === 'budget' ? this.weights() : this.losses();
    // Whatever passes the limit alone is ruled out by any number that does.
    return { indexes, numbers: amounts.map((amount) => -Math.min(most + 1, costOf(amount, scale))), least: -most };
  }
}
