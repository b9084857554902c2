// What an instance keeps of a table that it was read from: the schema, the notes, and the user's own words.
import type { Note } from '../../base/notes.ts';
import type { Instance } from '../../model/instance.ts';
import { columnWith, isMatrix, type Role, type TableName, type TableSchema } from '../../model/schema.ts';
import type { ReadOptions } from '../options.ts';
import { headerOf } from './faults.ts';
import { Heading, IDS } from './infer/words.ts';
import type { Table } from './reader/table.ts';
import { ROLES, stemOf } from './roles.ts';

const NO_NOUNS = [...IDS, 'geo', 'cover', 'covered', 'serve', 'served', 'reache'];
/** Sets of these names stand somewhere, so what they cover are places. */
const SITES = /\b(site|facility|depot|store|station|warehouse|hub|tower|hospital|clinic|shelter)s?$/;

/** Such as "store" for `Store_ID`, and "annual cost" for "Annual cost (£)". The report speaks in these. */
export function nounOf(schema: TableSchema, role: Role): string | undefined {
  const words = (columnWith(schema, role)?.name ?? '').replace(/(?<=\p{Ll})(?=\p{Lu})|[_-]/gu, ' ');
  const noun = words
    .toLowerCase()
    .replace(/\s*[([].*| (id|name|code|no|number)$/s, '')
    .trim();
  return /^[\p{L} ]{3,24}$/u.test(noun) && !NO_NOUNS.includes(stemOf(noun)) ? noun : undefined;
}

export function nounsOf(schema: TableSchema, hasDistances = false): Instance['nouns'] {
  const [set, element] = [nounOf(schema, 'set'), nounOf(schema, 'element')];
  const numbers = { weight: nounOf(schema, 'weight'), value: nounOf(schema, 'value') };
  const arePoints = schema.layout === 'points';
  // Where each row is a site and a place, a header such as "town" names the places.
  if (arePoints && set && new Heading(set).side === 'element') return { set: 'site', element: set, ...numbers };
  const isPlaced = arePoints || hasDistances || SITES.test(set ?? '');
  return isPlaced ? { set: set ?? 'site', element: element ?? 'place', ...numbers } : { set, element, ...numbers };
}

/** How each column was understood. A matrix's own columns, which are `across`, are one entry. */
export function columnsOf(schema: TableSchema, across?: Table['sets']): NonNullable<Instance['columns']> {
  const entries = schema.columns
    .filter(({ name, role }) => name !== '' || role !== 'empty')
    .map((column) => ({ header: headerOf(column), role: ROLES[column.role].meaning as string }));
  if (!across?.size || !isMatrix(schema.layout)) return entries;
  const span = across.size > 1 ? `${across.idOf(0)} … ${across.idOf(across.size - 1)}` : across.idOf(0);
  const role = `the ${schema.layout === 'set-matrix' ? 'elements' : 'sets'}, one a column (${across.size})`;
  const firstGap = schema.columns.findIndex(({ index }, position) => index > position);
  return entries.toSpliced(firstGap < 0 ? entries.length : firstGap, 0, { header: span, role });
}

/** The instance, with the user's words for its parts and with how each column was read. */
export function describeTable(
  instance: Instance,
  schema: TableSchema,
  { within }: ReadOptions,
  across?: Table['sets'],
): Instance {
  const nouns = instance.problem === 'set-cover' ? nounsOf(schema, within !== undefined) : {};
  return {
    ...instance,
    columns: [...columnsOf(schema, across), ...(instance.columns ?? [])],
    nouns: { ...nouns, ...instance.nouns, ...(!instance.value && { value: undefined }) },
  };
}

/** The instance, with the record of one more table. `file` names a second table in its notes. */
export function withTable(instance: Instance, name: TableName, table: Table, file?: string): Instance {
  const { schemas, rowsLeftOut = 0 } = instance.tables ?? {};
  const own: Note[] = table.notes.all().map((note) => ({ ...note, file }));
  const earlier = instance.notes ?? [];
  const schema = table.wholeSchema();
  return {
    ...instance,
    notes: name === 'input' ? [...own, ...earlier] : [...earlier, ...own],
    tables: {
      schemas: name === 'input' ? { input: schema, ...schemas } : { ...schemas, [name]: schema },
      rowsLeftOut: rowsLeftOut + table.rowsLeftOut,
    },
  };
}
