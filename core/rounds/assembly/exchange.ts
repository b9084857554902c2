// Moves a round's words between the messages and the tables.
import { addToSums, NEWS, RECORD, SUM_CEILING, SUMS, WEIGHT } from './layout';

/** Adds each link's sums to its set's. */
export function addSums(sums: usize, links: usize, message: usize, count: usize): void {
  const ceiling = i32x4.splat(SUM_CEILING);
  for (let i: usize = 0; i < count; i++) {
    addToSums(sums + 8 * load<u32>(links + 4 * i), v128.load64_zero(message + 8 * i), ceiling);
  }
}

/** Writes each link's set's news to a message. */
export function gatherNews(news: usize, links: usize, message: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) store<u32>(message + 4 * i, load<u32>(news + 4 * load<u32>(links + 4 * i)));
}

/** Writes records from a message and the slots' weights, with sums of 0. */
export function fillRecords(records: usize, weights: usize, message: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const record = records + RECORD * i;
    store<u32>(record, load<u32>(message + 4 * i), NEWS);
    store<u32>(record, load<u32>(weights + 4 * i), WEIGHT);
    store<u64>(record, 0, SUMS);
  }
}

/** Writes the records' sums to a message. */
export function takeSums(records: usize, message: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) store<u64>(message + 8 * i, load<u64>(records + RECORD * i, SUMS));
}
