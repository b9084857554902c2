// Reads a schema that the user or a result gives, and checks that it suits the table and the question.
import * as z from 'zod/mini';
import { badOption, InputError } from '../../base/errors.ts';
import { option, type Phrase, phrase } from '../../base/phrase.ts';
import {
  columnsWith,
  columnWith,
  DECIMAL_MARKS,
  isMatrix,
  LAYOUT_NAMES,
  type Layout,
  ROLE_NAMES,
  type Role,
  SCHEMA_VERSION,
  type Schemas,
  TABLE_NAMES,
  type TableName,
  type TableSchema,
} from '../../model/schema.ts';
import { isGraphProblem } from '../build.ts';
import { inFile } from '../faults.ts';
import { allBytes } from '../input/chunks.ts';
import { decodeText, withBytes } from '../input/open.ts';
import { isSource, oneOf, type ReadOptions } from '../options.ts';
import type { Grid } from './cells/grid.ts';
import { unitNamed } from './cells/units.ts';
import { fitsLayout, LAYOUTS, OF_SETS } from './roles.ts';

const MAX_SCHEMA_BYTES = 2 ** 26;
const MAX_HEADER_ROWS = 100;

const text = z.string({ error: 'text' });
const yesOrNo = z.optional(z.boolean({ error: 'true or false' }));
const list = <Item extends z.ZodMiniType>(item: Item) => z.array(item, { error: 'a list' });
const object = <Shape extends z.core.$ZodLooseShape>(shape: Shape) =>
  z.strictObject(shape, { error: 'an object with known keys' });
const wholeFrom = (least: number) =>
  z.int({ error: `a whole number from ${least}` }).check(z.gte(least, { error: `at least ${least}` }));
const unit = z.optional(text.check(z.refine((name) => unitNamed(name), { error: 'a unit such as km or min' })));

const numbers = z.optional(
  object({ decimal: oneOf(DECIMAL_MARKS), isGrouped: yesOrNo, currency: z.optional(text), cellUnit: unit, unit }),
);
const roleAndReason = { role: oneOf(ROLE_NAMES), reason: z._default(oneOf(['flag', 'shape', 'word']), 'flag') };

const tableSchema = object({
  sheet: z.optional(text),
  delimiter: z.optional(text.check(z.regex(/^[^"\r\n]$/u, { error: 'one character' }))),
  decimal: z.optional(oneOf(DECIMAL_MARKS)),
  line: wholeFrom(1),
  header: list(oneOf(['names', 'units'])).check(z.maxLength(MAX_HEADER_ROWS, { error: 'fewer rows' })),
  layout: oneOf(LAYOUT_NAMES),
  columns: list(
    object({
      index: wholeFrom(0),
      name: text,
      ...roleAndReason,
      of: z.optional(oneOf(['set', 'element'])),
      equals: z.optional(list(text)),
      others: z.optional(list(text)),
      fillsDown: yesOrNo,
      holdsWords: yesOrNo,
      separator: z.optional(text),
      isRagged: yesOrNo,
      numbers,
    }),
  ),
  cells: numbers,
  rows: z._default(list(object({ label: text, ...roleAndReason, numbers })), []),
  isNetwork: yesOrNo,
  isGeographic: yesOrNo,
});

const storedSchema = object({
  sncCoverSchema: z.literal(SCHEMA_VERSION, { error: `${SCHEMA_VERSION}, the version that this release reads` }),
  ...(Object.fromEntries(TABLE_NAMES.map((name) => [name, z.optional(tableSchema)])) as Record<
    TableName,
    z.ZodMiniOptional<typeof tableSchema>
  >),
});

/** The roles that several columns may share. */
const PLURAL_ROLES: readonly Role[] = ['element', 'filter', 'required', 'forbidden', 'unused', 'empty'];
const ROW_ROLES: Partial<Record<Layout, readonly Role[]>> = {
  'set-matrix': ['unused', 'value', 'demand'],
  'element-matrix': ['unused', ...OF_SETS],
};

/** What the schema should have and does not, in words. */
function flawOf(name: TableName, schema: TableSchema): string | undefined {
  const { layout, columns, rows } = schema;
  const roles = columns.map(({ role }) => role);
  const isSecond = (TABLE_NAMES as readonly string[]).includes(layout);
  if (isSecond ? layout !== name : name !== 'input') return `another layout than ${layout}`;
  const lacking = LAYOUTS[layout].needs.find((role) => !roles.includes(role));
  if (lacking) return `a column with the role ${lacking}`;
  const unfit = roles.find((role) => !fitsLayout(role, layout));
  if (unfit) return `no column with the role ${unfit} in the layout ${layout}`;
  const twice = roles.find(
    (role, i) =>
      columns.findIndex((other) => other.role === role && other.of === columns[i].of) < i &&
      !(PLURAL_ROLES.includes(role) && (role !== 'element' || layout === 'pairs')),
  );
  if (twice) return `one column with the role ${twice}`;
  const odd = rows.find(({ role }) => !['total', 'remark', ...(ROW_ROLES[layout] ?? [])].includes(role));
  if (odd) return `no row with the role ${odd.role} in the layout ${layout}`;
  const axes = columnsWith(schema, 'latitude', 'longitude', 'x', 'y', 'geometry').map(({ role }) => role);
  const hasPoints = ['latitude longitude', 'x y', 'geometry'].includes(axes.sort().join(' '));
  return (layout === 'points' || layout === 'places') && !hasPoints
    ? 'the columns latitude and longitude, or x and y, or geometry'
    : undefined;
}

export function parseSchemas(value: unknown): Schemas {
  const parsed = z.safeParse(storedSchema, value);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const place = issue.path.length > 0 ? `${issue.path.join('.')}: ` : '';
    const found = issue.code === 'unrecognized_keys' ? `found the key "${issue.keys[0]}", ` : '';
    throw new InputError(`${place}${found}expected ${issue.message}`);
  }
  const { sncCoverSchema: _, ...schemas } = parsed.data;
  for (const name of TABLE_NAMES) {
    const flaw = schemas[name] && flawOf(name, schemas[name]);
    if (flaw) throw new InputError(`${name}: expected ${flaw}`);
  }
  return schemas;
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch (error) {
    throw new InputError(`not valid JSON: ${(error as Error).message}`);
  }
}

/** The value of the option `schema`: a file, or the object that it would hold. */
export function readSchemas(source: NonNullable<ReadOptions['schema']>): Promise<Schemas> {
  return inFile(typeof source === 'string' ? source : 'the schema', async () => {
    if (!isSource(source)) return parseSchemas(source);
    const bytes = await withBytes(source, undefined, async (stored) =>
      allBytes(await decodeText(stored), MAX_SCHEMA_BYTES, 'a schema'),
    );
    return parseSchemas(parseJson(bytes));
  });
}

/** The option that the schema needs and lacks, or has no use for. A schema says how to read, and options what to ask. */
function mismatchOf(
  schema: TableSchema,
  { within, atLeast, target, places, problem }: ReadOptions,
): Phrase | undefined {
  const { layout, cells } = schema;
  const hasDistances = columnWith(schema, 'distance') !== undefined;
  const comparesCells = isMatrix(layout) && cells !== undefined;
  if (within === undefined && (hasDistances || (layout === 'points' && !columnWith(schema, 'radius'))))
    return phrase`needs ${option('within')}`;
  if (comparesCells && (within ?? atLeast ?? target) === undefined && !isGraphProblem(problem))
    return phrase`needs ${option('within')} or ${option('atLeast')}`;
  if (within !== undefined && !hasDistances && !comparesCells && layout !== 'points')
    return phrase`has no distances for ${option('within')}`;
  const hasCounts = comparesCells || columnsWith(schema, 'filter').some(({ numbers }) => numbers);
  if (atLeast !== undefined && !hasCounts) return phrase`has no numbers for ${option('atLeast')}`;
  if (layout === 'trips' && isGraphProblem(problem)) return phrase`has no graph for ${option('problem', problem)}`;
  return places !== undefined && layout !== 'points' && within === undefined
    ? phrase`has no coordinates for ${option('places')}`
    : undefined;
}

export function checkSuits(name: TableName, schema: TableSchema, grid: Grid, options: ReadOptions): void {
  const isOfKind =
    (schema.delimiter === undefined) === (grid.format !== undefined) &&
    (schema.sheet === undefined) === (grid.sheet === undefined);
  const fault = isOfKind ? name === 'input' && mismatchOf(schema, options) : 'is for another kind of file';
  if (fault) throw badOption(phrase`the schema ${fault}: print a new one with the options that you solve with`);
}
