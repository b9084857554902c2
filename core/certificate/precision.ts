/** How finely some weights, or some values, are given. */
export interface Precision {
  readonly areWhole: boolean;
  /** A difference that is too small to matter beside any of them. */
  readonly resolution: number;
}

/** Whole thousandths cannot differ by half of one. */
const HALF_A_THOUSANDTH = 5e-4;

/** The precision of the numbers that it has been given. */
export class PrecisionMeter implements Precision {
  areWhole = true;
  resolution = HALF_A_THOUSANDTH;

  add(number: number): void {
    if (Number.isInteger(number)) return;
    this.areWhole = false;
    if (Math.round(1000 * number) / 1000 !== number) this.resolution = Math.min(this.resolution, 1e-6, 1e-6 * number);
  }
}
