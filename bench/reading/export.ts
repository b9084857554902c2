// A warehouse's export, with UUIDs as ids and its rows in no order, read by us and by DuckDB; and the same as
// Parquet.
import { execFileSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { randomStream } from '../../core/base/random.ts';
import { type Measured, measure, medians } from '../support/process.ts';
import { fromRoot, install, PYTHON } from '../support/python.ts';
import { inSeconds, printTable } from '../support/table.ts';
import { sql } from '../support/warehouse.ts';

const [PAIRS, SETS, ELEMENTS] = [4_200_000, 200_000, 1_000_000];
const ROWS_AT_ONCE = 10_000;
const RUNS = 5;

function* exportText(): Iterable<string> {
  const random = randomStream(1, 'export');
  const below = (count: number): number => Math.floor(random() * count);
  const hex = (digits: number): string =>
    below(16 ** digits)
      .toString(16)
      .padStart(digits, '0');
  const uuid = (): string => `${hex(8)}-${hex(4)}-${hex(4)}-${hex(4)}-${hex(6)}${hex(6)}`;
  const sets = Array.from({ length: SETS }, () => [uuid(), (100 + below(99_900)) / 100]);
  const elements = Array.from({ length: ELEMENTS }, uuid);
  const row = (): string => {
    const [set, weight] = sets[below(SETS)];
    return `${set},${elements[below(ELEMENTS)]},${weight}\n`;
  };
  yield 'site,customer,cost\n';
  for (let done = 0; done < PAIRS; done += ROWS_AT_ONCE) yield Array.from({ length: ROWS_AT_ONCE }, row).join('');
}

/** `reader` is the bundle of `read-once.ts`. Neither time counts the start of the process. */
export async function compareWithDuckDb(reader: string): Promise<void> {
  const version = install('duckdb');
  if (!version) throw new Error('DuckDB could not be installed');
  const path = `${reader}.csv`;
  await pipeline(exportText(), createWriteStream(path));
  const took = (seconds: number): Measured => ({ seconds, bytes: 0, output: '' });
  const parquet = `${reader}.parquet`;
  await sql(`COPY (FROM read_csv('${path}', types = {cost: 'DECIMAL(9, 2)'})) TO '${parquet}'`);
  const reading = (file: string, threads: string) => (): Measured => ({
    output: '',
    ...JSON.parse(measure([reader, file, threads]).output),
  });
  const [theirs, ...ours] = medians(RUNS, [
    () => took(Number(execFileSync(PYTHON, [fromRoot('bench/reading/run_duckdb.py'), path]))),
    ...['1', '2'].flatMap((threads) => [path, parquet].map((file) => reading(file, threads))),
  ]);
  console.log(`\n${PAIRS.toLocaleString('en')} rows of UUIDs. DuckDB ${version} on one thread: ${inSeconds(theirs)}`);
  const ratio = (one: Measured, other: Measured): string => (one.seconds / other.seconds).toFixed(2);
  const cost = (run: Measured): string => `${inSeconds(run)}, ${Math.round(run.bytes / 2 ** 20)} MB`;
  printTable(
    ['Our threads', 'CSV', "÷ DuckDB's", 'Parquet', "÷ the CSV's"],
    [ours.slice(0, 2), ours.slice(2)].map(([text, columns], i) => [
      i + 1,
      cost(text),
      ratio(text, theirs),
      cost(columns),
      ratio(columns, text),
    ]),
  );
}
