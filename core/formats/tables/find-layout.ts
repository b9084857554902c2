// Finds a table's header below any title, and with it the kind of table.
import { InputError } from '../../base/errors.ts';
import { quote } from '../faults.ts';
import { FILE_OPTIONS, type ReadOptions } from '../options.ts';
import { asPoints, asPointsWithRadii } from '../sites/point-columns.ts';
import { Columns } from './columns.ts';
import { asAnyEdges, asEdges, asksForGraph, asLikelyEdges } from './edge-columns.ts';
import { type Grid, lazy, type Opening } from './grid.ts';
import { Heading } from './heading.ts';
import { type Layout, listed } from './layout.ts';
import { asAnyMatrix, asMatrix } from './matrix-columns.ts';
import { asLikelyPairs, asPairs, asSetsAndOneMore } from './pair-columns.ts';
import { BUDGETS, CAPACITIES, DEMANDS, FORBIDDEN, REQUIRED, wordsOf } from './vocabulary.ts';

/** Gives a heading's columns their roles, if it is of its kind. It throws where it is, but something is amiss. */
export type Recogniser = (columns: Columns) => Layout | undefined;

export interface Found {
  readonly opening: Opening;
  readonly layout: Layout;
}

const TERMS = [...BUDGETS, ...CAPACITIES, ...DEMANDS, ...REQUIRED, ...FORBIDDEN, 'radiu', 'within', 'directed'];

/** A title is passed over in silence, unless it may state a term of the problem. */
function titleNotes({ above }: Opening): string[] {
  return above
    .filter(({ text }) => wordsOf(text).some((word) => TERMS.includes(word)))
    .map(({ text, line }) => `Line ${line}, above the header, is not read: ${quote(text.replace(/[,;\s]+$/, ''))}.`);
}

/** The first of `headings` that one of the recognisers takes. */
export function recognise(
  headings: Iterable<Heading>,
  recognisers: readonly Recogniser[],
  options: ReadOptions,
): Found | undefined {
  for (const heading of headings) {
    for (const recogniser of recognisers) {
      const layout = recogniser(new Columns(heading, options));
      if (!layout) continue;
      const { opening } = heading;
      return { opening, layout: { ...layout, notes: [...titleNotes(opening), ...layout.notes] } };
    }
  }
  return undefined;
}

/** The openings as headings, each made once and only when it is reached. */
export function headingsOf(openings: readonly Opening[]): Iterable<Heading> {
  const headings = openings.map((opening) => lazy(() => new Heading(opening)));
  return {
    *[Symbol.iterator]() {
      for (const [i, heading] of headings.entries()) {
        if (openings[i].cells.length > 1 && (openings[i].delimiter !== ' ' || heading().isAsWideAsItsRows()))
          yield heading();
      }
    },
  };
}

/** The first row that is the header if any is: as wide as the table, and not cut at the spaces in another's cells. */
function likelyHeading(headings: Iterable<Heading>): Heading | undefined {
  let spaced: Heading | undefined;
  for (const heading of headings) {
    const isRagged =
      /s$/.test(heading.cells.findLast(Boolean) ?? '') &&
      heading.opening.above.length === 0 &&
      heading.rows.every(({ cells }) => cells.length >= heading.cells.length);
    if (heading.delimiter !== ' ' && (heading.couldBeHeader() || isRagged)) return heading;
    const isEven = heading.rows.every(({ cells }) => cells.length === heading.cells.length);
    if (heading.delimiter === ' ' && isEven) spaced ??= heading;
  }
  return spaced;
}

/** Nothing in the file looks like a table, as opposed to a table with a fault. */
export class NoHeaderError extends InputError {}

/** What to do about a first row that is no header that we know, for each thing that it may be. */
function remediesFor(heading: Heading | undefined, options: ReadOptions): string[] {
  if (asksForGraph(options)) return ['add one', 'name other columns with --source-column and --target-column'];
  const naming = 'name other columns with --set-column and --element-column';
  if (heading?.delimiter === '') return ['add one', naming];
  const isRagged = !heading || heading.rows.some(({ cells }) => cells.length !== heading.cells.length);
  const asLines = isRagged
    ? [
        'add the header "set,elements" if each line is an id and then its elements',
        'name a format that is no table with --format',
      ]
    : ['say --problem vertex-cover or dominating-set if each line is an edge'];
  return ['add one', ...(heading?.isData() ? [] : [naming]), ...asLines];
}

function noHeader(heading: Heading | undefined, options: ReadOptions, firstLine: FirstLine): InputError {
  const found = quote(heading ? heading.cells.join(heading.delimiter || ',') : firstLine.text);
  const line = heading?.line ?? firstLine.line;
  const named = [options.setColumn, options.elementColumn, options.sourceColumn, options.targetColumn].filter(Boolean);
  const fault = (expected: string): InputError => new NoHeaderError(`found ${found}, expected ${expected}`, { line });
  if (named.length > 1) return fault(`a header with the columns ${listed(named.map((name) => quote(String(name))))}`);
  if (options.places !== undefined)
    return fault('coordinates for --places: the columns latitude and longitude, or x and y');
  const example =
    options.within === undefined
      ? '"set,element,weight" or "source,target"'
      : '"site,place,distance" or "site,latitude,longitude"';
  return fault(`a header such as ${example}: ${remediesFor(heading, options).join('; or ')}`);
}

/** Where to point if nothing looks like a header. */
export interface FirstLine {
  readonly text: string;
  readonly line: number;
}

/** A misspelt header must not pass in silence. With a second file, it may be one of that file's. */
function checkNamedColumns({ opening, layout }: Found, options: ReadOptions): void {
  const { ignoreColumns = [], valueColumn, demandColumn } = options;
  const named = [...ignoreColumns, valueColumn, demandColumn].filter((name) => name !== undefined);
  if (named.length === 0 || FILE_OPTIONS.some((option) => options[option] !== undefined)) return;
  const columns = new Columns(new Heading(opening, layout.headerRows > 0), options);
  for (const name of named) columns.mustFind(name);
}

function recognisersFor(options: ReadOptions): { usual: Recogniser[][]; likely: Recogniser[] } {
  const { sourceColumn, targetColumn, rows, places, within } = options;
  if (sourceColumn !== undefined || targetColumn !== undefined) return { usual: [[asEdges]], likely: [] };
  const points = within === undefined ? asPointsWithRadii : asPoints;
  if (places !== undefined) return { usual: [[points]], likely: [] };
  if (rows) return { usual: [[asMatrix]], likely: [asAnyMatrix] };
  if (asksForGraph(options))
    return { usual: [[asEdges, points, asMatrix]], likely: [asLikelyEdges, asAnyMatrix, asAnyEdges, asPairs] };
  const usual = within === undefined ? [asPairs, asEdges, points, asMatrix] : [points, asPairs, asEdges, asMatrix];
  return { usual: [usual, [asSetsAndOneMore]], likely: [asLikelyEdges, asLikelyPairs, asAnyMatrix] };
}

/** Usual headers are looked for in each of the first rows; others only in the first row that could be a header. */
export function findLayout({ openings }: Grid, options: ReadOptions, firstLine: FirstLine): Found {
  const headings = headingsOf(openings);
  const { usual, likely } = recognisersFor(options);
  let found: Found | undefined;
  for (const recognisers of usual) found ??= recognise(headings, recognisers, options);
  const heading = found ? undefined : likelyHeading(headings);
  if (heading) found = recognise([heading.isData() ? new Heading(heading.opening, false) : heading], likely, options);
  if (!found) throw noHeader(heading, options, firstLine);
  checkNamedColumns(found, options);
  return found;
}
