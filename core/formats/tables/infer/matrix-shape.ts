// Whether a table is a matrix, and which of its columns holds the rows' ids.
import { isGraphProblem } from '../../build.ts';
import { ROLES } from '../roles.ts';
import type { Draft } from './draft.ts';
import type { IdColumns } from './ids.ts';
import { holdsLists } from './lists.ts';
import { holdsMostlyMarks, isStatus, mayHoldCells, meaningOfColumn } from './matrix-columns.ts';
import { isSquare } from './matrix-side.ts';
import { isOfTests, namedDistances, weightCandidates } from './measures.ts';
import type { Column } from './profile.ts';
import { isFilter } from './worded.ts';
import { COUNTERS, IDS, SETS_OR_ELEMENTS } from './words.ts';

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

const ID_WORDS = [...SETS_OR_ELEMENTS, ...IDS];

/** A first column of numbers with no header, or one such as "row": pandas and R write their index so. */
const isIndex = (column: Column): boolean => column.type !== 'text' && (column.name === '' || column.is(COUNTERS));

/** Whether the next header is like this one, as with "Store A" and "Store B". Then both are a matrix's ids. */
function isOneOfMany({ nouns }: Column, next: Column | undefined): boolean {
  return nouns.length > 1 && (next?.nouns[0] === nouns[0] || next?.nouns.at(-1) === nouns.at(-1));
}

/** Whether the column after an index holds numbers that are the real ids, as in `,site_id,a,b`. */
function isIdBesideIndex([index, next, third]: Column[]): boolean {
  if (!next || !isIndex(index) || index.repeats) return false;
  if (next.type === third?.type && isOneOfMany(next, third)) return false;
  return next.holdsWholeNumbers && (next.type === 'numbers' || next.isKey) && next.isCalled(ID_WORDS);
}

function labelByWord(draft: Draft, candidates: Column[]): Column | undefined {
  const usual = draft.find(ROLES.set.words, candidates) ?? draft.find(ROLES.element.words, candidates);
  const id = draft.find(IDS, candidates);
  if (usual || !id) return usual;
  // In `town,name,a,b` the name only describes the town.
  const isElement = (column: Column): boolean => column.isCalled(ROLES.element.likely) && column.isKey;
  return candidates.find((column) => column.index < id.index && isElement(column)) ?? id;
}

/** A first column of marks or of distances holds ids only if its header or its order says so. */
function labelByShape(draft: Draft, [first, second]: Column[], candidates: Column[]): Column | undefined {
  if (isIndex(first)) return second?.type === 'text' ? second : first;
  // In `region,site,a,b` the first column only groups the rows.
  if (first.type === 'text') return first.repeats && second?.type === 'text' && second.isKey ? second : first;
  const isNumbered = first.type === 'numbers' && first.holdsWholeNumbers && !first.repeats;
  const isUnlikeCells = !draft.comparesNumbers || (draft.sample.start.header.length > 0 && countsUp(first));
  if (isNumbered && isUnlikeCells && !first.is(ROLES.weight.words)) return first;
  const text = candidates.find((column) => column.type === 'text' && column.isKey && !column.is(ROLES.remark.words));
  if (first.holdsMarks && isOneOfMany(first, second)) return text;
  return first.isCalled(SETS_OR_ELEMENTS) && (first.isKey || !text) ? first : text;
}

/** The column that would hold the rows' ids. */
function labelColumn(draft: Draft): Column | undefined {
  const flagged = draft.of('set') ?? draft.of('element');
  if (flagged) return flagged;
  const used = draft
    .rest()
    .filter((column) => column.type !== 'empty' || (column.index === 0 && column.isCalled(ID_WORDS)));
  const [first, second] = used;
  if (!first || (first.name === '' && first.type === 'text')) return first;
  if (isIdBesideIndex(used)) return second;
  const candidates = used.filter((column) => column.type === 'text' || column === first);
  return labelByWord(draft, candidates) ?? labelByShape(draft, used, candidates);
}

/** A table as it would be taken apart if it were a matrix. */
class Candidate implements MatrixShape {
  readonly label?: Column;
  readonly holdsNumbers: boolean;
  private readonly draft: Draft;
  private readonly isAdjacency: boolean;
  /** The columns of the cells' type. */
  private readonly block: ReadonlySet<Column>;
  /** The columns whose headers say nothing, so that they may be ids: those in the block, and those outside it. */
  private readonly plain: readonly Column[];
  private readonly plainOutside: readonly Column[];

  constructor(draft: Draft) {
    const label = labelColumn(draft);
    const others = draft.free().filter((column) => column !== label);
    const timesAreWeights = isOfTests(draft);
    const plain = others.filter((column) => {
      const meaning = label?.distinct.has(column.name) ? undefined : meaningOfColumn(draft, column, timesAreWeights);
      return meaning === undefined || (meaning === 'remark' && column.type !== 'empty');
    });
    const marks = new Set(others.filter(holdsMostlyMarks));
    const amountCount = plain.filter((column) => column.type === 'numbers' && !marks.has(column)).length;
    this.draft = draft;
    this.label = label;
    this.isAdjacency = isGraphProblem(draft.options.problem) && others.length > 1 && isSquare(draft, label);
    const wantsNumbers = draft.comparesNumbers || (draft.options.target !== undefined && amountCount > 0);
    this.holdsNumbers = wantsNumbers || amountCount > (this.isAdjacency ? 0 : Math.max(1, marks.size));
    this.block = new Set(
      others.filter((column) => mayHoldCells(column, this.holdsNumbers) || (wantsNumbers && column.holdsMarks)),
    );
    this.plain = plain.filter((column) => this.block.has(column));
    this.plainOutside = plain.filter((column) => !this.block.has(column));
  }

  /** `ids` are the two columns that words or options name, if they do. */
  isMatrix(ids: IdColumns | undefined): boolean {
    const { draft, block } = this;
    const { rows } = draft.options;
    if (block.size === 0) return false;
    const hasTwoIds = ids?.columns.every((column) => !block.has(column));
    if (this.isAdjacency || (rows && !hasTwoIds)) return true;
    if (draft.of('distance')) return false;
    if (this.plain.length === 0) return !ids && this.hasOnlyMarksBesideIds();
    if (this.hasIdsOnBothAxes()) return true;
    if ((ids && this.isLongWith(ids)) || this.repeatsIds()) return false;
    return rows !== undefined || this.outweighsTexts();
  }

  /** Such a table can be nothing else, even if all its headers are words, as in `test,count,budget`. */
  private hasOnlyMarksBesideIds(): boolean {
    const { label, block, holdsNumbers, plainOutside } = this;
    return !holdsNumbers && block.size > 1 && label?.type === 'text' && label.isKey && plainOutside.length === 0;
  }

  private hasIdsOnBothAxes(): boolean {
    const { draft, label, plain } = this;
    return isSquare(draft, label) && plain.filter(({ name }) => label?.distinct.has(name)).length > 1;
  }

  /** Whether the named ids make a long table, though other columns may be a matrix's cells. */
  private isLongWith(ids: IdColumns): boolean {
    const { draft, label } = this;
    const [first, second] = ids.columns;
    const isBeside = (column: Column): boolean => column !== first && column !== second;
    const cellCount = this.plain.filter((column) => isBeside(column) && !isFilter(column) && !isStatus(column)).length;
    if (draft.comparesNumbers && cellCount < 3 && namedDistances(draft).some(isBeside)) return true;
    // A named column that has the cells' type may be one of them, as an element called "target" is.
    const outsideCount = ids.columns.filter((column) => !this.block.has(column)).length;
    if (ids.are === 'ends') return outsideCount > 0 || label?.type !== 'text' || label.repeats || cellCount === 0;
    if (outsideCount < 2) return cellCount === 0 || (cellCount < 2 && (label?.repeats ?? true));
    const repeats = ids.areUsual ? first.repeats || second.repeats : first.repeats && second.repeats;
    return cellCount < 2 || repeats || holdsLists(second, first);
  }

  /** Whether the table is narrow, and its ids repeat as those of pairs do. */
  private repeatsIds(): boolean {
    const { draft, label, plain, plainOutside } = this;
    const hasKey = label?.repeats === false;
    if (plain.length >= 4 || (hasKey && !isIndex(label))) return false;
    const mayBeSecondId = (column: Column): boolean => !column.holdsMarks && column.type !== 'empty';
    // Beside an index, a header such as "Site A" may as well be one of a matrix's ids.
    const isRepeatedId = (column: Column): boolean =>
      !column.holdsMarks && column.repeats && (hasKey ? column.is(ID_WORDS) : column.isCalled(ID_WORDS));
    return [...plain, ...plainOutside].some(mayBeSecondId) && draft.sample.columns.some(isRepeatedId);
  }

  /** Whether the block says more than the columns of text beside it, one of which may hold a pair's second id. */
  private outweighsTexts(): boolean {
    const { draft, label, block, plain, holdsNumbers } = this;
    const textCount = this.plainOutside.filter((column) => !column.is(ROLES.remark.words)).length;
    if (label?.repeats && (holdsNumbers || (textCount > 0 && block.size <= textCount + 1))) return false;
    if (holdsNumbers && textCount > 0 && plain.length < 3 && namedDistances(draft).length > 0) return false;
    const isOnlyWeights = block.size === 2 && !holdsNumbers && weightCandidates(draft, [...block]).length > 0;
    if (block.size > 1 && !isOnlyWeights) return true;
    // One column of letters, as in "set,thing" over "A,x", more likely holds ids under a header that we do not know.
    return !holdsNumbers && !label?.repeats && textCount === 0 && ['digits', 'empty'].includes(plain[0].type);
  }
}

/** Undefined unless the table has the shape of a matrix. */
export function matrixShape(draft: Draft, ids: IdColumns | undefined): MatrixShape | undefined {
  if (draft.of('set') && draft.of('element')) return undefined;
  const candidate = new Candidate(draft);
  return candidate.isMatrix(ids) ? candidate : undefined;
}
