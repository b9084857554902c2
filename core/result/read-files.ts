// Reads the files of a result back. Whether they are right is for `core/verify` to say.
import * as z from 'zod/mini';
import { InputError } from '../base/errors.ts';
import { littleEndian, RESULT_FILES } from './files.ts';
import { type AnySummary, MODEL_RESULT_VERSION, RESULT_VERSION, RULES_RESULT_VERSION } from './summary.ts';

const [QUOTE, COMMA, BACKSLASH] = Buffer.from('",\\');

const number = z.number({ error: 'a number' });
const numbers = <Key extends string>(...keys: Key[]): z.ZodMiniType<Record<Key, number>> =>
  z.looseObject(Object.fromEntries(keys.map((key) => [key, number])), { error: 'an object' }) as never;

const status = z.enum(['optimal', 'feasible'], { error: '"optimal" or "feasible"' });

const AN_OBJECT = { error: 'an object' };

const secondBounds = { distanceBound: z.optional(number), radiusBound: z.optional(number) };

const everyResult = {
  status,
  weight: number,
  lowerBound: number,
  gap: number,
  proven: z.optional(
    z.looseObject(
      { status, lowerBound: number, gap: number, upperBound: z.optional(number), ...secondBounds },
      AN_OBJECT,
    ),
  ),
  coverSize: number,
  whole: z.optional(numbers('elements', 'value', 'share')),
  instance: numbers('elements', 'sets', 'pairs'),
};

// Another program's result need not say how it was refined.
const refinement = z._default(
  z.enum(['none', 'prune', 'rounds', 'search', 'exact'], { error: 'a kind of refinement' }),
  'none',
);

const summarySchema = z.looseObject(
  {
    version: z.literal(RESULT_VERSION, { error: '1, 2 or 3, the versions that this release reads' }),
    ...everyResult,
    structure: numbers('tau', 'layers'),
    guarantee: number,
    rounds: numbers('layers', 'forward', 'deletion'),
    refinement,
  },
  AN_OBJECT,
);

const model = z.enum(['demand', 'partial', 'budget'], { error: '"demand", "partial" or "budget"' });

const everyQuestion = {
  ...everyResult,
  refinement,
  share: z.optional(number),
  budget: z.optional(number),
  covered: z.optional(
    z.looseObject({ elements: number, value: number, totalValue: number, upperBound: z.optional(number) }, AN_OBJECT),
  ),
};

const modelSummarySchema = z.looseObject({
  version: z.literal(MODEL_RESULT_VERSION),
  model,
  ...everyQuestion,
  multiplier: z.optional(number),
});

const id = z.string({ error: 'an id in quotes' });
const coverSchema = z.array(id, { error: 'an array of ids' });

const everyChoice = {
  distance: z.optional(number),
  radius: z.optional(number),
  assignment: z.optional(z.array(z.nullable(id), { error: 'an array of ids' })),
};

const ruledSummarySchema = z.looseObject({
  version: z.literal(RULES_RESULT_VERSION),
  model: z.optional(model),
  rules: z.array(z.string({ error: "a rule's name" }), { error: 'an array of names' }),
  ...everyQuestion,
  ...everyChoice,
  ...secondBounds,
  highs: z.optional(z.looseObject({ status, gap: z.optional(number) }, AN_OBJECT)),
  alternatives: z.optional(
    z.array(
      z.looseObject({ cover: coverSchema, weight: number, value: z.optional(number), ...everyChoice }, AN_OBJECT),
      { error: 'an array' },
    ),
  ),
});

/** `result.json` as read: the summary, and whatever else its writer added, such as the cloud's bill. */
export type StoredSummary = AnySummary & Readonly<Record<string, unknown>>;

function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : String(value);
}

function check<Value>(schema: z.ZodMiniType<Value>, value: unknown, file: string, entriesBefore = 0): Value {
  const parsed = z.safeParse(schema, value, { reportInput: true });
  if (parsed.success) return parsed.data;
  const [{ path, input, message }] = parsed.error.issues;
  const place = path.map((key) => (typeof key === 'number' ? `entry ${entriesBefore + key + 1}` : key)).join('.');
  throw new InputError(`${place && `${place}: `}found ${describe(input)}, expected ${message}`, { file });
}

function parseJson(content: Uint8Array | string, file: string): unknown {
  try {
    return JSON.parse(typeof content === 'string' ? content : new TextDecoder().decode(content));
  } catch (error) {
    throw new InputError(`not valid JSON: ${(error as Error).message}`, { file });
  }
}

export function checkSummary(value: unknown, file: string): StoredSummary {
  const { version } = Object(value);
  if (version === RULES_RESULT_VERSION) return check(ruledSummarySchema, value, file);
  if (version === MODEL_RESULT_VERSION) return check(modelSummarySchema, value, file);
  return check(summarySchema, value, file);
}

export function checkCover(value: unknown, file: string): string[] {
  return check(coverSchema, value, file);
}

export function parseSummary(content: Uint8Array | string, file: string = RESULT_FILES.summary): StoredSummary {
  return checkSummary(parseJson(content, file), file);
}

/** Where the first comma between two entries lies, at least `least` bytes past `from`, which is outside any id. */
function nextComma(bytes: Uint8Array, from: number, least: number): number {
  if (from + least >= bytes.length) return bytes.length;
  let inId = false;
  for (let at = from; at < bytes.length; at++) {
    if (bytes[at] === QUOTE) inId = !inId;
    else if (bytes[at] === BACKSLASH) at++;
    else if (bytes[at] === COMMA && !inId && at >= from + least) return at;
  }
  return bytes.length;
}

/** The ids in `cover.json`. It may be longer than any string, so it is parsed in pieces of about `pieceBytes`. */
export function* coverIds(bytes: Uint8Array, file: string, pieceBytes = 1 << 24): Generator<string> {
  let count = 0;
  for (let from = 0; from <= bytes.length; ) {
    const to = nextComma(bytes, from, pieceBytes);
    const text = new TextDecoder().decode(bytes.subarray(from, to));
    const piece = parseJson(`${from > 0 ? '[' : ''}${text}${to < bytes.length ? ']' : ''}`, file);
    const ids = check(coverSchema, piece, file, count);
    const isWhole = from === 0 && to === bytes.length;
    if (ids.length === 0 && !isWhole) throw new InputError('not valid JSON: a comma has no entry beside it', { file });
    yield* ids;
    count += ids.length;
    from = to + 1;
  }
}

export function parseCover(content: Uint8Array | string, file: string = RESULT_FILES.cover): string[] {
  return [...coverIds(typeof content === 'string' ? Buffer.from(content) : content, file)];
}

export function parseCertificate(content: Uint8Array, file: string = RESULT_FILES.certificate): Float64Array {
  if (content.length % 8 !== 0) {
    throw new InputError(`found ${content.length} bytes, expected 8 for each element`, { file });
  }
  const bytes = littleEndian(content);
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  return new Float64Array(aligned.buffer, aligned.byteOffset, aligned.length / 8);
}
