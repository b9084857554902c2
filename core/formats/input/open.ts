import { TooManyBytes } from '../limits.ts';
import type { Source } from '../options.ts';
import { type Chunks, chunksOf, Lookahead } from './chunks.ts';
import { gunzip, isGzip } from './compression.ts';
import { recode, recodeUnmarked, wideEncodingOf } from './encoding.ts';
import { refuseForeignBytes } from './foreign.ts';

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
  read: (bytes: Lookahead) => Promise<Result>,
): Promise<Result> {
  const stored = new Lookahead(chunksOf(source));
  const unpacked = isGzip(await stored.peek(SIGNATURE_BYTES)) ? new Lookahead(gunzip(stored)) : stored;
  const bytes = maxBytes === undefined ? unpacked : new Lookahead(atMost(maxBytes, unpacked));
  try {
    return await read(bytes);
  } finally {
    await bytes.close();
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
