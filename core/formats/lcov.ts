// A coverage file with test names: the sets are the tests, and the elements the lines that some test ran.

import { IntList } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import type { Instance, Problem } from '../model/instance.ts';
import { NameTable } from '../model/name-table.ts';
import { buildInstance } from './build.ts';
import { chooseProblem, mismatch, quote } from './faults.ts';
import type { Chunks } from './input/chunks.ts';
import { forEachBlock } from './input/whole-lines.ts';
import { checkCount } from './limits.ts';
import { unitWeights } from './weight-list.ts';

const LINE_DATA = /^DA: *(\d+) *, *(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?) *(?:,.*)?$/i;
/** Functions, branches, totals and comments. */
const IGNORED = /^(#|(FN|FNDA|FNF|FNH|FNL|FNA|BRDA|BRF|BRH|BA|MCDC|MCF|MCH|MRF|MRH|LF|LH|VER|KF):|$)/;
const NO_TEST_NAME =
  'found coverage with no test name, expected "TN:name" above it: record each test on its own, as lcov --test-name does';

class Coverage {
  readonly tests = new NameTable();
  readonly sourceLines = new NameTable();
  /** Source line, test, source line, test… */
  readonly pairs = new IntList();
  private line = 0;
  /** A name holds for every record up to the next name. */
  private test = -1;
  /** The source file of the open record. */
  private file?: string;
  private awaitsRecord = false;

  add(text: string): void {
    this.line++;
    if (text.startsWith('DA:')) this.addLine(text);
    else if (text.startsWith('TN:')) this.nameTest(text);
    else if (text.startsWith('SF:')) this.openRecord(text);
    else if (text === 'end_of_record') this.closeRecord();
    else if (!IGNORED.test(text)) throw mismatch(quote(text), 'a line of LCOV, such as TN:, SF: or DA:', this.line);
  }

  checkEnd(): void {
    if (this.file === undefined && !this.awaitsRecord) return;
    throw mismatch('the end of the file', '"end_of_record": the file is cut short', this.line);
  }

  private nameTest(text: string): void {
    const name = this.outsideRecord(text);
    this.test = name === '' ? -1 : this.tests.intern(name);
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

  private addLine(text: string): void {
    const data = LINE_DATA.exec(text);
    if (!data) throw mismatch(quote(text), '"DA:line,count"', this.line);
    if (this.file === undefined) throw mismatch(quote(text), '"SF:file" before it', this.line);
    if (Number(data[2]) <= 0) return;
    checkCount(this.pairs.length + 2, 'ids');
    this.pairs.push(this.sourceLines.intern(`${this.file}:${data[1]}`));
    this.pairs.push(this.test);
  }
}

export async function readLcov(text: Chunks, asked: Problem | undefined): Promise<Instance> {
  const problem = chooseProblem('lcov', ['set-cover'], asked);
  const coverage = new Coverage();
  await forEachBlock(text, (block) => {
    const lines = block.toString().split(/\r\n?|\n/);
    for (const line of lines.slice(0, -1)) coverage.add(line.trim());
  });
  coverage.checkEnd();
  const { tests, sourceLines, pairs } = coverage;
  return buildInstance(
    unitWeights(tests.size),
    { layout: 'pairs', items: pairs.view(), elementCount: sourceLines.size },
    { format: 'lcov', problem, setNames: tests.names(), elementNames: sourceLines.names() },
  );
}
