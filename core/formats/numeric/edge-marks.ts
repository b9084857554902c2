// The marks of a graph that is written as lines of labels, which may be any text.
import type { Problem } from '../../model/instance.ts';
import { isGraphProblem } from '../build.ts';
import { numberOf, type Sample } from './sample.ts';

/** How a table's header of edges starts, or an edge list's that is put behind a `#`. */
const HEADER = /^(set|source|from)\b/i;
/** Any line that names both ends of an edge. */
const ENDS =
  /\b(source|from|src|u|node_?1|vertex_?1)(_?(id|name|node))?\s.*\b(target|destination|to|dst|v|node_?2|vertex_?2)(\b|_|id)/i;

const TUPLE = /\(-?\d+(,-?\d+)+\)/g;

/** Whether `#` comments head lines of two labels. */
function isCommentedEdgeList({ comments, words, rows }: Sample): boolean {
  if (!comments.some((comment) => comment.startsWith('#')) || words.length !== 2) return false;
  const others = rows.filter((row) => row.length !== 2 && row.length !== 0);
  return others.length <= rows.length / 10 && !/[,;|]/.test(words.join(' ')) && !HEADER.test(words[0]);
}

/** Where a graph is asked for, lines of words with no header of a table above them. */
function formatOfWords(texts: readonly string[]): 'snap' | 'adjlist' | undefined {
  const lines = texts.map((text) => text.split(/\s+/));
  if (texts.every((text) => /^[^\s,;|]+( ?:| ->)(\s|$)/.test(text))) return 'adjlist';
  const isNumber = (word: string): boolean => !Number.isNaN(numberOf(word));
  const isTable = texts.some(
    (text) => /[,;|"]/.test(text) || ENDS.test(text) || (text.includes('\t') && text.includes(' ')),
  );
  if (isTable || lines.every((words) => words.every(isNumber))) return undefined;
  const [first, ...rest] = lines;
  // Words above lines of numbers are a header, and words among them are damage.
  if (first.every(isNumber) || (rest.length > 0 && rest.every((words) => words.every(isNumber)))) return undefined;
  if (lines.every((words) => words.length === Math.max(2, first.length) && words.slice(2).every(isNumber)))
    return 'snap';
  const heads = new Set(lines.map(([head]) => head));
  const haveNumbers = rest.every((words) => words.length > 2 && isNumber(words[2]));
  return heads.size === lines.length && !haveNumbers ? 'adjlist' : undefined;
}

export function labelledGraphFormat(sample: Sample, problem: Problem | undefined): 'snap' | 'adjlist' | undefined {
  const { comments, texts } = sample;
  // NetworkX dates its adjacency lists, and ends each line of an edge list with the edge's attributes.
  if (comments.some((comment) => /^# GMT \w{3} \w{3} /.test(comment))) return 'adjlist';
  if (texts.length === 0) return undefined;
  if (texts.every((text) => /\s\{('.*)?\}$/.test(text)) || isCommentedEdgeList(sample)) return 'snap';
  const hasTuples = texts.every((text) => text.search(TUPLE) === 0);
  if (hasTuples) return formatOfWords(texts.map((text) => text.replace(TUPLE, (tuple) => tuple.replaceAll(',', '_'))));
  return isGraphProblem(problem) ? formatOfWords(texts) : undefined;
}
