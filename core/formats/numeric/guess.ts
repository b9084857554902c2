import type { Problem } from '../../model/instance.ts';
import { headerlessFormat } from './headerless.ts';
import type { LineFormatName } from './records.ts';
import { hasRepeat, isIdUpTo, MARKS, neighboursIn, outlineOf, resemblanceOf, shareOf } from './resemblance.ts';
import type { Sample } from './sample.ts';

/**
 * The line format that a large file of bare numbers seems to be in, from its start alone. A wrong guess must fail the
 * check of the totals, so hMETIS, which any METIS file satisfies, is guessed only where METIS is ruled out.
 */
export function guessLineFormat(sample: Sample, problem: Problem | undefined): LineFormatName | undefined {
  const outline = outlineOf(sample);
  const resemblance = resemblanceOf(outline, problem);
  if (resemblance.certain) return resemblance.certain;
  if (!outline || headerlessFormat(sample, outline, resemblance, problem)) return undefined;
  const { a, b, fmt, filled } = outline;
  const [likeliest] = resemblance.likely;
  if (likeliest) return likeliest === 'orlib' ? undefined : likeliest;
  if (shareOf(filled, (row) => hasRepeat(neighboursIn(row, fmt))) > 0.1) return undefined;
  const fitsMetis = shareOf(filled, (row) => neighboursIn(row, fmt).every(isIdUpTo(a))) >= 0.9;
  if (!fitsMetis || problem === 'hitting-set') return 'hmetis';
  if (b > a) return 'metis';
  // Had these marks shown, METIS would be the likeliest.
  return MARKS.metis(outline).length > 2 ? 'hmetis' : undefined;
}
