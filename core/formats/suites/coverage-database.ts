// coverage.py's own data file, .coverage: an SQLite database of lines, or with branch coverage of arcs between lines.
import type { Database, SqlValue } from 'sql.js';
import { InputError, SncCoverError } from '../../base/errors.ts';
import type { Instance } from '../../model/instance.ts';
import { mismatch } from '../faults.ts';
import { allBytes, type Chunks } from '../input/chunks.ts';
import type { ReadOptions } from '../options.ts';
import { instanceOfContexts, testsOfContexts } from './contexts.ts';
import { Suite, type TestOf } from './suite.ts';

/** The database is held in memory. */
const MAX_DATABASE_BYTES = 2 ** 30;
const TABLES = ['coverage_schema', 'file', 'context', 'line_bits', 'arc'];

function* rowsOf<Row extends SqlValue[]>(database: Database, query: string): Iterable<Row> {
  const statement = database.prepare(query);
  while (statement.step()) yield statement.get() as Row;
  statement.free();
}

const namesById = (database: Database, query: string): Map<number, string> =>
  new Map(Array.from(rowsOf<[number, SqlValue]>(database, query), ([id, name]) => [id, String(name ?? '')]));

/** Only stored tables will do: a view of the same name could compute for ever. */
function checkTables(database: Database): void {
  const stored = [...rowsOf(database, "select name from sqlite_master where type = 'table' and rootpage > 0")].flat();
  if (TABLES.every((table) => stored.includes(table))) return;
  throw mismatch('an SQLite database', "coverage.py's .coverage: export the table of any other as CSV");
}

/** A bit for each line number, the lowest first. */
function* linesOf(bits: Uint8Array): Iterable<number> {
  for (let line = 0; line < 8 * bits.length; line++) if ((bits[line >> 3] >> (line & 7)) & 1) yield line;
}

/** Returns whether anything ran outside every test. */
function addRows(database: Database, suite: Suite, testsOf: (contexts: Iterable<string>) => TestOf): boolean {
  const files = namesById(database, 'select id, path from file');
  const contexts = namesById(database, 'select id, context from context order by id');
  const testOf = testsOf(contexts.values());
  let ranOutside = false;
  const forEachRow = <Rest extends SqlValue[]>(
    query: string,
    add: (test: number, file: string, ...rest: Rest) => void,
  ) => {
    for (const [fileId, contextId, ...rest] of rowsOf<[number, number, ...Rest]>(database, query)) {
      const [file, context] = [files.get(fileId), contexts.get(contextId)];
      if (file === undefined || context === undefined) throw new Error('a row names no known file or context');
      const test = testOf(context);
      if (test >= 0) add(test, file, ...(rest as Rest));
      else ranOutside = true;
    }
  };
  forEachRow<[Uint8Array]>('select file_id, context_id, numbits from line_bits order by rowid', (test, file, bits) => {
    for (const line of linesOf(bits)) suite.addLine(test, file, line);
  });
  // An arc that enters or leaves a function has a negative end, which is no line.
  forEachRow<[number, number]>(
    'select file_id, context_id, fromno, tono from arc order by rowid',
    (test, file, from, to) => {
      if (from > 0) suite.addLine(test, file, from);
      if (to > 0) suite.addLine(test, file, to);
      if (suite.meetsBranches()) suite.addBranch(test, file, from, `->${to}`);
    },
  );
  return ranOutside;
}

/** `testsOf` is given the database's contexts. Returns whether anything ran outside every test. */
export async function addDatabase(
  chunks: Chunks,
  suite: Suite,
  testsOf: (contexts: Iterable<string>) => TestOf,
): Promise<boolean> {
  const bytes = await allBytes(chunks, MAX_DATABASE_BYTES, 'a database');
  const { default: loadSqlite } = await import('sql.js/dist/sql-wasm-inline.js');
  const database = new (await loadSqlite()).Database(bytes);
  try {
    checkTables(database);
    return addRows(database, suite, testsOf);
  } catch (error) {
    if (error instanceof SncCoverError || error instanceof RangeError) throw error;
    throw new InputError(`the database is damaged or cut short: ${(error as Error).message}`);
  } finally {
    database.close();
  }
}

export async function readDatabase(bytes: Chunks, options: ReadOptions): Promise<Instance> {
  const suite = new Suite(options);
  return instanceOfContexts(suite, await addDatabase(bytes, suite, (contexts) => testsOfContexts(contexts, suite)));
}
