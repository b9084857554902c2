// A folder in which each file is a set: a test's coverage report, or a plain list such as a fuzzer's map.
import { InputError } from '../../base/errors.ts';
import { guess, type Note, remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance } from '../../model/instance.ts';
import { inFile, mismatch, quote, quoteSome } from '../faults.ts';
import type { Chunks, Lookahead } from '../input/chunks.ts';
import { decodeText, SIGNATURE_BYTES, withBytes } from '../input/open.ts';
import { forEachLine } from '../input/whole-lines.ts';
import type { ReadOptions } from '../options.ts';
import { isSqlite, startsLikeJson } from '../sniff.ts';
import { CoberturaReports } from './cobertura.ts';
import { addDatabase } from './coverage-database.ts';
import type { Listing } from './folder-files.ts';
import { addLcov } from './lcov.ts';
import { addIstanbulReport, addPythonReport, parseReport } from './reports.ts';
import { Suite } from './suite.ts';

const HEAD_BYTES = 2 ** 12;
/** A block of statements, their number, and how often they ran. */
const GO_BLOCK = /^(.+:\d+\.\d+,\d+\.\d+) \d+ (\d+)$/;

/** Whether the first lines have the same number of cells, and more than one. */
function looksLikeTable(start: string): boolean {
  const lines = start.split(/\r\n?|\n/, 3).filter((line) => line !== '');
  return (
    lines.length > 1 &&
    [',', '\t', ';', '|'].some((delimiter) => {
      const counts = lines.slice(0, 2).map((line) => line.split(delimiter).length);
      return counts[0] > 1 && counts[0] === counts[1];
    })
  );
}

/** The key and the list of a record that has one list of ids, and else only text, numbers and the like. */
function onlyListOf(record: unknown): [string, unknown[]] | undefined {
  const nested = Array.isArray(record)
    ? []
    : Object.entries(Object(record)).filter(([, value]) => Object(value) === value);
  const holdsIds = nested.length === 1 && Array.isArray(nested[0][1]) && nested[0][1].every((id) => Object(id) !== id);
  return holdsIds ? (nested[0] as [string, unknown[]]) : undefined;
}

class Folder {
  readonly suite: Suite;
  readonly cobertura: CoberturaReports;
  /** The ids of the files of each kind. */
  readonly reports: string[] = [];
  readonly lists: string[] = [];
  readonly withSeveralTests: string[] = [];
  /** The lists whose first lines have cells, and the keys under which records held their lists. */
  readonly likeTables: string[] = [];
  readonly listKeys = new Set<string>();
  private readonly encoding?: string;

  constructor(options: ReadOptions) {
    this.suite = new Suite(options);
    this.cobertura = new CoberturaReports(this.suite);
    this.encoding = options.encoding;
  }

  async add(id: string, bytes: Lookahead): Promise<void> {
    const { suite } = this;
    const test = suite.tests.intern(id);
    const named = new Set<string>();
    const testOf = (name: string): number => {
      if (name !== '') named.add(name.replace(/\|\w+$/, ''));
      return test;
    };
    let kind = this.reports;
    if (isSqlite(await bytes.peek(SIGNATURE_BYTES))) {
      await addDatabase(bytes, suite, () => testOf);
    } else {
      const text = await decodeText(bytes, this.encoding);
      const head = await text.peek(HEAD_BYTES);
      const start = head.toString('latin1');
      if (head.length === 0) return;
      if (/^(\s*#.*\n)*\s*(TN|SF):/.test(start)) await addLcov(text, suite, testOf);
      else if (/^\s*<(\?xml|!doctype|coverage\b|report\b)/i.test(start)) await this.cobertura.add(text, test);
      else if (/^mode: (set|count|atomic)\s/.test(start)) await this.addGoProfile(text, test);
      else if (startsLikeJson(start)) kind = this.addJson(await parseReport(text), test);
      else kind = await this.addList(text, test);
      if (kind === this.lists && !startsLikeJson(start) && looksLikeTable(start)) this.likeTables.push(id);
    }
    kind.push(id);
    if (named.size > 1) this.withSeveralTests.push(id);
  }

  private addJson(report: unknown, test: number): string[] {
    const [key, list = report] = onlyListOf(report) ?? [];
    if (key !== undefined) this.listKeys.add(key);
    if (!Array.isArray(list)) {
      const isPython = 'meta' in Object(report) && 'files' in Object(report);
      (isPython ? addPythonReport : addIstanbulReport)(report, this.suite, test);
      return this.reports;
    }
    for (const item of list) {
      if (typeof item === 'string' || Number.isSafeInteger(item)) this.suite.add(test, String(item));
      else throw mismatch(quote(JSON.stringify(item)), 'an id: a string or a whole number');
    }
    return this.lists;
  }

  private async addList(text: Chunks, test: number): Promise<string[]> {
    await forEachLine(text, (content, line) => {
      if (content.includes('\0')) {
        const expected = "an element on each line: for a fuzzer's corpus, give the maps that afl-showmap writes";
        throw mismatch('bytes that are no text', expected, line);
      }
      const element = content.trim();
      if (element !== '') this.suite.add(test, element);
    });
    return this.lists;
  }

  private async addGoProfile(text: Chunks, test: number): Promise<void> {
    await forEachLine(text, (content, line) => {
      if (content.trim() === '' || content.startsWith('mode: ')) return;
      const block = GO_BLOCK.exec(content.trim());
      if (!block) throw mismatch(quote(content), '"file:line.column,line.column statements count"', line);
      if (Number(block[2]) > 0) this.suite.add(test, block[1]);
    });
  }
}

function notesOn(
  { reports, lists, withSeveralTests, likeTables, listKeys }: Folder,
  skipped: readonly string[],
  options: ReadOptions,
): Note[] {
  const notes: Note[] = [];
  if (skipped.length > 0)
    notes.push(
      remark('skipped-files', `These are hidden, or no test's report, and are left out: ${quoteSome(skipped)}.`),
    );
  if (reports.length > 0 && lists.length > 0) {
    notes.push(
      guess(
        'plain-lists',
        `Among the coverage reports, these are read as plain lists, with an element on each line: ${quoteSome(lists)}. ` +
          'Move them out if they are no tests.',
      ),
    );
  }
  if (withSeveralTests.length > 0) {
    notes.push(
      guess(
        'several-tests',
        `Each file is one set, though these name several tests: ${quoteSome(withSeveralTests)}. ` +
          'To choose among those, join the files into one, with cat or coverage combine, and give that.',
      ),
    );
  }
  if (options.folder === 'sets') return notes;
  const confirming = phrase`${option('folder', 'sets')} confirms that`;
  if (likeTables.length > 0) {
    const otherwise = phrase`${option('folder', 'parts')} reads the files as the parts of one table. If the tables differ, give the one that holds the pairs`;
    const taken = `Each file is a set and each line an element, any header too, though these look like tables: ${quoteSome(likeTables)}`;
    notes.push(guess('like-tables', phrase`${taken}; ${confirming}, and ${otherwise}.`));
  }
  if (listKeys.size > 0) {
    notes.push(
      guess(
        'list-keys',
        phrase`Each record is a set, with the elements under ${quoteSome([...listKeys])}, and its other keys play no part; ${confirming}.`,
      ),
    );
  }
  return notes;
}

export async function readFolder({ sets, skipped }: Listing, options: ReadOptions): Promise<Instance> {
  if (options.format)
    throw new InputError(phrase`found a folder, expected a file of ${options.format}: leave out ${option('format')}`);
  const folder = new Folder(options);
  for (const { id, path: file } of sets) {
    await inFile(file, () => withBytes(file, options.maxBytes, (bytes) => folder.add(id, bytes)));
  }
  folder.cobertura.finish();
  folder.suite.notes.push(...notesOn(folder, skipped, options));
  return folder.suite.toInstance('folder', folder.reports.length > 0);
}
