// DIMACS and PACE graphs: the same lines, with or without a letter in front.

import { IntList } from '../../base/arrays.ts';
import { GRAPH_PROBLEMS, graphLayout } from '../build.ts';
import { chooseProblem } from '../faults.ts';
import { Byte } from '../input/tokenize.ts';
import type { Lines } from './lines.ts';
import { type Header, type LineFormat, LineParser, reserveFor } from './records.ts';
import { headerCounts, isLetterComment, unexpectedHeader } from './sample.ts';

const GRAPH_KINDS = /^p (edges?|col|td|tw|vc|ds)$/i;

class GraphParser extends LineParser {
  /** The line of each of `weights`. */
  private readonly weightLines = new IntList(this.weightedSets.data.length);

  add(lines: Lines, from: number): void {
    reserveFor(this.items, lines);
    for (let line = this.addPlainEdges(lines, from); line < lines.count; line = this.addPlainEdges(lines, line + 1)) {
      this.addOtherLine(lines, line);
    }
  }

  /** The fast path. Returns the first line that it leaves to {@link addOtherLine}. */
  private addPlainEdges(lines: Lines, from: number): number {
    const { tokens, start } = lines;
    const { data } = this.items;
    const vertexCount = this.header.setCount;
    const to = Math.min(lines.count, from + this.header.recordCount - this.record);
    let length = this.items.length;
    let line = from;
    for (; line < to; line++) {
      const end = start[line + 1];
      const width = end - start[line];
      if (width !== 2 && (width !== 3 || lines.letter(end - 3) !== Byte.E)) break;
      const u = tokens[end - 2];
      const v = tokens[end - 1];
      if (u <= 0 || v <= 0 || u > vertexCount || v > vertexCount) break;
      data[length++] = u - 1;
      data[length++] = v - 1;
    }
    this.items.length = length;
    this.record += line - from;
    return line;
  }

  private addOtherLine(lines: Lines, line: number): void {
    if (!lines.holdsData(line)) return;
    const first = lines.start[line];
    const width = lines.start[line + 1] - first;
    const letter = lines.letter(first);
    const vertexCount = this.header.setCount;
    if (width === 3 && (letter === Byte.N || letter === Byte.V)) {
      this.weigh(lines.id(first + 1, line, vertexCount, 'vertex'), lines.weight(first + 2, line));
      this.weightLines.push(lines.numberOf(line));
    } else if (letter === Byte.E ? width === 3 : width === 2 && !Number.isNaN(lines.whole(first))) {
      this.nextRecord(lines, line);
      this.pushIds(lines, line, first + width - 2, vertexCount, 'vertex');
    } else if (!isLetterComment(lines, line)) {
      const isDimacs = this.header.format === 'dimacs';
      throw lines.unexpected(line, isDimacs ? 'an edge "e u v" or a weight "n v weight"' : 'an edge "u v"');
    }
  }

  override lineOfWeight(position: number): number {
    return this.weightLines.data[position];
  }
}

const graphFormat = (format: 'dimacs' | 'pace-gr' | 'pace-ds', kind: string): LineFormat => ({
  Parser: GraphParser,
  readHeader(sample, asked): Header {
    const expected = `p ${kind} vertices edges`;
    if (!GRAPH_KINDS.test(sample.words.slice(0, 2).join(' '))) throw unexpectedHeader(sample, expected);
    const [setCount, recordCount] = headerCounts(sample, expected, 2);
    const problem = chooseProblem(format, kind === 'ds' ? GRAPH_PROBLEMS.toReversed() : GRAPH_PROBLEMS, asked);
    const layout = graphLayout(problem);
    const elementCount = layout === 'edges' ? recordCount : setCount;
    return { format, problem, layout, setCount, elementCount, recordCount, recordNoun: 'edges', line: sample.line };
  },
});

export const dimacs = graphFormat('dimacs', 'edge');
export const paceGr = graphFormat('pace-gr', 'td');
export const paceDs = graphFormat('pace-ds', 'ds');
