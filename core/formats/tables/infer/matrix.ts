// Tables with a row for each set and a column for each element, or the other way round.
import { listed, option, phrase } from '../../../base/phrase.ts';
import type { Layout } from '../../../model/schema.ts';
import { isGraphProblem } from '../../build.ts';
import { mismatch, quote } from '../../faults.ts';
import { isMark } from '../cells/marks.ts';
import { unitIn } from '../cells/units.ts';
import type { Plan } from '../reader/table.ts';
import { ROLES } from '../roles.ts';
import type { Draft } from './draft.ts';
import type { IdColumns } from './ids.ts';
import { holdsLists } from './lists.ts';
import { claimMembers, holdsMostlyMarks, isStatus, mayHoldCells, meaningOfColumn } from './matrix-columns.ts';
import { type DescribingRow, MatrixRowJudge } from './matrix-rows.ts';
import { isOfTests, namedDistances, weightCandidates } from './measures.ts';
import { numberStyleOf } from './number-style.ts';
import { isFilter } from './others.ts';
import type { Column } from './profile.ts';
import { COUNTERS, DEMANDS, Heading, IDS, SETS_OR_ELEMENTS } from './words.ts';

type Side = 'set' | 'element';
const opposite = (side: Side): Side => (side === 'set' ? 'element' : 'set');

export interface MatrixShape {
  /** The column of the rows' ids. Without one, they have their numbers. */
  readonly label?: Column;
  /** Whether the cells are numbers, and not marks. */
  readonly holdsNumbers: boolean;
}

/** Whether its numbers rise in equal steps, over enough rows that distances would not. */
function countsUp({ values }: Column): boolean {
  const step = Number(values[1]) - Number(values[0]);
  return (
    values.length > 3 &&
    step > 0 &&
    Number(values[0]) > 0 &&
    values.every((id, i) => Number(id) === Number(values[0]) + i * step)
  );
}

/** A column of marks or of distances holds ids only if it comes first, and its header or its order says so. */
function labelColumn(draft: Draft): Column | undefined {
  const flagged = draft.of('set') ?? draft.of('element');
  const isForIds = (column: Column): boolean => column.index === 0 && column.isCalled([...SETS_OR_ELEMENTS, ...IDS]);
  const used = draft.rest().filter((column) => column.type !== 'empty' || isForIds(column));
  const [first, second] = used;
  if (flagged || !first || (first.name === '' && first.type === 'text')) return flagged ?? first;
  const isIndex = first.type !== 'text' && (first.name === '' || first.is(COUNTERS));
  const isBesideIndex =
    isIndex && !first.repeats && second?.holdsWholeNumbers && (second.type === 'numbers' || second.isKey);
  if (isBesideIndex && second.isCalled([...SETS_OR_ELEMENTS, ...IDS])) return second;
  const candidates = used.filter((column) => column.type === 'text' || column === first);
  const usual = [ROLES.set.words, ROLES.element.words].map((names) => draft.find(names, candidates)).find(Boolean);
  const id = draft.find(IDS, candidates);
  const element = candidates.find(
    (column) => id && column.index < id.index && column.isCalled(ROLES.element.likely) && column.isKey,
  );
  if (usual ?? id) return usual ?? element ?? id;
  if (isIndex) return second?.type === 'text' ? second : first;
  if (first.type === 'text') return first.repeats && second?.type === 'text' && second.isKey ? second : first;
  const isNumbered = first.type === 'numbers' && first.holdsWholeNumbers && !first.repeats;
  const standsOut =
    isNumbered &&
    (!draft.comparesNumbers || (draft.sample.start.header.length > 0 && countsUp(first))) &&
    !first.is(ROLES.weight.words);
  const texts = candidates.filter((column) => column.type === 'text' && column.isKey && !column.is(ROLES.remark.words));
  const isNamed = first.isCalled(SETS_OR_ELEMENTS) && (first.isKey || texts.length === 0);
  return standsOut || isNamed ? first : texts[0];
}

function isSquare({ sample }: Draft, label: Column | undefined): boolean {
  const headers = new Set(sample.columns.map(({ name }) => name));
  return label?.values.every((id) => headers.has(id) && !/^\d+$/.test(id)) ?? false;
}

/** Whether two columns that words name as ids make a long table, though other columns may be a matrix's cells. */
function areLong(
  draft: Draft,
  ids: IdColumns,
  label: Column | undefined,
  block: readonly Column[],
  plain: readonly Column[],
): boolean {
  const [first, second] = ids.columns;
  const cells = plain.filter((column) => !ids.columns.includes(column) && !isFilter(column) && !isStatus(column));
  const outside = ids.columns.filter((column) => !block.includes(column));
  if (
    namedDistances(draft).some((column) => !ids.columns.includes(column)) &&
    draft.comparesNumbers &&
    cells.length < 3
  )
    return true;
  if (ids.are === 'ends') return outside.length > 0 || label?.type !== 'text' || label.repeats || cells.length === 0;
  if (outside.length < 2) return cells.length === 0 || (cells.length < 2 && (label?.repeats ?? true));
  const repeats = (ids.areUsual && (first.repeats || second.repeats)) || (first.repeats && second.repeats);
  return cells.length < 2 || repeats || holdsLists(second, first);
}

/** Undefined unless the table has the shape of a matrix: ids that do not repeat, beside columns that are all alike. */
export function matrixShape(draft: Draft, ids: IdColumns | undefined): MatrixShape | undefined {
  const { rows, problem } = draft.options;
  if (draft.of('set') && draft.of('element')) return undefined;
  const label = labelColumn(draft);
  const others = draft.free().filter((column) => column !== label);
  const timesAreWeights = isOfTests(draft);
  const isPlain = (column: Column): boolean => {
    const meaning = label?.distinct.has(column.name) ? undefined : meaningOfColumn(draft, column, timesAreWeights);
    return meaning === undefined || (meaning === 'remark' && column.type !== 'empty');
  };
  const marks = others.filter(holdsMostlyMarks);
  const amounts = others.filter((column) => column.type === 'numbers' && !marks.includes(column) && isPlain(column));
  const isAdjacency = isGraphProblem(problem) && others.length > 1 && isSquare(draft, label);
  const holdsNumbers =
    draft.comparesNumbers || amounts.length > Math.max(isAdjacency ? 0 : 1, isAdjacency ? 0 : marks.length);
  const shape = { label, holdsNumbers };
  const block = others.filter(
    (column) => mayHoldCells(column, holdsNumbers) || (draft.comparesNumbers && column.holdsMarks),
  );
  const plain = block.filter(isPlain);
  if (block.length === 0) return undefined;
  const hasTwoIds = ids?.columns.every((column) => !block.includes(column));
  if (isAdjacency || (rows && !hasTwoIds)) return shape;
  if (draft.of('distance') || plain.length === 0 || (ids && areLong(draft, ids, label, block, plain))) return undefined;
  const isRepeatedId = (column: Column): boolean =>
    !column.holdsMarks && column.repeats && column.isCalled([...SETS_OR_ELEMENTS, ...IDS]);
  const mayHaveTwoIds = others.some((column) => !column.holdsMarks && column.type !== 'empty' && isPlain(column));
  if ((label?.repeats ?? true) && plain.length < 4 && mayHaveTwoIds && draft.sample.columns.some(isRepeatedId))
    return undefined;
  if (rows) return shape;
  const texts = others.filter((column) => !block.includes(column) && isPlain(column) && !column.is(ROLES.remark.words));
  if (label?.repeats && (holdsNumbers || (texts.length > 0 && block.length <= texts.length + 1))) return undefined;
  if (holdsNumbers && texts.length > 0 && namedDistances(draft).length > 0 && plain.length < 3) return undefined;
  // Letters alone, as in "set,thing" over "A,x", are more likely ids under a header that we do not know.
  const isAlone =
    !holdsNumbers && !label?.repeats && texts.length === 0 && (plain[0].type === 'digits' || plain[0].type === 'empty');
  const isOnlyWeights = block.length === 2 && !holdsNumbers && weightCandidates(draft, block).length > 0;
  return (block.length > 1 && !isOnlyWeights) || isAlone ? shape : undefined;
}

/** Numbers need a limit to be compared with, and marks need none. */
function refuseMismatch(draft: Draft, { holdsNumbers }: MatrixShape): void {
  const { within, problem } = draft.options;
  const members = [...draft.members];
  if (holdsNumbers && !draft.comparesNumbers && !isGraphProblem(problem)) {
    const column = members.find(({ type }) => type === 'numbers') ?? members[0];
    const remedy = column.is(['start', 'begin'])
      ? 'intervals are read from JSON, as the family interval-cover'
      : phrase`for distances or times, give the greatest that counts with ${option('within', 'R')}; for counts or scores, the least with ${option('atLeast', 'N')}`;
    throw draft.fault(
      column,
      phrase`0 or 1: ${remedy}`,
      column.rows.find((row) => !isMark(column.cellIn(row))),
    );
  }
  const marked = members.length > 0 ? members : draft.free().filter(({ holdsMarks }) => holdsMarks);
  if (within !== undefined && marked.length > 0 && marked.every(({ holdsMarks }) => holdsMarks)) {
    throw draft.fault(
      marked[0],
      phrase`distances for ${option('within')}: leave that out if the cells say which pairs count`,
    );
  }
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

function sideOfRows(draft: Draft, label: Column | undefined, described: readonly DescribingRow[]): Side {
  const { rows, problem, within } = draft.options;
  if (rows) return rows === 'sets' ? 'set' : 'element';
  if (draft.of('set') || isGraphProblem(problem)) return 'set';
  if (draft.of('element')) return 'element';
  const usual = (['set', 'element'] as const).find((side) => label?.is(ROLES[side].words));
  if (usual) return usual;
  const byContent = sideByContent(draft, label, described);
  if (byContent === 'set' && draft.of('weight')) return 'set';
  // In a corner such as "site \ town", the first word is the rows'.
  const byHeader = label?.side;
  if (byHeader && (byContent ?? byHeader) === byHeader && !isSquare(draft, label)) return byHeader;
  const side = isSquare(draft, label) ? 'set' : (byContent ?? (label?.is([...IDS, 'from']) ? 'set' : undefined));
  const examples = (ids: readonly string[]): string => listed(ids.slice(0, 2).map(quote));
  const [asSets, asElements] = [option('rows', 'sets'), option('rows', 'elements')];
  if (!side) {
    const across = examples([...draft.members].map(({ name }) => name));
    const mayBePoints = draft.sample.start.header.length === 0 && draft.members.size <= 3 && within !== undefined;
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

/** A matrix's headers are ids, so the unit of its cells is in its corner or in a row of units. */
function styleOfCells(draft: Draft): void {
  const { columns, rows } = draft.sample;
  const labels = new Set(draft.rows.map(({ label }) => label));
  const label = draft.of('set') ?? draft.of('element');
  const members = [...draft.members];
  const corner = /[([].*|^(km|miles|minutes)$|(distance|time).*/i.exec((label ?? columns[0]).name)?.[0];
  const unit = (unitIn(members[0]?.unitCell ?? '') ?? unitIn(corner ?? ''))?.name;
  const dataRows = rows.filter((row) => !label || !labels.has(label.cellIn(row)));
  draft.cells = { ...numberStyleOf(draft, dataRows, members), ...(unit && { unit }) };
}

function noteLabelLikeCells(draft: Draft, { label, holdsNumbers }: MatrixShape): void {
  if (!label || label.name === '' || draft.of('set') || draft.of('element') || !mayHoldCells(label, holdsNumbers))
    return;
  const ascends = label.values.every((id, i, all) => /^\d+$/.test(id) && (i === 0 || Number(id) > Number(all[i - 1])));
  if (label.isKey && (ascends || !label.holdsNumbers) && label.isCalled([...SETS_OR_ELEMENTS, ...IDS, ...COUNTERS]))
    return;
  draft.guess(
    'label',
    `The column ${label.quoted} holds cells like the others, and is taken for the rows' ids. Rename it if it is an id.`,
  );
}

/** Returns the layout, and how to judge the rows past the sample. */
export function claimMatrix(draft: Draft, shape: MatrixShape): [Layout, Plan['inferRow']] {
  const { label, holdsNumbers } = shape;
  const isFlagged = draft.claims.some(({ column }) => column === label);
  noteLabelLikeCells(draft, shape);
  // The label has its real role once it is known which way round the matrix is.
  if (!isFlagged) draft.claim(label, 'remark', 'shape');
  const [first] = draft.sample.columns;
  if (label && first !== label && first.is(COUNTERS) && first.isKey && draft.free().includes(first))
    draft.claim(first, 'unused', 'shape');
  claimMembers(draft, label, holdsNumbers);
  refuseMismatch(draft, shape);
  const weights = draft.options.weightColumn === undefined ? weightCandidates(draft) : [];
  draft.claim(weights[0], 'weight', 'word');
  const judge = label && new MatrixRowJudge(draft, label, holdsNumbers);
  const described = judge?.inSample() ?? [];
  const side = sideOfRows(draft, label, described);
  if (side === 'set') draft.onlyOne(weights, 'weight');
  draft.claims = draft.claims.filter(
    ({ column, role }) => column !== label && (side === 'set' || role !== 'weight' || column !== weights[0]),
  );
  draft.claim(label, side, isFlagged ? 'flag' : 'shape');
  draft.rows.push(...described.map((row) => (judge as MatrixRowJudge).entryOf(row, side === 'set', draft.notes)));
  if (holdsNumbers || isGraphProblem(draft.options.problem)) styleOfCells(draft);
  return [`${side}-matrix`, judge?.pastSample(side === 'set')];
}
