import { IntList } from '../../base/arrays.ts';
import { remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import { EDGE_DATA_NOTE, GRAPH_PROBLEMS, graphLayout } from '../build.ts';
import { chooseProblem, mismatch } from '../faults.ts';
import type { Lines } from './lines.ts';
import { type Header, type LineFormat, LineParser, reserveFor } from './records.ts';
import { headerCounts, unexpectedHeader } from './sample.ts';

/** Sums of these tell whether two lists of edges agree, without keeping or sorting the second. */
function edgeHash(lower: number, upper: number): number {
  let hash = Math.imul(lower + 1, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ upper, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Each edge is taken from the line of its lower end. The line of its upper end must list it too. */
class MetisParser extends LineParser {
  /** For each vertex, its line and the hashes of its edges to lower vertices. */
  private readonly vertexLines = new IntList();
  private readonly lowerSums = new IntList();

  add(lines: Lines, from: number): void {
    reserveFor(this.items, lines, 2);
    for (let line = from; line < lines.count; line++) {
      const isSpare = this.record >= this.header.recordCount && !lines.holdsData(line);
      if (!isSpare && !lines.isComment(line)) this.addVertex(lines, line, this.nextRecord(lines, line));
    }
  }

  override checkWhole(): void {
    // A vertex without a line means that the file is cut short, which is the better message.
    if (this.checksum === 0 || this.record < this.header.recordCount) return;
    const ends = this.items.view();
    const unmatched = this.lowerSums.view();
    for (let i = 0; i < ends.length; i += 2) {
      if (ends[i] !== ends[i + 1]) unmatched[ends[i + 1]] -= edgeHash(ends[i], ends[i + 1]);
    }
    const vertex = unmatched.findIndex((sum) => sum !== 0);
    throw mismatch(
      this.describeAsymmetry(vertex),
      'every edge on the lines of both ends',
      this.vertexLines.data[vertex],
    );
  }

  private describeAsymmetry(vertex: number): string {
    const unmatched = this.lowerSums.data[vertex];
    for (let lower = 0; lower < vertex; lower++) {
      const hash = edgeHash(lower, vertex);
      if (hash === unmatched) return `that vertex ${vertex + 1} lists ${lower + 1}, which does not list it`;
      if (hash === -unmatched) return `that vertex ${vertex + 1} does not list ${lower + 1}, which lists it`;
    }
    return `that the neighbours of vertex ${vertex + 1} are not the vertices that list it`;
  }

  private addVertex(lines: Lines, line: number, vertex: number): void {
    const { setCount, vertexSizes, vertexWeights, edgeWeights } = this.header;
    const first = lines.start[line] + Number(vertexSizes) + Number(vertexWeights);
    const end = lines.start[line + 1];
    if (first > end) throw lines.unexpected(line, `the weight of vertex ${vertex + 1}, then its neighbours`);
    if (edgeWeights && (end - first) % 2 === 1) throw lines.unexpected(line, 'an edge weight after each neighbour');
    if (vertexWeights) this.weigh(vertex, lines.weight(first - 1, line));
    const { items } = this;
    let lowerSum = 0;
    let upperSum = 0;
    for (let i = first; i < end; i++) {
      const neighbour = lines.id(i, line, setCount, 'vertex');
      if (edgeWeights) lines.weight(++i, line);
      if (neighbour < vertex) {
        lowerSum = (lowerSum + edgeHash(neighbour, vertex)) | 0;
        continue;
      }
      if (neighbour > vertex) upperSum = (upperSum + edgeHash(vertex, neighbour)) | 0;
      items.data[items.length++] = vertex;
      items.data[items.length++] = neighbour;
    }
    this.checksum = (this.checksum + upperSum - lowerSum) | 0;
    this.lowerSums.push(lowerSum);
    this.vertexLines.push(lines.numberOf(line));
  }
}

export const metis: LineFormat = {
  Parser: MetisParser,
  readHeader(sample, asked): Header {
    const [setCount, edgeCount] = headerCounts(sample, 'vertices edges [fmt] [ncon]');
    const [, , fmt = '0', weightsPerVertex = '1'] = sample.words;
    if (!/^[01]{1,3}$/.test(fmt) || Number(weightsPerVertex) > 1) {
      throw unexpectedHeader(sample, 'vertices edges [0, 1, 10 or 11]');
    }
    const [vertexSizes, vertexWeights, edgeWeights] = [...fmt.padStart(3, '0')].map((digit) => digit === '1');
    const problem = chooseProblem('metis', GRAPH_PROBLEMS, asked);
    const layout = graphLayout(problem);
    const elementCount = layout === 'edges' ? edgeCount : setCount;
    const notes = [
      ...(edgeWeights ? [EDGE_DATA_NOTE] : []),
      ...(vertexSizes
        ? [
            remark(
              'vertex-sizes',
              phrase`The vertices' sizes play no part: ${option('weights')} gives the vertices weights.`,
            ),
          ]
        : []),
    ];
    const counts = { setCount, elementCount, edgeCount, recordCount: setCount, recordNoun: 'vertices' };
    return {
      format: 'metis',
      problem,
      layout,
      ...counts,
      line: sample.line,
      vertexSizes,
      vertexWeights,
      edgeWeights,
      notes,
    };
  },
};
