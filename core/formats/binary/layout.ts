import { InputError } from '../../base/errors.ts';
import type { Problem } from '../../model/instance.ts';
import { mismatch } from '../faults.ts';
import { checkCount } from '../limits.ts';

/** Not text in any encoding, and changed by any transfer that rewrites line ends. */
const MAGIC = Buffer.from('\x89SNC\r\n\x1a\n', 'latin1');
const VERSION = 1;
/** A problem is stored as its position here, so the order is fixed. */
export const STORED_PROBLEMS: readonly Problem[] = ['set-cover', 'hitting-set', 'dominating-set', 'vertex-cover'];

/** The 32-bit fields that follow the magic and the version. `named` adds 1 if sets have ids, and 2 if elements do. */
const FIELDS = [
  'problem',
  'setCount',
  'elementCount',
  'pairCount',
  'requiredCount',
  'forbiddenCount',
  'setNameBytes',
  'elementNameBytes',
  'named',
] as const;
export type BinaryHeader = Readonly<Record<(typeof FIELDS)[number], number>>;

const FIELDS_AT = MAGIC.length + 4;
export const HEADER_BYTES = FIELDS_AT + 4 * FIELDS.length;

export const isBinary = (head: Buffer): boolean => MAGIC.equals(head.subarray(0, MAGIC.length));

export const damaged = (found: string, expected: string): InputError =>
  new InputError(`the binary file is damaged: found ${found}, expected ${expected}`);

export function encodeHeader(header: BinaryHeader): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  MAGIC.copy(bytes);
  bytes.writeUInt32LE(VERSION, MAGIC.length);
  for (const [i, field] of FIELDS.entries()) bytes.writeUInt32LE(header[field], FIELDS_AT + 4 * i);
  return bytes;
}

export function decodeHeader(head: Buffer): BinaryHeader {
  if (!isBinary(head)) throw mismatch('other bytes', 'the start of a file written by convert --to binary');
  if (head.length < HEADER_BYTES) throw mismatch('the end of the file', 'the rest of its header: it is cut short');
  const version = head.readUInt32LE(MAGIC.length);
  if (version !== VERSION) throw mismatch(`version ${version} of the binary form`, `${VERSION}: update snc-cover`);
  const entries = FIELDS.map((field, i) => [field, head.readUInt32LE(FIELDS_AT + 4 * i)] as const);
  for (const [field, value] of entries) checkCount(value, `as the header's ${field}`);
  const header = Object.fromEntries(entries) as BinaryHeader;
  if (header.problem >= STORED_PROBLEMS.length) throw damaged(`problem ${header.problem}`, '0 to 3');
  if (header.named > 3) throw damaged(`${header.named} in the header's last field`, '0 to 3');
  return header;
}

/** Whether ids are stored. If not, they count from 1. */
export const isNamed = ({ named }: BinaryHeader, of: 'set' | 'element'): boolean =>
  (named & (of === 'set' ? 1 : 2)) > 0;

/** The length in bytes of each array, in the order stored. Each starts at a multiple of its values' size. */
export function sectionLengths(header: BinaryHeader) {
  const { setCount, elementCount, setNameBytes, elementNameBytes } = header;
  return {
    weight: 8 * setCount,
    elementStart: 4 * (elementCount + 1),
    elementSets: 4 * header.pairCount,
    required: 4 * header.requiredCount,
    forbidden: 4 * header.forbiddenCount,
    setNameStart: isNamed(header, 'set') ? 4 * (setCount + 1) : 0,
    elementNameStart: isNamed(header, 'element') ? 4 * (elementCount + 1) : 0,
    setNames: setNameBytes,
    elementNames: elementNameBytes,
  };
}
export type Section = keyof ReturnType<typeof sectionLengths>;

/** Where a section starts; with none named, where the file ends. */
export function offsetOf(header: BinaryHeader, section?: Section): number {
  let offset = HEADER_BYTES;
  for (const [name, length] of Object.entries(sectionLengths(header))) {
    if (name === section) break;
    offset += length;
  }
  return offset;
}

export function checkSize(header: BinaryHeader, size: number): void {
  const expected = offsetOf(header);
  if (size < expected) throw mismatch(`${size} bytes`, `${expected}, as the header says: the file is cut short`);
  if (size > expected) throw damaged('more bytes', `${expected}, as the header says`);
}
