// How an instance's tables were read, in one line.
import {
  columnsWith,
  isMatrix,
  type Role,
  type Schemas,
  type StoredSchema,
  storedSchema,
  type TableSchema,
} from './schema.ts';

export interface TablesRead {
  readonly schemas: Schemas;
  /** The totals, the remarks, and the rows that a filter says do not count. */
  readonly rowsLeftOut: number;
}

const MAX_HEADER_LENGTH = 30;

const quoted = (header: string): string =>
  JSON.stringify(header.length > MAX_HEADER_LENGTH ? `${header.slice(0, MAX_HEADER_LENGTH)}…` : header);

/** The first column, or else the row, that has one of these roles. */
function sourceOf(schema: TableSchema | undefined, ...roles: Role[]): string | undefined {
  const [column] = schema ? columnsWith(schema, ...roles) : [];
  if (column) return schema?.header.length && column.name ? quoted(column.name) : `column ${column.index + 1}`;
  const row = schema?.rows.find(({ role }) => roles.includes(role));
  return row && `the row ${quoted(row.label)}`;
}

function idSources({ input, places }: Schemas): string[] {
  if (!input) return [];
  const [set, element] = [sourceOf(input, 'set', 'source'), sourceOf(input, 'element', 'target')];
  if (input.layout === 'edges') return [`edges from ${set} and ${element}`];
  if (input.isNetwork) return [`sets and elements from ${set} and ${element}`];
  if (input.layout === 'points' && !places) return [`sets and elements from ${set ?? 'the rows'}`];
  if (places && input.layout === 'points')
    return [
      `sets from ${set ?? 'the rows'}`,
      `elements from ${sourceOf(places, 'element') ?? 'the rows'} of the places`,
    ];
  if (!isMatrix(input.layout)) return [`sets from ${set ?? 'the rows'}`, `elements from ${element}`];
  return input.layout === 'set-matrix'
    ? [`sets from ${set ?? 'the rows'}`, 'elements from the other columns']
    : ['sets from the columns', `elements from ${element ?? 'the rows'}`];
}

function numberSources({ input, weights, values, demands }: Schemas): string[] {
  const second = (name: string, source: string | undefined): string[] =>
    source ? [`${name} from ${source} of the second table`] : [];
  const own = sourceOf(input, 'weight');
  return [
    ...(own ? [`weights from ${own}`] : []),
    ...second('weights', sourceOf(weights, 'weight')),
    ...(input && !own && !weights ? ['no column of weights'] : []),
    ...second('values', sourceOf(values, 'value')),
    ...second('demands', sourceOf(demands, 'demand')),
  ];
}

/** Which columns give the sets, the elements and the weights. */
export const sourcesOf = (schemas: Schemas): string =>
  [...idSources(schemas), ...numberSources(schemas)].join(', ') || 'a second table';

/** What a result records of the tables that it was read from. */
export function readingOf({ schemas, rowsLeftOut }: TablesRead): { reading: string; schema: StoredSchema } {
  const reading = `Read ${sourcesOf(schemas)}; ${rowsLeftOut} ${rowsLeftOut === 1 ? 'row' : 'rows'} left out.`;
  // Through JSON, so that the fields without a value are gone for every caller.
  return { reading, schema: JSON.parse(JSON.stringify(storedSchema(schemas))) };
}
