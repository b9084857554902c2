// The formats with a line of sets for each element: Steiner triples, PACE's hitting sets and hMETIS.
import { guess, type Note, remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import { chooseProblem } from '../faults.ts';
import type { Lines } from './lines.ts';
import { type Header, type LineFormat, LineParser, reserveFor } from './records.ts';
import { headerCounts, isLetterComment, type Sample, unexpectedHeader } from './sample.ts';
import { startWithWeights } from './weighted-sets.ts';

class HyperedgeParser extends LineParser {
  add(lines: Lines, from: number): void {
    const { format, elementCount } = this.header;
    reserveFor(this.items, lines);
    for (let line = from; line < lines.count; line++) {
      if (!lines.holdsData(line)) continue;
      if (format === 'pace-hgr' && lines.tokens[lines.start[line]] < 0 && isLetterComment(lines, line)) continue;
      const record = this.nextRecord(lines, line);
      if (record < elementCount) this.addHyperedge(lines, line);
      else this.addWeight(lines, line, record - elementCount);
    }
  }

  private addHyperedge(lines: Lines, line: number): void {
    const { format, setCount, edgeWeights } = this.header;
    const first = lines.start[line];
    const width = lines.start[line + 1] - first;
    if (format === 'steiner' && width !== 3) throw lines.unexpected(line, 'three sets');
    if (edgeWeights) {
      if (width < 2) throw lines.unexpected(line, "a hyperedge's weight, then its vertices");
      lines.weight(first, line);
    }
    this.pushIds(lines, line, edgeWeights ? first + 1 : first, setCount, format === 'steiner' ? 'set' : 'vertex');
    this.endRow();
  }

  private addWeight(lines: Lines, line: number, vertex: number): void {
    const first = lines.start[line];
    if (lines.start[line + 1] - first > 1) throw lines.unexpected(line, `the weight of vertex ${vertex + 1} alone`);
    this.weigh(vertex, lines.weight(first, line));
  }
}

export const steiner: LineFormat = {
  Parser: HyperedgeParser,
  readHeader(sample, asked): Header {
    const [setCount, elementCount] = headerCounts(sample, 'sets elements');
    const problem = chooseProblem('steiner', ['set-cover'], asked);
    const counts = { setCount, elementCount, recordCount: elementCount, recordNoun: 'triples' };
    return { format: 'steiner', problem, layout: 'elements', ...counts, line: sample.line };
  },
};

export const paceHgr: LineFormat = {
  Parser: HyperedgeParser,
  readHeader(sample, asked): Header {
    const expected = 'p hs vertices edges';
    if (!/^p hs$/i.test(sample.words.slice(0, 2).join(' '))) throw unexpectedHeader(sample, expected);
    const [setCount, elementCount] = headerCounts(sample, expected, 2);
    const problem = chooseProblem('pace-hgr', ['hitting-set'], asked);
    const counts = { setCount, elementCount, recordCount: elementCount, recordNoun: 'hyperedges' };
    return { format: 'pace-hgr', problem, layout: 'elements', ...counts, line: sample.line };
  },
};

/** Where the header's two counts are equal, it may as well count elements and sets. */
function hmetisNotes({ rows }: Sample, fmt: number, mayBeSets: boolean): Note[] {
  if (fmt % 10 === 1)
    return [remark('edge-data', "The hyperedges' weights play no part: every hyperedge must be hit.")];
  const isWeighted = startWithWeights(rows);
  if (fmt > 0 || !(isWeighted || mayBeSets)) return [];
  const [line, format] = isWeighted ? ["a set's weight and elements", 'weighted-fimi'] : ['a set to choose', 'fimi'];
  return [
    guess(
      'lines-as-hyperedges',
      phrase`Each line is read as a hyperedge to hit. If it is ${line}, delete the first line and add ${option('format', format)}.`,
    ),
  ];
}

export const hmetis: LineFormat = {
  Parser: HyperedgeParser,
  readHeader(sample, asked): Header {
    const [elementCount, setCount] = headerCounts(sample, 'edges vertices [fmt]');
    const fmt = Number(sample.words[2] ?? 0);
    if (![0, 1, 10, 11].includes(fmt)) throw unexpectedHeader(sample, 'edges vertices [0, 1, 10 or 11]');
    const vertexWeights = fmt >= 10;
    return {
      format: 'hmetis',
      problem: chooseProblem('hmetis', ['hitting-set'], asked),
      layout: 'elements',
      setCount,
      elementCount,
      recordCount: elementCount + (vertexWeights ? setCount : 0),
      recordNoun: vertexWeights ? 'hyperedges and weights' : 'hyperedges',
      line: sample.line,
      vertexWeights,
      edgeWeights: fmt % 10 === 1,
      notes: hmetisNotes(sample, fmt, asked === undefined && elementCount === setCount),
    };
  },
};
