// What is decided from the head of a table, before its rows are read. Plain data.
import { InputError } from '../../base/errors.ts';
import { quote } from '../faults.ts';
import { type Cells, columnLetters } from './grid.ts';
import type { NumberStyle } from './number-cells.ts';

/** Every column has one of these roles. The phrases are what `inspect` shows. */
export const ROLES = {
  set: 'the sets',
  element: 'the elements',
  file: 'the file that each element is part of',
  source: "each edge's first end",
  target: "each edge's second end",
  member: 'the matrix',
  weight: 'the weights',
  distance: 'distances',
  filter: 'whether the row counts',
  required: 'whether the set is required',
  forbidden: 'whether the set is forbidden',
  directed: 'whether the edge is directed',
  latitude: 'latitude',
  longitude: 'longitude',
  x: 'x',
  y: 'y',
  geometry: 'coordinates',
  radius: 'how far each site reaches',
  kind: 'whether the row is a site or a place',
  demand: 'how many sets each element needs',
  capacity: 'capacities, which must be empty',
  budget: 'a budget, which must be empty',
  value: 'what each element is worth',
  spareValue: 'not used: values count only with --cover or --budget',
  /** Yes and no of unknown meaning: refused if they belong to pairs, else noted. */
  flag: 'not used: yes and no',
  /** Noted if it holds anything. */
  unused: 'not used',
  /** Known to say nothing of the problem, or noted already. */
  label: 'not used',
  ignored: 'not used: --ignore-columns',
  /** A matrix's column with no header, which must be empty. */
  blank: 'empty',
} as const;
export type Role = keyof typeof ROLES;

/** The header, as messages need it. */
export interface Header {
  readonly cells: Cells;
  readonly line: number;
  /** Empty in a sheet. */
  readonly delimiter: string;
}

/** The cells of one column each list several ids. */
export interface ListColumn {
  readonly column: number;
  /** A space stands for any white space. */
  readonly separator: string;
}

/** What differs between the kinds of table. */
export type Kind =
  | {
      readonly kind: 'pairs';
      readonly list?: ListColumn;
      /** Whether a note says already that the cells may be lists. */
      readonly isListNoted?: boolean;
      /** Whether a row's cells past the header hold more elements. */
      readonly isRagged?: boolean;
      /** Whether a blank element repeats the one above, as merged cells leave it. */
      readonly repeatsElements?: boolean;
    }
  | { readonly kind: 'edges'; readonly list?: ListColumn }
  | { readonly kind: 'matrix'; readonly rowsAre: 'sets' | 'elements' }
  | { readonly kind: 'points' }
  | { readonly kind: 'listing' };

export type Layout = Kind & {
  readonly header: Header;
  /** How many rows the header takes, with any row of units. */
  readonly headerRows: number;
  /** Each column's cell in the row of units, if there is one. */
  readonly units: Cells;
  readonly roles: readonly Role[];
  /** The cell that makes a row count, from `--filter-column header=value`. */
  readonly wanted?: { readonly column: number; readonly cell: string };
  readonly weightStyle: NumberStyle;
  /** Of values and demands. */
  readonly valueStyle: NumberStyle;
  /** Of distances and coordinates. */
  readonly distanceStyle: NumberStyle;
  readonly notes: readonly string[];
};
export type LayoutOf<Name extends Kind['kind']> = Layout & { readonly kind: Name };

export const columnsWith = ({ roles }: Pick<Layout, 'roles'>, ...wanted: Role[]): number[] =>
  [...roles.keys()].filter((column) => wanted.includes(roles[column]));

/** A column's header, or else its position. Either names it in a flag. */
export const columnName = ({ cells }: Header, column: number): string => quote(cells[column] || `column ${column + 1}`);

/** A fault in one cell. */
export function badCell(header: Header, cell: string, column: number, line: number, expected: string): InputError {
  const place = header.delimiter === '' ? ` in cell ${columnLetters(column)}${line}` : '';
  const found = cell === '' ? 'an empty cell' : quote(cell);
  return new InputError(`found ${found} under ${columnName(header, column)}${place}, expected ${expected}`, { line });
}

const MAX_LISTED = 5;

/** The first few of `count` things, as in "a, b and 7 more". */
export function listed(things: readonly string[], count = things.length, most = MAX_LISTED): string {
  const shown = things.slice(0, most);
  const parts = count > shown.length ? [...shown, `${count - shown.length} more`] : shown;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join('');
}
