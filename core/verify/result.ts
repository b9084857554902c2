// What a result claims, what the checker answers, and the checks that are the same for every version.
import type { Coverage } from './choice.ts';
import type { QualityClaim } from './claims.ts';
import type { Model, Stated } from './stated.ts';

/** The fields of `result.json` that can be recomputed. */
export interface Claims extends QualityClaim {
  readonly weight: number;
  readonly proven?: QualityClaim;
  readonly coverSize: number;
  readonly instance: { readonly elements: number; readonly sets: number; readonly pairs: number };
  readonly model?: string;
  readonly rules?: readonly string[];
  readonly share?: number;
  readonly budget?: number;
  readonly multiplier?: number;
  readonly covered?: Coverage;
  readonly whole?: Readonly<Record<'elements' | 'value' | 'share', number>>;
}

export interface ClaimedResult<Summary extends Claims = Claims> {
  readonly summary: Summary;
  readonly cover: Iterable<string>;
  readonly certificate: Float64Array;
  readonly proof?: Uint8Array;
}

export interface Verdict {
  readonly valid: boolean;
  /** One sentence for each thing that is wrong. */
  readonly problems: string[];
  /** The cover's weight, recomputed. */
  readonly weight: number;
  /** What the certificate proves of the weight, recomputed. */
  readonly lowerBound: number;
  /** The same, or more where there is a proof file. */
  readonly provenBound: number;
  /** With a share or a budget: what the choice covers, recomputed. */
  readonly covered?: Coverage;
  /** With a budget: `covered.upperBound`, or less where there is a proof file. */
  readonly provenUpperBound?: number;
  /** How many sets the problem requires and forbids. */
  readonly constraints: { readonly required: number; readonly forbidden: number };
  readonly notChecked: readonly string[];
}

/** A result answers one question only. */
export function checkQuestion(
  stated: Pick<Stated, 'share' | 'budget'> & { readonly model: Model; readonly rules: readonly string[] },
  claims: Claims,
): string[] {
  const asked = { ...stated, rules: stated.rules.join(', ') || undefined };
  const claimed = { ...claims, model: claims.model ?? 'plain', rules: claims.rules?.join(', ') };
  return (['model', 'share', 'budget', 'rules'] as const)
    .filter((field) => claimed[field] !== asked[field])
    .map(
      (field) =>
        `the result's ${field === 'rules' ? 'list of rules' : field} is ${claimed[field] ?? 'none'}, but the input's is ${asked[field] ?? 'none'}`,
    );
}

export function checkCounts(
  { elementCount, setCount, pairCount }: Stated,
  summary: Claims,
  coverSize: number,
): string[] {
  const counts: [string, number, number][] = [
    ['instance.elements', summary.instance.elements, elementCount],
    ['instance.sets', summary.instance.sets, setCount],
    ['instance.pairs', summary.instance.pairs, pairCount],
    ['coverSize', summary.coverSize, coverSize],
  ];
  return counts
    .filter(([, claimed, counted]) => claimed !== counted)
    .map(([field, claimed, counted]) => `${field} is given as ${claimed}, but is ${counted}`);
}

/** A result need not give the share of the whole. It is only for people, and so is checked to nine digits. */
export function checkWhole(stated: Stated, { whole }: Claims, coverage?: Coverage): string[] {
  if (!whole) return [];
  const { elementCount, leftOut = { elements: 0, value: [] } } = stated;
  const kept = stated.value?.reduce((sum, own) => sum + own, 0) ?? elementCount;
  const value = leftOut.value.reduce((sum, own) => sum + own, kept);
  const share = value > 0 ? (coverage?.value ?? kept) / value : 1;
  return Object.entries({ elements: elementCount + leftOut.elements, value, share })
    .map(([field, truth]) => ({ field, truth, claimed: whole[field as keyof typeof whole] }))
    .filter(({ claimed, truth }) => !(Math.abs(claimed - truth) <= 1e-9 * truth))
    .map(({ field, claimed, truth }) => `whole.${field} is given as ${claimed}, but is ${truth}`);
}
