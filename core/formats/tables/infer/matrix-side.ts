// Which way round a matrix is: whether its rows are the sets or the elements.
import { option, phrase } from '../../../base/phrase.ts';
import { isGraphProblem } from '../../build.ts';
import { mismatch, quoteSome } from '../../faults.ts';
import { usesValues } from '../reader/table.ts';
import { ROLES } from '../roles.ts';
import type { Draft } from './draft.ts';
import type { DescribingRow } from './matrix-rows.ts';
import type { Column } from './profile.ts';
import { DEMANDS, Heading, IDS } from './words.ts';

type Side = 'set' | 'element';
const opposite = (side: Side): Side => (side === 'set' ? 'element' : 'set');

/** Whether the rows have the names of the columns, as in a table of distances between towns. */
export function isSquare({ sample }: Draft, label: Column | undefined): boolean {
  const headers = new Set(sample.columns.map(({ name }) => name));
  return label?.values.every((id) => headers.has(id) && !/^\d+$/.test(id)) ?? false;
}

/** What labels such as `site_1` or "Tract 7" say of themselves. */
function sideOfLabels(labels: readonly string[]): Side | undefined {
  const firstWords = labels.map((label) => (/\d/.test(label) ? new Heading(label).words[0] : ''));
  return (['set', 'element'] as const).find(
    (side) => 2 * firstWords.filter((word) => ROLES[side].likely.includes(word)).length > labels.length,
  );
}

/** What the rest of the table shows of its rows. Weights belong to sets, and values to elements. */
function sideByContent(draft: Draft, label: Column | undefined, described: readonly DescribingRow[]): Side | undefined {
  const hasRow = (wanted: string): boolean => described.some(({ meaning }) => meaning === wanted);
  if (hasRow('weight')) return 'element';
  if (draft.of('weight') || hasRow('value')) return 'set';
  const isValue = (column: Column): boolean =>
    column.type === 'numbers' && column.mentions([...ROLES.value.words, ...DEMANDS]);
  if (draft.free().some(isValue)) return 'element';
  const across = sideOfLabels([...draft.members].map(({ name }) => name));
  return sideOfLabels(label?.values ?? []) ?? (across && opposite(across));
}

/** What the rows are, if an option or a usual header says so. */
export function statedSide(draft: Draft, label: Column | undefined): Side | undefined {
  const { rows, problem } = draft.options;
  if (rows) return rows === 'sets' ? 'set' : 'element';
  if (draft.of('set') || isGraphProblem(problem)) return 'set';
  if (draft.of('element')) return 'element';
  return (['set', 'element'] as const).find((side) => label?.is(ROLES[side].words));
}

/** A side that is not stated is a guess, and with nothing to go by, it asks. */
export function sideOfRows(draft: Draft, label: Column | undefined, described: readonly DescribingRow[]): Side {
  const stated = statedSide(draft, label);
  if (stated) return stated;
  const byContent = sideByContent(draft, label, described);
  // With a share or a budget, a "weight" may as well be what an element is worth.
  const mayBeValues = usesValues(draft.options) && draft.of('weight')?.is(['weight']) && label?.side !== 'set';
  if (byContent === 'set' && draft.of('weight') && !mayBeValues) return 'set';
  // In a corner such as "site \ town", the first word is the rows'.
  const byHeader = label?.side;
  const byId = label?.is([...IDS, 'from']) ? 'set' : undefined;
  const hasSameAxes = isSquare(draft, label);
  const side = hasSameAxes ? 'set' : (byContent ?? byHeader ?? byId);
  if (byHeader && side === byHeader && !hasSameAxes && !draft.sample.cornerMayBeTitle) return byHeader;
  const examples = (ids: readonly string[]): string => quoteSome(ids.slice(0, 2));
  const [asSets, asElements] = [option('rows', 'sets'), option('rows', 'elements')];
  if (!side) {
    const across = examples([...draft.members].map(({ name }) => name));
    const mayBePoints =
      draft.sample.start.header.length === 0 && draft.members.size <= 3 && draft.options.within !== undefined;
    const points = mayBePoints ? '. If the rows are points, add a header with x and y, or latitude and longitude' : '';
    const remedy = phrase`${asSets} to choose among the rows, or ${asElements} to choose among the columns, such as ${across}`;
    throw mismatch('a matrix', phrase`to be told which way round it is: ${remedy}${points}`, draft.sample.start.line);
  }
  const [confirming, turning] = side === 'set' ? [asSets, asElements] : [asElements, asSets];
  const subject = label ? `The rows, such as ${examples(label.values)},` : 'The rows';
  const taken = `${subject} are taken for the ${side}s, and the columns for the ${opposite(side)}s`;
  draft.guess('rows', phrase`${taken}; ${confirming} confirms that, and ${turning} turns it round.`);
  return side;
}
