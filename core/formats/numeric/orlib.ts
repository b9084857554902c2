import { IntList } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { Problem } from '../../model/instance.ts';
import { buildInstance } from '../build.ts';
import { chooseProblem, mismatch, quote } from '../faults.ts';
import { checkCount } from '../limits.ts';
import { WeightList } from '../weight-list.ts';
import type { Lines } from './lines.ts';
import type { Reader, Reading } from './reader.ts';
import { cutShort, reserveFor, roomFor } from './records.ts';

const HINT =
  "In orlib each list holds an element's sets, not a set's elements; a line of elements for each set is rail";

/** OR-Library's stream of numbers, in which lines mean nothing: two counts, the weights, then a list for each element. */
export class OrlibReader implements Reader {
  private readonly problem: Problem;
  /** Elements, then sets. */
  private readonly counts: number[] = [];
  private readonly weights = new WeightList();
  private readonly start = new IntList();
  private readonly items: IntList;
  /** How many of the current element's sets are still to come. */
  private missing = 0;

  constructor(asked: Problem | undefined, bytes: number) {
    this.problem = chooseProblem('orlib', ['set-cover'], asked);
    this.items = new IntList(roomFor(bytes, bytes));
    this.start.push(0);
  }

  add(lines: Lines): void {
    reserveFor(this.items, lines);
    for (let line = 0; line < lines.count; line++) {
      if (lines.isComment(line)) continue;
      const end = lines.start[line + 1];
      for (let i = lines.start[line]; i < end; ) {
        if (this.missing > 0) i = this.addSets(lines, line, i, Math.min(end, i + this.missing));
        else this.addOtherNumber(lines, line, i++);
      }
    }
  }

  finish(lineCount: number): Reading {
    const { counts, weights, start, items, problem } = this;
    if (counts.length < 2) throw mismatch('the end of the file', 'the header "elements sets"', lineCount || 1);
    const [elementCount, setCount] = counts;
    if (weights.length < setCount) throw cutShort(weights.length, setCount, 'weights', lineCount);
    if (start.length <= elementCount) throw cutShort(start.length - 1, elementCount, "elements' lists", lineCount);
    const rows = { start: start.view(), items: items.view() };
    const instance = buildInstance(weights.view(), { layout: 'elements', rows }, { format: 'orlib', problem });
    return { instance, hasRepeats: instance.pairCount < items.length };
  }

  private addSets(lines: Lines, line: number, from: number, to: number): number {
    const { tokens } = lines;
    const { data } = this.items;
    const setCount = this.weights.length;
    let length = this.items.length;
    for (let i = from; i < to; i++) {
      const set = tokens[i];
      data[length++] = set > 0 && set <= setCount ? set - 1 : this.oddSet(lines, line, i);
    }
    this.items.length = length;
    this.missing -= to - from;
    if (this.missing === 0) this.start.push(length);
    return to;
  }

  private oddSet(lines: Lines, line: number, index: number): number {
    const set = lines.whole(index);
    const setCount = this.weights.length;
    if (!(set > setCount)) return lines.id(index, line, setCount, 'set');
    const reason = `there is no set ${set}: found it in element ${this.start.length}'s list, expected 1 to ${setCount}`;
    throw new InputError(`${reason}. ${HINT}`, { line: lines.numberOf(line) });
  }

  private addOtherNumber(lines: Lines, line: number, index: number): void {
    const { counts, weights, start } = this;
    if (counts.length < 2) {
      const noun = counts.length === 0 ? 'elements' : 'sets';
      counts.push(countAt(lines, line, index, noun));
      checkCount(lines.whole(index), `${noun} in the header`, lines.numberOf(line));
    } else if (weights.length < counts[1]) {
      weights.push(lines.weight(index, line));
    } else if (start.length <= counts[0]) {
      this.missing = countAt(lines, line, index, 'sets that hold the next element');
      if (this.missing === 0) start.push(this.items.length);
    } else {
      const expected = `the end of the file: the header says ${counts[0]} elements. ${HINT}`;
      throw mismatch(quote(lines.text(index)), expected, lines.numberOf(line));
    }
  }
}

function countAt(lines: Lines, line: number, index: number, noun: string): number {
  const count = lines.whole(index);
  if (Number.isNaN(count)) throw mismatch(quote(lines.text(index)), `the number of ${noun}`, lines.numberOf(line));
  return count;
}
