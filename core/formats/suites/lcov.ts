// LCOV's trace files, in which "TN:" names the test of the records below it.
import { InputError } from '../../base/errors.ts';
import type { Instance } from '../../model/instance.ts';
import { mismatch, quote } from '../faults.ts';
import type { Chunks } from '../input/chunks.ts';
import { forEachLine } from '../input/whole-lines.ts';
import type { ReadOptions } from '../options.ts';
import { Suite, type TestOf } from './suite.ts';

const LINE_DATA = /^DA: *(\d+) *, *(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?) *(?:,.*)?$/i;
/** A line, a block, a branch, which may be any text, and how often it was taken. */
const BRANCH_DATA = /^BRDA: *(\d+) *,([^,]*),(.*), *(-|-?\d+(?:\.\d*)?(?:e[-+]?\d+)?)$/i;
/** Functions, conditions, totals and comments. */
const IGNORED = /^(#|(FN|FNDA|FNF|FNH|FNL|FNA|BRF|BRH|BA|MCDC|MCF|MCH|MRF|MRH|LF|LH|VER|KF):|$)/;
const NO_TEST_NAME =
  'found coverage with no test name, expected "TN:name" above it: a merged report does not say which test ran what. ' +
  "Give a folder with one report for each test, or pytest's .coverage from a run with --cov-context=test";

class Trace {
  private readonly suite: Suite;
  private readonly testOf: TestOf;
  private line = 0;
  /** A name holds for every record up to the next name. */
  private test: number;
  /** The source file of the open record. */
  private file?: string;
  private awaitsRecord = false;

  constructor(suite: Suite, testOf: TestOf) {
    this.suite = suite;
    this.testOf = testOf;
    this.test = testOf('');
  }

  add(text: string, line: number): void {
    this.line = line;
    if (text.startsWith('DA:')) this.addLine(text);
    else if (text.startsWith('BRDA:')) this.addBranch(text);
    else if (text.startsWith('TN:')) this.nameTest(text);
    else if (text.startsWith('SF:')) this.openRecord(text);
    else if (text === 'end_of_record') this.closeRecord();
    else if (!IGNORED.test(text)) throw mismatch(quote(text), 'a line of LCOV, such as TN:, SF: or DA:', line);
  }

  checkEnd(): void {
    if (this.file === undefined && !this.awaitsRecord) return;
    throw mismatch('the end of the file', '"end_of_record": the file is cut short', this.line);
  }

  private nameTest(text: string): void {
    this.test = this.testOf(this.outsideRecord(text));
    this.awaitsRecord = true;
  }

  private openRecord(text: string): void {
    this.file = this.outsideRecord(text);
    if (this.test < 0) throw new InputError(NO_TEST_NAME, { line: this.line });
  }

  private closeRecord(): void {
    this.file = undefined;
    this.awaitsRecord = false;
  }

  /** The value of a line that may only stand between records. */
  private outsideRecord(text: string): string {
    if (this.file !== undefined) throw mismatch(quote(text), '"end_of_record" before it', this.line);
    return text.slice(3).trim();
  }

  /** The source file of a line that may only stand in a record. */
  private fileOf(text: string): string {
    if (this.file === undefined) throw mismatch(quote(text), '"SF:file" before it', this.line);
    return this.file;
  }

  private addLine(text: string): void {
    const data = LINE_DATA.exec(text);
    if (!data) throw mismatch(quote(text), '"DA:line,count"', this.line);
    const file = this.fileOf(text);
    if (Number(data[2]) > 0) this.suite.addLine(this.test, file, data[1]);
  }

  private addBranch(text: string): void {
    if (!this.suite.meetsBranches()) return;
    const data = BRANCH_DATA.exec(text);
    if (!data) throw mismatch(quote(text), '"BRDA:line,block,branch,count"', this.line);
    const [, line, block, branch, count] = data;
    const file = this.fileOf(text);
    if (Number(count) > 0) this.suite.addBranch(this.test, file, line, `/${block.trim()}/${branch.trim()}`);
  }
}

export async function addLcov(text: Chunks, suite: Suite, testOf: TestOf): Promise<void> {
  const trace = new Trace(suite, testOf);
  await forEachLine(text, (content, line) => trace.add(content.trim(), line));
  trace.checkEnd();
}

export async function readLcov(text: Chunks, options: ReadOptions): Promise<Instance> {
  const suite = new Suite(options);
  await addLcov(text, suite, (name) => (name === '' ? -1 : suite.tests.intern(name)));
  return suite.toInstance('lcov');
}
