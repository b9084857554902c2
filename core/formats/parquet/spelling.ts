// Parquet's values as the text that a CSV export would hold, so that one reader serves every kind of table.
import { isAscii, isUtf8 } from 'node:buffer';
import type { SchemaElement } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import { bytesOf } from '../../base/arrays.ts';
import type { DecimalMark } from '../../model/schema.ts';
import { withMark } from '../tables/cells/records.ts';
import type { Texts } from '../tables/cells/row.ts';
import { damaged } from './faults.ts';
import { TextList } from './text-list.ts';

export type Scalar = number | bigint | boolean;

const HEX_DIGITS = Buffer.from('0123456789abcdef');
const HYPHEN = 0x2d;
/** Where the two digits of each of a UUID's bytes stand among its 36 characters. */
const UUID_PLACES = Uint8Array.of(0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34);
const UUID_LENGTH = 36;
/** A decimal of 76 digits, the most that any writer has, takes 32 bytes. */
const MAX_DECIMAL_BYTES = 32;
const MAX_SCALE = 76;
const DIGITS_OF_UNIT: Readonly<Record<string, number>> = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const DAY_SECONDS = 86_400;
/** The Julian day of 1 January 1970. */
const EPOCH_DAY = 2_440_588n;

/** The logical type's name. Older writers have only the converted type, such as TIMESTAMP_MILLIS. */
const typeOf = ({ logical_type, converted_type }: SchemaElement): string => logical_type?.type ?? converted_type ?? '';

function scaleOf(element: SchemaElement): number {
  const scale = element.logical_type?.type === 'DECIMAL' ? element.logical_type.scale : (element.scale ?? 0);
  if (Number.isInteger(scale) && scale >= 0 && scale <= MAX_SCALE) return scale;
  throw damaged(`a decimal has the scale ${scale}`);
}

function decimalText(unscaled: bigint, element: SchemaElement): string {
  const scale = scaleOf(element);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** The fewest digits that give this 32-bit float back: 0.1, where its exact value is 0.100000001490116. */
function floatText(value: number): string {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

/** Such as "2027-01-31 23:59:00.25", from a count of units that have this many decimal digits in a second. */
function timeText(count: bigint, digits: number): string {
  const perSecond = 10n ** BigInt(digits);
  const fraction = ((count % perSecond) + perSecond) % perSecond;
  const date = new Date(1000 * Number((count - fraction) / perSecond));
  // Some writers store infinity as the largest count.
  if (Number.isNaN(date.getTime())) return String(count);
  const rest = `.${String(fraction).padStart(digits, '0')}`.replace(/\.?0*$/, '');
  return date.toISOString().replace('T', ' ').replace('.000Z', rest);
}

/** Undefined for a plain whole number. */
function spellerOf(element: SchemaElement, mark?: DecimalMark): ((value: Scalar) => string) | undefined {
  const { type, logical_type: logical } = element;
  const name = typeOf(element);
  const digits = DIGITS_OF_UNIT[logical && 'unit' in logical ? logical.unit : name.replace(/.*_/, '')];
  if (type === 'BOOLEAN') return (value) => String(Boolean(value));
  if (type === 'DOUBLE') return (value) => withMark(String(value), mark);
  if (type === 'FLOAT') return (value) => withMark(floatText(value as number), mark);
  if (name === 'DECIMAL') return (value) => withMark(decimalText(BigInt(value), element), mark);
  if (name === 'DATE') return (days) => timeText(BigInt(days) * BigInt(DAY_SECONDS), 0).replace(/ .*/, '');
  if (name.startsWith('TIMESTAMP')) return (count) => timeText(BigInt(count), digits);
  if (name.startsWith('TIME')) return (count) => timeText(BigInt(count), digits).replace(/^1970-01-01 /, '');
  if (type !== 'INT96') return undefined;
  return (value) => {
    const days = (BigInt(value) >> 64n) - EPOCH_DAY;
    return timeText(days * BigInt(DAY_SECONDS * 1e9) + BigInt.asUintN(64, BigInt(value)), DIGITS_OF_UNIT.NANOS);
  };
}

export function spellScalars(values: ArrayLike<Scalar>, element: SchemaElement, mark?: DecimalMark): Texts {
  const { type, logical_type: logical } = element;
  const spell = spellerOf(element, mark);
  const isUnsigned = logical?.type === 'INTEGER' ? !logical.isSigned : typeOf(element).startsWith('UINT');
  const isDecimal = typeOf(element) === 'DECIMAL';
  const isNumber = !spell || isDecimal || type === 'DOUBLE';
  const [scale, markByte] = [isDecimal ? scaleOf(element) : 0, withMark('.', mark).charCodeAt(0)];
  const list = new TextList();
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const number = Number(value);
    if (isNumber && number >= 0 && number === (number | 0)) list.writeDigits(number, scale, markByte);
    else if (spell) list.writeAscii(spell(value));
    else list.writeAscii(String(isUnsigned ? BigInt.asUintN(type === 'INT32' ? 32 : 64, BigInt(value)) : value));
    list.end();
  }
  return list.texts();
}

function spellUuids({ bytes, from }: Texts): Texts {
  const text = Buffer.alloc(UUID_LENGTH * from.length, HYPHEN);
  const start = new Int32Array(from.length + 1).map((_, i) => UUID_LENGTH * i);
  for (let i = 0; i < from.length; i++) {
    for (let place = 0; place < UUID_PLACES.length; place++) {
      const byte = bytes[from[i] + place];
      const at = start[i] + UUID_PLACES[place];
      text[at] = HEX_DIGITS[byte >> 4];
      text[at + 1] = HEX_DIGITS[byte & 15];
    }
  }
  return { bytes: text, from: start.subarray(0, -1), to: start.subarray(1) };
}

function respelled({ bytes, from, to }: Texts, spell: (value: Buffer) => string): Texts {
  const list = new TextList();
  const all = bytesOf(bytes);
  for (let i = 0; i < from.length; i++) list.write(spell(all.subarray(from[i], to[i]))).end();
  return list.texts();
}

function bigEndian(value: Buffer): bigint {
  if (value.length > MAX_DECIMAL_BYTES) throw damaged(`a decimal has ${value.length} bytes`);
  return BigInt.asIntN(8 * value.length, BigInt(`0x0${value.toString('hex')}`));
}

/** Bytes that are no text are written in hexadecimal, as in `\x00ff`. */
export function spellBytes(values: Texts, element: SchemaElement, mark?: DecimalMark): Texts {
  const { bytes, from, to } = values;
  const name = typeOf(element);
  if (name === 'UUID' && element.type_length === UUID_PLACES.length) return spellUuids(values);
  if (name === 'DECIMAL') return respelled(values, (value) => withMark(decimalText(bigEndian(value), element), mark));
  if (name === 'FLOAT16') return respelled(values, (value) => withMark(String(parseFloat16(value)), mark));
  if (isAscii(bytes) || from.every((start, i) => isUtf8(bytes.subarray(start, to[i])))) return values;
  if (name === 'STRING' || name === 'UTF8') throw damaged('a string is not UTF-8');
  return respelled(values, (value) => (isUtf8(value) ? value.toString() : `\\x${value.toString('hex')}`));
}
