import { isAscii, isUtf8 } from 'node:buffer';
import { badOption } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import { mismatch, quote } from '../faults.ts';
import type { Chunks } from './chunks.ts';

const WIDE_ENCODINGS: readonly (readonly [RegExp, string])[] = [
  [/^(fffe0000|(?!00)..000000)/, 'utf-32le'],
  [/^(0000feff|000000(?!00))/, 'utf-32be'],
  [/^(fffe|(?!00)..00(?!00)..00)/, 'utf-16le'],
  [/^(feff|00(?!00)..00(?!00))/, 'utf-16be'],
];
const LEGACY_ENCODING = 'windows-1252';
/** One UTF-8 character of two bytes or more, read as Latin-1. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** How much text, from the first byte past ASCII, decides between UTF-8 and Windows-1252. */
const EVIDENCE_BYTES = 2 ** 16;

/** UTF-16 or UTF-32, by the byte-order mark or by the zeros in the first characters. */
export function wideEncodingOf(head: Buffer): string | undefined {
  const signature = head.toString('hex', 0, 4);
  return WIDE_ENCODINGS.find(([pattern]) => pattern.test(signature))?.[1];
}

export const byteOrderMarkLength = (head: Buffer): number => (head.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);

type Recode = (bytes: Buffer) => Buffer;

async function recoderFrom(encoding: string): Promise<Recode> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    throw badOption(phrase`found ${option('encoding', encoding)}, expected a name such as utf-8 or shift_jis`);
  }
  const decoder = iconv.getDecoder(encoding);
  return (bytes) => Buffer.from(decoder.write(bytes));
}

/** Text in a known encoding, as UTF-8. */
export async function* recode(chunks: Chunks, encoding: string): Chunks {
  const toUtf8 = await recoderFrom(encoding);
  for await (const chunk of chunks) yield toUtf8(chunk);
}

/** Where the last character starts, if it is not ASCII and so may go on in the next chunk. */
function endOfWholeCharacters(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

/** The same text, never cut inside a character, nor soon after the first that is not ASCII. */
async function* wholeCharacters(chunks: Chunks): Chunks {
  let held: Buffer = Buffer.alloc(0);
  let onlyAscii = true;
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    let end = endOfWholeCharacters(bytes);
    if (onlyAscii && !isAscii(bytes)) {
      const first = bytes.findIndex((byte) => byte >= 0x80);
      if (bytes.length - first < EVIDENCE_BYTES) end = first;
      else onlyAscii = false;
    }
    held = Buffer.from(bytes.subarray(end));
    yield bytes.subarray(0, end);
  }
  yield held;
}

function requireUtf8(bytes: Buffer): Buffer {
  if (isUtf8(bytes)) return bytes;
  const text = bytes.toString();
  const at = text.indexOf('\ufffd');
  const around = quote(text.slice(Math.max(0, at - 20), at + 20));
  throw mismatch(
    `bytes that are not UTF-8 in ${around}`,
    phrase`one encoding throughout: name it with ${option('encoding')}`,
  );
}

/** Windows-1252 text forms a UTF-8 sequence only by rare accident. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString('latin1');
  const strays = text.replace(UTF8_SEQUENCE, '').match(/[\x80-\xff]/g)?.length ?? 0;
  return (text.match(UTF8_SEQUENCE)?.length ?? 0) >= strays;
}

/** UTF-8 or Windows-1252 text, as UTF-8 without a byte-order mark. */
export async function* recodeUnmarked(chunks: Chunks, mustBeUtf8: boolean): Chunks {
  let toUtf8: Recode | undefined;
  let atStart = true;
  for await (const chunk of wholeCharacters(chunks)) {
    if (chunk.length === 0) continue;
    if (!toUtf8 && !isAscii(chunk)) {
      toUtf8 = mustBeUtf8 || isUtf8(chunk) || isMostlyUtf8(chunk) ? requireUtf8 : await recoderFrom(LEGACY_ENCODING);
    }
    const text = atStart ? chunk.subarray(byteOrderMarkLength(chunk)) : chunk;
    atStart = false;
    yield toUtf8 ? toUtf8(text) : text;
  }
}
