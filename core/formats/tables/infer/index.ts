// Infers a table's schema from a sample of its rows, in five phases:
//
//   1. `header.ts`    the delimiter, and the rows of the header
//   2. `sample.ts`    each column's type, and whether it repeats
//   3. `flagged.ts`   the columns that options name
//   4. the layout, by shape: `points.ts`, `matrix.ts` or `long.ts`
//   5. `others.ts`    the remaining columns, each of which is used, refused or noted
import type { InputError } from '../../../base/errors.ts';
import { option, phrase } from '../../../base/phrase.ts';
import { isMatrix, type Layout, type Role, type SchemaColumn, type TableSchema } from '../../../model/schema.ts';
import { isGraphProblem } from '../../build.ts';
import { quote } from '../../faults.ts';
import { FILE_OPTIONS, type ReadOptions } from '../../options.ts';
import type { Grid } from '../cells/grid.ts';
import { fold } from '../cells/row.ts';
import type { Plan } from '../reader/table.ts';
import { fitsLayout, OF_SETS, specOf } from '../roles.ts';
import { claimCoordinatesBeside } from './beside.ts';
import { type Claim, Draft, NO_COLUMN } from './draft.ts';
import { claimFlagged, type Flagged, partsOfFlagged } from './flagged.ts';
import { findStart } from './header.ts';
import { findIds, namedIds } from './ids.ts';
import { claimListing, type Listing, startsWithData } from './listing.ts';
import { claimLongTable } from './long.ts';
import { claimMatrix } from './matrix.ts';
import { matrixShape } from './matrix-shape.ts';
import { unitOf } from './measures.ts';
import { expectedHeader, NoTableError, noTable } from './no-table.ts';
import { numberStyleOf, styleOfIdleValues } from './number-style.ts';
import { claimOthers } from './others.ts';
import { arePoints, claimPlaces, claimSites, findCoordinates } from './points.ts';
import { sampleOf, titleNotes } from './sample.ts';
import { noteUniverse } from './universe.ts';
import { soundsLikeRemark, soundsLikeTotal } from './words.ts';

const ID_ROLES: readonly Role[] = ['set', 'element', 'source', 'target'];

/** Outside a matrix, an odd row's shape has said that it may be no data, and its label settles that. */
export const inferOddRow: NonNullable<Plan['inferRow']> = ({ label, mayBe }) => {
  if (mayBe === 'remark') return soundsLikeRemark(label) ? { label, role: mayBe, reason: 'word' } : undefined;
  if (mayBe === 'total' && label === '') return { label, role: mayBe, reason: 'shape' };
  return mayBe === 'total' && soundsLikeTotal(label) ? { label, role: mayBe, reason: 'word' } : undefined;
};

function holdsNumbers({ options }: Draft, { column, role, reason, equals }: Claim): boolean {
  if (role !== 'filter') return specOf(role).type === 'numbers';
  const mayCount = reason === 'flag' || options.atLeast !== undefined || /hit|count/i.test(column.name);
  return !equals && mayCount;
}

function columnOf(draft: Draft, claim: Claim, layout: Layout): SchemaColumn {
  const { column, role, reason, ...details } = claim;
  const entry = { index: column.index, name: column.name, role, reason, ...details };
  const unit = ['distance', 'radius', 'x', 'geometry'].includes(role) ? unitOf(column)?.name : undefined;
  if (!holdsNumbers(draft, claim)) return unit ? { ...entry, numbers: { decimal: 'point', unit } } : entry;
  const axes = draft.claims.filter((each) => each.role === 'x' || each.role === 'y').map((each) => each.column);
  const idle = layout === 'values' ? undefined : styleOfIdleValues(draft, role, reason);
  const style = idle ?? numberStyleOf(draft, column.rows, axes.includes(column) ? axes : [column]);
  return { ...entry, numbers: { ...style, ...(unit && { unit }) } };
}

function planOf(grid: Grid, draft: Draft, layout: Layout, inferRow?: Plan['inferRow']): Plan {
  draft.keepRolesOf(layout);
  claimCoordinatesBeside(draft, layout);
  claimOthers(draft, layout);
  const { sheet, delimiter, line, header } = draft.sample.start;
  const { decimal } = draft.options;
  const columns = draft.claims
    .map((claim) => columnOf(draft, claim, layout))
    .sort((one, other) => one.index - other.index);
  const schema: TableSchema = {
    sheet,
    delimiter,
    decimal,
    line,
    header,
    layout,
    columns,
    cells: draft.cells,
    rows: draft.rows,
  };
  return {
    schema,
    notes: [...titleNotes(grid, schema), ...draft.notes],
    inferRow: (odd, notes) => inferOddRow(odd, notes) ?? inferRow?.(odd, notes),
  };
}

/** Whether a column that an option names, and that the input lacks, may be in a second table. */
function mayBeElsewhere({ options }: Draft, { role, text }: Flagged): boolean {
  if (role === 'weight' && text === NO_COLUMN) return true;
  if (role === 'element' || role === 'filter') return options.places !== undefined;
  if (OF_SETS.includes(role)) return options.weights !== undefined;
  const hasSecondTable = FILE_OPTIONS.some((name) => name !== 'schema' && options[name] !== undefined);
  return hasSecondTable && (role === 'value' || role === 'demand' || role === 'unused');
}

function claimLayout(draft: Draft): [Layout, Plan['inferRow']?] | undefined {
  const { places, rows } = draft.options;
  const ids = namedIds(draft);
  const hasEnds =
    ids?.are === 'ends' && (ids.reasons.includes('flag') || (ids.areUsual && isGraphProblem(draft.options.problem)));
  const coordinates = rows || hasEnds ? undefined : findCoordinates(draft);
  if (coordinates && (places !== undefined || arePoints(draft, coordinates, ids)))
    return [claimSites(draft, coordinates)];
  if (places !== undefined && draft.options.within === undefined) return undefined;
  const shape = draft.of('source') || draft.of('target') ? undefined : matrixShape(draft, ids);
  if (shape) return claimMatrix(draft, shape);
  const found = findIds(draft, ids);
  return found && [claimLongTable(draft, found)];
}

/** The plan for reading an input. */
export async function inferInput(grid: Grid, options: ReadOptions): Promise<Plan> {
  const start = findStart(grid, options, { isInput: true });
  if (!start) throw noTable(grid, start, expectedHeader(options));
  const draft = new Draft(await sampleOf(grid, start), options);
  const absent = claimFlagged(draft, () => true).filter((flagged) => !mayBeElsewhere(draft, flagged));
  const lacking = (flagged: Flagged): InputError => draft.lacks(`one called ${quote(partsOfFlagged(flagged).header)}`);
  const absentId = absent.find(({ role }) => ID_ROLES.includes(role));
  if (absentId) throw new NoTableError(lacking(absentId).phrase, start);
  const [layout, inferRow] = claimLayout(draft) ?? [];
  if (!layout) throw noTable(grid, start, expectedHeader(options, draft));
  const misspelt = absent.find(({ text }) => !draft.rows.some(({ label }) => fold(label) === fold(text)));
  if (misspelt) throw lacking(misspelt);
  if (start.header.length === 0 && options.header === undefined) {
    const remedy = phrase`${option('header', false)} confirms that`;
    const isBare = isMatrix(layout) && draft.claims.length === 0;
    if (!isBare)
      draft.guess(
        'no-header',
        phrase`Line ${start.line} is like those below it, so the table is taken to have no header; ${remedy}.`,
        start.line,
      );
  }
  if (layout === 'pairs' || layout === 'set-matrix') noteUniverse(draft);
  return planOf(grid, draft, layout, inferRow);
}

/** Whether the header names the columns of both sets and elements, or both ends of edges. */
export async function namesIds(grid: Grid, options: ReadOptions): Promise<boolean> {
  const start = findStart(grid, options, { isInput: true });
  if (!start) return false;
  const draft = new Draft(await sampleOf(grid, start), options);
  claimFlagged(draft, (role) => ID_ROLES.includes(role));
  return namedIds(draft) !== undefined;
}

/** The plan for the table of the option `places`. */
export async function inferPlaces(grid: Grid, options: ReadOptions): Promise<Plan> {
  const start = findStart(grid, options, { isInput: false });
  const draft = start && new Draft(await sampleOf(grid, start), options);
  if (draft) claimFlagged(draft, (role) => fitsLayout(role, 'places'));
  const coordinates = draft && findCoordinates(draft);
  if (!coordinates) throw noTable(grid, start, 'a header with the columns latitude and longitude, or x and y');
  return planOf(grid, draft, claimPlaces(draft, coordinates));
}

/** The plan for a table of weights, values or demands. */
export async function inferListing(grid: Grid, options: ReadOptions, listing: Listing): Promise<Plan> {
  const layout = `${listing.of}s` as const;
  const start = findStart(grid, options, { isInput: false, isData: (cells) => startsWithData(cells, listing) });
  const draft = start && new Draft(await sampleOf(grid, start), options);
  // Without a header, columns are only numbered, and an option that names one by its number is the input's.
  const mayClaim = (role: Role): boolean =>
    fitsLayout(role, layout) && (start?.header.length !== 0 || options.header !== false);
  if (draft) claimFlagged(draft, mayClaim);
  if (draft && claimListing(draft, listing)) return planOf(grid, draft, layout);
  const remedy = phrase`name the column of ${layout} with ${option(`${listing.of}Column`)}`;
  throw noTable(grid, start, phrase`rows of an id and a ${listing.of}: ${remedy}`);
}
