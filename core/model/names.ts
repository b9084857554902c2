/** The ids of the sets, or of the elements, as the input spells them. Plain data, so it can cross threads. */
export type Names =
  /** Consecutive numbers from `first`. */
  | { readonly kind: 'counted'; readonly first: number }
  /** Numbers with gaps. */
  | { readonly kind: 'numbers'; readonly values: Int32Array | Float64Array }
  /** UTF-8, end to end: name i is `bytes[start[i]..start[i + 1])`. */
  | { readonly kind: 'text'; readonly bytes: Uint8Array; readonly start: Int32Array };

export const COUNTED_FROM_ONE: Names = { kind: 'counted', first: 1 };

export function nameOf(names: Names, index: number): string {
  if (names.kind === 'counted') return String(names.first + index);
  if (names.kind === 'numbers') return String(names.values[index]);
  const { bytes, start } = names;
  return Buffer.from(bytes.buffer, bytes.byteOffset + start[index], start[index + 1] - start[index]).toString();
}
