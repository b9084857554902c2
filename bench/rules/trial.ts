// Solves a small case, and holds the answer against brute force.
import { SncCoverError } from '../../core/base/errors.ts';
import { checkResult } from '../../core/check.ts';
import type { ThreadPool } from '../../core/engine/threads.ts';
import { readInstance } from '../../core/formats/read.ts';
import { parseSolveOptions } from '../../core/options.ts';
import type { Alternative, ResultSummary } from '../../core/result/summary.ts';
import { namedChoice } from '../../core/rules/named.ts';
import { solveInstance } from '../../core/solve.ts';
import { bestScores, type Score, scoreOf } from './brute-force.ts';
import { asInput, MOST_TIMES, type SmallCase } from './small.ts';

export interface Trial {
  readonly hasAnswer: boolean;
  /** How many choices that break a rule were put to the checker. */
  readonly broken?: number;
  /** A sentence for each thing that went wrong. */
  readonly faults: readonly string[];
}

function claimedScore(
  { has }: SmallCase,
  { weight, value = 0, radius, distance = 0 }: Omit<Alternative, 'cover'>,
): Score {
  return [radius ?? (has('budget') ? 0 - value : Math.round(10 * weight)), distance];
}

function falseBounds({ has }: SmallCase, { proven, distance }: ResultSummary, [first, least]: Score): string[] {
  const { lowerBound, upperBound = 0, radiusBound, distanceBound = 0 } = proven;
  const bound = radiusBound ?? (has('budget') ? -upperBound : 10 * lowerBound);
  return bound > first + 1e-9 || (distance !== undefined && distanceBound > least)
    ? [`a false bound: ${JSON.stringify(proven)}`]
    : [];
}

/** The choices that have one set more or less than the answer, and break a rule. */
function brokenNeighbours(problem: SmallCase, times: Float64Array): Float64Array[] {
  return [...times.keys()]
    .flatMap((set) => [times.with(set, times[set] + 1), times.with(set, times[set] - 1)])
    .filter((other) => other.every((count) => count >= 0 && count <= MOST_TIMES) && !scoreOf(problem, [...other]));
}

export async function runTrial(problem: SmallCase, pool: ThreadPool): Promise<Trial> {
  const expected = bestScores(problem, problem.has('alternatives') ? 3 : 1);
  const hasAnswer = expected.length > 0;
  const instance = await readInstance(...asInput(problem));
  try {
    const {
      summary,
      dual,
      proof,
      times = new Float64Array(0),
    } = await solveInstance(instance, parseSolveOptions({}), { pool });
    if (!hasAnswer) return { hasAnswer, faults: ['an answer where there is none'] };
    const found = (summary.alternatives ?? [{ ...summary, value: summary.covered?.value }]).map((choice) =>
      claimedScore(problem, choice),
    );
    const check = async (chosen: Float64Array): Promise<string[]> =>
      (await checkResult(instance, { summary, certificate: dual, proof, ...namedChoice(instance, { times: chosen }) }))
        .problems;
    // It is not enough that the sums have changed: the checker must name a rule.
    const verdicts = await Promise.all(brokenNeighbours(problem, times).map(check));
    const passed = verdicts.filter((problems) => problems.every((text) => /is given as|^alternative/.test(text)));
    const isClaimed = summary.proven.status === 'optimal' || summary.highs?.status === 'optimal';
    const faults = [
      ...(found.join(' ') === expected.join(' ') ? [] : [`found ${found.join(' ')}, expected ${expected.join(' ')}`]),
      ...(isClaimed ? [] : ['the optimum is not claimed']),
      ...falseBounds(problem, summary, expected[0]),
      ...(await check(times)),
      ...passed.map(() => 'the checker passed a choice that breaks a rule'),
    ];
    return { hasAnswer, broken: verdicts.length, faults };
  } catch (error) {
    if (!(error instanceof SncCoverError)) throw error;
    return { hasAnswer, faults: error.code === 'NO_COVER' && !hasAnswer ? [] : [error.message] };
  }
}
