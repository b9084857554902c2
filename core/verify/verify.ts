// Recomputes a result from the instance, the cover and the certificate. Of the rest of the project this folder imports
// only the tables of ids that the readers make, and the linter holds it to that. `rules/` checks results under rules.
import { Choice, type Coverage } from './choice.ts';
import { checkQuality, isSameSum, provesOptimal, type Truth } from './claims.ts';
import { findSets, Offenders } from './cover.ts';
import { provenObjective } from './formula.ts';
import { checkProof } from './proof/check.ts';
import { ProofError } from './proof/reader.ts';
import { Question } from './question.ts';
import { type ClaimedResult, type Claims, checkCounts, checkQuestion, checkWhole, type Verdict } from './result.ts';
import { modelOf, type Stated } from './stated.ts';

/** These fields describe the run, and no file proves them. Only a plain cover's result has the first three. */
const NOT_CHECKED = ['structure', 'guarantee', 'rounds', 'refinement'];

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

/** For a problem without rules. */
export function verifyResult(stated: Stated, result: ClaimedResult): Verdict {
  const { summary, certificate } = result;
  const named = findSets(stated, result.cover);
  const certificateProblems = checkCertificate(stated, certificate, summary.multiplier ?? 0);
  const [y, multiplier = 0] =
    certificateProblems.length === 0 ? [certificate, summary.multiplier] : [new Float64Array(0)];
  const byProof = tryProof(stated, result.proof);
  const question = new Question(stated, [y, [multiplier, byProof.least]]);
  const choice = new Choice(question, named.chosen);
  const leastByCertificate = provenObjective(question, y, multiplier);
  const leastByProof = result.proof ? question.provenByProof(byProof.least) : 0n;
  const certified = choice.against(leastByCertificate);
  const strongest = leastByProof > leastByCertificate ? choice.against(leastByProof) : certified;
  const choiceProblems = [...named.problems, ...choice.problems()];
  const problems = [
    ...checkQuestion({ ...stated, model: modelOf(stated), rules: [] }, summary),
    ...choiceProblems,
    ...checkCounts(stated, summary, named.size),
    ...checkSums(summary, choice),
    ...checkWhole(stated, summary, choice.coverage),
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
