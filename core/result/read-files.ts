// Reads the files of a result back. Whether they are right is for `core/verify` to say.
import * as z from 'zod/mini';
import { InputError } from '../base/errors.ts';
import { littleEndian, RESULT_FILES } from './files.ts';
import { RESULT_VERSION, type ResultSummary } from './summary.ts';

const number = z.number({ error: 'a number' });
const numbers = <Key extends string>(...keys: Key[]): z.ZodMiniType<Record<Key, number>> =>
  z.looseObject(Object.fromEntries(keys.map((key) => [key, number])), { error: 'an object' }) as never;

const summarySchema = z.looseObject(
  {
    version: z.literal(RESULT_VERSION, { error: `${RESULT_VERSION}, the only version that this release reads` }),
    status: z.enum(['optimal', 'feasible'], { error: '"optimal" or "feasible"' }),
    weight: number,
    lowerBound: number,
    gap: number,
    coverSize: number,
    instance: numbers('elements', 'sets', 'pairs'),
    structure: numbers('tau', 'layers'),
    guarantee: number,
    rounds: numbers('layers', 'forward', 'deletion'),
    // Another program's result need not say how it was refined.
    refinement: z._default(
      z.enum(['none', 'prune', 'rounds', 'search', 'exact'], { error: 'a kind of refinement' }),
      'none',
    ),
  },
  { error: 'an object' },
);

const coverSchema = z.array(z.string({ error: 'an id in quotes' }), { error: 'an array of ids' });

/** `result.json` as read: the summary, and whatever else its writer added, such as the cloud's bill. */
export type StoredSummary = ResultSummary & Readonly<Record<string, unknown>>;

function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : String(value);
}

function check<Value>(schema: z.ZodMiniType<Value>, value: unknown, file: string): Value {
  const parsed = z.safeParse(schema, value, { reportInput: true });
  if (parsed.success) return parsed.data;
  const [{ path, input, message }] = parsed.error.issues;
  const place = path.map((key) => (typeof key === 'number' ? `entry ${key + 1}` : key)).join('.');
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
  return check(summarySchema, value, file);
}

export function checkCover(value: unknown, file: string): string[] {
  return check(coverSchema, value, file);
}

export function parseSummary(content: Uint8Array | string, file: string = RESULT_FILES.summary): StoredSummary {
  return checkSummary(parseJson(content, file), file);
}

export function parseCover(content: Uint8Array | string, file: string = RESULT_FILES.cover): string[] {
  return checkCover(parseJson(content, file), file);
}

export function parseCertificate(content: Uint8Array, file: string = RESULT_FILES.certificate): Float64Array {
  if (content.length % 8 !== 0) {
    throw new InputError(`found ${content.length} bytes, expected 8 for each element`, { file });
  }
  const bytes = littleEndian(content);
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  return new Float64Array(aligned.buffer, aligned.byteOffset, aligned.length / 8);
}
