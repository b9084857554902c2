import { isGraphProblem } from './build.ts';
import { mismatch } from './faults.ts';
import type { Lookahead } from './input/chunks.ts';
import { refuseForeignText } from './input/foreign.ts';
import { labelledGraphFormat } from './numeric/edge-marks.ts';
import { bannerOf } from './numeric/mtx.ts';
import type { NumericFormat } from './numeric/read.ts';
import type { LineFormatName } from './numeric/records.ts';
import { filledRows, numberOf, type Sample, sampleOf } from './numeric/sample.ts';
import type { ReadOptions } from './options.ts';

const FIRST_HEAD_BYTES = 2 ** 14;
const MAX_HEAD_BYTES = 2 ** 24;
const ENOUGH_ROWS = 8;

export const isSqlite = (head: Buffer): boolean => head.toString('latin1', 0, 16) === 'SQLite format 3\0';

export const startsLikeJson = (head: Buffer): boolean =>
  /^\s*(\{|\[\s*([[{"\]]|\d+\s*,|$))/.test(head.toString('latin1'));

/** The sample of a file, looking further where comments or long lines fill its start. */
export async function takeSample(text: Lookahead): Promise<Sample> {
  for (let length = FIRST_HEAD_BYTES; ; length *= 4) {
    const head = await text.peek(length);
    const whole = head.length < length;
    const sample = sampleOf(head, whole);
    const isLast = whole || length >= MAX_HEAD_BYTES;
    if (isLast && sample.words.length === 0) {
      throw mismatch('no data', whole ? 'an instance: the file is empty' : `some in the first ${length} bytes`, 1);
    }
    if (isLast || sample.rows.length >= ENOUGH_ROWS || sample.isCapped) return sample;
  }
}

const PYTHON_REPORT = /^\s*\{\s*"(meta|files)"\s*:\s*\{.*"(show_contexts|executed_lines|contexts)"\s*:/s;
const LP_OBJECTIVE = /^\s*m(in|ax)(imi[sz]e|imum)?(?=\s)/i;
/** The objective has a name, a line of its own or a comment above it, or else the rows' heading is in sight. */
const LP_MARK =
  /^\s*(\\|\w+[ \t]*[\r\n]\s*\S+\s*[-+:]|\w+\s+\S+:)|[\r\n]\s*(subject\s+to|such\s+that|s\.?t\.?)\s|^\s*m..imi[sz]e\s/i;
const MPS_ROWS = /^ROWS\s*[\r\n](\s*\*.*[\r\n])*\s*[NGLE][ \t]+\S/im;

/** The format of a text that is no list of lines, if it is one of those. One that we know and do not read is refused. */
export async function detectDocument(text: Lookahead): Promise<'json' | 'coverage-py' | 'lp' | 'mps' | undefined> {
  const head = await text.peek(FIRST_HEAD_BYTES);
  const start = head.toString('latin1');
  refuseForeignText(start);
  if (startsLikeJson(head)) return PYTHON_REPORT.test(start) && !start.includes('"sets"') ? 'coverage-py' : 'json';
  // Our own programs start with a comment for each set, and so may have nothing else in sight.
  const code = start.replace(/^\s*\\.*/gm, '');
  if (/^\\ x\d+ is set "/.test(start) || (LP_OBJECTIVE.test(code) && LP_MARK.test(start))) return 'lp';
  return /^\* x\d+ is set "/.test(start) || MPS_ROWS.test(start) ? 'mps' : undefined;
}

function formatOfProblemLine({ words, lettered }: Sample): LineFormatName {
  const kind = words[1]?.toLowerCase();
  if (kind === 'hs') return 'pace-hgr';
  if (kind === 'ds') return 'pace-ds';
  return lettered ? 'dimacs' : 'pace-gr';
}

/** Whether an option is given that only a table can use. `--set-column` may also be meant for `--weights`. */
function asksForTable(options: ReadOptions): boolean {
  const {
    within,
    atLeast,
    places,
    rows,
    elementColumn,
    sourceColumn,
    targetColumn,
    distanceColumn,
    setColumn,
    weights,
  } = options;
  const given = [within, atLeast, places, rows, elementColumn, sourceColumn, targetColumn, distanceColumn];
  return given.some((option) => option !== undefined) || (setColumn !== undefined && weights === undefined);
}

/** A matrix with no labels, as NumPy's savetxt writes it: of zeros and ones, or with fractions where no id has any. */
function isBareMatrix(sample: Sample): boolean {
  const rows = filledRows(sample);
  if (rows.length < 2 || rows[0].length < 3 || rows.some((row) => row.length !== rows[0].length)) return false;
  const isFraction = (cell: number): boolean => cell % 1 > 0;
  const hasFractions = rows.every((row) => row.some(isFraction)) && rows.some((row) => isFraction(row[1]));
  return hasFractions || rows.every((row) => row.every((cell) => cell === 0 || cell === 1));
}

/** The format that a text file's first lines declare; `numbers` where only reading it all can tell. */
export function detectFormat(sample: Sample, options: ReadOptions = {}): NumericFormat | 'lcov' | 'csv' | 'numbers' {
  const { words, rows } = sample;
  const line = words.slice(0, 5).join(' ');
  // Such as "p q 2.5", an edge between labels.
  const isEdgeFromP =
    words.length < 4 && isGraphProblem(options.problem) && !/^p (edges?|col|td|tw|vc|ds)\b/i.test(line);
  if (bannerOf(sample)) return 'mtx';
  if (/^(TN|SF):/.test(line)) return 'lcov';
  if (/^p [a-z]+( [-+.\de]+)*$/i.test(line) && !isEdgeFromP) return formatOfProblemLine(sample);
  if (/^[en] \d+ [.\d]+$/.test(line)) return 'dimacs';
  if (asksForTable(options) || isBareMatrix(sample)) return 'csv';
  const graph = labelledGraphFormat(sample, options.problem);
  if (graph) return graph;
  const isTitle =
    rows.length > 0 && rows.slice(0, ENOUGH_ROWS).every((row) => row.length === 0 || row.some(Number.isNaN));
  return Number.isNaN(numberOf(words[0] ?? '')) || (isTitle && sample.lettered) ? 'csv' : 'numbers';
}
