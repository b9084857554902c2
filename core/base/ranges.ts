import { SLICE, type Work } from './work.ts';

/** Calls `visit` on ranges that tile `0..count`, pausing between them. `work` is what the whole pass costs. */
export function* inRanges(count: number, work: number, visit: (from: number, to: number) => void): Work {
  const stride = Math.ceil(count / Math.ceil((work + 1) / SLICE));
  for (let from = 0; from < count; from += stride) {
    const to = Math.min(count, from + stride);
    visit(from, to);
    yield Math.ceil((work * (to - from)) / count);
  }
}
