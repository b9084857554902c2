// Graphs with no header, whose ids are labels. Numbering them needs all earlier lines, so these never split.
import { IntList } from '../../base/arrays.ts';
import { guess, type Note } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Names } from '../../model/names.ts';
import { buildInstance, DIRECTION_NOTE, EDGE_DATA_NOTE, GRAPH_PROBLEMS, graphLayout } from '../build.ts';
import { chooseProblem, mismatch, quote } from '../faults.ts';
import { unitWeights } from '../weight-list.ts';
import { withoutCounts } from './doubts.ts';
import { Labels } from './labels.ts';
import type { Lines } from './lines.ts';
import type { NumericFile, Reader, Reading } from './reader.ts';
import { reserveFor, roomFor } from './records.ts';
import { saysDirected } from './sample.ts';

const NO_SPACES = 'ids without spaces: write such a graph as node-link JSON, or as CSV';

abstract class GraphReader implements Reader {
  protected readonly file: NumericFile;
  protected readonly vertices: Labels;
  protected readonly ends: IntList;
  protected readonly notes: Note[] = [];
  private readonly description;

  constructor(format: string, file: NumericFile) {
    this.file = file;
    this.description = { format, problem: chooseProblem(format, GRAPH_PROBLEMS, file.problem) };
    this.vertices = new Labels(format, file.allowsText);
    this.ends = new IntList(roomFor(file.bytes, file.bytes));
  }

  abstract add(lines: Lines): void;

  finish(): Reading {
    const { description, vertices, notes } = this;
    const { directed, sample } = this.file;
    const layout = graphLayout(description.problem, directed);
    if (layout === 'neighbours' && directed === undefined && this.mayBeDirected(saysDirected(sample)))
      notes.push(DIRECTION_NOTE);
    const edges = { layout, items: this.ends.view() };
    const instance = buildInstance(unitWeights(vertices.size), edges, {
      ...description,
      setNames: vertices.names(),
      notes,
    });
    return { instance, hasRepeats: false };
  }

  protected abstract mayBeDirected(isSaidToBe: boolean): boolean;
}

/** Whether the first edge is rather the numbers of vertices and of edges. */
function startsWithCounts(names: Names, ends: Int32Array): boolean {
  const edgeCount = ends.length / 2 - 1;
  if (names.kind !== 'numbers' || edgeCount < 3 || names.values[ends[1]] !== edgeCount) return false;
  const [first, ...others] = names.values;
  const largest = others.reduce((most, label) => (label === edgeCount ? most : Math.max(most, label)), 0);
  return first > largest && first <= 2 * largest + 2 && ends.lastIndexOf(0) <= 1;
}

/** Each line is an edge. Further columns, or NetworkX's `{…}` of attributes, play no part, but every line must have them. */
class SnapReader extends GraphReader {
  private columns = 0;
  private hasAttributes = false;
  private hasData = false;

  add(lines: Lines): void {
    const { vertices, ends } = this;
    reserveFor(ends, lines);
    for (let line = 0; line < lines.count; line++) {
      if (!lines.holdsData(line)) continue;
      const first = lines.start[line];
      if (lines.start[line + 1] - first !== this.columns) this.checkWidth(lines, line);
      ends.push(vertices.intern(lines, line, first));
      ends.push(vertices.intern(lines, line, first + 1));
    }
  }

  /** Looks at the first line, at one of another width, and at every line with attributes. */
  private checkWidth(lines: Lines, line: number): void {
    const words = lines.words(line);
    const attributesAt = words.findIndex((word) => word.startsWith('{'));
    if (this.ends.length === 0) {
      this.hasAttributes = attributesAt >= 2;
      if (!this.hasAttributes) this.columns = Math.max(2, words.length);
    }
    this.hasData ||= words.length > 2 && words[2] !== '{}';
    if (this.hasAttributes) {
      if (attributesAt > 2) throw lines.unexpected(line, NO_SPACES);
      if (attributesAt < 2 || !words.at(-1)?.endsWith('}')) throw lines.unexpected(line, 'an edge "u v {…}"');
    } else if (words.length !== this.columns) {
      const expected = this.columns > 2 ? `${this.columns} columns` : 'an edge "u v"';
      throw lines.unexpected(
        line,
        phrase`${expected}: if each line is a vertex and its neighbours, add ${option('format', 'adjlist')}`,
      );
    }
  }

  override finish(): Reading {
    const { isNamed, sample, problem } = this.file;
    const ends = this.ends.view();
    const first = quote(sample.words.join(' '));
    if (!isNamed && this.columns === 2 && startsWithCounts(this.vertices.names(), ends)) {
      throw mismatch(
        first,
        phrase`${withoutCounts(problem)}, or ${option('format', 'snap')} if it is an edge`,
        sample.line,
      );
    }
    if (this.hasData) this.notes.push(EDGE_DATA_NOTE);
    const mayBeHeader = !isNamed && this.columns === 2 && /\p{L}/u.test(sample.words.join('')) && ends.length > 2;
    if (mayBeHeader && ends.lastIndexOf(0) === 0 && ends.lastIndexOf(1) === 1) {
      this.notes.push(
        guess(
          'first-line',
          phrase`The first line, ${first}, is read as an edge: if it is a header, name ${option('sourceColumn')} and ${option('targetColumn')}.`,
          sample.line,
        ),
      );
    }
    return super.finish();
  }

  protected mayBeDirected(isSaidToBe: boolean): boolean {
    return isSaidToBe;
  }
}

/** Each line is a vertex, perhaps with a colon, and then its neighbours, as NetworkX's write_adjlist has it. */
class NeighbourListReader extends GraphReader {
  add(lines: Lines): void {
    const { vertices, ends } = this;
    reserveFor(ends, lines, 2);
    for (let line = 0; line < lines.count; line++) {
      if (!lines.holdsData(line)) continue;
      const first = lines.start[line];
      const head = lines.tokens[first] >= 0 ? vertices.intern(lines, line, first) : this.internWord(lines, line, first);
      for (let i = first + 1; i < lines.start[line + 1]; i++) {
        if (lines.tokens[i] < 0 && /^(:|->)$/.test(lines.text(i))) continue;
        ends.push(head);
        ends.push(lines.tokens[i] >= 0 ? vertices.intern(lines, line, i) : this.internWord(lines, line, i));
      }
    }
  }

  private internWord(lines: Lines, line: number, index: number): number {
    const word = lines.text(index);
    if (word.startsWith('{'))
      throw lines.unexpected(line, 'a vertex and its neighbours: write them with write_adjlist');
    if (/^[([]|,./.test(word) && !/^\(.*\)$/.test(word))
      throw lines.unexpected(line, NO_SPACES.replace('spaces', 'spaces, commas or brackets'));
    return /.[:,]$/.test(word) ? this.vertices.internText(word.slice(0, -1)) : this.vertices.intern(lines, line, index);
  }

  override finish(): Reading {
    if (!this.file.isNamed)
      this.notes.push(
        guess(
          'adjacency-lists',
          phrase`Each line is read as a vertex and its neighbours: ${option('format')} names any other layout.`,
        ),
      );
    return super.finish();
  }

  protected mayBeDirected(): boolean {
    return true;
  }
}

export const snapReader = (file: NumericFile): Reader => new SnapReader('snap', file);
export const adjlistReader = (file: NumericFile): Reader => new NeighbourListReader('adjlist', file);
