import * as z from 'zod/mini';
import type { ThreadPool } from '../engine/threads.ts';
import { parseShare } from '../model/goal.ts';
import { PROBLEMS } from '../model/instance.ts';
import { MAX_COUNT, MAX_WEIGHT } from '../model/set-system.ts';
import { optionFromText, parseOptions } from '../options.ts';
import { FORMATS } from './format-names.ts';

/** A file's path, its bytes, or a stream of them. */
export type Source = string | Uint8Array | AsyncIterable<Uint8Array>;

const oneOf = <const Values extends readonly string[]>(values: Values) =>
  z.optional(z.enum(values, { error: `one of ${values.join(', ')}` }));
const text = z.optional(z.string({ error: 'text' }));
const id = z.union([z.string(), z.number(), z.bigint()], { error: 'a string or a number' });
const ids = z.optional(z.readonly(z.array(id, { error: 'a list of ids' })));
const isSource = (value: unknown): boolean =>
  typeof value === 'string' || value instanceof Uint8Array || Symbol.asyncIterator in Object(value);
const source = z.optional(z.custom<Source>(isSource, { error: 'a path, bytes or a stream of bytes' }));
const yesOrNo = z.optional(z.boolean({ error: 'true or false' }));

/** A number, and perhaps its unit. */
export const QUANTITY = /^\s*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z]*)\s*$/i;
const isQuantity = (value: unknown): boolean =>
  (typeof value === 'number' || typeof value === 'string') && QUANTITY.test(String(value));

/** Flags and metadata give numbers as text. */
function numberUpTo(most: number, error: string, isWhole: boolean) {
  const isSound = (value: unknown): boolean =>
    typeof value === 'number' && value >= 0 && value <= most && (!isWhole || Number.isInteger(value));
  const fromText = z.transform((value: unknown) => (typeof value === 'string' ? optionFromText(value) : value));
  return z.optional(z.pipe(fromText, z.custom<number>(isSound, { error })));
}

/** The options that name a second file, which an upload cannot. */
export const FILE_OPTIONS = ['weights', 'places', 'values', 'demandFile'] as const;
/** The options that take a list. */
export const LIST_OPTIONS = ['required', 'forbidden', 'universe', 'ignoreColumns'] as const;
/** The options that are true or false. */
export const SWITCH_OPTIONS = ['skipUncoverable', 'branches', 'directed'] as const;

export const readOptionsSchema = z.strictObject({
  /** Without it, the content tells. */
  format: oneOf(FORMATS),
  /** What to solve, where the format allows more than one reading. */
  problem: oneOf(PROBLEMS),
  /** What errors call the input; a file's path by default. */
  name: text,
  /** The text's encoding, where it is not UTF-8, UTF-16, UTF-32 or Windows-1252. */
  encoding: text,
  /** A table of (id, weight) rows, which replace the weights of the sets that it names. */
  weights: source,
  /** Sets that the cover must hold, besides those that the input requires. */
  required: ids,
  /** Sets that the cover may not hold, besides those that the input forbids. */
  forbidden: ids,
  /** The only elements that need a cover, in the certificate's order. */
  universe: ids,
  /** Leave out the elements that no set that may be chosen holds. */
  skipUncoverable: yesOrNo,
  /** A site serves the places that are at most this far away. */
  within: z.optional(z.custom<number | string>(isQuantity, { error: 'a distance or time, such as 12, 500m or 5km' })),
  /** A pair counts where its number, such as a count or a score, is at least this. */
  atLeast: numberUpTo(MAX_WEIGHT, 'a number from 0', false),
  /** With coordinates: a table of the places to serve. */
  places: source,
  /** How many chosen sets must hold each element. */
  demand: numberUpTo(MAX_COUNT, 'a whole number, or @ and a file of elements and demands', true),
  /** A table of (element, demand) rows. The command line spells it `--demand @FILE`. */
  demandFile: source,
  /** A table of (element, value) rows. */
  values: source,
  /** The share of the total value to cover. */
  cover: z.optional(
    z.custom<number | string>((value) => parseShare(value) !== undefined, { error: 'a share, such as 95% or 0.95' }),
  ),
  /** The most that the chosen sets may weigh. */
  budget: numberUpTo(MAX_WEIGHT, `a number from 0 to ${MAX_WEIGHT}`, false),
  /** In coverage data, the branches taken are elements too. */
  branches: yesOrNo,
  /** Whether a vertex dominates only those that it points to. It overrides what the file says. */
  directed: yesOrNo,
  /** A workbook's sheet, by name. */
  sheet: text,
  /** What a matrix's rows stand for. */
  rows: oneOf(['sets', 'elements']),
  /** A table's columns, by header. */
  setColumn: text,
  elementColumn: text,
  weightColumn: text,
  sourceColumn: text,
  targetColumn: text,
  distanceColumn: text,
  demandColumn: text,
  valueColumn: text,
  /** The column of yes and no that says which rows count, or `header=value`. */
  filterColumn: text,
  /** Columns that say nothing of the problem. */
  ignoreColumns: z.optional(z.readonly(z.array(z.string({ error: 'a header' }), { error: 'a list of headers' }))),
  /** What separates the elements in a cell that lists several. */
  listSeparator: oneOf(['comma', 'semicolon', 'bar', 'space', 'none']),
  /** The decimal mark of a table's numbers. */
  decimal: oneOf(['point', 'comma']),
});

/** How to read an input. */
export type ReadOptions = z.output<typeof readOptionsSchema> & {
  /** A large plain file is parsed on all of its threads. */
  readonly pool?: ThreadPool;
  /** An input that is longer, once unpacked, is refused. */
  readonly maxBytes?: number;
};

/** Checks options from any boundary. `spell` gives an option's name as that boundary writes it. */
export function parseReadOptions(options: unknown, spell?: (option: string) => string): ReadOptions {
  return parseOptions(readOptionsSchema, options, spell);
}
