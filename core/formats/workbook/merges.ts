// Merged cells. A sheet stores the value in the first of them alone, and lists the ranges after all its rows.
import type { Chunks } from '../input/chunks.ts';
import { tooLarge } from '../limits.ts';
import { isNumber } from '../tables/cells/amounts.ts';
import { isMark } from '../tables/cells/marks.ts';
import { columnOf, MAX_COLUMNS } from './sheet-rows.ts';

const MAX_MERGES = 2 ** 20;
const MERGE = /<(?:\w{1,20}:)?mergeCell\s{1,9}ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})["']/g;
/** Longer than any match. */
const OVERLAP = 100;

interface Range {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  value?: string;
}

/** A search of the bytes, since parsing the whole sheet twice would double the time. */
async function rangesIn(sheet: Chunks): Promise<Range[]> {
  const ranges: Range[] = [];
  let rest = '';
  for await (const chunk of sheet) {
    const text = rest + chunk.toString('latin1');
    let end = 0;
    for (const match of text.includes('mergeCell') ? text.matchAll(MERGE) : []) {
      const [whole, left, top, right, bottom] = match;
      ranges.push({
        left: columnOf(left),
        right: Math.min(columnOf(right), MAX_COLUMNS - 1),
        top: Number(top),
        bottom: Number(bottom),
      });
      end = match.index + whole.length;
    }
    if (ranges.length > MAX_MERGES) throw tooLarge(`found more than ${MAX_MERGES} ranges of merged cells`);
    rest = text.slice(Math.max(end, text.length - OVERLAP));
  }
  return ranges;
}

export class Merges {
  /** Those that are still to come, the lowest first. */
  private readonly waiting: Range[];
  private open: Range[] = [];

  private constructor(ranges: Range[]) {
    this.waiting = ranges.sort((one, other) => other.top - one.top);
  }

  static async of(sheet: Chunks): Promise<Merges> {
    return new Merges(await rangesIn(sheet));
  }

  /**
   * Gives the row's merged cells their values, and returns how many cells that took. Text that spans columns is a
   * caption and stays in the first; a mark or a number holds for each.
   */
  fill(cells: string[], line: number): number {
    while ((this.waiting.at(-1)?.top ?? Number.POSITIVE_INFINITY) <= line) this.open.push(this.waiting.pop() as Range);
    if (this.open.length === 0) return 0;
    let work = this.open.length;
    this.open = this.open.filter(({ bottom }) => bottom >= line);
    for (const range of this.open) {
      if (range.top === line) range.value = cells[range.left];
      if (!range.value || cells.length === 0) continue;
      const right =
        range.right > range.left && (isMark(range.value) || isNumber(range.value)) ? range.right : range.left;
      for (let column = range.left; column <= right && column < cells.length; column++) cells[column] = range.value;
      work += right - range.left;
    }
    return work;
  }
}
