// Exact arithmetic on decimals. A float stands for the decimal that it prints as, so 0.1 + 0.2 is 0.3.

const POWERS_OF_TEN: bigint[] = [];

function tenTo(exponent: number): bigint {
  POWERS_OF_TEN[exponent] ??= 10n ** BigInt(exponent);
  return POWERS_OF_TEN[exponent];
}

/** The number `digits` ÷ 10 to the power `places`. */
export class Decimal {
  static readonly ZERO = new Decimal(0n);
  static readonly ONE = new Decimal(1n);

  constructor(
    readonly digits: bigint,
    readonly places = 0,
  ) {}

  /** The number must be finite. */
  static of(number: number): Decimal {
    if (number === 1) return Decimal.ONE;
    if (Number.isSafeInteger(number)) return new Decimal(BigInt(number));
    const [mantissa, exponent] = number.toExponential().split('e');
    const digits = BigInt(mantissa.replace('.', ''));
    const places = (mantissa.split('.')[1]?.length ?? 0) - Number(exponent);
    return places < 0 ? new Decimal(digits * tenTo(-places)) : new Decimal(digits, places);
  }

  static sum(numbers: Iterable<number>): Decimal {
    let sum = Decimal.ZERO;
    for (const number of numbers) sum = sum.plus(number);
    return sum;
  }

  /** The greatest decimal of which all the numbers are multiples, and so all their sums. It is 1 if they are all 0. */
  static commonStep(numbers: Iterable<number>): Decimal {
    let step = Decimal.ZERO;
    for (const number of numbers) {
      if (number === 0) continue;
      let [larger, smaller, places] = Decimal.of(Math.abs(number)).alignedWith(step);
      while (smaller > 0n) [larger, smaller] = [smaller, larger % smaller];
      step = new Decimal(larger, places);
    }
    return step.sign === 0 ? Decimal.ONE : step;
  }

  get sign(): number {
    return Number(this.digits > 0n) - Number(this.digits < 0n);
  }

  negated(): Decimal {
    return new Decimal(-this.digits, this.places);
  }

  plus(other: Decimal | number): Decimal {
    const [own, theirs, places] = this.alignedWith(asDecimal(other));
    return new Decimal(own + theirs, places);
  }

  minus(other: Decimal | number): Decimal {
    return this.plus(asDecimal(other).negated());
  }

  times(other: Decimal | number): Decimal {
    if (other === 1) return this;
    const { digits, places } = asDecimal(other);
    return new Decimal(this.digits * digits, this.places + places);
  }

  /** -1, 0 or 1, as this is less than, equal to or more than the other, which may be infinite. */
  compare(other: Decimal | number): number {
    return typeof other === 'number' && !Number.isFinite(other) ? -Math.sign(other) : this.minus(other).sign;
  }

  /** The least multiple of a positive step that is not less. */
  roundUpTo(step: Decimal): Decimal {
    const [own, unit, places] = this.alignedWith(step);
    const rest = own % unit;
    return new Decimal(own - rest + (rest > 0n ? unit : 0n), places);
  }

  roundDownTo(step: Decimal): Decimal {
    return this.negated().roundUpTo(step).negated();
  }

  /** The nearest float. */
  toNumber(): number {
    return this.places === 0 ? Number(this.digits) : Number(`${this.digits}e-${this.places}`);
  }

  /** The nearest float, or one just below it if that stands for more than this. */
  floatBelow(): number {
    const nearest = this.toNumber();
    return this.compare(nearest) >= 0
      ? nearest
      : nearest - Math.max(Number.MIN_VALUE, Math.abs(nearest) * Number.EPSILON);
  }

  floatAbove(): number {
    return 0 - this.negated().floatBelow();
  }

  private alignedWith(other: Decimal): [own: bigint, theirs: bigint, places: number] {
    const shift = other.places - this.places;
    if (shift === 0) return [this.digits, other.digits, this.places];
    return shift > 0
      ? [this.digits * tenTo(shift), other.digits, other.places]
      : [this.digits, other.digits * tenTo(-shift), this.places];
  }
}

const asDecimal = (number: Decimal | number): Decimal => (typeof number === 'number' ? Decimal.of(number) : number);
