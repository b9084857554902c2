import * as z from 'zod/mini';
import { InputError } from '../../base/errors.ts';
import { type Phrase, phrase } from '../../base/phrase.ts';
import { MAX_WEIGHT } from '../../model/set-system.ts';
import { quote } from '../faults.ts';
import { EXPECTED_WEIGHT, weightFromText } from '../weight-list.ts';

/** A JSON number that a float would spell differently: 1.50, 1e3, or one past 2^53. As an id it keeps its text. */
export class SpelledNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Fields = Readonly<Record<string, unknown>>;

/** An array, a Set, a typed array or the like. */
export function isList(value: unknown): value is Iterable<unknown> {
  if (Array.isArray(value)) return true;
  return typeof value === 'object' && value !== null && Symbol.iterator in value && !(value instanceof Map);
}

export function isScalar(value: unknown): boolean {
  return typeof value !== 'object' || value === null || value instanceof SpelledNumber;
}

export const isRecord = (value: unknown): value is Fields => !isScalar(value) && !(Symbol.iterator in Object(value));

/** A value as an error shows it. */
export function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'function') return 'a function';
  if (!isScalar(value)) return isList(value) ? 'a list' : 'an object';
  if (value instanceof SpelledNumber) return quote(value.text).slice(1, -1);
  return typeof value === 'string' ? quote(value) : String(value);
}

/** A fault in a value. Callers add what the value belongs to, and its line, on the way up. */
export function mismatch(value: unknown, expected: Phrase, key?: string): InputError {
  return new InputError(phrase`found ${describe(value)}${key ? ` for "${key}"` : ''}, expected ${expected}`);
}

/** Puts an owner, such as "set A", before the reason of an input error. */
export function within(owner: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(phrase`${owner}: ${error.phrase}`, error) : error;
}

export function onLine(line: number | undefined, error: unknown): unknown {
  return error instanceof InputError ? new InputError(error.phrase, { line }) : error;
}

export const unspelled = (value: unknown): unknown => (value instanceof SpelledNumber ? Number(value.text) : value);

export function check<T>(schema: z.ZodMiniType<T>, value: unknown, key?: string): T {
  const parsed = z.safeParse(schema, unspelled(value));
  if (parsed.success) return parsed.data;
  throw mismatch(value, parsed.error.issues[0].message, key);
}

// Each reader below passes the plainly right value itself, as it runs for every member, and leaves the rest to zod.

const idSchema = z.union([z.string(), z.number(), z.bigint()], { error: 'an id (a string or a number)' });

export function readId(value: unknown, key?: string): string {
  if (typeof value === 'string') return value;
  if (value instanceof SpelledNumber) return value.text;
  return String(Number.isFinite(value) ? value : check(idSchema, value, key));
}

const coordinateSchema = z.number({ error: 'a finite number' });

/** A weight may be in quotes, as spreadsheets and decimal types export it. */
export function readWeight(value: unknown, key: string): number {
  const weight = typeof value === 'string' ? weightFromText(value.trim()) : unspelled(value);
  if (typeof weight === 'number' && weight >= 0 && weight <= MAX_WEIGHT) return Math.abs(weight);
  throw mismatch(value, EXPECTED_WEIGHT, key);
}

export function readYesOrNo(value: unknown, key: string): boolean {
  if (value === true || value === 1) return true;
  if (value === false || value === 0 || value === null) return false;
  throw mismatch(value, 'true or false', key);
}

/** An entry of `"sets": { "A": … }` as a record. */
export function namedSet(id: unknown, value: unknown): unknown {
  return isRecord(value) ? { ...value, id } : { id, elements: value };
}

/** Whether a whole number lost digits, as a time in nanoseconds does. Its neighbours would merge with it. */
function lostDigits({ text }: SpelledNumber, value: number): boolean {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || !/^-?\d+$/.test(text)) return false;
  return String(value) !== text && BigInt(value) !== BigInt(text);
}

export function readCoordinate(value: unknown, key?: string): number {
  const number = unspelled(value);
  const coordinate = Number.isFinite(number) ? (number as number) : check(coordinateSchema, value, key);
  if (value instanceof SpelledNumber && lostDigits(value, coordinate)) {
    throw mismatch(value, 'a number that a 64-bit float holds exactly: subtract an offset, or use a coarser unit', key);
  }
  return coordinate;
}

export function readList(value: unknown, expected: string, key?: string): Iterable<unknown> {
  if (isList(value)) return value;
  throw mismatch(value, expected, key);
}

export function readPair(value: unknown, expected: string): readonly unknown[] {
  const pair = Array.isArray(value) ? value : [...readList(value, expected)];
  if (pair.length !== 2) throw new InputError(`found a list of ${pair.length}, expected ${expected}`);
  return pair;
}
