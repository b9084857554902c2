/** An enum, because bundling inlines its values. Plain constants become variables, and scanning takes half as long again. */
export enum Byte {
  Tab = 9,
  LF = 10,
  CR = 13,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Percent = 37,
  Point = 46,
  Zero = 48,
  C = 99,
  E = 101,
  N = 110,
  V = 118,
}

/** Any number of this many digits fits a 32-bit integer. */
const MAX_PLAIN_DIGITS = 9;

export const isGap = (byte: number): boolean =>
  byte === Byte.Space || byte === Byte.LF || byte === Byte.CR || byte === Byte.Tab;

/**
 * The one loop that looks at every byte of a numeric format. A token that is a small whole number, plainly spelled,
 * becomes that number; any other becomes the complement of its position. Returns the number of lines.
 */
export function tokenize(bytes: Buffer, tokens: Int32Array, start: Int32Array): number {
  const end = bytes.length;
  let tokenCount = 0;
  let lineCount = 0;
  let at = 0;
  while (at < end) {
    const from = at;
    let byte = bytes[at++];
    if (byte > Byte.Space || !isGap(byte)) {
      let value = 0;
      while ((byte - Byte.Zero) >>> 0 < 10) {
        value = (Math.imul(value, 10) + byte - Byte.Zero) | 0;
        byte = bytes[at++];
      }
      const digits = at - from - 1;
      if (!isGap(byte) || digits > MAX_PLAIN_DIGITS || (bytes[from] === Byte.Zero && digits > 1)) {
        value = ~from;
        while (!isGap(byte)) byte = bytes[at++];
      }
      tokens[tokenCount++] = value;
    }
    if (byte === Byte.LF || (byte === Byte.CR && (at === end || bytes[at] !== Byte.LF)))
      start[++lineCount] = tokenCount;
  }
  return lineCount;
}
