// Tables with a row for each set and a column for each element, or the other way round.
import { option, phrase } from '../../../base/phrase.ts';
import type { Layout } from '../../../model/schema.ts';
import { isGraphProblem } from '../../build.ts';
import { isMark } from '../cells/marks.ts';
import { unitIn } from '../cells/units.ts';
import type { Plan } from '../reader/table.ts';
import type { Draft } from './draft.ts';
import { claimMembers, mayHoldCells } from './matrix-columns.ts';
import { MatrixRowJudge } from './matrix-rows.ts';
import type { MatrixShape } from './matrix-shape.ts';
import { sideOfRows } from './matrix-side.ts';
import { weightCandidates } from './measures.ts';
import { numberStyleOf } from './number-style.ts';
import { COUNTERS, IDS, SETS_OR_ELEMENTS } from './words.ts';

/** Numbers need a limit to be compared with, and marks need none. */
function refuseMismatch(draft: Draft, { holdsNumbers }: MatrixShape): void {
  const { within, problem, target } = draft.options;
  const members = [...draft.members];
  const column = members.find(({ type }) => type === 'numbers') ?? members[0];
  if (column && holdsNumbers && !draft.comparesNumbers && !isGraphProblem(problem) && target === undefined) {
    const remedy = column.is(['start', 'begin'])
      ? 'intervals are read from JSON, as the family interval-cover'
      : phrase`for distances or times, give the greatest that counts with ${option('within', 'R')}; for counts or scores, the least with ${option('atLeast', 'N')}; for amounts, the share to reach with ${option('target', 'SHARE')}`;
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
  if (!column) throw draft.lacks("some that hold a matrix's cells, as all of these describe the rows");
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

/** Among distances, a first column of whole numbers that all differ may hold the ids. */
function noteLackOfLabel(draft: Draft, side: 'set' | 'element'): void {
  const [first] = draft.sample.columns;
  const hasHeader = draft.sample.start.header.length > 0;
  if (!hasHeader || !draft.members.has(first) || first.type !== 'numbers' || !first.holdsWholeNumbers || !first.isKey)
    return;
  const remedy = phrase`${option(`${side}Column`, first.quoted)} says that it holds their ids`;
  draft.guess('label', phrase`The rows are numbered, as ${first.quoted} holds cells like the others; ${remedy}.`);
}

/** Returns the layout, and how to judge the rows past the sample. */
export function claimMatrix(draft: Draft, shape: MatrixShape): [Layout, Plan['inferRow']] {
  const { label, holdsNumbers } = shape;
  const isFlagged = label !== undefined && draft.claimOf(label) !== undefined;
  noteLabelLikeCells(draft, shape);
  // The label must not pass for cells. Its real role waits until it is known which way round the matrix is.
  if (!isFlagged) draft.claim(label, 'unused', 'shape');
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
  if (label) draft.claim(label, side, isFlagged ? 'flag' : 'shape');
  else noteLackOfLabel(draft, side);
  if (judge) draft.rows.push(...described.map((row) => judge.entryOf(row, side === 'set', draft.notes)));
  if (holdsNumbers || isGraphProblem(draft.options.problem)) styleOfCells(draft);
  return [`${side}-matrix`, judge?.pastSample(side === 'set')];
}
