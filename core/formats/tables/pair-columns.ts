// Tables with a row for each pair of a set and an element, or for each set and a list of its elements.
import { claimDistance, namedDistances } from '../sites/distance-column.ts';
import { type Columns, readsNumbers } from './columns.ts';
import { claimCompared, claimNamedFilter, isFilter } from './filter-columns.ts';
import type { Layout } from './layout.ts';
import { findList } from './lists.ts';
import { claimOthers, isKnownNumber } from './other-columns.ts';
import * as words from './vocabulary.ts';

/** Whether the header is one of `names`, or ends as "Fire station" and `store_code` do. "Store 7" is an id. */
export function isCalled(columns: Columns, column: number, names: words.Vocabulary): boolean {
  const header = columns.heading.cells[column].replace(/[([].*/s, '');
  const parts = words
    .wordsOf(header)
    .filter((word) => !['id', 'name', 'code', 'no', 'number', 'key', 'idx', 'index'].includes(word));
  if (/^geoid\d*$/i.test(header)) return names.includes('geo');
  return (
    columns.is(column, names) ||
    (!/\d/.test(header) && [parts[0], parts.at(-1)].some((word) => names.includes(word ?? '')))
  );
}

/** The free columns that could hold ids, as their cells are no marks and their headers say nothing else. */
export function idColumns(columns: Columns): number[] {
  const { heading } = columns;
  const amounts = [...columns.weightCandidates(), ...namedDistances(columns)];
  return columns.free().filter((column) => {
    const content = heading.content(column);
    if (content === 'text') return !amounts.includes(column) && !columns.is(column, words.REMARKS);
    const isWhole = heading.values(column).every((cell) => /^[\d ]+$/.test(cell));
    const isNamedId =
      /(id|name|code)$/i.test(heading.cells[column]) ||
      columns.is(column, words.PARTS_OF_FILES) ||
      isCalled(columns, column, ['geo', 'tract']);
    if (content === 'digits')
      return (
        isNamedId || (heading.repeatsIds(column) && columns.is(column, [...words.LIKELY_SETS, 'i']) && column <= 1)
      );
    return (
      content === 'numbers' && !amounts.includes(column) && (isNamedId || (isWhole && !isKnownNumber(columns, column)))
    );
  });
}

/** `item1, item2, item3`: the columns after the first hold more elements. */
function claimMoreElements(columns: Columns, element: number): void {
  const { stems } = columns.heading;
  const family = (column: number): string => stems[column].replace(/\d+$/, '');
  if (family(element) === stems[element]) return;
  for (const column of columns.free()) if (family(column) === family(element)) columns.claim(column, 'element');
}

/** Whether blanks stand where merged cells were: in the first column of ids, with no id written twice running. */
function repeatsElements({ heading }: Columns, set: number, element: number): boolean {
  const cells = heading.rows.map((row) => row.cells[element]);
  return (
    element < set && cells[0] !== '' && cells.includes('') && !cells.some((cell, i) => cell && cell === cells[i - 1])
  );
}

/** The layout, given the columns of sets and of elements. */
export function pairLayout(columns: Columns, set: number, element: number): Layout {
  const { heading } = columns;
  columns.claim(set, 'set');
  columns.claim(element, 'element');
  claimNamedFilter(columns);
  claimMoreElements(columns, element);
  if (columns.is(element, words.PARTS_OF_FILES)) columns.claim(columns.find(words.FILES), 'file');
  claimCompared(columns, (column) => !isKnownNumber(columns, column));
  claimDistance(columns, set);
  const weight = columns.claimWeight();
  const isPlural = (column: number): boolean => /s$/i.test(heading.cells[column]);
  const listsSets = isPlural(set) && !isPlural(element) && weight < 0;
  const list = listsSets ? findList(columns, set, element) : findList(columns, element, set);
  const isListNoted = columns.notes.some((note) => note.includes('--list-separator'));
  const last = heading.cells.findLastIndex(Boolean);
  const isRagged =
    element === last &&
    isPlural(element) &&
    !heading.repeatsIds(set) &&
    heading.rows.some(({ cells }) => cells[last + 1]);
  if (isRagged) {
    for (const column of columns.rest()) if (column > last) columns.claim(column, 'element');
    columns.notes.push(
      `The cells to the right of ${columns.name(element)} are read as more elements. An id that holds the delimiter needs quotes.`,
    );
  }
  claimOthers(columns, 'pair', true);
  return columns.layout({
    kind: 'pairs',
    list,
    isListNoted,
    isRagged,
    repeatsElements: repeatsElements(columns, set, element),
  });
}

/** A matrix may have a column that is called "item", or "name". */
function isMatrix(columns: Columns, set: number, element: number): boolean {
  const { heading, options } = columns;
  const weights = columns.weightCandidates();
  const others = columns.free().filter((column) => ![set, element, ...weights].includes(column));
  const isOfBits = (column: number): boolean => ['digits', 'empty'].includes(heading.content(column));
  if (heading.repeatsIds(set)) return false;
  if (options.elementColumn === undefined && others.length > 0 && [element, ...others].every(isOfBits)) return true;
  if (heading.repeatsIds(element) || (options.setColumn !== undefined && options.elementColumn !== undefined))
    return false;
  const known = [...words.REQUIRED, ...words.FORBIDDEN, ...words.STATUSES];
  const isCell = (column: number): boolean =>
    !readsNumbers(options)
      ? heading.holdsMarks(column) && !isFilter(columns, column) && !columns.is(column, known)
      : heading.content(column) === 'numbers' &&
        !isKnownNumber(columns, column) &&
        !columns.mentions(column, words.DISTANCES);
  return others.filter(isCell).length >= 2;
}

/** In `id,store,customer` the id only counts the rows. */
function setBesideId(columns: Columns, id: number): number {
  const { heading } = columns;
  const likely = idColumns(columns).find((column) => column !== id && isCalled(columns, column, words.LIKELY_SETS));
  return likely !== undefined && !heading.repeatsIds(id) && heading.repeatsIds(likely) ? likely : id;
}

/** Both columns have a usual header, or one that the user named. */
export function asPairs(columns: Columns): Layout | undefined {
  const { setColumn, elementColumn } = columns.options;
  if (setColumn !== undefined) columns.claim(columns.named(setColumn), 'set');
  const element = columns.claim(columns.find(words.ELEMENTS, elementColumn), 'element');
  const set = columns.find([...words.SETS, ...words.IDS], setColumn);
  if (set < 0 || element < 0 || set === element || isMatrix(columns, set, element)) return undefined;
  // In `site,town,covers` the last column holds yes and no.
  const isOfMarks =
    elementColumn === undefined && columns.heading.holdsMarks(element) && columns.is(element, words.FILTERS);
  if (isOfMarks && idColumns(columns).some((column) => column !== set)) return undefined;
  return pairLayout(
    columns,
    setColumn === undefined && columns.is(set, words.IDS) ? setBesideId(columns, set) : set,
    element,
  );
}

/** Beside a column of sets and any of weights, a single other column can only hold the elements. */
export function asSetsAndOneMore(columns: Columns): Layout | undefined {
  const { heading, options } = columns;
  const set = columns.claim(columns.find(words.SETS, options.setColumn), 'set');
  if (set < 0 || options.elementColumn !== undefined || readsNumbers(options) || !heading.isAsWideAsItsRows())
    return undefined;
  const weight = columns.claimWeight();
  const [element, ...more] = columns.free();
  if (element === undefined || more.length > 0) return undefined;
  // Sets with only numbers beside them are more likely a table of weights, and so are sets with their capacities.
  const isOfNumbers = heading.holdsNumbers(element);
  const isAmount = isKnownNumber(columns, element) || columns.mentions(element, words.DISTANCES);
  if (isOfNumbers && !heading.repeatsIds(set) && (weight < 0 || isAmount)) return undefined;
  return pairLayout(columns, set, element);
}

/** The one column with a likely header. `store_id` and `store_name` count as one, and so do a town and its region. */
function likelyColumn(columns: Columns, names: words.Vocabulary, named: string | undefined): number {
  if (named !== undefined) return columns.mustFind(named);
  const { heading } = columns;
  const found = idColumns(columns).filter((column) => isCalled(columns, column, names));
  const distinct = (column: number): number => new Set(heading.values(column)).size;
  const finest = found.reduce((best, column) => (distinct(column) > distinct(best) ? column : best), found[0] ?? -1);
  if (!found.some((column) => heading.firstVariation(column, finest))) return finest;
  const what = names === words.LIKELY_SETS ? 'set' : 'element';
  return columns.onlyOne(found, `${what}s`, `--${what}-column`);
}

/** The first of columns such as `item1, item2`, whose cells are ids and not a matrix's marks or distances. */
function firstOfNumbered(columns: Columns): number {
  const { heading, options } = columns;
  const isFirst = (column: number): boolean =>
    /\D1$/.test(heading.stems[column]) && heading.stems[column + 1] === heading.stems[column].replace(/1$/, '2');
  return (
    columns
      .free()
      .find((column) => options.within === undefined && isFirst(column) && heading.content(column) === 'text') ?? -1
  );
}

/** One column has a likely header, and the other has one too or is the only one left. */
export function asLikelyPairs(columns: Columns): Layout | undefined {
  const { setColumn, elementColumn, problem } = columns.options;
  if (elementColumn !== undefined) columns.claim(columns.mustFind(elementColumn), 'element');
  let set = columns.claim(likelyColumn(columns, words.LIKELY_SETS, setColumn), 'set');
  let element = columns.claim(likelyColumn(columns, words.LIKELY_ELEMENTS, elementColumn), 'element');
  if (element < 0) element = columns.claim(firstOfNumbered(columns), 'element');
  const rest = idColumns(columns).filter(
    (column) => !columns.is(column, words.COUNTERS) || columns.heading.repeatsIds(column),
  );
  const isGuess = set < 0 || element < 0;
  if (set < 0 && element < 0 && rest.length === 2 && (readsNumbers(columns.options) || problem === 'set-cover'))
    [set, element] = rest;
  else if (set < 0 && element >= 0 && rest.length === 1) [set] = rest;
  else if (element < 0 && set >= 0 && rest.length === 1) [element] = rest;
  if (set < 0 || element < 0 || isMatrix(columns, set, element)) return undefined;
  // Sets with only numbers beside them are more likely a table of weights.
  if (
    isGuess &&
    columns.heading.content(element) === 'numbers' &&
    !columns.heading.repeatsIds(set) &&
    !columns.heading.repeatsIds(element)
  )
    return undefined;
  if (isGuess) {
    const taken =
      columns.heading.rowCount === 0
        ? `There is no header, so column ${set + 1} is taken for the sets and column ${element + 1} for the elements`
        : `${columns.name(set)} is taken for the sets and ${columns.name(element)} for the elements`;
    columns.notes.push(`${taken}; --set-column and --element-column change that.`);
  }
  return pairLayout(columns, set, element);
}
