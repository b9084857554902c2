// How a table is read, as plain data. Inference makes a schema, the reader follows it, and a result records it.
// docs/tables.md describes the fields. A change to the meaning of one needs a new version.

export const SCHEMA_VERSION = 1;

/** What a column, or a row that is no data, stands for. `core/formats/tables/roles.ts` describes each. */
export const ROLE_NAMES = [
  'set',
  'element',
  'file',
  'source',
  'target',
  'weight',
  'required',
  'forbidden',
  'radius',
  'most',
  'capacity',
  'group',
  'value',
  'demand',
  'distance',
  'amount',
  'filter',
  'directed',
  'latitude',
  'longitude',
  'x',
  'y',
  'geometry',
  'kind',
  'unused',
  'empty',
  'total',
  'remark',
] as const;
export type Role = (typeof ROLE_NAMES)[number];

export const LAYOUT_NAMES = [
  'pairs',
  'edges',
  'trips',
  'set-matrix',
  'element-matrix',
  'points',
  'places',
  'weights',
  'values',
  'demands',
] as const;
export type Layout = (typeof LAYOUT_NAMES)[number];

/** What gave a role: an option, the shape of the cells, or a word in the header. */
export type Reason = 'flag' | 'shape' | 'word';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** How the numbers of a column or a row are written. */
export interface NumberStyle {
  readonly decimal: DecimalMark;
  /** Whether the other mark groups thousands. Without this, a cell such as 1,200 that has two meanings is refused. */
  readonly isGrouped?: boolean;
  readonly currency?: string;
  /** The unit of length or time that the cells name. */
  readonly cellUnit?: string;
  /** The one that the header names. */
  readonly unit?: string;
}

export interface SchemaColumn {
  /** Counted from 0. A column with two roles has two entries. */
  readonly index: number;
  /** Its header. Without one, its position counted from 1. */
  readonly name: string;
  readonly role: Role;
  readonly reason: Reason;
  /** For a coordinate beside the ids: whose it is. */
  readonly of?: 'set' | 'element';
  /** Where it holds numbers. */
  readonly numbers?: NumberStyle;
  /** The cells that mean yes, in any case, where yes and no themselves do not. Under `kind`, those that mean a site. */
  readonly equals?: readonly string[];
  /** Under `kind`, the cells that mean a place. */
  readonly others?: readonly string[];
  /** Where each cell lists several ids. A space stands for any white space, and '' says that none is a list. */
  readonly separator?: string;
  /** Whether a row's cells past the header hold more ids of this column. */
  readonly isRagged?: boolean;
  /** Whether an empty cell repeats the id above it, as merged cells leave it. */
  readonly fillsDown?: boolean;
  /** Whether its ids are words, so that a number among them may be the count in a row of totals. */
  readonly holdsWords?: boolean;
}

/** A row that is no data: a total, a remark, or the weights of a matrix's columns. Its first cell is its label. */
export interface SchemaRow {
  readonly label: string;
  readonly role: Role;
  readonly reason: Reason;
  readonly numbers?: NumberStyle;
}

export interface TableSchema {
  /** In a workbook. */
  readonly sheet?: string;
  /** In text. A space stands for a run of spaces. */
  readonly delimiter?: string;
  /** The mark of the option `decimal`, with which a sheet's numbers are then spelled too. */
  readonly decimal?: DecimalMark;
  /** Where the header starts, or the data if there is none. Counted from 1. */
  readonly line: number;
  /** What each row of the header holds. A later row of names replaces those above it. */
  readonly header: readonly ('names' | 'units')[];
  readonly layout: Layout;
  /** In a matrix, the columns that are not listed hold its cells, and their headers are ids. */
  readonly columns: readonly SchemaColumn[];
  /** How a matrix's cells are written, where they are numbers and not marks. */
  readonly cells?: NumberStyle;
  readonly rows: readonly SchemaRow[];
  /** For trips: whether every id is both a site and a place. */
  readonly isNetwork?: boolean;
  /** For x and y: whether they are longitude and latitude. */
  readonly isGeographic?: boolean;
}

/** The input, and the second tables that options name. */
export const TABLE_NAMES = ['input', 'weights', 'values', 'demands', 'places'] as const;
export type TableName = (typeof TABLE_NAMES)[number];

export type Schemas = Readonly<Partial<Record<TableName, TableSchema>>>;

/** What `inspect --schema` prints, and a result records. */
export type StoredSchema = { readonly sncCoverSchema: typeof SCHEMA_VERSION } & Schemas;

export const storedSchema = (schemas: Schemas): StoredSchema => ({ sncCoverSchema: SCHEMA_VERSION, ...schemas });

export const isMatrix = (layout: Layout): boolean => layout === 'set-matrix' || layout === 'element-matrix';

export const columnsWith = ({ columns }: TableSchema, ...roles: readonly Role[]): SchemaColumn[] =>
  columns.filter(({ role }) => roles.includes(role));

/** The first column with this role. */
export const columnWith = ({ columns }: TableSchema, wanted: Role): SchemaColumn | undefined =>
  columns.find(({ role }) => role === wanted);
