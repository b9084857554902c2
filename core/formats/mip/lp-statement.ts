// One statement of the LP format, token by token: the objective, a row such as "r: 2 x + y >= 1", or a bound.
import { mismatch, quote } from '../faults.ts';
import { numberOf } from '../numeric/sample.ts';
import { boundFromText } from './program.ts';

export interface Term {
  readonly name: string;
  readonly coefficient: number;
}

const isComparison = (token: string): boolean => /^[<>=]/.test(token);

/** Reads `[number comparison] terms [comparison number]`. */
export class Statement {
  readonly label: string;
  readonly line: number;
  readonly terms: Term[] = [];
  /** The sum of the numbers that stand among the terms. */
  constant = 0;
  /** Bounds on the terms and the constant together. */
  lower?: number;
  upper?: number;
  /** Whether its right side has been read, after which nothing can follow. */
  isComplete = false;
  private sign?: number;
  /** A number that may yet turn out to be a coefficient, with its sign. */
  private number?: number;
  /** The comparison whose right side is awaited. */
  private comparison?: string;

  constructor(label: string, line: number) {
    this.label = label;
    this.line = line;
  }

  add(token: string, line: number): void {
    if (token === '+' || token === '-') this.addSign(token === '-' ? -1 : 1);
    else if (isComparison(token) && !this.comparison) this.addComparison(token);
    else if (this.comparison) this.addRightSide(this.comparison, token, line);
    else if (/^[[\]*^]/.test(token)) this.refuse(token, 'a linear term', line);
    else if (this.number === undefined && this.sign === undefined && this.terms.length > 0)
      this.refuse(token, '+, - or a comparison', line);
    else if (/^([\d.]|inf(inity)?$)/i.test(token)) this.addNumber(token, line);
    else this.addTerm(token, line);
  }

  /** Ends a statement that may have no right side. */
  end(line: number): void {
    if (this.comparison || this.sign !== undefined) this.refuse('', 'a number or a term', line);
    this.keepConstant();
  }

  refuse(token: string, expected: string, line: number): never {
    const place = this.label ? ` in ${quote(this.label)}` : '';
    throw mismatch(`${token ? quote(token) : 'nothing more'}${place}`, expected, line);
  }

  private keepConstant(): void {
    this.constant += this.number ?? 0;
    this.number = undefined;
  }

  private takeSign(): number {
    const { sign = 1 } = this;
    this.sign = undefined;
    return sign;
  }

  private addSign(sign: number): void {
    this.keepConstant();
    this.sign = sign * this.takeSign();
  }

  private addNumber(token: string, line: number): void {
    const value = /^i/i.test(token) ? Number.POSITIVE_INFINITY : numberOf(token);
    if (Number.isNaN(value) || this.number !== undefined) this.refuse(token, 'a variable', line);
    this.number = this.takeSign() * value;
  }

  private addTerm(name: string, line: number): void {
    if (name === ':') this.refuse(name, 'a variable', line);
    this.terms.push({ name, coefficient: this.number ?? this.takeSign() });
    this.number = undefined;
  }

  private addComparison(token: string): void {
    if (this.terms.length > 0 || this.number === undefined || this.lower !== undefined || this.upper !== undefined) {
      this.keepConstant();
      this.comparison = token;
      return;
    }
    if (!token.includes('>')) this.lower = this.number;
    if (!token.includes('<')) this.upper = this.number;
    this.number = undefined;
  }

  private addRightSide(comparison: string, token: string, line: number): void {
    const value = this.takeSign() * boundFromText(token);
    if (Number.isNaN(value)) this.refuse(token, 'a number: a covering row has all its variables on the left', line);
    if (!comparison.includes('<')) this.lower = value;
    if (!comparison.includes('>')) this.upper = value;
    this.comparison = undefined;
    this.isComplete = true;
  }
}
