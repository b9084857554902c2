// Matrix Market's coordinate form: a graph if it is square, else a set system whose rows are the elements.
import { guess, type Note, remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import { GRAPH_PROBLEMS, graphLayout } from '../build.ts';
import { chooseProblem, mismatch, quote } from '../faults.ts';
import type { Lines } from './lines.ts';
import { type Header, type LineFormat, LineParser, reserveFor } from './records.ts';
import { headerCounts, numberOf, type Sample } from './sample.ts';

export const bannerOf = (sample: Sample): string | undefined =>
  sample.comments.find((comment) => /^%+ ?MatrixMarket/i.test(comment));

/** Marks a matrix as a set system even if it is square. */
export const SET_COVER_COMMENT = '% set-cover';

/** A row, a column and at most a complex value. */
const MAX_WIDTH = 4;

class MatrixParser extends LineParser {
  add(lines: Lines, from: number): void {
    reserveFor(this.items, lines, 2);
    for (let line = from; line < lines.count; line++) if (lines.holdsData(line)) this.addEntry(lines, line);
  }

  private addEntry(lines: Lines, line: number): void {
    const { layout, setCount, elementCount, symmetric } = this.header;
    const first = lines.start[line];
    const end = lines.start[line + 1];
    if (end - first < 2 || end - first > MAX_WIDTH) throw lines.unexpected(line, 'an entry "row column [value]"');
    this.nextRecord(lines, line);
    const row = lines.id(first, line, layout === 'pairs' ? elementCount : setCount, 'row');
    const column = lines.id(first + 1, line, setCount, 'column');
    if (layout === 'pairs' && isStoredZero(lines, line)) return;
    this.items.push(row);
    this.items.push(column);
    if (layout !== 'pairs' || !symmetric) return;
    this.items.push(column);
    this.items.push(row);
  }
}

function isStoredZero(lines: Lines, line: number): boolean {
  const first = lines.start[line] + 2;
  const end = lines.start[line + 1];
  for (let i = first; i < end; i++) {
    const value = lines.tokens[i] >= 0 ? lines.tokens[i] : numberOf(lines.text(i));
    if (Number.isNaN(value)) throw mismatch(quote(lines.text(i)), 'a number', lines.numberOf(line));
    if (value !== 0) return false;
  }
  return first < end;
}

const SQUARE_NOTE = guess(
  'graph-problem',
  phrase`A square matrix is read as a graph, for a vertex cover: ${option('problem', 'set-cover')} takes its rows as the elements and its columns as the sets.`,
);

/** A loop forces its vertex into a vertex cover, so a matrix with entries on its diagonal is seldom meant as one. */
const hasDiagonal = ({ rows }: Sample): boolean => rows.some(([row, column]) => row !== undefined && row === column);

function valueNotes({ rows }: Sample, isSetSystem: boolean): Note[] {
  const isPlain = (value: number): boolean => value === 1 || (isSetSystem && value === 0);
  if (rows.every((row) => row.slice(2).every(isPlain))) return [];
  const entry = isSetSystem ? 'Every entry but a 0 is a membership' : 'Every entry is an edge, even a 0';
  return [
    remark('entry-values', phrase`${entry}, and its value plays no part: ${option('weights')} gives the sets weights.`),
  ];
}

export const mtx: LineFormat = {
  Parser: MatrixParser,
  readHeader(sample, asked): Header {
    const banner = bannerOf(sample) ?? '';
    if (/\barray\b/i.test(banner))
      throw mismatch('a dense "array" matrix', 'a "coordinate" one, as mmwrite makes of a scipy.sparse array', 1);
    const [rows, setCount, recordCount] = headerCounts(sample, 'rows columns entries');
    const isSquare = rows === setCount;
    const symmetric = /symmetric|hermitian/i.test(banner);
    if (symmetric && !isSquare)
      throw mismatch(`${rows} by ${setCount}`, 'a symmetric matrix to be square', sample.line);
    const isGraph = isSquare && !sample.comments.includes(SET_COVER_COMMENT);
    const problem = chooseProblem('mtx', isGraph ? [...GRAPH_PROBLEMS, 'set-cover'] : ['set-cover'], asked);
    const layout = problem === 'set-cover' ? 'pairs' : graphLayout(problem);
    const notes = [
      ...(isGraph && (!symmetric || hasDiagonal(sample)) && asked === undefined ? [SQUARE_NOTE] : []),
      ...valueNotes(sample, layout === 'pairs'),
    ];
    const counts = { setCount, elementCount: layout === 'edges' ? recordCount : rows, recordCount };
    return { format: 'mtx', problem, layout, ...counts, recordNoun: 'entries', line: sample.line, symmetric, notes };
  },
};
