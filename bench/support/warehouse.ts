// DuckDB as the warehouse of docs/nightly-job.md: it exports a day's tables, and checks an answer with the guide's
// query.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { fromRoot } from './python.ts';

/** Runs statements in a new database, and returns the last one's rows. */
export async function sql(...statements: string[]): Promise<Record<string, unknown>[]> {
  const database = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await database.connect();
  try {
    let rows: Record<string, unknown>[] = [];
    for (const statement of statements) rows = (await connection.runAndReadAll(statement)).getRowObjectsJS();
    return rows;
  } finally {
    connection.closeSync();
    database.closeSync();
  }
}

export interface Day {
  readonly pairs: number;
  readonly parts: number;
  /** A later day has other costs for a few sites. */
  readonly day?: number;
  /** Whether each customer's rows follow each other. Otherwise they are in no order. */
  readonly isSorted?: boolean;
}

const SITES_OF_CUSTOMER = 10;
const CUSTOMERS_OF_SITE = 400;

/** Writes `reach/`, `costs.parquet` and `revenue.parquet`. Customers have UUIDs, and each has sites drawn at random. */
export async function exportDay(folder: string, { pairs, parts, day = 1, isSorted }: Day): Promise<void> {
  const [customers, sites] = [SITES_OF_CUSTOMER, CUSTOMERS_OF_SITE].map((each) => Math.ceil(pairs / each));
  const uuid = (number: string): string => `md5((${number})::VARCHAR)::UUID::VARCHAR`;
  const customer = isSorted ? `i // ${SITES_OF_CUSTOMER}` : `hash(i::VARCHAR) % ${customers}`;
  const copy = (query: string, file: string): string => `COPY (${query}) TO '${join(folder, file)}'`;
  const part = (index: number): string => {
    const rows = `range(${[index, index + 1].map((end) => Math.floor((end * pairs) / parts))}) AS rows(i)`;
    const query = `SELECT 'site-' || hash(i) % ${sites} AS site, ${uuid(customer)} AS customer FROM ${rows}`;
    return copy(query, `reach/part-${String(index).padStart(5, '0')}.parquet`);
  };
  const cost = `(100 + hash(i, CASE WHEN i % 50 = 0 THEN ${day} ELSE 0 END) % 900)::DECIMAL(9, 2) / 4`;
  const revenue = '(1 + hash(i, 1) % 500)::INTEGER';
  const everyCustomer = `(SELECT DISTINCT ${customer} FROM range(${pairs}) AS rows(i) ORDER BY 1) AS rows(i)`;
  mkdirSync(join(folder, 'reach'), { recursive: true });
  await sql(
    ...Array.from({ length: parts }, (_, index) => part(index)),
    copy(
      `SELECT 'site-' || i AS site, (${cost})::DECIMAL(9, 2) AS cost FROM range(${sites}) AS rows(i)`,
      'costs.parquet',
    ),
    copy(`SELECT ${uuid('i')} AS customer, ${revenue} AS revenue FROM ${everyCustomer}`, 'revenue.parquet'),
  );
}

/** The job for a day's export that lies under `prefix`. */
export const jobFor = (prefix: string) => ({
  sncCoverJob: 1,
  input: `${prefix}reach/`,
  weights: `${prefix}costs.parquet`,
  values: `${prefix}revenue.parquet`,
  cover: '95%',
  strict: true,
  tables: 'parquet',
});

export type Proof = Record<'share_covered' | 'weight' | 'lower_bound', number>;

export interface Check {
  readonly share: number;
  readonly multiplier: number;
  /** Queries that stand in for some tables. Each table itself is there too, as `stored_NAME`. */
  readonly replaced?: Readonly<Record<string, string>>;
}

/** What the guide's query says of the answer in the folder `result`, to the day in the folder `data`. */
export async function proofInSql(data: string, result: string, { share, multiplier, replaced }: Check): Promise<Proof> {
  const guide = readFileSync(fromRoot('docs/nightly-job.md'), 'utf8');
  const [, query] = /```sql\nWITH question AS .*\n([^`]*)```/.exec(guide) as string[];
  const folders = { reach: data, costs: data, revenue: data, chosen: result, assignments: result };
  const views = Object.entries(folders).flatMap(([table, folder]) => {
    const files = join(folder, table) + (existsSync(join(folder, table)) ? '/*.parquet' : '.parquet');
    return [
      `CREATE VIEW stored_${table} AS FROM '${files}'`,
      `CREATE VIEW ${table} AS ${replaced?.[table] ?? `FROM stored_${table}`}`,
    ];
  });
  const question = `WITH question AS (SELECT ${share} AS share, ${multiplier.toExponential()} AS multiplier),`;
  const [proof] = await sql(`SET temp_directory = '${join(data, '.spill')}'`, ...views, `${question}\n${query}`);
  return proof as Proof;
}
