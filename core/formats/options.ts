// The one table of the options that say how to read an input. The flags, the library's options and an upload's
// metadata are all made from it.
import * as z from 'zod/mini';
import type { Note } from '../base/notes.ts';
import type { ThreadPool } from '../engine/threads.ts';
import { parseShare } from '../model/goal.ts';
import { PROBLEMS } from '../model/instance.ts';
import { MAX_ALTERNATIVES, parseRange } from '../model/rules.ts';
import type { Schemas } from '../model/schema.ts';
import { MAX_WEIGHT } from '../model/set-system.ts';
import { optionFromText, parseOptions } from '../options.ts';
import { FORMATS } from './format-names.ts';
import { isFolder, isStoredFile, type Stored } from './input/stored.ts';

/** A path, a file's bytes, a stream of them, or what a bucket holds. */
export type Source = string | Uint8Array | AsyncIterable<Uint8Array> | Stored;

/** The kinds of input that some options are for. `amend/unused-options.ts` tells whether an input is of a kind. */
export type Use =
  | 'text'
  | 'table'
  | 'some table'
  | 'delimited text'
  | 'column'
  | 'lists'
  | 'matrix'
  | 'workbook'
  | 'folder'
  | 'graph'
  | 'coverage';

export interface OptionSpec {
  readonly type: z.ZodMiniType;
  /** A `list` has commas between its items, and a `repeated` option is given once for each. The default is one value. */
  readonly form?: 'file' | 'list' | 'repeated' | 'switch';
  /** The flag's line of help; without one, there is no flag of this name. */
  readonly help?: string;
  /** The help of the flag that turns a switch off. */
  readonly helpForNo?: string;
  /** What the help calls the flag's value. */
  readonly value?: string;
  /** The input that it is for, if not any. With another it gets a note, or an error if it `isRefusedElsewhere`. */
  readonly use?: Use;
  readonly isRefusedElsewhere?: boolean;
  /** Whether shards that each read a range of bytes can obey it. */
  readonly splits?: boolean;
  /** Whether its name in an upload's metadata starts with `snc-`, as all newer names do. */
  readonly isPrefixed?: boolean;
}

/** A number, and perhaps its unit. */
export const QUANTITY = /^\s*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z]*)\s*$/i;

export const isSource = (value: unknown): value is Source =>
  typeof value === 'string' ||
  value instanceof Uint8Array ||
  Symbol.asyncIterator in Object(value) ||
  isFolder(value) ||
  isStoredFile(value);
const isQuantity = (value: unknown): boolean =>
  (typeof value === 'number' || typeof value === 'string') && QUANTITY.test(String(value));

export const oneOf = <const Values extends readonly string[]>(values: Values) =>
  z.enum(values, { error: `one of ${values.join(', ')}` });

/** Flags and metadata give numbers as text. */
function numberWhere(accepts: (value: number) => boolean, error: string) {
  const isSound = (value: unknown): boolean => typeof value === 'number' && accepts(value);
  const fromText = z.transform((value: unknown) => (typeof value === 'string' ? optionFromText(value) : value));
  return z.pipe(fromText, z.custom<number>(isSound, { error }));
}

const numberUpTo = (most: number, error: string) => numberWhere((value) => value >= 0 && value <= most, error);
const share = (error: string) => z.custom<number | string>((given) => parseShare(given) !== undefined, { error });

const text = z.string({ error: 'text' });
const headers = z.readonly(z.array(z.string({ error: 'a header' }), { error: 'a list of headers' }));
const id = z.union([z.string(), z.number(), z.bigint()], { error: 'a string or a number' });

const FILE = {
  type: z.custom<Source>(isSource, { error: 'a path, bytes or a stream of bytes' }),
  form: 'file',
  value: 'file',
} as const;
const IDS = { type: z.readonly(z.array(id, { error: 'a list of ids' })), form: 'list', value: 'ids' } as const;
const SWITCH = { type: z.boolean({ error: 'true or false' }), form: 'switch' } as const;
const COLUMN = { type: text, value: 'header', use: 'column' } as const;
const TESTED_COLUMNS = {
  ...COLUMN,
  type: z.union([z.string(), headers], { error: 'a header, header=value, or a list of those' }),
  form: 'repeated',
  value: 'header[=value]',
  splits: true,
} as const;
const FOR_TABLES_ONLY = { use: 'table', isRefusedElsewhere: true } as const;

export const PROBLEM_OPTIONS = {
  weights: {
    ...FILE,
    splits: true,
    help: 'a table of id and weight, which replaces the weights of the sets that it names',
  },
  required: { ...IDS, splits: true, help: 'sets that the cover must hold' },
  forbidden: { ...IDS, splits: true, help: 'sets that the cover may not hold' },
  universe: { ...IDS, splits: true, help: 'the only elements that need a cover' },
  skipUncoverable: { ...SWITCH, splits: true, help: 'leave out the elements that no set holds, and name them' },
  within: {
    ...FOR_TABLES_ONLY,
    type: z.custom<number | string>(isQuantity, { error: 'a distance or time, such as 12, 500m or 5km' }),
    value: 'distance',
    help: 'a site serves the places at most this far away, such as 12, 500m, 5km or 3mi',
  },
  atLeast: {
    ...FOR_TABLES_ONLY,
    type: numberUpTo(MAX_WEIGHT, 'a number from 0'),
    value: 'n',
    splits: true,
    help: "a table's pair counts where its number, such as a count or a score, is at least this",
  },
  places: {
    ...FILE,
    ...FOR_TABLES_ONLY,
    help: 'the places to serve, with their coordinates (default: the sites serve each other)',
  },
  demand: {
    type: numberUpTo(MAX_WEIGHT, 'a number from 0, or @ and a file of elements and demands'),
    value: 'n|@file',
    splits: true,
    help: 'how many chosen sets must hold each element, or a table of element and demand',
  },
  /** The command line spells it `--demand @FILE`. */
  demandFile: { ...FILE, splits: true },
  capDemands: { ...SWITCH, splits: true, isPrefixed: true, help: 'an element needs no more sets than hold it' },
  values: { ...FILE, splits: true, help: 'a table of element and what covering it is worth (default: 1 each)' },
  cover: {
    type: share('a share, such as 95% or 0.95'),
    value: 'share',
    splits: true,
    help: 'the lightest choice that covers this share of the total value, such as 95%',
  },
  budget: {
    type: numberUpTo(MAX_WEIGHT, `a number from 0 to ${MAX_WEIGHT}`),
    value: 'weight',
    splits: true,
    help: 'the most value for at most this weight; without weights, this many sets',
  },
  branches: {
    ...SWITCH,
    use: 'coverage',
    isRefusedElsewhere: true,
    help: 'in coverage data, keep the branches taken as well as the lines',
  },
  directed: {
    ...SWITCH,
    use: 'graph',
    isRefusedElsewhere: true,
    help: 'in a dominating set, a vertex dominates only those that it points to',
    helpForNo: 'edges count both ways, whatever the file says',
  },
} as const satisfies Record<string, OptionSpec>;

const RULE_COLUMN = { ...COLUMN, isRefusedElsewhere: true, isPrefixed: true } as const;

export const RULE_OPTIONS = {
  exact: { ...SWITCH, isPrefixed: true, help: 'each element lies in exactly as many chosen sets as its demand' },
  repeat: { ...SWITCH, isPrefixed: true, help: 'a set may be chosen any number of times' },
  mostColumn: { ...RULE_COLUMN, help: "the table's column of how many times each set may be chosen" },
  amountColumn: { ...RULE_COLUMN, help: "its column of how much each pair adds toward the element's demand" },
  target: {
    type: share('a share, such as 30% or 0.3'),
    value: 'share',
    isPrefixed: true,
    help: "each element's demand is this share of all its amounts, such as 30%",
  },
  groupColumn: { ...RULE_COLUMN, help: "the table's column of each set's group" },
  perGroup: {
    type: z.custom<number | string>((range) => parseRange(range) !== undefined, {
      error: 'a range, such as 1..3, 1.., ..3 or 1',
    }),
    value: 'min..max',
    isPrefixed: true,
    help: 'how many of each group are chosen, such as 1..3, 1.. or ..3',
  },
  apart: {
    type: z.custom<number | string>(isQuantity, { error: 'a distance, such as 12, 500m or 2km' }),
    value: 'distance',
    isPrefixed: true,
    help: 'no two chosen sites are nearer to each other than this',
  },
  capacity: {
    type: numberUpTo(MAX_WEIGHT, 'a number from 0'),
    value: 'n',
    isPrefixed: true,
    help: 'each element is assigned to one chosen set, whose assigned values add up to at most this',
  },
  capacityColumn: { ...RULE_COLUMN, help: "the table's column of each set's own capacity" },
  minimize: {
    type: oneOf(['radius', 'distance']),
    value: 'what',
    isPrefixed: true,
    help: 'radius: the least reach for a --budget; distance: among the best choices, the least value × distance',
  },
  alternatives: {
    type: numberWhere(
      (count) => Number.isInteger(count) && count >= 1 && count <= MAX_ALTERNATIVES,
      `a whole number from 1 to ${MAX_ALTERNATIVES}`,
    ),
    value: 'k',
    isPrefixed: true,
    help: 'the k best choices that differ and have no needless set',
  },
} as const satisfies Record<string, OptionSpec>;

export const READING_OPTIONS = {
  /** What errors call the input; a file's path by default. */
  name: { type: text, splits: true },
  strict: { ...SWITCH, splits: true, isPrefixed: true, help: 'refuse to guess, or to leave out or fill in anything' },
  format: { type: oneOf(FORMATS), value: 'name', splits: true, help: FORMATS.join(', ') },
  problem: { type: oneOf(PROBLEMS), value: 'name', splits: true, help: PROBLEMS.join(', ') },
  schema: {
    ...FILE,
    type: z.custom<Source | object>((schema) => isSource(schema) || Object(schema) === schema, {
      error: 'a schema, or a path, bytes or a stream that holds one',
    }),
    use: 'some table',
    splits: true,
    isPrefixed: true,
    help: 'read the tables exactly as this file says, which inspect --schema prints',
  },
  folder: {
    type: oneOf(['parts', 'sets']),
    value: 'what',
    use: 'folder',
    splits: true,
    isPrefixed: true,
    help: "parts or sets: a folder's files are the parts of one table, or a set each",
  },
  encoding: {
    type: text,
    value: 'name',
    use: 'text',
    splits: true,
    help: "the text's encoding, such as windows-1250 or shift_jis",
  },
  delimiter: {
    type: z.string().check(z.regex(/^([^"\r\n]|tab|space|\\t)$/u, { error: 'one character, or tab' })),
    value: 'character',
    use: 'delimited text',
    splits: true,
    isPrefixed: true,
    help: "what separates a table's cells: one character, or tab",
  },
  header: {
    ...SWITCH,
    use: 'table',
    splits: true,
    isPrefixed: true,
    helpForNo: 'the table has no header, and its columns are called 1, 2, 3',
  },
  /** Another spelling of `header: false`. */
  noHeader: { ...SWITCH, isPrefixed: true },
  decimal: {
    type: oneOf(['point', 'comma']),
    value: 'mark',
    use: 'some table',
    splits: true,
    help: "point or comma: the decimal mark of a table's numbers",
  },
  sheet: {
    type: text,
    value: 'name',
    use: 'workbook',
    isRefusedElsewhere: true,
    help: "a workbook's sheet, where several could be meant",
  },
  rows: {
    type: oneOf(['sets', 'elements']),
    value: 'what',
    use: 'matrix',
    isRefusedElsewhere: true,
    help: "sets or elements: what a matrix's rows stand for",
  },
  setColumn: { ...COLUMN, splits: true, help: "the table's column of sets" },
  elementColumn: { ...COLUMN, splits: true, help: 'its column of elements' },
  weightColumn: { ...COLUMN, splits: true, help: 'its column of weights, or none' },
  distanceColumn: { ...COLUMN, isRefusedElsewhere: true, help: 'its column of distances or times' },
  demandColumn: { ...COLUMN, splits: true, help: 'its column of how many sets each element needs' },
  valueColumn: { ...COLUMN, splits: true, help: 'its column of what each element is worth' },
  filterColumn: {
    ...TESTED_COLUMNS,
    isRefusedElsewhere: true,
    help: 'its column that says which rows count, by a yes or by this value',
  },
  requiredColumn: { ...TESTED_COLUMNS, isPrefixed: true, help: 'its column that says which sets must be chosen' },
  forbiddenColumn: { ...TESTED_COLUMNS, isPrefixed: true, help: 'its column that says which may not be chosen' },
  ignoreColumns: {
    ...COLUMN,
    type: headers,
    form: 'list',
    value: 'headers',
    splits: true,
    help: 'its columns that say nothing of the problem',
  },
  listSeparator: {
    type: oneOf(['comma', 'semicolon', 'bar', 'space', 'none']),
    value: 'name',
    use: 'lists',
    splits: true,
    help: 'comma, semicolon, bar, space or none: what separates the elements in a cell',
  },
  sourceColumn: { ...COLUMN, splits: true, help: "an edge list's column of first ends" },
  targetColumn: { ...COLUMN, splits: true, help: 'its column of second ends' },
} as const satisfies Record<string, OptionSpec>;

const TABLE = { ...READING_OPTIONS, ...PROBLEM_OPTIONS, ...RULE_OPTIONS };

export type OptionName = keyof typeof TABLE;
type GivenOptions = { readonly [Name in OptionName]?: z.output<(typeof TABLE)[Name]['type']> };

export const READ_OPTIONS: Readonly<Record<OptionName, OptionSpec>> = TABLE;
export const OPTION_NAMES = Object.keys(TABLE) as OptionName[];

/** The options that name a second file, which in the cloud only a job can. */
export const FILE_OPTIONS = OPTION_NAMES.filter((name) => READ_OPTIONS[name].form === 'file');

export const readOptionsSchema = z.strictObject(
  Object.fromEntries(OPTION_NAMES.map((name) => [name, z.optional(READ_OPTIONS[name].type)])),
) as z.ZodMiniType<GivenOptions>;

/** How to read an input. */
export interface ReadOptions extends GivenOptions {
  /** A large plain file is parsed on all of its threads. */
  readonly pool?: ThreadPool;
  /** Is told now and then which share of the input has been read. */
  readonly onRead?: (share: number) => void;
  /** An input that is longer, once unpacked, is refused. */
  readonly maxBytes?: number;
  /** The option `schema`, once it is read. */
  readonly schemas?: Schemas;
  /** What the boundary noticed about the options, such as a flag that was given twice. */
  readonly notes?: readonly Note[];
  /** Whether the instance has amounts, so that a second table's demands need not be whole. */
  readonly hasAmounts?: boolean;
  /** Whether a result with no schema is being checked. Where nothing tells, its first column of ids held the sets. */
  readonly isForOldResult?: boolean;
}

/** Where a distance is minimised and `within` is not given, the readers get this for it. */
export const UNLIMITED = Number.POSITIVE_INFINITY;

export const asksForRules = (options: ReadOptions): boolean =>
  (Object.keys(RULE_OPTIONS) as OptionName[]).some((name) => options[name] !== undefined);

/** Checks options from any boundary. `spell` gives an option's name as that boundary writes it. */
export function parseReadOptions(options: unknown, spell?: (option: string) => string): ReadOptions {
  const { noHeader, ...parsed } = parseOptions(readOptionsSchema, options, spell);
  return noHeader ? { ...parsed, header: false } : parsed;
}

/** Flags and jobs spell `demandFile` as a `demand` of `@FILE`. */
export function withDemandFile(options: Readonly<Record<string, unknown>>): Readonly<Record<string, unknown>> {
  const { demand, ...others } = options;
  return typeof demand === 'string' && demand.startsWith('@') ? { ...others, demandFile: demand.slice(1) } : options;
}
