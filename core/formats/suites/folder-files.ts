// Which files of a folder are its sets, and under which names.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { mismatch, quote } from '../faults.ts';

/** What runners call their reports, the most telling first. A folder that holds one stands for one test. */
const REPORT_NAMES = [
  'coverage-final.json',
  '.coverage',
  'lcov.info',
  'coverage.lcov',
  'coverage.json',
  'cobertura-coverage.xml',
  'coverage.cobertura.xml',
  'coverage.xml',
];
/** What they write beside them. */
const BY_PRODUCT = /^(lcov-report\/|tmp\/|clover\.xml$|coverage-summary\.json$)|\.(html|css|js|png)$/;

export interface Listing {
  /** In the order of their names, so that it does not depend on the file system. */
  readonly sets: { readonly id: string; readonly path: string }[];
  /** Hidden files, and whatever is neither a file nor a folder. */
  readonly skipped: string[];
}

const isHidden = (name: string): boolean => name.startsWith('.') && !/^\.coverage(\.|$)/.test(name);

async function walk(folder: string, prefix: string, listing: Listing): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
    throw error.code === 'EACCES' ? new InputError(`there is no permission to read ${folder}`) : error;
  });
  const report = prefix && REPORT_NAMES.find((known) => entries.some(({ name }) => name === known));
  if (report) listing.sets.push({ id: prefix.slice(0, -1), path: join(folder, report) });
  for (const entry of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
    const { name } = entry;
    const path = join(folder, name);
    if (report && (REPORT_NAMES.includes(name) || BY_PRODUCT.test(entry.isDirectory() ? `${name}/` : name))) continue;
    // A link to a folder is not followed, as it could lead in a circle.
    const isFile = entry.isSymbolicLink() ? (await stat(path).catch(() => undefined))?.isFile() : entry.isFile();
    if (!isHidden(name) && entry.isDirectory()) await walk(path, `${prefix}${name}/`, listing);
    else if (!isHidden(name) && isFile && !report) listing.sets.push({ id: prefix + name, path });
    else listing.skipped.push(prefix + name);
  }
}

export async function listSets(folder: string): Promise<Listing> {
  const listing: Listing = { sets: [], skipped: [] };
  await walk(folder, '', listing);
  const ids = listing.sets.map(({ id }) => id);
  if (ids.length === 0) throw mismatch('a folder with no files', 'one file for each set');
  const merged = ids.find((id) => REPORT_NAMES.includes(id));
  if (merged === undefined) return listing;
  throw mismatch(
    `${quote(merged)}, which is the report of a whole run`,
    'a folder with one report for each test, named as the test or in a folder that is',
  );
}
