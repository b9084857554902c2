// Puts together what threads have read of a file's ranges.
import { sharedInts } from '../base/arrays.ts';

/** The arrays end to end. The first one stays in place if it has room behind it. */
export function joinArrays<Values extends Int32Array | Float64Array>(
  arrays: Values[],
  allocate: (length: number) => Values,
): Values {
  const [first] = arrays;
  const length = arrays.reduce((sum, array) => sum + array.length, 0);
  const hasRoom = first.buffer.byteLength >= length * first.BYTES_PER_ELEMENT;
  const View = first.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => Values;
  const joined =
    hasRoom && first.buffer instanceof SharedArrayBuffer ? new View(first.buffer, 0, length) : allocate(length);
  let at = 0;
  for (const array of arrays) {
    if (at > 0 || joined.buffer !== array.buffer) joined.set(array, at);
    at += array.length;
  }
  return joined;
}

/** Where each row starts, once the rows of all the ranges lie end to end. */
export function joinStarts(starts: readonly ArrayLike<number>[]): Int32Array {
  const joined = sharedInts(starts.reduce((sum, { length }) => sum + Math.max(0, length - 1), 1));
  let row = 0;
  for (const start of starts) {
    const offset = joined[row];
    for (let i = 1; i < start.length; i++) joined[++row] = offset + start[i];
  }
  return joined;
}
