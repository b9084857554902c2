// Ids stay exact text. But two that differ only in case, in spacing or in how an accent is encoded are most often one
// thing typed twice, so they get a note.
import { type Note, remark } from '../../base/notes.ts';
import { type Names, nameOf } from '../../model/names.ts';
import { quote } from '../faults.ts';

const MAX_EXAMPLES = 3;
const SPACE = 0x20;
/** It starts a terminal's colour code. */
const ESCAPE = 0x1b;
const STOPS = [...Buffer.from('.,;')];

const folded = (id: string): string =>
  id
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{Cc}\[[\d;]*m|[\s\p{Cf}\p{Cc}]/gu, '')
    .replace(/[.,;]+$/, '');

/** The same for ids that fold alike. */
export function foldedHash(bytes: Uint8Array, from: number, to: number, isFolded = false): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = from; i < to; i++) {
    const byte = bytes[i];
    const isPlain = byte < 127 && byte !== ESCAPE && (i + 1 < to || !STOPS.includes(byte));
    if (!isPlain && !isFolded) {
      const text = Buffer.from(folded(Buffer.from(bytes.subarray(from, to)).toString()));
      return foldedHash(text, 0, text.length, true);
    }
    if (byte > SPACE) hash = Math.imul(hash ^ (byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte), 0x01000193);
  }
  return hash ^ (hash >>> 15);
}

/** Whether the ids are ASCII in one case, with no space and no final stop, as machines make them. Those have no twins. */
function areSpelledOneWay({ bytes, start }: Extract<Names, { kind: 'text' }>, count: number): boolean {
  const isSeen = new Uint8Array(256);
  for (let at = start[0]; at < start[count]; at++) isSeen[bytes[at]] = 1;
  const seen = String.fromCharCode(...[...isSeen.keys()].filter((byte) => isSeen[byte] === 1));
  if (/[^!-~]/.test(seen) || (/[a-z]/.test(seen) && /[A-Z]/.test(seen))) return false;
  return !/[.,;]/.test(seen) || !start.subarray(1, count + 1).some((end) => STOPS.includes(bytes[end - 1]));
}

/** Pairs of indexes, the earlier first. */
export function twinsIn(names: Names, count: number): [number, number][] {
  if (names.kind !== 'text' || areSpelledOneWay(names, count)) return [];
  const { bytes, start } = names;
  // Open addressing: each slot is a hash, then the id's index plus 1, or 0 if free.
  const slots = new Int32Array(2 << (32 - Math.clz32(count + (count >> 1))));
  const mask = slots.length - 1;
  const twins: [number, number][] = [];
  for (let index = 0; index < count; index++) {
    const hash = foldedHash(bytes, start[index], start[index + 1]);
    const isTwin = (slot: number): boolean =>
      slots[slot] === hash && folded(nameOf(names, slots[slot + 1] - 1)) === folded(nameOf(names, index));
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && !isTwin(slot)) slot = (slot + 2) & mask;
    if (slots[slot + 1] === 0) {
      slots[slot] = hash;
      slots[slot + 1] = index + 1;
    } else if (nameOf(names, slots[slot + 1] - 1) !== nameOf(names, index)) twins.push([slots[slot + 1] - 1, index]);
  }
  return twins;
}

/** Shows what the eye cannot tell apart: combining accents, and spaces of other kinds. */
const revealed = (id: string): string =>
  quote(id).replace(
    /[\u0300-\u036f]|[^\S ]|\p{Cf}/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** The note on `count` pairs of twins, given at least the first few. `noun` is plural. */
export function twinNote(first: readonly (readonly string[])[], count: number, noun: string): Note {
  const examples = first.slice(0, MAX_EXAMPLES).map((pair) => pair.map(revealed).join(' and '));
  const more = count > MAX_EXAMPLES ? `; and ${count - MAX_EXAMPLES} more` : '';
  const text = `These count as different ${noun}, though they differ only in case, spacing, a final stop or the encoding of accents: ${examples.join('; ')}${more}. Spell them alike if they are one.`;
  return remark(`twin ${noun}`, text);
}

export function twinNotes(names: Names, count: number, noun: string): Note[] {
  const twins = twinsIn(names, count);
  const first = twins.slice(0, MAX_EXAMPLES).map((pair) => pair.map((index) => nameOf(names, index)));
  return twins.length === 0 ? [] : [twinNote(first, twins.length, noun)];
}

/** The id among `names` that differs from `id` in those ways alone. */
export function twinOf(id: string, names: Names, count: number): string | undefined {
  const wanted = folded(id);
  const hash = foldedHash(Buffer.from(id), 0, Buffer.byteLength(id));
  for (let index = 0; index < count; index++) {
    if (names.kind === 'text' && foldedHash(names.bytes, names.start[index], names.start[index + 1]) !== hash) continue;
    if (folded(nameOf(names, index)) === wanted) return nameOf(names, index);
  }
  return undefined;
}
