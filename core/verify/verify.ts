// Recomputes a result from the instance, the cover and the certificate. Of the rest of the project this folder imports
// only the tables of ids that the readers make, and the linter holds it to that.
import { Choice, type Coverage } from './choice.ts';
import { checkQuality, isSameSum, provesOptimal, type QualityClaim, type Truth } from './claims.ts';
import { findSets, Offenders } from './cover.ts';
import { provenObjective } from './formula.ts';
import { checkProof } from './proof/check.ts';
import { ProofError } from './proof/reader.ts';
import { Question } from './question.ts';
import { modelOf, type Stated } from './stated.ts';

/** The fields of `result.json` that can be recomputed. */
export interface Claims extends QualityClaim {
  readonly weight: number;
  readonly proven?: QualityClaim;
  readonly coverSize: number;
  readonly instance: { readonly elements: number; readonly sets: number; readonly pairs: number };
  readonly model?: string;
  readonly share?: number;
  readonly budget?: number;
  readonly multiplier?: number;
  readonly covered?: Coverage;
  readonly whole?: Readonly<Record<'elements' | 'value' | 'share', number>>;
}

export interface ClaimedResult {
  readonly summary: Claims;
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

/** These fields describe the run, and no file proves them. Only a plain cover's result has the first three. */
const NOT_CHECKED = ['structure', 'guarantee', 'rounds', 'refinement'];

/** A result answers one question only. */
function checkQuestion(stated: Stated, claims: Claims): string[] {
  const asked = { model: modelOf(stated), share: stated.share, budget: stated.budget };
  const claimed = { ...claims, model: claims.model ?? 'plain' };
  return (['model', 'share', 'budget'] as const)
    .filter((field) => claimed[field] !== asked[field])
    .map(
      (field) => `the result's ${field} is ${claimed[field] ?? 'none'}, but the input's is ${asked[field] ?? 'none'}`,
    );
}

function checkCounts({ elementCount, setCount, pairCount }: Stated, summary: Claims, coverSize: number): string[] {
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

function checkSums({ weight, covered }: Claims, choice: Choice): string[] {
  const { coverage } = choice;
  const problems = isSameSum(weight, choice.weight, choice.weightPrecision)
    ? []
    : [`weight is given as ${weight}, but the cover weighs ${choice.weight}`];
  for (const field of ['elements', 'value', 'totalValue'] as const) {
    if (!coverage || isSameSum(covered?.[field] ?? Number.NaN, coverage[field], choice.valuePrecision)) continue;
    problems.push(`covered.${field} is given as ${covered?.[field]}, but is ${coverage[field]}`);
  }
  return problems;
}

/** A result need not give the share of the whole. It is only for people, and so is checked to nine digits. */
function checkWhole(stated: Stated, { whole }: Claims, { coverage }: Choice): string[] {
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

const isProper = (number: number): boolean => number >= 0 && number < Number.POSITIVE_INFINITY;

function checkCertificate({ elementCount, elementNames }: Stated, y: Float64Array, multiplier: number): string[] {
  if (!isProper(multiplier)) return [`multiplier is given as ${multiplier}, but must be finite and not negative`];
  if (y.length !== elementCount) return [`the certificate has ${y.length} values for ${elementCount} elements`];
  const improper = new Offenders('the certificate is negative or not finite at elements');
  for (let element = 0; element < y.length; element++) if (!isProper(y[element])) improper.add(elementNames, element);
  return improper.problems();
}

/** The least objective that a proof file shows: 0 where there is none, or it is refused. */
function tryProof(stated: Stated, proof: Uint8Array | undefined): { least: number; problems: string[] } {
  try {
    return { least: proof ? checkProof(stated, proof) : 0, problems: [] };
  } catch (error) {
    if (error instanceof ProofError) return { least: 0, problems: [`the proof is refused: ${error.message}`] };
    throw error;
  }
}

/** The result's own `status`, `lowerBound` and `gap` rest on the certificate, and those of `proven` on all its files. */
function checkQualities({ summary, proof }: ClaimedResult, certified: Truth, strongest?: Truth): string[] {
  const { weight, covered, proven } = summary;
  const upperBound = covered?.upperBound;
  const reached = certified.isBudget ? (covered?.value ?? Number.NaN) : weight;
  const source = proof ? 'the proof' : 'with no proof file, the certificate';
  return [
    ...checkQuality({ ...summary, upperBound }, reached, certified, { prefix: '', source: 'the certificate' }),
    ...(proven && strongest
      ? checkQuality({ upperBound, ...proven }, reached, strongest, { prefix: 'proven.', source })
      : []),
  ];
}

export function verifyResult(stated: Stated, result: ClaimedResult): Verdict {
  const { summary, certificate } = result;
  const named = findSets(stated, result.cover);
  const certificateProblems = checkCertificate(stated, certificate, summary.multiplier ?? 0);
  const [y, multiplier = 0] =
    certificateProblems.length === 0 ? [certificate, summary.multiplier] : [new Float64Array(0)];
  const byProof = tryProof(stated, result.proof);
  const question = new Question(stated, [y, [multiplier, byProof.least]]);
  const { units } = question;
  const choice = new Choice(question, named.chosen);
  const leastByCertificate = provenObjective(question, y, multiplier);
  // A proof speaks of the open elements alone. Under a budget, those that are out of reach are lost besides.
  const lostAnyway = result.proof && question.model === 'budget' ? question.valueOutOfReach() : 0n;
  const leastByProof = (units.count(byProof.least) + lostAnyway) * units.one;
  const certified = choice.against(leastByCertificate);
  const strongest = leastByProof > leastByCertificate ? choice.against(leastByProof) : certified;
  const choiceProblems = [...named.problems, ...choice.problems()];
  const problems = [
    ...checkQuestion(stated, summary),
    ...choiceProblems,
    ...checkCounts(stated, summary, named.size),
    ...checkSums(summary, choice),
    ...checkWhole(stated, summary, choice),
    ...certificateProblems,
    ...byProof.problems,
    ...checkQualities(result, certified, byProof.problems.length === 0 ? strongest : undefined),
  ];
  const [certifiedBound, provenBound] = [certified, strongest].map(
    (truth) => (choiceProblems.length === 0 && provesOptimal(truth) ? truth.reached : truth.bound).whole,
  );
  const { coverage } = choice;
  const bounds = certified.isBudget
    ? {
        lowerBound: 0,
        provenBound: 0,
        covered: { ...(coverage as Coverage), upperBound: certifiedBound },
        provenUpperBound: provenBound,
      }
    : { lowerBound: certifiedBound, provenBound, ...(coverage && { covered: coverage }) };
  return {
    valid: problems.length === 0,
    problems,
    weight: choice.weight,
    ...bounds,
    constraints: { required: stated.required?.length ?? 0, forbidden: stated.forbidden?.length ?? 0 },
    notChecked: NOT_CHECKED.slice(question.model === 'plain' ? 0 : -1),
  };
}
