import { inFile } from '../faults.ts';
import { MAX_LINE_BYTES, TooManyBytes } from '../limits.ts';
import type { Source } from '../options.ts';
import { allBytes, type Chunks, chunksOf, Lookahead } from './chunks.ts';
import { packingOf, unpack } from './compression.ts';
import { recode, recodeUnmarked, wideEncodingOf } from './encoding.ts';
import { refuseForeignBytes } from './foreign.ts';
import type { StoredFile } from './stored.ts';

/** Enough of a file to hold any signature. */
export const SIGNATURE_BYTES = 16;

async function* atMost(maxBytes: number, chunks: Chunks): Chunks {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    if (total > maxBytes) throw new TooManyBytes(maxBytes);
    yield chunk;
  }
}

/** Lends a source's bytes, unpacked, to `read`, and lets go of the source whatever happens. */
export async function withBytes<Result>(
  source: Source,
  maxBytes: number | undefined,
  read: (bytes: Lookahead, wasPacked: boolean) => Promise<Result>,
): Promise<Result> {
  const stored = new Lookahead(chunksOf(source));
  const packing = packingOf(await stored.peek(SIGNATURE_BYTES));
  const unpacked = packing ? new Lookahead(unpack(stored, packing)) : stored;
  const bytes = maxBytes === undefined ? unpacked : new Lookahead(atMost(maxBytes, unpacked));
  try {
    return await read(bytes, packing !== undefined);
  } finally {
    await bytes.close();
    await stored.close();
  }
}

/** The bytes as UTF-8 without a byte-order mark. */
export async function decodeText(bytes: Lookahead, encoding?: string): Promise<Lookahead> {
  const head = await bytes.peek(SIGNATURE_BYTES);
  refuseForeignBytes(head);
  const known = wideEncodingOf(head) ?? encoding;
  const isUtf8 = known !== undefined && /^utf-?8$/i.test(known);
  return new Lookahead(known && !isUtf8 ? recode(bytes, known) : recodeUnmarked(bytes, isUtf8));
}

/** The lines of a small text, such as a list of ids. */
export function readLines(source: string | StoredFile, encoding?: string): Promise<string[]> {
  return inFile(typeof source === 'string' ? source : source.name, () =>
    withBytes(source, undefined, async (bytes) => {
      const text = await allBytes(await decodeText(bytes, encoding), MAX_LINE_BYTES, 'a list of ids');
      return text.toString().split(/\r\n?|\n/);
    }),
  );
}
