// What each test ran. The tests are the sets, and the elements are the lines, and perhaps the branches, that some test ran.
import { IntList } from '../../base/arrays.ts';
import { type Note, remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance } from '../../model/instance.ts';
import { NameTable } from '../../model/name-table.ts';
import { buildInstance } from '../build.ts';
import { chooseProblem } from '../faults.ts';
import { checkCount } from '../limits.ts';
import type { ReadOptions } from '../options.ts';
import { unitWeights } from '../weight-list.ts';

const BRANCHES_LEFT_OUT = remark(
  'lines-only',
  phrase`Only lines are covered, so the chosen tests may take fewer branches: ${option('branches')} keeps the branches too.`,
);

/** Gives the test that a name in a file stands for, or -1 for none. */
export type TestOf = (name: string) => number;

export class Suite {
  readonly tests = new NameTable();
  readonly notes: Note[] = [];
  readonly keepsBranches: boolean;
  private readonly options: ReadOptions;
  private readonly elements = new NameTable();
  /** Element, test, element, test… */
  private readonly pairs = new IntList();
  private hasBranches = false;

  constructor(options: ReadOptions) {
    this.options = options;
    this.keepsBranches = options.branches === true;
  }

  add(test: number, element: string): void {
    checkCount(this.pairs.length + 2, 'ids');
    this.pairs.push(this.elements.intern(element));
    this.pairs.push(test);
  }

  addLine(test: number, file: string, line: number | string): void {
    this.add(test, `${file}:${line}`);
  }

  /** Records that the data has branches, and tells whether they are wanted. */
  meetsBranches(): boolean {
    this.hasBranches = true;
    return this.keepsBranches;
  }

  /** `way` tells the branch from the line's others, and starts with a mark that no line number has. */
  addBranch(test: number, file: string, line: number | string, way: string): void {
    this.add(test, `${file}:${line}${way}`);
  }

  /** `areTests` is false for plain lists, of which nothing is known but that they are files. */
  toInstance(format: string, areTests = true): Instance {
    const { tests, elements, pairs, notes } = this;
    const problem = chooseProblem(format, ['set-cover'], this.options.problem);
    if (this.hasBranches && !this.keepsBranches) notes.push(BRANCHES_LEFT_OUT);
    if (!this.hasBranches && this.keepsBranches) {
      notes.push(
        remark(
          'no-branches',
          phrase`The data records no branches, so ${option('branches')} adds nothing: record them, as --cov-branch does.`,
        ),
      );
    }
    const instance = buildInstance(
      unitWeights(tests.size),
      { layout: 'pairs', items: pairs.view(), elementCount: elements.size },
      { format, problem, setNames: tests.names(), elementNames: elements.names(), notes },
    );
    const element = this.hasBranches && this.keepsBranches ? 'line or branch' : 'line';
    return { ...instance, nouns: areTests ? { set: 'test', element } : { set: 'file' } };
  }
}
