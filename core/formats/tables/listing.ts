// A table of ids and one number each, as `--weights`, `--values` and `--demand @FILE` name.
import { mismatch, quote } from '../faults.ts';
import type { FindName } from '../name-finder.ts';
import type { ReadOptions } from '../options.ts';
import { isNumber } from './amounts.ts';
import { Columns } from './columns.ts';
import { type Found, recognise } from './find-layout.ts';
import type { Grid, Opening } from './grid.ts';
import { Heading } from './heading.ts';
import type { Layout } from './layout.ts';
import { claimOthers } from './other-columns.ts';
import { isTotalLabel } from './row-kinds.ts';
import { Table } from './table.ts';
import * as words from './vocabulary.ts';

export type Listed = 'weight' | 'value' | 'demand';

export interface Listing {
  readonly of: Listed;
  readonly options: ReadOptions;
  /** Looks an id up among the instance's sets, or its elements. */
  readonly find: FindName;
}

const sideOf = (of: Listed): 'set' | 'element' => (of === 'weight' ? 'set' : 'element');

function numberColumn(columns: Columns, { of, options }: Listing): number {
  const named = { weight: options.weightColumn, value: options.valueColumn, demand: options.demandColumn }[of];
  if (named !== undefined && columns.named(named) >= 0) return columns.named(named);
  const called = (names: words.Vocabulary): number[] =>
    columns.free().filter((column) => columns.mentions(column, names) && columns.heading.content(column) !== 'text');
  const kinds = {
    weight: [columns.weightCandidates(), called(words.TIMES)],
    value: [called(['value']), called(words.VALUES), called([...words.DEMANDS, 'weight'])],
    demand: [called([...words.DEMANDS, ...words.REQUIRED])],
  }[of];
  return columns.onlyOne(kinds.find((found) => found.length > 0) ?? [], `${of}s`, `--${of}-column`);
}

/** The column in which most cells are the instance's ids; of equals, the one whose header says so. */
function idColumn(columns: Columns, { of, options, find }: Listing): number {
  const named = of === 'weight' ? options.setColumn : options.elementColumn;
  const usual = [...(of === 'weight' ? words.SETS : words.ELEMENTS), ...words.IDS];
  const hits = (column: number): number => columns.heading.values(column).filter((cell) => find(cell) >= 0).length;
  const byHeader = [columns.named(named), columns.find(usual), ...columns.free(), ...columns.rest()].filter((column) =>
    columns.rest().includes(column),
  );
  const [first = -1] = byHeader;
  return first < 0 || hits(first) > 0 ? first : (byHeader.find((column) => hits(column) > 0) ?? first);
}

function layoutOf(columns: Columns, { of }: Listing, id: number, number: number): Layout {
  columns.claim(id, sideOf(of));
  columns.claim(number, of);
  claimOthers(columns, of === 'weight' ? 'set' : 'entry', false);
  return columns.layout({ kind: 'listing' });
}

function byHeader(columns: Columns, listing: Listing): Layout | undefined {
  const { cells, allRows } = columns.heading;
  if (cells.some(isNumber)) return undefined;
  const number = columns.claim(numberColumn(columns, listing), listing.of);
  const isSound = number >= 0 && (allRows.length === 0 || allRows[0].cells.length > Math.max(number, 1));
  const id = isSound ? idColumn(columns, listing) : -1;
  return id < 0 ? undefined : layoutOf(columns, listing, id, number);
}

/** Two columns under a header that we do not know, or under none. */
function byPosition({ heading, options }: Columns, listing: Listing): Layout | undefined {
  const { opening } = heading;
  const filled = opening.cells.flatMap((cell, column) => (cell ? [column] : []));
  // pandas writes a series under a header such as ",0".
  const isSeries = opening.cells.length === 2 && filled.length === 1 && filled[0] === 1;
  if (filled.length !== 2 && !isSeries) return undefined;
  const [id, number] = isSeries ? [0, 1] : filled;
  const hasHeader = isSeries || (listing.find(opening.cells[id]) < 0 && !isNumber(opening.cells[number]));
  if (hasHeader && !isNumber(heading.allRows[0]?.cells[number] ?? '')) return undefined;
  const columns = new Columns(hasHeader ? heading : new Heading(opening, false), options);
  const other = [...words.CAPACITIES, ...words.BUDGETS, ...(listing.of === 'weight' ? words.DEMANDS : [])];
  if (columns.is(number, other))
    throw columns.fault(
      number,
      `${listing.of}s: if these are they, say --${listing.of}-column ${columns.name(number)}`,
    );
  return layoutOf(columns, listing, id, number);
}

export function findListing({ openings }: Grid, listing: Listing): Found {
  // Commas come late, for in "A;0,5" the comma is no delimiter.
  const rank = ({ delimiter }: Opening): number => ', '.indexOf(delimiter || ';');
  const sorted = [...openings].sort((one, other) => one.line - other.line || rank(one) - rank(other));
  const { options, of } = listing;
  const headings = sorted.filter(({ cells }) => cells.length > 1).map((opening) => new Heading(opening));
  const attempt = (recogniser: typeof byHeader, from: Iterable<Heading>): Found | undefined =>
    recognise(from, [(columns) => recogniser(columns, listing)], options);
  // A title such as "Costs 2024" has two cells too, but the rows below it do not look the same.
  const isEven = (heading: Heading): boolean =>
    listing.find(heading.cells.find(Boolean) ?? '') >= 0 || heading.isAsWideAsItsRows() || heading.allRows.length === 0;
  const found = attempt(byHeader, headings) ?? attempt(byPosition, headings.filter(isEven));
  if (found) return found;
  const [first] = sorted;
  const text = first ? quote(first.cells.join(first.delimiter || ',')) : 'no table';
  throw mismatch(text, `rows of an id and a ${of}: name the column of ${of}s with --${of}-column`, first?.line ?? 1);
}

/** The table's side of sets, or of elements, holds the ids and their numbers. */
export async function readListing(
  grid: Grid,
  { opening, layout }: Found,
  { of, options, find }: Listing,
): Promise<Table> {
  const table = new Table(layout, options);
  const id = layout.roles.indexOf(sideOf(of));
  const number = layout.roles.indexOf(of);
  const side = of === 'weight' ? table.sets : table.elements;
  await table.readRows(grid, opening, (cells, line) => {
    const label = cells[id] || (cells.find(Boolean) ?? '');
    if (isTotalLabel(label) && find(label) < 0) {
      table.skipTotal(label, line);
      return;
    }
    if (!cells[id] || !cells[number])
      throw mismatch(quote(cells.join(opening.delimiter || ',')), `an id and a ${of}`, line);
    side.addRow(cells[id], cells, line);
  });
  return table;
}
