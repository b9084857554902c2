// What may be claimed from a cover's weight and a certificate's bound. docs/certificate.md states these rules.

/** What a certificate y comes to. */
export interface Bound {
  /** Σ y(e) − Σ max(0, y(S) − w(S)), less what its sums can have lost, as the nearest float. */
  readonly bound: number;
  /** Whether every set that may be chosen has a whole weight. */
  readonly wholeWeights: boolean;
  /** The least {@link resolutionOf} among those weights. */
  readonly resolution: number;
}

/** The sums that a cover and a certificate come to, with the weight of any required sets in both. */
export interface Tally extends Bound {
  readonly weight: number;
  readonly coverSize: number;
  /** How many elements no chosen set holds. Anything but 0 is a fault of the solver. */
  readonly uncovered?: number;
  /** The same sums without the required sets, whose weight could swallow a real difference. */
  readonly free?: { readonly weight: number; readonly bound: number };
}

/** What a result says of its own quality. */
export interface Quality {
  readonly status: 'optimal' | 'feasible';
  readonly weight: number;
  readonly lowerBound: number;
  readonly gap: number;
}

/** Storing each y and each total as a float loses up to this fraction of the weight. */
const STORAGE_ERROR = 2 * Number.EPSILON;
/** The fraction of the weight to which an iteration in floats can be relied on to converge. */
const ITERATION_ERROR = 1e-12;
/** Multiplying by this gives the next float down. */
const JUST_UNDER_ONE = 1 - Number.EPSILON / 2;

/** A difference too small to matter beside this weight. Whole thousandths cannot differ by half of one. */
export function resolutionOf(weight: number): number {
  return Math.round(1000 * weight) / 1000 === weight ? 5e-4 : 1e-6 * Math.min(1, weight);
}

/** The most that a certificate proves. It rounds up only from well clear of a whole number, so any checker agrees. */
export function provenBound({ bound, wholeWeights }: Bound): number {
  const safe = Math.max(0, bound);
  if (!wholeWeights) return safe;
  const margin = Math.min(0.5, Math.max(1e-6, 1e-9 * safe));
  return safe - Math.floor(safe) >= margin ? Math.ceil(safe) : Math.floor(safe);
}

/** How far a bound may fall short of `freeWeight`, a cover's weight without the required sets, by rounding alone. */
export function allowance(
  freeWeight: number,
  weight: number,
  { wholeWeights, resolution }: Omit<Bound, 'bound'>,
): number {
  if (wholeWeights && freeWeight <= Number.MAX_SAFE_INTEGER) return 0;
  return Math.max(STORAGE_ERROR * freeWeight, Math.min(ITERATION_ERROR * weight, resolution));
}

export function qualityOf(tally: Tally): Quality {
  const { weight, free = tally } = tally;
  const freeBound = tally.wholeWeights ? provenBound({ ...tally, bound: free.bound }) : free.bound;
  if (free.weight - freeBound <= allowance(free.weight, weight, tally)) {
    return { status: 'optimal', weight, lowerBound: weight, gap: 0 };
  }
  // Beside a huge required weight the two totals may be one float. The gap must still show.
  const lowerBound = Math.min(provenBound(tally), JUST_UNDER_ONE * weight);
  return { status: 'feasible', weight, lowerBound, gap: (weight - lowerBound) / weight };
}

/** The quality of a free problem's cover and bound, once required sets of `requiredWeight` in all are added. */
export function qualityWith(requiredWeight: number, weight: number, proof: Bound): Quality {
  return qualityOf({
    ...proof,
    weight: weight + requiredWeight,
    bound: proof.bound + requiredWeight,
    coverSize: 0,
    free: { weight, bound: proof.bound },
  });
}
