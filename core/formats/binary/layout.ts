import { InputError } from '../../base/errors.ts';
import type { Goal } from '../../model/goal.ts';
import type { Problem } from '../../model/instance.ts';
import { MAX_WEIGHT } from '../../model/set-system.ts';
import { mismatch } from '../faults.ts';
import { checkCount } from '../limits.ts';

/** Not text in any encoding, and changed by any transfer that rewrites line ends. */
const MAGIC = Buffer.from('\x89SNC\r\n\x1a\n', 'latin1');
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

/** What version 2 adds: whether demands and values are stored, and the share or the budget. */
export interface StoredGoal extends Pick<Goal, 'share' | 'budget'> {
  readonly hasDemands: boolean;
  readonly hasValues: boolean;
}

/** A file with no goal is version 1, which every release reads. */
export type BinaryHeader = Readonly<Record<(typeof FIELDS)[number], number>> & { readonly goal?: StoredGoal };

const FIELDS_AT = MAGIC.length + 4;
/** In version 2 a word of flags follows, then a word that says what kind the limit is, and the limit as a float. */
const GOAL_AT = FIELDS_AT + 4 * FIELDS.length;
const LIMITS = [undefined, 'share', 'budget'] as const;
export const MOST_HEADER_BYTES = GOAL_AT + 16;

const headerBytes = ({ goal }: BinaryHeader): number => (goal ? MOST_HEADER_BYTES : GOAL_AT);

export const isBinary = (head: Buffer): boolean => MAGIC.equals(head.subarray(0, MAGIC.length));

export const damaged = (found: string, expected: string): InputError =>
  new InputError(`the binary file is damaged: found ${found}, expected ${expected}`);

function encodeGoal(goal: StoredGoal, header: Buffer): void {
  const kind = LIMITS.find((limit) => limit && goal[limit] !== undefined);
  header.writeUInt32LE(Number(goal.hasDemands) + 2 * Number(goal.hasValues), GOAL_AT);
  header.writeUInt32LE(LIMITS.indexOf(kind), GOAL_AT + 4);
  header.writeDoubleLE((kind && goal[kind]) ?? 0, GOAL_AT + 8);
}

function decodeGoal(head: Buffer): StoredGoal {
  const flags = head.readUInt32LE(GOAL_AT);
  const code = head.readUInt32LE(GOAL_AT + 4);
  const limit = head.readDoubleLE(GOAL_AT + 8);
  if (flags > 3) throw damaged(`${flags} as the flags for demands and values`, '0 to 3');
  if (code >= LIMITS.length) throw damaged(`${code} as the kind of limit`, '0 to 2');
  const most = [0, 1, MAX_WEIGHT][code];
  if (!(limit >= 0 && limit <= most)) throw damaged(`${limit} as the limit`, `0 to ${most}`);
  const kind = LIMITS[code];
  return { hasDemands: (flags & 1) > 0, hasValues: (flags & 2) > 0, ...(kind && { [kind]: limit }) };
}

export function encodeHeader(header: BinaryHeader): Buffer {
  const bytes = Buffer.alloc(headerBytes(header));
  MAGIC.copy(bytes);
  bytes.writeUInt32LE(header.goal ? 2 : 1, MAGIC.length);
  for (const [i, field] of FIELDS.entries()) bytes.writeUInt32LE(header[field], FIELDS_AT + 4 * i);
  if (header.goal) encodeGoal(header.goal, bytes);
  return bytes;
}

export function decodeHeader(head: Buffer): BinaryHeader {
  if (!isBinary(head)) throw mismatch('other bytes', 'the start of a file written by convert --to binary');
  const version = head.length < GOAL_AT ? 1 : head.readUInt32LE(MAGIC.length);
  if (version !== 1 && version !== 2)
    throw mismatch(`version ${version} of the binary form`, '1 or 2: update snc-cover');
  if (head.length < (version === 1 ? GOAL_AT : MOST_HEADER_BYTES))
    throw mismatch('the end of the file', 'the rest of its header: it is cut short');
  const entries = FIELDS.map((field, i) => [field, head.readUInt32LE(FIELDS_AT + 4 * i)] as const);
  for (const [field, value] of entries) checkCount(value, `as the header's ${field}`);
  const header = Object.fromEntries(entries) as Omit<BinaryHeader, 'goal'>;
  if (header.problem >= STORED_PROBLEMS.length) throw damaged(`problem ${header.problem}`, '0 to 3');
  if (header.named > 3) throw damaged(`${header.named} in the header's last field`, '0 to 3');
  return version === 1 ? header : { ...header, goal: decodeGoal(head) };
}

/** Whether ids are stored. If not, they count from 1. */
export const isNamed = ({ named }: BinaryHeader, of: 'set' | 'element'): boolean =>
  (named & (of === 'set' ? 1 : 2)) > 0;

/** The length in bytes of each array, in the order stored. Each starts at a multiple of its values' size. */
export function sectionLengths(header: BinaryHeader) {
  const { setCount, elementCount, setNameBytes, elementNameBytes, goal } = header;
  return {
    weight: 8 * setCount,
    value: goal?.hasValues ? 8 * elementCount : 0,
    demand: goal?.hasDemands ? 4 * elementCount : 0,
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
  let offset = headerBytes(header);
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
