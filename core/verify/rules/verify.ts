// Checks a result of version 3. It shares with the solver the definition of the rules, `core/rules/`, as it shares the
// readers. It uses none of the code that searches, and no tolerance of HiGHS's.
import { modelOf } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { ruleNames } from '../../model/rules.ts';
import { compile } from '../../rules/compile.ts';
import { asGoodAs } from '../../rules/distance.ts';
import type { Evaluation } from '../../rules/evaluation.ts';
import type { IntegerProgram } from '../../rules/program.ts';
import { belowRadius } from '../../rules/radius.ts';
import { asRuled, isLimited, type RuledInstance, totalValueOf } from '../../rules/ruled.ts';
import type { Coverage } from '../choice.ts';
import { ProofError } from '../proof/reader.ts';
import { type ClaimedResult, type Claims, checkCounts, checkQuestion, checkWhole, type Verdict } from '../result.ts';
import { provenLeast } from './bound.ts';
import { type ChoiceClaim, checkAlternatives, checkChoice, isSameNumber } from './choices.ts';
import { type Bounds, boundByProof, exceedsBudget, qualityOf, type RuledQuality } from './quality.ts';

type QualityClaim = Omit<RuledQuality, 'status'> & { readonly status: string };

export interface RuledClaims extends Claims, QualityClaim, Omit<ChoiceClaim, 'cover'> {
  readonly proven?: QualityClaim;
  readonly alternatives?: readonly ChoiceClaim[];
}

/** No file proves these. Nor does any prove that the alternatives are the best that there are. */
const NOT_CHECKED = ['refinement', 'highs'];

/** Only under a budget or a share. */
export function coverageOf({ instance, isCovered, value }: Evaluation): Coverage | undefined {
  if (!isLimited(instance)) return undefined;
  const elements = isCovered.reduce((count, bit) => count + bit, 0);
  return { elements, value: value.toNumber(), totalValue: totalValueOf(instance).toNumber() };
}

/** The certificate's multipliers for each of some programs, or a problem with it. */
function multipliersFor(programs: readonly IntegerProgram[], certificate: Float64Array): Float64Array[] | string {
  const rows = programs.reduce((count, { least }) => count + least.length, 0);
  if (certificate.length !== rows) return `the certificate has ${certificate.length} values for ${rows} rows`;
  if (!certificate.every(Number.isFinite)) return 'the certificate has values that are not finite';
  let end = 0;
  return programs.map(({ least }) => {
    end += least.length;
    return certificate.subarray(end - least.length, end);
  });
}

/** What the certificate proves alone, and with the proof. */
function boundsOf(
  whole: RuledInstance,
  choice: Evaluation,
  { summary, certificate, proof }: ClaimedResult<RuledClaims>,
) {
  const radius = choice.radius === undefined ? undefined : ((summary.proven ?? summary).radiusBound ?? 0);
  const instance = radius === undefined ? whole : belowRadius(whole, radius);
  const aims = [{}, ...(choice.distance ? [{ objective: 'distance', reached: asGoodAs(choice) } as const] : [])];
  const programs = aims.map((aim) => compile(instance, aim).program);
  const multipliers = multipliersFor(programs, certificate);
  const problems = typeof multipliers === 'string' ? [multipliers] : [];
  const [least, distance] = programs.map((program, i) =>
    provenLeast(program, typeof multipliers === 'string' ? undefined : multipliers[i]),
  );
  let byProof: Bounds['byProof'];
  try {
    byProof = proof && boundByProof(instance, proof);
  } catch (error) {
    if (!(error instanceof ProofError)) throw error;
    problems.push(`the proof is refused: ${error.message}`);
  }
  const [certified, strongest] = [
    { least, distance },
    { least, distance, byProof },
  ].map(
    (bounds): Bounds =>
      radius !== undefined && exceedsBudget(instance, bounds, whole.budget as number) ? { ...bounds, radius } : bounds,
  );
  return { certified, strongest, problems };
}

/** A claim may be weaker than the truth, but not stronger. */
function checkQuality(claim: QualityClaim, truth: RuledQuality, prefix: string, source: string): string[] {
  const problems: string[] = [];
  for (const field of ['lowerBound', 'upperBound', 'distanceBound', 'radiusBound'] as const) {
    const [claimed, proven] = [claim[field], truth[field]];
    const isWeaker =
      claimed !== undefined && proven !== undefined && (field === 'upperBound' ? claimed > proven : claimed < proven);
    if (!isWeaker && !isSameNumber(claimed, proven))
      problems.push(`${field} is given as ${claimed}, but ${source} proves ${proven}`);
  }
  if (!(claim.gap >= truth.gap * (1 - 1e-6)))
    problems.push(`gap is given as ${claim.gap}, but ${source} leaves ${truth.gap}`);
  if (claim.status !== 'feasible' && claim.status !== truth.status) {
    problems.push(`status is given as ${claim.status}, but ${source} leaves a gap of ${truth.gap}`);
  }
  return problems.map((problem) => prefix + problem);
}

export function verifyRuled(stated: Instance, result: ClaimedResult<RuledClaims>): Verdict {
  const { summary, proof } = result;
  const { proven = summary } = summary;
  const instance = asRuled(stated);
  const cover = [...result.cover];
  const { choice, problems: choiceProblems } = checkChoice(instance, { ...summary, cover });
  const { certified, strongest, problems: evidenceProblems } = boundsOf(instance, choice, result);
  const [byCertificate, byAll] = [certified, strongest].map((bounds) => qualityOf(choice, bounds));
  const coverage = coverageOf(choice);
  const upperBound = summary.covered?.upperBound;
  const problems = [
    ...checkQuestion({ ...stated, model: modelOf(stated), rules: ruleNames(stated.rules) }, summary),
    ...choiceProblems,
    ...checkCounts(stated, summary, cover.length),
    ...(['elements', 'value', 'totalValue'] as const)
      .filter((field) => !isSameNumber(summary.covered?.[field], coverage?.[field]))
      .map((field) => `covered.${field} is given as ${summary.covered?.[field]}, but is ${coverage?.[field]}`),
    ...checkWhole(stated, summary, coverage),
    ...checkAlternatives(instance, choice, summary.alternatives),
    ...evidenceProblems,
    ...checkQuality({ ...summary, upperBound }, byCertificate, '', 'the certificate'),
    ...checkQuality(
      { upperBound, ...proven },
      byAll,
      'proven.',
      proof ? 'the proof' : 'with no proof file, the certificate',
    ),
  ];
  return {
    valid: problems.length === 0,
    problems,
    weight: choice.weight.toNumber(),
    lowerBound: byCertificate.lowerBound,
    provenBound: byAll.lowerBound,
    ...(coverage && {
      covered: { ...coverage, upperBound: byCertificate.upperBound },
      provenUpperBound: byAll.upperBound,
    }),
    constraints: { required: stated.required?.length ?? 0, forbidden: stated.forbidden?.length ?? 0 },
    notChecked: NOT_CHECKED,
  };
}
