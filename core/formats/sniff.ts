// The signs by which `registry.ts` tells the formats apart.
import type { Problem } from '../model/instance.ts';
import { isGraphProblem } from './build.ts';
import type { LineFormatName } from './numeric/records.ts';
import { filledRows, numberOf, type Sample } from './numeric/sample.ts';
import type { ReadOptions } from './options.ts';
import { ROLES, stemOf } from './tables/roles.ts';

/** How much of a text's start is looked at first. */
export const DOCUMENT_BYTES = 2 ** 14;
export const ENOUGH_ROWS = 8;

export const isSqlite = (head: Buffer): boolean => head.toString('latin1', 0, 16) === 'SQLite format 3\0';

/** After the signature comes a page's header, or the length of an encrypted one. PARE marks an encrypted footer. */
export const isParquet = (head: Buffer): boolean => /^504152(31|45)(15|(..){0,3}00)/.test(head.toString('hex'));

/** A workbook is a zip archive. */
export const isZip = (head: Buffer): boolean => head.toString('hex', 0, 4) === '504b0304';

export const startsLikeJson = (start: string): boolean => /^\s*(\{|\[\s*([[{"\]]|\d+\s*,|$))/.test(start);

/** Whether the text is a list whose first item has several keys, and no list or object under any. */
export const startsWithFlatRecord = (start: string): boolean =>
  /^\s*\[\s*\{[^[\]{}]*,[^[\]{}]*\}/.test(start.replace(/"([^"\\]|\\.)*"/g, '""'));

/** With a graph's problem, records are its edges, which the reader of JSON knows. */
export const isTableOfRecords = (start: string, { problem, schemas }: ReadOptions): boolean =>
  startsWithFlatRecord(start) &&
  (!isGraphProblem(problem) || schemas?.input !== undefined) &&
  !/"elements"\s*:/.test(start);

export const isPythonReport = (start: string): boolean =>
  /^\s*\{\s*"(meta|files)"\s*:\s*\{.*"(show_contexts|executed_lines|contexts)"\s*:/s.test(start) &&
  !start.includes('"sets"');

const LP_OBJECTIVE = /^\s*m(in|ax)(imi[sz]e|imum)?(?=\s)/i;
/** The objective has a name, a line of its own or a comment above it, or else the rows' heading is in sight. */
const LP_MARK =
  /^\s*(\\|\w+[ \t]*[\r\n]\s*\S+\s*[-+:]|\w+\s+\S+:)|[\r\n]\s*(subject\s+to|such\s+that|s\.?t\.?)\s|^\s*m..imi[sz]e\s/i;
const MPS_ROWS = /^ROWS\s*[\r\n](\s*\*.*[\r\n])*\s*[NGLE][ \t]+\S/im;

/** Our own programs start with a comment for each set, and so may have nothing else in sight. */
export const isLp = (start: string): boolean =>
  /^\\ x\d+ is set "/.test(start) || (LP_OBJECTIVE.test(start.replace(/^\s*\\.*/gm, '')) && LP_MARK.test(start));

export const isMps = (start: string): boolean => /^\* x\d+ is set "/.test(start) || MPS_ROWS.test(start);

/** The format that a first line such as "p ds 9 12" declares. */
export function declaredGraphFormat({ words, lettered }: Sample, problem?: Problem): LineFormatName | undefined {
  const line = words.slice(0, 5).join(' ');
  if (/^[en] \d+ [.\d]+$/.test(line)) return 'dimacs';
  // Such as "p q 2.5", an edge between labels.
  const isEdgeFromP = words.length < 4 && isGraphProblem(problem) && !/^p (edges?|col|td|tw|vc|ds)\b/i.test(line);
  if (isEdgeFromP || !/^p [a-z]+( [-+.\de]+)*$/i.test(line)) return undefined;
  const kind = words[1].toLowerCase();
  if (kind === 'hs') return 'pace-hgr';
  if (kind === 'ds') return 'pace-ds';
  return lettered ? 'dimacs' : 'pace-gr';
}

/** The options that only a table can use. The other options for columns may be meant for a second table. */
const TABLE_OPTIONS = [
  'within',
  'atLeast',
  'places',
  'rows',
  'elementColumn',
  'sourceColumn',
  'targetColumn',
  'distanceColumn',
] as const;

export function asksForTable(options: ReadOptions): boolean {
  const { setColumn, delimiter, header, weights, schemas } = options;
  if (schemas?.input || header === false || TABLE_OPTIONS.some((name) => options[name] !== undefined)) return true;
  return (setColumn ?? delimiter) !== undefined && weights === undefined;
}

/** A matrix with no labels, as NumPy's savetxt writes it: of zeros and ones, or with fractions where no id has any. */
function isBareMatrix(sample: Sample): boolean {
  const rows = filledRows(sample);
  if (rows.length < 2 || rows[0].length < 3 || rows.some((row) => row.length !== rows[0].length)) return false;
  const isFraction = (cell: number): boolean => cell % 1 > 0;
  const hasFractions = rows.every((row) => row.some(isFraction)) && rows.some((row) => isFraction(row[1]));
  return hasFractions || rows.every((row) => row.every((cell) => cell === 0 || cell === 1));
}

/** Whether two words are a header such as "site customer". Plurals may describe a line of counts instead. */
function namesPair(words: readonly string[]): boolean {
  if (words.length !== 2 || words.some((word) => /s$/i.test(word))) return false;
  const stems = words.map(stemOf);
  const namesBoth = [ROLES.set, ROLES.element].every(({ likely }) => stems.some((stem) => likely.includes(stem)));
  // An origin and a destination are as likely the ends of an edge.
  return namesBoth && !stems.includes('origin');
}

/** Two columns below a `#` look like a list of edges. NumPy writes the header itself behind a `#`. */
function isCommentedTable({ comments, words, rows }: Sample): boolean {
  if (comments.length === 0 || words.length !== 2 || rows.some(({ length }) => length > 2)) return false;
  return namesPair(words) || namesPair(comments[comments.length - 1].replace(/^#\s*/, '').split(/\s+/));
}

export const isSurelyTable = (sample: Sample, options: ReadOptions): boolean =>
  asksForTable(options) || isBareMatrix(sample) || (!isGraphProblem(options.problem) && isCommentedTable(sample));

/** A table starts with a word: in its header, or in the lines below a title. */
export function isTable(sample: Sample, options: ReadOptions): boolean {
  const { words, rows, lettered } = sample;
  const isTitle =
    rows.length > 0 && rows.slice(0, ENOUGH_ROWS).every((row) => row.length === 0 || row.some(Number.isNaN));
  return isSurelyTable(sample, options) || Number.isNaN(numberOf(words[0] ?? '')) || (isTitle && lettered);
}
