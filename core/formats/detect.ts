import { mismatch } from './faults.ts';
import type { Format } from './format-names.ts';
import type { Lookahead } from './input/chunks.ts';
import { bannerOf } from './numeric/mtx.ts';
import type { LineFormatName } from './numeric/records.ts';
import { numberOf, type Sample, sampleOf } from './numeric/sample.ts';

const FIRST_HEAD_BYTES = 2 ** 14;
const MAX_HEAD_BYTES = 2 ** 24;
const ENOUGH_ROWS = 8;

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

export const isJson = async (text: Lookahead): Promise<boolean> => startsLikeJson(await text.peek(FIRST_HEAD_BYTES));

function formatOfProblemLine({ words, lettered }: Sample): LineFormatName {
  const kind = words[1]?.toLowerCase();
  if (kind === 'hs') return 'pace-hgr';
  if (kind === 'ds') return 'pace-ds';
  return lettered ? 'dimacs' : 'pace-gr';
}

/** Whether `#` comments head lines of two labels. */
function isCommentedEdgeList({ comments, words, rows }: Sample): boolean {
  if (!comments.some((comment) => comment.startsWith('#')) || words.length !== 2) return false;
  const others = rows.filter((row) => row.length !== 2 && row.length !== 0);
  return others.length <= rows.length / 10 && !/[,;|]|^(set|source|from)\b/i.test(words.join(' '));
}

/** The format that a text file's start declares; `numbers` where only reading it all can tell. */
export function detectFormat(sample: Sample): Exclude<Format, 'json' | 'binary'> | 'numbers' {
  const { words, rows } = sample;
  const line = words.slice(0, 5).join(' ');
  if (bannerOf(sample)) return 'mtx';
  if (/^(TN|SF):/.test(line)) return 'lcov';
  if (/^p [a-z]+( [-+.\de]+)*$/i.test(line)) return formatOfProblemLine(sample);
  if (/^[en] \d+ [.\d]+$/.test(line)) return 'dimacs';
  if (isCommentedEdgeList(sample)) return 'snap';
  const isTitle =
    rows.length > 0 && rows.slice(0, ENOUGH_ROWS).every((row) => row.length === 0 || row.some(Number.isNaN));
  return Number.isNaN(numberOf(words[0] ?? '')) || (isTitle && sample.lettered) ? 'csv' : 'numbers';
}
